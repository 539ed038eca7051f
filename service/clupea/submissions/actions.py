"""Starting a run: its request is assembled, prepared and committed."""

import asyncio

import sqlalchemy as sa
from anyio import to_thread

from clupea.catalog.store import SINGLE, Catalog
from clupea.db.records import Record, as_json
from clupea.metrics import count_ending
from clupea.processes.offload import Offloader
from clupea.runs.store import RunStore
from clupea.scenarios.assembly import Assembler, ModelRequest, RunRequest
from clupea.scenarios.new_runs import Submission, new_run
from clupea.scenarios.preparation import Draft, Prepared, prepare
from clupea.submissions.store import BatchWriter

# Up to these sizes a request is prepared on the event loop, and in a thread; beyond them in a child.
INLINE_BYTES = 16 * 1024
THREAD_BYTES = 512 * 1024
THREAD_CELLS = 100_000


class Starter:
    def __init__(
        self,
        catalog: Catalog,
        runs: RunStore,
        assembler: Assembler,
        writer: BatchWriter,
        offloader: Offloader,
    ) -> None:
        self._catalog = catalog
        self._runs = runs
        self._assembler = assembler
        self._writer = writer
        self._offloader = offloader

    async def start(self, request: RunRequest, submission: Submission) -> Record:
        """Store a run, or find the one that this request made before. A repeat needs no draft, so it is
        answered even when the dataset or parent that it names is gone."""
        origin = submission.origin
        if origin.idempotency_key and (earlier := await to_thread.run_sync(self._runs.repeated, origin)):
            return earlier
        draft = await self._draft(request)
        record = origin.new_record()
        prepared = await self._prepare(record["id"], draft)
        run = new_run(self._catalog, record, draft, prepared, submission)
        try:
            await self._writer.commit(run)
        except sa.exc.IntegrityError:
            if earlier := await to_thread.run_sync(self._runs.repeated, origin):
                return earlier
            raise
        if prepared.ending:
            count_ending(run.record)
        return {**run.record, "scenario": run.scenario}

    async def _draft(self, request: RunRequest) -> Draft:
        if isinstance(request, ModelRequest):
            draft = self._assembler.draft(request)
        else:
            draft = await to_thread.run_sync(self._assembler.draft, request)
        return await to_thread.run_sync(self._assembler.with_sources, draft) if draft.wanted else draft

    async def _prepare(self, run_id: str, draft: Draft) -> Prepared:
        size = len(as_json(draft.document))
        cells = sum(rows.row_count * len(rows.columns) for _, rows in draft.tables)
        if size > THREAD_BYTES or cells > THREAD_CELLS:
            return await self._offloader.run(prepare, self._catalog, run_id, draft)
        if size > INLINE_BYTES or draft.tables or draft.kind != SINGLE:
            return await to_thread.run_sync(prepare, self._catalog, run_id, draft)
        # Requests that arrived together then compute back to back, with the processor's caches warm.
        await asyncio.sleep(0)
        return prepare(self._catalog, run_id, draft)
