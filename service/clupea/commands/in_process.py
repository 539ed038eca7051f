"""Runs without server or database, through the same steps as a worker's."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

import orjson

from clupea.blocks import json_rows
from clupea.catalog.store import WORKFLOW, WORKFLOWS, Catalog, example_of
from clupea.commands.local_files import LocalDatasets
from clupea.db.records import Record
from clupea.exports.drawing import draw
from clupea.exports.text import csv_rows
from clupea.exports.workbook import workbook
from clupea.runs.storage_format import Ending
from clupea.runs.store import OPEN, NewRun, ended
from clupea.runs.stored_tables import StoredTable, outputs_of
from clupea.runs.views import run_view
from clupea.scenarios.assembly import Assembler, ModelRequest, StudyRequest
from clupea.scenarios.new_runs import Submission, new_run
from clupea.scenarios.patches import patched_example
from clupea.scenarios.preparation import prepare
from clupea.scenarios.study_requests import patched_request
from clupea.work import tasks
from clupea.workflows.actions import Conductor
from clupea.workflows.definitions import patched_workflow
from clupea.workflows.memory import RunsInMemory
from clupea_models.studies.kinds import KINDS

STEP_SECONDS = 0.5
STEPS_AT_ONCE = 20
Report = Callable[[float | None], None]


class LocalRuns:
    """Gives its runs as the client gives a server's. `name` is a model, a kind of study or `workflow`."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._runs = RunsInMemory()
        self.datasets = LocalDatasets()

    def from_example(self, name: str, example: str, patch: Any) -> Any:
        if name == WORKFLOW:
            return patched_workflow(
                self._catalog, dict(example_of(WORKFLOWS, example).scenario), patch, self._runs.get
            )
        if kind := KINDS.get(name):
            return patched_request(
                self._catalog, name, dict(example_of(kind, example).scenario), patch, self._runs.get
            )
        return patched_example(self._catalog.model(name), example, patch)

    def run(self, name: str, document: Any, report: Report = lambda _: None) -> str:
        """The id of the run, once it has ended."""
        run = (
            self._workflow(document, report)
            if name == WORKFLOW
            else self._finished(self._new(name, document), report)
        )
        return str(self._runs.add(run)["id"])

    def fetch(self, run_id: str) -> dict[str, Any]:
        """Without id or links, which would lead nowhere."""
        view = orjson.loads(orjson.dumps(run_view(self._runs.get(run_id), ""), option=orjson.OPT_UTC_Z))
        for link in (*view["tables"], *view["plots"]):
            del link["href"]
        return {**view, "id": None}

    def table(self, run_id: str, name: str) -> list[dict[str, Any]]:
        table = self._tables(self._runs.get(run_id))[name]
        return list(orjson.loads(b"".join(json_rows(table.names, table.parts()))))

    def download(self, run_id: str, path: str) -> bytes:
        run = self._runs.get(run_id)
        tables, (folder, _, file) = self._tables(run), path.partition("/")
        if folder == "tables":
            return b"".join(csv_rows(tables[file.removesuffix(".csv")]))
        name, _, suffix = file.rpartition(".")
        for plot in outputs_of(run)["plots"]:
            if (folder, name) == ("plots", plot["name"]):
                return draw(plot, list(tables.values()), suffix)
        return workbook({**run, "id": None}, list(tables.values()))

    def _tables(self, run: Record) -> dict[str, StoredTable]:
        specs = outputs_of(run)["tables"]
        return {
            spec["name"]: StoredTable.of(spec, self._runs.blocks(run["id"], spec["name"])) for spec in specs
        }

    def _new(self, name: str, document: Any) -> NewRun:
        assembler, submission = Assembler(self._catalog, self._runs, self.datasets), Submission()
        request = StudyRequest(name, document) if name in KINDS else ModelRequest(name, document)
        draft, origin = assembler.with_sources(assembler.draft(request)), submission.origin.new_record()
        return new_run(self._catalog, origin, draft, prepare(self._catalog, origin["id"], draft), submission)

    def _workflow(self, document: Any, report: Report) -> NewRun:
        conductor = partial(
            Conductor, self._catalog, self._runs, self.datasets, partial(prepare, self._catalog), None
        )
        workflow = conductor().begin(document, Submission())
        steps = workflow.steps
        while True:
            for step in steps:
                self._runs.add(self._finished(step, lambda _: report(None)))
            if workflow.record["status"] not in OPEN:
                return workflow
            advance = conductor().advance(self._runs.get(self._runs.add(workflow)["id"]), STEPS_AT_ONCE)
            workflow, steps = _with_ending(workflow, advance.ending), advance.new_runs

    def _finished(self, run: NewRun, report: Report) -> NewRun:
        if (record := run.record)["status"] not in OPEN:
            return run
        order = tasks.Order(
            self._catalog, record["id"], record["kind"], record["model"], run.scenario, list(run.bindings)
        )
        if run.members is not None:
            return _with_ending(run, _study(order, run.members, report))
        with _ticking(report):
            return _with_ending(run, tasks.run_single(order))


def _with_ending(run: NewRun, ending: Ending) -> NewRun:
    record = {**run.record, "started_at": run.record["created_at"], **ended(run.record, ending)}
    return replace(run, record=record, tables=ending.tables)


def _study(order: tasks.Order, members: int, report: Report) -> Ending:
    chunks: list[bytes] = []
    done, state = 0, None
    while done < members:
        step = tasks.run_members(order, done, members, None, STEP_SECONDS)
        if isinstance(step, Ending):
            return step
        chunks.append(step.data)
        done = step.stop
        report(done / members)
    while not isinstance(step := tasks.conclude(order, chunks, state, STEP_SECONDS, slots=1), Ending):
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
