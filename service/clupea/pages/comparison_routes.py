"""Runs side by side: their answers, the inputs that differ, and their plots laid over each other."""

import re
from itertools import islice
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response

from clupea.catalog.store import WORKFLOW, Catalog
from clupea.errors import BadRequestError
from clupea.exports.actions import shared_plots
from clupea.exports.schemas import MAX_COMPARED
from clupea.pages.display import parsed
from clupea.pages.inputs import field_at, schemas_of
from clupea.pages.rendering import page
from clupea.runs.answers import is_part
from clupea.runs.comparison import by_name, differing_inputs, summaries
from clupea.runs.store import RunStore
from clupea.runs.stored_tables import outputs_of
from clupea.web.requests import provided

MOST_INPUTS = 200
router = APIRouter()


@router.get("/comparison")
def show_comparison(request: Request) -> Response:
    run_ids = list(dict.fromkeys(request.query_params.getlist("run")))
    if not 2 <= len(run_ids) <= MAX_COMPARED:
        raise BadRequestError(f"Go back and tick from 2 to {MAX_COMPARED} runs, not {len(run_ids)}.")
    return _compared(request, run_ids)


@router.get("/runs/{run_id}/comparison")
def show_pair(request: Request, run_id: str) -> Response:
    # The box for a pasted address follows the list of recent runs, and wins over it.
    given = [text for text in request.query_params.getlist("other") if text.strip()]
    other_id = re.search(r"[0-9a-f]{32}", given[-1]) if given else None
    if other_id is None:
        raise BadRequestError("Choose a run to compare with, or paste its id or the address of its page.")
    return _compared(request, [run_id, other_id[0]])


def _compared(request: Request, run_ids: list[str]) -> Response:
    store = provided(request, RunStore)
    named = by_name([store.get(run_id) for run_id in dict.fromkeys(run_ids)])
    runs = list(named.values())
    are_alike = len({(run["model"], run["kind"], run["status"]) for run in runs}) == 1
    can_overlay = are_alike and runs[0]["status"] == "successful" and runs[0]["kind"] != WORKFLOW
    plots = {plot["name"]: plot for plot in outputs_of(runs[0])["plots"]}
    schemas, rows = schemas_of(provided(request, Catalog), runs[0]), summaries(runs)
    context = {
        "runs": {name: parsed(run) for name, run in named.items()},
        "inputs": [
            (path, field_at(schemas, path), values)
            for path, values in islice(differing_inputs(runs), MOST_INPUTS)
        ],
        "is_cut_short": next(islice(differing_inputs(runs), MOST_INPUTS, None), None) is not None,
        "summary": [row for row in rows if not is_part(row[0]["name"], {each["name"] for each, _ in rows})],
        "plots": [plots[name] for name in shared_plots(runs)] if can_overlay else None,
        "first": runs[0]["id"],
        "others": [run["id"] for run in runs[1:]],
        "query": urlencode({"with": [run["id"] for run in runs[1:]]}, doseq=True),
    }
    return page(request, "comparison.html", context)
