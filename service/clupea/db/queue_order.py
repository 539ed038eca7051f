"""Which waiting job is next.

New runs start in the order of their coming, and before the later jobs of work that has begun. That work came
earlier, though, so it is owed as much time as is taken by the new runs that pass it. Neither starves.
"""

import threading
from enum import IntEnum

import sqlalchemy as sa

from clupea.db.database import Database

# How long new runs may then follow one another, after a long job of earlier work.
TURN_SECONDS = 1.0


class Place(IntEnum):
    """DBOS's priorities. Jobs of one place go by age."""

    # It has had its wait.
    NEXT = 0
    NEW = 1
    CONTINUED = 2


def job_table(database: Database) -> sa.TableClause:
    """DBOS's own table. Its API can neither change a priority nor read within our transaction."""
    names = ("workflow_uuid", "queue_name", "status", "priority", "created_at")
    return sa.table("workflow_status", *map(sa.column, names), schema=None if database.is_sqlite else "dbos")


class TimeShare:
    """One worker's account of the time that it owes to continued work."""

    def __init__(self, database: Database, queue_name: str) -> None:
        self._database = database
        self._jobs = jobs = job_table(database)
        self._longest_waiting = (
            sa.select(jobs.c.workflow_uuid, database.clock - jobs.c.created_at / 1000.0)
            .where(jobs.c.queue_name == queue_name, jobs.c.priority == Place.CONTINUED.value)
            # Written out, as only then does SQLite see that DBOS's partial index serves.
            .where(sa.text("status IN ('ENQUEUED', 'PENDING') AND status = 'ENQUEUED'"))
            .order_by(jobs.c.created_at)
            .limit(1)
        )
        self._owed_seconds = 0.0
        self._lock = threading.Lock()

    def settle(self, was_new: bool, seconds: float) -> None:
        """Call when a job has ended, before its slot is free. If time is owed, continued work is next."""
        with self._lock:
            with self._database.read() as connection:
                name, waited = connection.execute(self._longest_waiting).first() or (None, 0.0)
            self._owed_seconds += min(seconds, waited) if was_new else -seconds
            self._owed_seconds = max(self._owed_seconds, -TURN_SECONDS)
            if name is None:
                self._owed_seconds = min(self._owed_seconds, 0)
            elif self._owed_seconds > 0:
                update = self._jobs.update().where(self._jobs.c.workflow_uuid == name)
                with self._database.write() as connection:
                    connection.execute(update.values(priority=Place.NEXT.value))
