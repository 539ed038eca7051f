"""Which workers are alive, by their heartbeats."""

import sqlalchemy as sa

from clupea.db.database import Database
from clupea.db.schema import workers


class Roster:
    def __init__(self, database: Database) -> None:
        self._database = database

    def beat(self, worker_id: str, slots: int, lease_seconds: float) -> None:
        renewed = {"alive_until": self._database.clock + lease_seconds}
        insert = self._database.insert(workers).values(id=worker_id, slots=slots, **renewed)
        with self._database.write() as connection:
            connection.execute(insert.on_conflict_do_update(index_elements=["id"], set_=renewed))

    def living(self) -> dict[str, int]:
        """The slots of each living worker."""
        query = sa.select(workers.c.id, workers.c.slots).where(workers.c.alive_until > self._database.clock)
        with self._database.read() as connection:
            return {row.id: row.slots for row in connection.execute(query)}

    def leave(self, worker_id: str) -> None:
        gone = (workers.c.id == worker_id) | (workers.c.alive_until < self._database.clock)
        with self._database.write() as connection:
            connection.execute(workers.delete().where(gone))
