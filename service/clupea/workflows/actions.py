"""Beginning a workflow, and taking it as far as it can go now. Nothing is written here."""

import math
import time
from dataclasses import dataclass, replace
from typing import Any

import orjson

from clupea.catalog.store import SINGLE, WORKFLOW, Catalog
from clupea.datasets.store import DatasetReader
from clupea.db.records import Origin, Record, as_json
from clupea.runs.storage_format import Ending, failure
from clupea.runs.store import NewRun, RunReader
from clupea.scenarios.assembly import Assembler
from clupea.scenarios.new_runs import Submission, new_run
from clupea.scenarios.patches import patch_warnings
from clupea.scenarios.preparation import Draft, Prepare, Prepared
from clupea.workflows import outputs
from clupea.workflows.chain import RUNNING, SKIPPED, WAITING, Chain
from clupea.workflows.checks import Checks
from clupea.workflows.definitions import Definition, patched_workflow, request_of
from clupea.workflows.memory import RunsInMemory
from clupea.workflows.reuse import Earlier
from clupea_models.core.errors import ScenarioError

# For so long the server itself computes quick steps, before it leaves the rest to the queue.
AT_ONCE_SECONDS = 0.25


@dataclass(frozen=True)
class WorkflowRequest:
    document: Any
    # With a parent, the document is a patch over it.
    parent: str | None = None


@dataclass(frozen=True)
class Advance:
    chain: Chain
    # The steps that were started: ended if quick, and otherwise to be queued.
    new_runs: list[NewRun]
    # Its status is "running" until the last step has ended.
    ending: Ending
    ran_out_of_time: bool


class Conductor:
    """For one request or one job: it remembers the runs that it has read and made."""

    def __init__(
        self,
        catalog: Catalog,
        runs: RunReader | None,
        datasets: DatasetReader,
        prepare: Prepare,
        parent: str | None,
    ) -> None:
        self._catalog = catalog
        self._runs = RunsInMemory(runs)
        self._assembler = Assembler(catalog, self._runs, datasets)
        self._prepare = prepare
        self._parent = parent
        self._earlier = Earlier(catalog, self._runs, parent)

    def begin(self, document: Any, submission: Submission) -> NewRun:
        """A checked workflow, with the steps that could be reused or computed at once."""
        deadline, warnings = time.monotonic() + AT_ONCE_SECONDS, []
        if self._parent:
            stored, patch = orjson.loads(self._runs.get(self._parent)["scenario"]), document
            document = patched_workflow(self._catalog, stored, patch, self._runs.get)
            warnings = patch_warnings(stored, patch) if document == stored else []
        steps, chain = Checks(self._catalog, self._assembler, self._prepare, self._earlier).passed(document)
        chain.new_warnings += warnings
        origin = submission.origin.new_record()
        advance = self._advance(origin, steps, chain, 0, deadline)
        draft = Draft(WORKFLOW, WORKFLOW, None, [], [self._parent] if self._parent else [])
        ending = advance.ending
        prepared = Prepared(
            as_json({"steps": steps}), [], [], ending=None if ending.status == RUNNING else ending
        )
        run = new_run(self._catalog, origin, draft, prepared, submission)
        so_far = {"progress": chain.progress, "outputs": ending.outputs, "warnings": as_json(ending.warnings)}
        return replace(run, record=run.record | so_far, tables=ending.tables, steps=advance.new_runs)

    def advance(self, workflow: Record, most_open: int, seconds: float = math.inf) -> Advance:
        steps, chain = orjson.loads(workflow["scenario"])["steps"], Chain.of(workflow, self._runs.blocks)
        for name, step in chain.steps.items():
            if step.status == RUNNING:
                if run := self._runs.find(step.run):
                    chain.follow(name, run)
                else:
                    step.status, step.answer = "cancelled", "Its run was deleted."
        return self._advance(workflow, steps, chain, most_open, time.monotonic() + seconds)

    def _advance(
        self, workflow: Record, steps: dict[str, Definition], chain: Chain, most_open: int, deadline: float
    ) -> Advance:
        """No more than `most_open` steps are in the queue at a time, so that others' runs get their turn."""
        room, ran_out_of_time = most_open - chain.counts()[RUNNING], False
        # A job starts one step however late it is, or it might never get further.
        must_start = most_open > 0
        for name, state in chain.steps.items():
            sources = [chain.steps[source] for source in state.sources]
            if state.status != WAITING:
                continue
            if any(source.status in ("failed", "cancelled", SKIPPED) for source in sources):
                state.status = SKIPPED
            elif any(source.status != "successful" for source in sources):
                continue
            elif all(source.reused for source in sources) and (
                run := self._earlier.run_if_same(name, steps[name])
            ):
                chain.follow(name, run, reused=True)
            # Without room a step is tried in case it is quick, until one proves not to be.
            elif room > 0 or (
                room == 0 and state.kind == SINGLE and self._catalog.model(state.model).is_quick
            ):
                if must_start or time.monotonic() < deadline:
                    self._start(workflow, name, steps[name], chain, may_queue=room > 0)
                    room, must_start = room - (state.status in (RUNNING, WAITING)), False
                else:
                    ran_out_of_time = True
        return Advance(chain, list(self._runs.new.values()), self._ending(chain), ran_out_of_time)

    def _start(self, workflow: Record, name: str, step: Definition, chain: Chain, *, may_queue: bool) -> None:
        state, origin = chain.steps[name], Origin(workflow["created_by"]).new_record()
        request = request_of(step, *self._earlier.bases(name, step))
        draft = Draft(state.kind, state.model, request.document, [], [])
        try:
            draft = self._assembler.draft(request)
            sources = {source: chain.steps[source].run or "" for source in state.sources}
            prepared = self._prepare(origin["id"], draft := self._assembler.with_sources(draft, sources))
        except ScenarioError as error:
            prepared = Prepared(as_json(draft.document), [], [], ending=failure("input_refused", str(error)))
        else:
            if run := self._earlier.run_if_same_input(name, step, prepared):
                chain.follow(name, run, reused=True)
                return
        if prepared.ending or may_queue:
            origin["workflow_id"] = workflow["id"]
            chain.follow(
                name, self._runs.add(new_run(self._catalog, origin, draft, prepared, Submission(label=name)))
            )

    def _ending(self, chain: Chain) -> Ending:
        if chain.progress < 1:
            return outputs.so_far(chain)
        runs = {
            name: self._runs.find(step.run)
            for name, step in chain.steps.items()
            if step.status == "successful"
        }
        return outputs.conclusion(chain, {name: run for name, run in runs.items() if run})
