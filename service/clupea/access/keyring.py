"""A server's short-lived copy of the keys, so that a request costs no query."""

import asyncio
import math
import time

from anyio import to_thread

from clupea.access.store import KEY_CACHE_SECONDS, Caller, KeyStore, digest
from clupea.db.records import Record


class Keyring:
    def __init__(self, store: KeyStore) -> None:
        self.store = store
        self._by_hash: dict[str, Record] = {}
        self._read_at = -math.inf
        self._reading: asyncio.Task[None] | None = None

    async def is_locked(self) -> bool:
        """Whether a key has ever been made. That never changes back, so it is known in an outage too."""
        if not self._by_hash:
            await self._freshen()
        return bool(self._by_hash)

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
        self._read_at = started
