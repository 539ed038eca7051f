"""A run's page, and two runs side by side."""

import re
import shlex
from contextlib import suppress
from typing import Any

import orjson
from fastapi import APIRouter, Request, Response

from clupea.catalog.store import SINGLE, WORKFLOW, Catalog
from clupea.db.records import Record
from clupea.errors import BadRequestError, ConflictError
from clupea.pages.display import FIRST_ROWS, Excerpt
from clupea.pages.inputs import inputs_of
from clupea.pages.rendering import is_https, page, redirect
from clupea.runs import actions, results
from clupea.runs.comparison import compare
from clupea.runs.search import Filters
from clupea.runs.store import OPEN, RunStore
from clupea.runs.stored_tables import outputs_of
from clupea.runs.views import run_href
from clupea.runs.waiting import Waiting
from clupea.web.requests import caller_of, prefix_of, provided
from clupea.workflows.chain import Chain
from clupea_models.core.documents import Path
from clupea_models.core.schema import Schema, schema_of
from clupea_models.studies.kinds import KINDS

router = APIRouter(prefix="/runs/{run_id}")
COMPARABLE_RUNS = 30
# A table this short is shown whole.
SHORT_TABLE_ROWS = 20


@router.get("")
def show_run(request: Request, run_id: str) -> Response:
    store, catalog = provided(request, RunStore), provided(request, Catalog)
    run = _parsed(store.get(run_id))
    outputs = outputs_of(run)
    recent = store.page(Filters(run["model"], run["kind"]), COMPARABLE_RUNS).items
    is_workflow = run["kind"] == WORKFLOW
    context = {
        "run": run,
        "steps": Chain.of(run, store.blocks).steps if is_workflow else {},
        "model": catalog.models.get(run["model"]),
        "kinds": KINDS,
        "is_open": run["status"] in OPEN,
        "may_cancel": caller_of(request).may_change(run),
        "api": run_href(prefix_of(request), run["id"]),
        "outputs": outputs,
        "tables": [
            (table, _excerpt(store, run, table))
            for table in outputs["tables"]
            if not is_workflow or table["name"] == "summaries"
        ],
        "inputs": inputs_of(run["scenario"], _schemas(catalog, run), store.bindings(run_id)),
        "others": [other for other in recent if other["id"] != run["id"]],
        "curl": _curl_line(request, run["id"]),
    }
    return page(request, "run.html", context)


@router.post("/cancel")
def cancel_run(request: Request, run_id: str) -> Response:
    # If it has ended meanwhile, its page says how.
    with suppress(ConflictError):
        actions.cancel(provided(request, RunStore), provided(request, Waiting), run_id, caller_of(request))
    return redirect(request, f"/runs/{run_id}")


@router.get("/comparison")
def show_comparison(request: Request, run_id: str) -> Response:
    store = provided(request, RunStore)
    # The box for a pasted address follows the list of recent runs, and wins over it.
    given = [text for text in request.query_params.getlist("other") if text.strip()]
    other_id = re.search(r"[0-9a-f]{32}", given[-1]) if given else None
    if other_id is None:
        raise BadRequestError("Choose a run to compare with, or paste its id or the address of its page.")
    pair = [store.get(run_id), store.get(other_id[0])]
    context = {"comparison": compare(*pair), "pair": [_parsed(run) for run in pair]}
    return page(request, "comparison.html", context)


def _parsed(run: Record) -> Record:
    stored_as_json = ("scenario", "summary", "warnings", "error", "tags", "provenance")
    return run | {name: orjson.loads(run[name] or "null") for name in stored_as_json}


def _excerpt(store: RunStore, run: Record, spec: dict[str, Any]) -> Excerpt:
    limit = SHORT_TABLE_ROWS if spec["row_count"] <= SHORT_TABLE_ROWS else FIRST_ROWS
    table = results.table(store, run, spec["name"], 0, limit)
    return Excerpt(table.columns, list(table.rows()), table.row_count)


def _schemas(catalog: Catalog, run: Record) -> dict[Path, Schema]:
    schemas: dict[Path, Schema] = {}
    if kind := KINDS.get(run["kind"]):
        schemas[()] = schema_of(kind.request)
    if model := catalog.models.get(run["model"]):
        schemas[() if run["kind"] == SINGLE else ("scenario",)] = schema_of(model.scenario)
    return schemas


def _curl_line(request: Request, run_id: str) -> str:
    """A rerun has the stored seed and rows, so it gives the same numbers even when a dataset is gone."""
    forwarded = request.headers.get("x-forwarded-host", "").partition(",")[0].strip()
    origin = f"http{'s' * is_https(request)}://{forwarded or request.headers.get('host', 'localhost')}"
    address = f"{origin}{run_href(prefix_of(request), run_id)}/reruns"
    key = ' -H "Authorization: Bearer $CLUPEA_KEY"' if caller_of(request).name else ""
    return f'curl -X POST -H "Prefer: wait=60"{key} {shlex.quote(address)}'
