"""Waiting for runs to end, without a thread for each client: one query looks after them all."""

import asyncio
from contextlib import suppress

from anyio import to_thread

from clupea.db.database import OUTAGES
from clupea.db.records import Record
from clupea.runs.store import OPEN, RunStore

# How soon the end of a run on another machine is noticed.
POLL_SECONDS = 0.1


class Waiting:
    def __init__(self, store: RunStore) -> None:
        self._store = store
        self._waiters: dict[str, set[asyncio.Event]] = {}
        self._poller: asyncio.Task[None] | None = None
        self._loop: asyncio.AbstractEventLoop | None = None
        self._closed = False

    async def for_end(self, run: Record, seconds: float) -> Record:
        """The run once it has ended, or as it stands after so many seconds."""
        if run["status"] in OPEN and seconds > 0:
            await self._until_ended(run["id"], seconds)
            # The run is stored, so an outage now must not read as its refusal.
            with suppress(*OUTAGES):
                return await to_thread.run_sync(self._store.get, run["id"])
        return run

    async def _until_ended(self, run_id: str, seconds: float) -> None:
        if self._closed:
            return
        self._loop = asyncio.get_running_loop()
        waiter = asyncio.Event()
        self._waiters.setdefault(run_id, set()).add(waiter)
        if self._poller is None or self._poller.done():
            self._poller = asyncio.create_task(self._poll())
        try:
            with suppress(TimeoutError):
                await asyncio.wait_for(waiter.wait(), seconds)
        finally:
            self._waiters[run_id].discard(waiter)
            if not self._waiters[run_id]:
                del self._waiters[run_id]

    def announce(self, run_id: str) -> None:
        """Tell of a run's end, from any thread."""
        if self._loop is not None and not self._closed:
            self._loop.call_soon_threadsafe(self._release, run_id)

    def close(self) -> None:
        """Answer every waiting client now, so that none holds up a shutdown."""
        self._closed = True
        for run_id in self._waiters:
            self._release(run_id)

    def _release(self, run_id: str) -> None:
        for waiter in self._waiters.get(run_id, ()):
            waiter.set()

    async def _poll(self) -> None:
        while True:
            await asyncio.sleep(POLL_SECONDS)
            if not (awaited := set(self._waiters)):
                return
            with suppress(*OUTAGES):
                for run_id in awaited - await to_thread.run_sync(self._store.still_open, awaited):
                    self._release(run_id)
