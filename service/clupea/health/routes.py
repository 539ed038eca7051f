"""Routes for whoever runs the server."""

from anyio import to_thread
from fastapi import APIRouter, Request, Response
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from pydantic import BaseModel

from clupea import metrics
from clupea.db.database import OUTAGES, Database
from clupea.runs.store import RunStore
from clupea.web.replies import binary
from clupea.web.requests import provided
from clupea.work.roster import Roster

router = APIRouter(tags=["operation"])


class Health(BaseModel):
    status: str = "ok"


@router.get("/healthz")
async def check_health() -> Health:
    """Whether the process answers. It does not ask the database."""
    return Health()


@router.get("/readyz")
async def check_readiness(request: Request) -> Health:
    """Whether a run could be stored now; 503 if not."""
    await to_thread.run_sync(provided(request, Database).probe)
    return Health()


@router.get("/metrics", response_class=Response, responses=binary("text/plain", "Prometheus metrics."))
def get_metrics(request: Request) -> Response:
    """Requests, run times and the depth of the queue."""
    try:
        for status, count in provided(request, RunStore).open_counts().items():
            metrics.QUEUE_DEPTH.labels(status).set(count)
        metrics.WORKER_SLOTS.set(sum(provided(request, Roster).living().values()))
    except OUTAGES:
        # The other metrics are most wanted in an outage; a stale depth is not.
        metrics.QUEUE_DEPTH.clear()
    return Response(generate_latest(), media_type=CONTENT_TYPE_PLAIN_0_0_4)
