"""A run's page."""

import shlex
from contextlib import suppress
from typing import Any

from fastapi import APIRouter, Request, Response

from clupea.catalog.store import WORKFLOW, Catalog
from clupea.db.records import Record
from clupea.errors import ConflictError
from clupea.pages.display import FIRST_ROWS, Excerpt, parsed, under_titles
from clupea.pages.inputs import inputs_of, schemas_of
from clupea.pages.rendering import is_https, page, redirect
from clupea.pages.workflow_routes import next_steps
from clupea.runs import actions, results
from clupea.runs.answers import Parameter, parameters
from clupea.runs.search import Filters
from clupea.runs.store import OPEN, RunStore
from clupea.runs.stored_tables import main_first, outputs_of
from clupea.runs.views import run_href
from clupea.runs.waiting import Waiting
from clupea.web.requests import caller_of, prefix_of, provided
from clupea.workflows.chain import Chain
from clupea_models.studies.kinds import KINDS

router = APIRouter(prefix="/runs/{run_id}")
COMPARABLE_RUNS = 30
# A table this short is shown whole.
SHORT_TABLE_ROWS = 20
# The table that holds the answer may be longer.
MAIN_TABLE_ROWS = 40
MOST_GROUPS = 6
USERS_SHOWN = 8


@router.get("")
def show_run(request: Request, run_id: str) -> Response:
    store, catalog = provided(request, RunStore), provided(request, Catalog)
    run = parsed(store.get(run_id))
    outputs = outputs_of(run)
    recent = store.page(Filters(run["model"], run["kind"]), COMPARABLE_RUNS).items
    is_workflow = run["kind"] == WORKFLOW
    tables = [
        (table, _excerpt(store, run, table))
        for table in outputs["tables"]
        if not is_workflow or table["name"] == "summaries"
    ]
    main_table = next((rows for table, rows in tables if table["name"] == _main_table(run)), None)
    context = {
        "run": run,
        "steps": Chain.of(run, store.blocks).steps if is_workflow else {},
        "model": catalog.models.get(run["model"]),
        "kinds": KINDS,
        "is_open": run["status"] in OPEN,
        "may_cancel": caller_of(request).may_change(run),
        "api": run_href(prefix_of(request), run["id"]),
        "plots": [] if is_workflow else main_first(outputs),
        "parameters": parameters(outputs["summary"], run["summary"] or {}),
        "main_table": main_table,
        "groups": _groups(main_table) if main_table else {},
        "tables": tables,
        "used_by": store.page(Filters(made_from=run_id), USERS_SHOWN),
        "inputs": inputs_of(run["scenario"], schemas_of(catalog, run), store.bindings(run_id)),
        "others": [other for other in recent if other["id"] != run["id"]],
        "curl": _curl_line(request, run["id"]),
        **next_steps(request, run),
    }
    return page(request, "run.html", context)


@router.post("/cancel")
def cancel_run(request: Request, run_id: str) -> Response:
    # If it has ended meanwhile, its page says how.
    with suppress(ConflictError):
        actions.cancel(provided(request, RunStore), provided(request, Waiting), run_id, caller_of(request))
    return redirect(request, f"/runs/{run_id}")


def _main_table(run: Record) -> str | None:
    return run["answer"]["table"] if run["answer"] else None


def _groups(table: Excerpt) -> dict[str, list[Parameter]]:
    """A short table with a row a group, as each group's parameters."""
    names = [column["name"] for column in table.columns]
    if (
        names[0] != "group"
        or table.row_count > MOST_GROUPS
        or len({row[0] for row in table.rows}) < table.row_count
    ):
        return {}
    return {row[0]: parameters(table.columns[1:], dict(zip(names, row, strict=True))) for row in table.rows}


def _excerpt(store: RunStore, run: Record, spec: dict[str, Any]) -> Excerpt:
    limit = SHORT_TABLE_ROWS if spec["row_count"] <= SHORT_TABLE_ROWS else FIRST_ROWS
    table = results.table(
        store, run, spec["name"], 0, MAIN_TABLE_ROWS if spec["name"] == _main_table(run) else limit
    )
    return under_titles(Excerpt(table.columns, list(table.rows()), table.row_count))


def _curl_line(request: Request, run_id: str) -> str:
    """A rerun has the stored seed and rows, so it gives the same numbers even when a dataset is gone."""
    forwarded = request.headers.get("x-forwarded-host", "").partition(",")[0].strip()
    origin = f"http{'s' * is_https(request)}://{forwarded or request.headers.get('host', 'localhost')}"
    address = f"{origin}{run_href(prefix_of(request), run_id)}/reruns"
    key = ' -H "Authorization: Bearer $CLUPEA_KEY"' if caller_of(request).name else ""
    return f'curl -X POST -H "Prefer: wait=60"{key} {shlex.quote(address)}'
