"""Starting a run: its request is assembled, prepared and committed."""

import sqlalchemy as sa
from anyio import from_thread, to_thread

from clupea.catalog.store import SINGLE, WORKFLOW, Catalog
from clupea.datasets.store import DatasetStore
from clupea.db.records import Record, as_json
from clupea.metrics import count_ending
from clupea.processes.offload import Offloader
from clupea.runs.store import OPEN, NewRun, RunStore
from clupea.scenarios.assembly import Assembler, ModelRequest, RerunRequest, RunRequest
from clupea.scenarios.new_runs import Submission, new_run
from clupea.scenarios.preparation import Draft, Prepared, prepare
from clupea.submissions.stages import next_stage
from clupea.submissions.store import BatchWriter
from clupea.workflows.actions import Conductor, WorkflowRequest

# Up to these sizes a request is prepared on the event loop, and in a thread; beyond them in a child.
INLINE_BYTES = 16 * 1024
THREAD_BYTES = 512 * 1024
THREAD_CELLS = 100_000


class Starter:
    def __init__(
        self,
        catalog: Catalog,
        runs: RunStore,
        datasets: DatasetStore,
        writer: BatchWriter,
        offloader: Offloader,
    ) -> None:
        self._catalog = catalog
        self._runs = runs
        self._datasets = datasets
        self._assembler = Assembler(catalog, runs, datasets)
        self._writer = writer
        self._offloader = offloader

    async def start(self, request: RunRequest | WorkflowRequest, submission: Submission) -> Record:
        """Store a run, or find the one that this request made before. A repeat needs no draft, so it is
        answered even when the dataset or parent that it names is gone."""
        origin = submission.origin
        if origin.idempotency_key and (earlier := await to_thread.run_sync(self._runs.repeated, origin)):
            return earlier
        if isinstance(request, RerunRequest):
            parent = await to_thread.run_sync(self._runs.get, request.parent)
            request = (
                WorkflowRequest(request.patch, request.parent) if parent["kind"] == WORKFLOW else request
            )
        if isinstance(request, WorkflowRequest):
            run = await to_thread.run_sync(self._new_workflow, request, submission)
        else:
            draft, record = await self._draft(request), origin.new_record()
            run = new_run(self._catalog, record, draft, await self._prepare(record["id"], draft), submission)
        try:
            await self._writer.commit(run)
        except sa.exc.IntegrityError:
            if earlier := await to_thread.run_sync(self._runs.repeated, origin):
                return earlier
            raise
        for each in (run, *run.steps):
            if each.record["status"] not in OPEN:
                count_ending(each.record)
        return {**run.record, "scenario": run.scenario}

    async def _draft(self, request: RunRequest) -> Draft:
        if isinstance(request, ModelRequest):
            draft = self._assembler.draft(request)
        else:
            draft = await to_thread.run_sync(self._assembler.draft, request)
        return await to_thread.run_sync(self._assembler.with_sources, draft) if draft.wanted else draft

    async def _prepare(self, run_id: str, draft: Draft) -> Prepared:
        size = len(as_json(draft.document))
        if _needs_a_child(draft, size):
            return await self._offloader.run(prepare, self._catalog, run_id, draft)
        if size > INLINE_BYTES or draft.tables or draft.kind != SINGLE:
            return await to_thread.run_sync(prepare, self._catalog, run_id, draft)
        await next_stage()
        prepared = prepare(self._catalog, run_id, draft)
        await next_stage()
        return prepared

    def _new_workflow(self, request: WorkflowRequest, submission: Submission) -> NewRun:
        conductor = Conductor(self._catalog, self._runs, self._datasets, self._prepare_step, request.parent)
        return conductor.begin(request.document, submission)

    def _prepare_step(self, run_id: str, draft: Draft) -> Prepared:
        if _needs_a_child(draft, len(as_json(draft.document))):
            return from_thread.run(self._prepare, run_id, draft)
        return prepare(self._catalog, run_id, draft)


def _needs_a_child(draft: Draft, size: int) -> bool:
    return (
        size > THREAD_BYTES
        or sum(rows.row_count * len(rows.columns) for _, rows in draft.tables) > THREAD_CELLS
    )
