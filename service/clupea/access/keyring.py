"""A server's short-lived copy of the keys, so that a request costs no query."""

import asyncio
import math
import time
from contextlib import suppress

from anyio import to_thread

from clupea.access.store import KEY_CACHE_SECONDS, Caller, KeyStore, digest
from clupea.db.database import OUTAGES
from clupea.db.records import Record


class Keyring:
    def __init__(self, store: KeyStore) -> None:
        self.store = store
        self._by_hash: dict[str, Record] = {}
        self._locked = False
        self._read_at = -math.inf
        self._reading: asyncio.Task[None] | None = None

    def lock(self) -> None:
        """For good: a restore can empty the table of keys, and that must open nothing."""
        self._locked = True

    async def is_locked(self) -> bool:
        """Whether a key is needed. That never changes back, so it is known in an outage too."""
        if not self._locked:
            await self._freshen()
        return self._locked

    async def watch_for_first_key(self) -> None:
        """So that it locks the server even if no request comes while the database has it."""
        while not self._locked:
            with suppress(*OUTAGES):
                await self._freshen()
            await asyncio.sleep(KEY_CACHE_SECONDS)

    async def holder_of(self, key: str) -> Caller | None:
        await self._freshen()
        found = self._by_hash.get(digest(key))
        return Caller(found["name"], found["role"]) if found and found["revoked_at"] is None else None

    async def _freshen(self) -> None:
        asked_at = time.monotonic()
        while asked_at - self._read_at > KEY_CACHE_SECONDS:
            # Requests share one query, and so in an outage one wait for its failure.
            if self._reading is None or self._reading.done():
                self._reading = asyncio.create_task(self._read())
            await asyncio.shield(self._reading)

    async def _read(self) -> None:
        started = time.monotonic()
        self._by_hash = {key["sha256"]: key for key in await to_thread.run_sync(self.store.all)}
        if self._by_hash:
            self.lock()
        self._read_at = started
