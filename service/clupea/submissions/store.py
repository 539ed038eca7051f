"""Commits new runs. Those that arrive during one commit share the next, and so its wait for the disk."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import sqlalchemy as sa

from clupea.db.database import Database
from clupea.db.queue import Queue
from clupea.errors import QueueFullError
from clupea.runs import store
from clupea.runs.store import NewRun
from clupea.studies.queuing import queue_run
from clupea.studies.store import StudyStore
from clupea.submissions.admission import admit

MAX_BATCH = 100
GATHER_SECONDS = 0.001


class BatchWriter:
    def __init__(self, database: Database, queue: Queue, studies: StudyStore, max_queue_length: int) -> None:
        self._database = database
        self._queue = queue
        self._studies = studies
        self._max_queue_length = max_queue_length
        self._waiting: list[tuple[NewRun, asyncio.Future[None]]] = []
        self._writer: asyncio.Task[None] | None = None
        self._company = 1
        self._thread = ThreadPoolExecutor(1, "batch-writer")

    async def commit(self, run: NewRun) -> None:
        """Return once the run, and its job if it needs one, are on disk."""
        committed = asyncio.get_running_loop().create_future()
        self._waiting.append((run, committed))
        if self._writer is None or self._writer.done():
            self._writer = asyncio.create_task(self._write_all())
        await committed

    async def _write_all(self) -> None:
        while self._waiting:
            await self._gather()
            batch, self._waiting = self._waiting[:MAX_BATCH], self._waiting[MAX_BATCH:]
            new_runs = [run for run, _ in batch]
            errors = await asyncio.get_running_loop().run_in_executor(self._thread, self._write, new_runs)
            self._company = min(len(batch) + len(self._waiting), MAX_BATCH)
            for (_, committed), error in zip(batch, errors, strict=True):
                if committed.done():
                    continue
                if error is None:
                    committed.set_result(None)
                else:
                    committed.set_exception(error)

    async def _gather(self) -> None:
        """Under load, wait for the clients of the last commit while they keep coming. A lone one never
        waits."""
        seen = 0
        while seen < len(self._waiting) < self._company:
            seen = len(self._waiting)
            await asyncio.sleep(GATHER_SECONDS)
            # Requests that have just been read need some turns of the loop to get here.
            await asyncio.sleep(0)
            await asyncio.sleep(0)

    def _write(self, batch: list[NewRun]) -> list[Exception | None]:
        try:
            self._transaction(batch)
        except Exception as error:
            if len(batch) > 1 and isinstance(error, sa.exc.IntegrityError | QueueFullError):
                # One run's refusal must not be its neighbours'.
                return [self._write([run])[0] for run in batch]
            return [error] * len(batch)
        return [None] * len(batch)

    def _transaction(self, batch: list[NewRun]) -> None:
        queued = [run for run in batch if run.record["status"] == "accepted"]
        with self._database.write() as connection:
            store.insert(connection, batch)
            waiting = store.count_waiting(connection) if queued else 0
            for run in queued:
                place = admit(connection, run.record["created_by"], waiting, self._max_queue_length)
                queue_run(connection, self._queue, self._studies, run, place)
        if queued:
            self._queue.wake()

    def close(self) -> None:
        self._thread.shutdown()
