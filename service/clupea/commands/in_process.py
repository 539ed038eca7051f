"""A run without server or database, through the same steps as a worker's."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import orjson

from clupea.catalog.store import SINGLE, Catalog, example_of
from clupea.errors import BadRequestError, NotFoundError, ServiceError
from clupea.exports.drawing import draw
from clupea.exports.text import csv_rows
from clupea.exports.workbook import workbook
from clupea.references.finding import references_in
from clupea.runs.storage_format import Ending
from clupea.runs.store import ended
from clupea.runs.stored_tables import StoredTable, outputs_of
from clupea.runs.views import run_view
from clupea.scenarios.new_runs import Submission, new_run
from clupea.scenarios.patches import patched_example
from clupea.scenarios.preparation import Draft, prepare
from clupea.scenarios.study_requests import patched_request, whole_request
from clupea.work import tasks
from clupea_models.core.errors import dotted
from clupea_models.core.schema import schema_of
from clupea_models.studies.kinds import KINDS

STEP_SECONDS = 0.5


def run_here(
    catalog: Catalog, name: str, document: Any, report: Callable[[float | None], None]
) -> tuple[dict[str, Any], Callable[[str], bytes]]:
    """The run as the API would show it, without id or links, and a function that gives its files."""
    draft = _draft(catalog, name, document)
    submission = Submission()
    origin = submission.origin.new_record()
    prepared = prepare(catalog, origin["id"], draft)
    order = tasks.Order(catalog, origin["id"], draft.kind, draft.model, prepared.scenario, [])
    run = {**new_run(catalog, origin, draft, prepared, submission).record, "scenario": prepared.scenario}
    if (ending := prepared.ending) is None:
        if prepared.members is None:
            with _ticking(report):
                ending = tasks.run_single(order)
        else:
            ending = _study(order, prepared.members, report)
        run |= {"started_at": run["created_at"], **ended(run, ending)}
    if ending.error:
        raise ServiceError(orjson.loads(ending.error)["message"])
    view = orjson.loads(orjson.dumps(run_view(run, ""), option=orjson.OPT_UTC_Z)) | {"id": None}
    for link in (*view["tables"], *view["plots"]):
        del link["href"]
    return view, _files({**run, "id": None}, ending)


def from_example(catalog: Catalog, name: str, example: str, patch: Any) -> Any:
    if kind := KINDS.get(name):
        return patched_request(catalog, name, dict(example_of(kind, example).scenario), patch, _no_run)
    return patched_example(catalog.model(name), example, patch)


def _no_run(run_id: str) -> Any:
    raise NotFoundError("Stored runs are on a server. Add --url, and give the whole request.")


def _draft(catalog: Catalog, name: str, document: Any) -> Draft:
    if name in KINDS:
        document = whole_request(catalog, document, _no_run)
        draft, scenario = Draft(name, document["model"], document, [], []), document["scenario"]
    else:
        draft, scenario = Draft(SINGLE, name, document, [], []), document
    for wanted in references_in(schema_of(catalog.model(draft.model).scenario), scenario):
        raise BadRequestError(
            f"{dotted(*wanted.path)}: Datasets and runs are on a server. Add --url, or give the values."
        )
    return draft


def _study(order: tasks.Order, members: int, report: Callable[[float | None], None]) -> Ending:
    chunks: list[bytes] = []
    done, state = 0, None
    while done < members:
        step = tasks.run_members(order, done, members, STEP_SECONDS)
        if isinstance(step, Ending):
            return step
        chunks.append(step.data)
        done = step.stop
        report(done / members)
    while not isinstance(step := tasks.conclude(order, chunks, state, STEP_SECONDS), Ending):
        state = step.data
        report(step.progress)
    return step


@contextmanager
def _ticking(report: Callable[[None], None]) -> Iterator[None]:
    finished = threading.Event()

    def tick() -> None:
        while not finished.wait(STEP_SECONDS):
            report(None)

    threading.Thread(target=tick, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def _files(run: dict[str, Any], ending: Ending) -> Callable[[str], bytes]:
    outputs = outputs_of(run)
    tables = [StoredTable.of(spec, ending.tables[spec["name"]]) for spec in outputs["tables"]]

    def file(path: str) -> bytes:
        for table in tables:
            if path == f"tables/{table.name}.csv":
                return b"".join(csv_rows(table))
        for plot in outputs["plots"]:
            if path == f"plots/{plot['name']}.svg":
                return draw(plot, tables, "svg")
        return workbook(run, tables)

    return file
