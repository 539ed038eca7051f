"""The routes that find, stop and remove runs."""

from typing import Annotated

from anyio import to_thread
from fastapi import APIRouter, Query, Request, Response
from pydantic import Field

from clupea.runs import lifecycle
from clupea.runs.comparison import compare
from clupea.runs.shapes import Comparison, Run, RunList, Status
from clupea.runs.store import Filters
from clupea.runs.views import run_view
from clupea.web.openapi import PREFER
from clupea.web.replies import json_reply
from clupea.web.requests import Listing, caller_of, prefix_of, seconds_to_wait, services_of

router = APIRouter(prefix="/v1/runs", tags=["runs"])


class RunListing(Listing):
    model: str | None = Field(default=None, description="A model's id.")
    kind: str | None = Field(default=None, description="`single`, or a kind of study.")
    status: Status | None = None
    tag: list[str] = Field(
        default=[], max_length=10, description="Repeat it for runs that have all the tags."
    )


@router.get("", response_model=RunList)
def list_runs(request: Request, query: Annotated[RunListing, Query()]) -> Response:
    """Runs, newest first, without their scenarios."""
    filters = Filters(query.model, query.kind, query.status, query.tag)
    page = services_of(request).runs.page(filters, query.limit, query.cursor)
    return json_reply({"items": [run_view(run, prefix_of(request)) for run in page.items], "next": page.next})


@router.get("/{run_id}", response_model=Run, openapi_extra={"parameters": [PREFER]})
async def get_run(request: Request, run_id: str) -> Response:
    services = services_of(request)
    run = await to_thread.run_sync(services.runs.get, run_id)
    run = await lifecycle.awaited(services, run, seconds_to_wait(request, 0))
    return json_reply(run_view(run, prefix_of(request)), headers={"Vary": "Prefer"})


@router.get("/{run_id}/comparison/{other_id}", response_model=Comparison)
def compare_runs(request: Request, run_id: str, other_id: str) -> Response:
    """The inputs that differ, and the two summaries side by side."""
    store = services_of(request).runs
    return json_reply(compare(store.get(run_id), store.get(other_id)))


@router.post("/{run_id}/cancel", response_model=Run)
def cancel_run(request: Request, run_id: str) -> Response:
    """Stop a run; 409 if it has succeeded or failed already."""
    run = lifecycle.cancel(services_of(request), run_id, caller_of(request))
    return json_reply(run_view(run, prefix_of(request)))


@router.delete("/{run_id}", status_code=204)
def delete_run(request: Request, run_id: str) -> Response:
    """Remove a run and its result for good, stopping it if need be."""
    lifecycle.delete(services_of(request), run_id, caller_of(request))
    return Response(status_code=204)
