"""Which workers are alive, by their heartbeats, and which models they have."""

import time

import orjson
import sqlalchemy as sa

from clupea.catalog.store import Catalog
from clupea.db.database import Database
from clupea.db.records import as_json
from clupea.db.schema import workers


class Roster:
    def __init__(self, database: Database, catalog: Catalog) -> None:
        self._database = database
        self._catalog = catalog
        self._lacking_since: dict[frozenset[str], float] = {}

    def beat(self, worker_id: str, slots: int, lease_seconds: float) -> None:
        renewed = {"alive_until": self._database.clock + lease_seconds}
        models = as_json(list(self._catalog.models))
        insert = self._database.insert(workers).values(id=worker_id, slots=slots, models=models, **renewed)
        with self._database.write() as connection:
            connection.execute(insert.on_conflict_do_update(index_elements=["id"], set_=renewed))

    def living(self) -> dict[str, int]:
        """The slots of each living worker."""
        query = sa.select(workers.c.id, workers.c.slots).where(workers.c.alive_until > self._database.clock)
        with self._database.read() as connection:
            return {row.id: row.slots for row in connection.execute(query)}

    def seconds_without(self, models: set[str]) -> float:
        """How long it is since this process first found that no living worker has all of these models."""
        query = sa.select(workers.c.models).where(workers.c.alive_until > self._database.clock)
        with self._database.read() as connection:
            living = connection.scalars(query).all()
        if any(models <= set(orjson.loads(each or "[]")) for each in living):
            self._lacking_since.pop(frozenset(models), None)
            return 0
        return time.monotonic() - self._lacking_since.setdefault(frozenset(models), time.monotonic())

    def leave(self, worker_id: str) -> None:
        gone = (workers.c.id == worker_id) | (workers.c.alive_until < self._database.clock)
        with self._database.write() as connection:
            connection.execute(workers.delete().where(gone))
