"""The routes that find, rename, stop and remove runs."""

from typing import Annotated

from anyio import to_thread
from fastapi import APIRouter, Query, Request, Response

from clupea.catalog.store import SINGLE
from clupea.errors import NotFoundError
from clupea.runs import actions
from clupea.runs.comparison import compare
from clupea.runs.schemas import Comparison, Run, RunList, RunListing, RunPatch
from clupea.runs.store import RunStore
from clupea.runs.views import run_view
from clupea.runs.waiting import Waiting
from clupea.web.openapi import PREFER
from clupea.web.replies import JSON, json_reply
from clupea.web.requests import caller_of, prefix_of, provided, read_body, read_json, seconds_to_wait
from clupea_models.core.validation import validate

router = APIRouter(prefix="/v1", tags=["runs"])
_PATCH_BODY = {"requestBody": {"required": True, "content": {JSON: {"schema": RunPatch.model_json_schema()}}}}


@router.get("/runs", response_model=RunList)
def list_runs(request: Request, query: Annotated[RunListing, Query()]) -> Response:
    """Runs, newest first, without their scenarios."""
    page = actions.find(provided(request, RunStore), query)
    return json_reply({"items": [run_view(run, prefix_of(request)) for run in page.items], "next": page.next})


@router.get("/runs/{run_id}", response_model=Run, openapi_extra={"parameters": [PREFER]})
async def get_run(request: Request, run_id: str) -> Response:
    run = await to_thread.run_sync(provided(request, RunStore).get, run_id)
    run = await provided(request, Waiting).for_end(run, seconds_to_wait(request, 0))
    return json_reply(run_view(run, prefix_of(request)), headers={"Vary": "Prefer"})


@router.get("/models/{model}/runs/{run_id}", response_model=Run, openapi_extra={"parameters": [PREFER]})
async def get_model_run(request: Request, model: str, run_id: str) -> Response:
    """The same as `GET /v1/runs/{run_id}`, with the summary typed for generated clients."""
    run = await to_thread.run_sync(provided(request, RunStore).get, run_id)
    if (run["kind"], run["model"]) != (SINGLE, model):
        raise NotFoundError(f"That is a {run['kind']} run of {run['model']}. Fetch it from /v1/runs.")
    return await get_run(request, run_id)


@router.patch("/runs/{run_id}", response_model=Run, openapi_extra=_PATCH_BODY)
async def rename_run(request: Request, run_id: str) -> Response:
    """Change a run's label or tags. Nothing else of a run ever changes."""
    patch = validate(RunPatch, await read_json(await read_body(request)))
    run = await to_thread.run_sync(
        actions.rename, provided(request, RunStore), run_id, patch, caller_of(request)
    )
    return json_reply(run_view(run, prefix_of(request)))


@router.get("/runs/{run_id}/comparison/{other_id}", response_model=Comparison)
def compare_runs(request: Request, run_id: str, other_id: str) -> Response:
    """The inputs that differ, and the two summaries side by side."""
    store = provided(request, RunStore)
    return json_reply(compare(store.get(run_id), store.get(other_id)))


@router.post("/runs/{run_id}/cancel", response_model=Run)
def cancel_run(request: Request, run_id: str) -> Response:
    """Stop a run; 409 if it has succeeded or failed already."""
    run = actions.cancel(provided(request, RunStore), provided(request, Waiting), run_id, caller_of(request))
    return json_reply(run_view(run, prefix_of(request)))


@router.delete("/runs/{run_id}", status_code=204)
def delete_run(request: Request, run_id: str) -> Response:
    """Remove a run and its result for good, stopping it if need be."""
    actions.delete(provided(request, RunStore), provided(request, Waiting), run_id, caller_of(request))
    return Response(status_code=204)
