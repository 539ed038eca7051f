"""Finding runs and uploads again, and renaming or deleting them."""

from typing import Any
from urllib.parse import parse_qsl, urlencode

import orjson
from anyio import to_thread
from fastapi import APIRouter, Request, Response

from clupea import blocks
from clupea.catalog.store import SINGLE, WORKFLOW, Catalog
from clupea.datasets.store import DatasetStore
from clupea.db.records import Record
from clupea.exports.schemas import MAX_COMPARED
from clupea.pages.display import FIRST_ROWS, Excerpt, parsed
from clupea.pages.posted import read_form
from clupea.pages.rendering import page, redirect
from clupea.pages.starting import naming_of
from clupea.runs import actions
from clupea.runs.schemas import RunListing, RunPatch
from clupea.runs.search import Filters
from clupea.runs.store import OPEN, RunStore
from clupea.runs.waiting import Waiting
from clupea.web.requests import caller_of, provided
from clupea_models.core.validation import validate
from clupea_models.studies.kinds import KINDS

RUNS_A_PAGE, DATASETS_A_PAGE, USERS_SHOWN, PREVIEW_ROWS = 15, 10, 8, 3
_FILTERS = ("q", "model", "kind", "status", "tag", "created_from", "created_to", "made_from")

router = APIRouter()


def found_runs(request: Request) -> dict[str, Any]:
    """What `run_list.html` shows, for the filters in the address."""
    chosen = {name: request.query_params.get(name, "").strip() for name in _FILTERS}
    given = {name: text for name, text in chosen.items() if text}
    paging = {"limit": RUNS_A_PAGE, "cursor": request.query_params.get("cursor") or None}
    query = validate(RunListing, {**given, **paging, "tag": [given["tag"]] if "tag" in given else []})
    runs = actions.find(provided(request, RunStore), query)
    titles = {
        "model": {name: model.title for name, model in provided(request, Catalog).models.items()},
        "kind": {
            SINGLE: "Single run",
            WORKFLOW: "Workflow",
            **{name: kind.title for name, kind in KINDS.items()},
        },
        "status": {name: name for name in (*OPEN, "successful", "failed", "cancelled")}
        | {"accepted": "waiting"},
    }
    return {
        "titles": titles,
        "chosen": chosen,
        "runs": list(map(parsed, runs.items)),
        "older": runs.next and urlencode({**given, "cursor": runs.next}),
        "listing": request.url.query,
        "most_compared": MAX_COMPARED,
    }


@router.get("/runs")
def show_runs(request: Request) -> Response:
    return page(request, "runs.html", found_runs(request))


@router.post("/runs/{run_id}/name")
async def rename_run(request: Request, run_id: str) -> Response:
    texts = (await read_form(request)).texts
    naming = naming_of(texts)
    patch = RunPatch(label=naming.label, tags=naming.tag)
    await to_thread.run_sync(actions.rename, provided(request, RunStore), run_id, patch, caller_of(request))
    return redirect(request, _listing(texts) if "listing" in texts else f"/runs/{run_id}")


@router.post("/runs/{run_id}/delete")
async def delete_run(request: Request, run_id: str) -> Response:
    texts, store = (await read_form(request)).texts, provided(request, RunStore)
    await to_thread.run_sync(actions.delete, store, provided(request, Waiting), run_id, caller_of(request))
    return redirect(request, _listing(texts))


def _listing(texts: dict[str, str]) -> str:
    """The list from which a form was sent."""
    return f"/runs?{urlencode(parse_qsl(texts.get('listing', '')))}".removesuffix("?")


@router.get("/datasets")
def show_datasets(request: Request) -> Response:
    found = provided(request, DatasetStore).page(DATASETS_A_PAGE, request.query_params.get("cursor") or None)
    datasets = [_with_preview(request, record, PREVIEW_ROWS) for record in found.items]
    return page(request, "datasets.html", {"datasets": datasets, "older": found.next, "is_one": False})


@router.get("/datasets/{dataset_id}")
def show_dataset(request: Request, dataset_id: str) -> Response:
    dataset = _with_preview(request, provided(request, DatasetStore).get(dataset_id), 2 * FIRST_ROWS)
    return page(request, "datasets.html", {"datasets": [dataset], "older": None, "is_one": True})


@router.post("/datasets/{dataset_id}/delete")
def delete_dataset(request: Request, dataset_id: str) -> Response:
    store = provided(request, DatasetStore)
    caller_of(request).check_may_change(store.get(dataset_id))
    store.delete(dataset_id)
    return redirect(request, "/datasets")


def _with_preview(request: Request, record: Record, limit: int) -> Record:
    source = provided(request, DatasetStore).source(record["id"], 0, limit)
    rows = [row for part in blocks.read(source.blocks, 0, limit) for row in zip(*part[1:], strict=True)]
    return record | {
        "preview": Excerpt(
            [{"name": name, "title": name} for name in source.columns], rows, source.row_count
        ),
        "warnings": orjson.loads(record["warnings"]),
        "used_by": provided(request, RunStore).page(Filters(made_from=record["id"]), USERS_SHOWN),
    }
