"""Whether a run may join the queue, and where, so that no one key takes it from the others."""

import sqlalchemy as sa

from clupea.db.queue_order import Place
from clupea.errors import QueueFullError
from clupea.runs.store import count_waiting

# Behind so many runs, those of a key that has only a few do not go to the end of the line.
LONG_LINE, A_FEW = 20, 3
# Each key may have this part of the limit waiting, however many the others have.
OWN_SHARE = 0.1


def admit(connection: sa.Connection, key_name: str | None, waiting: int, limit: int) -> Place:
    """`waiting` counts all waiting runs. It includes this one, which is stored already."""

    def has_more_than(count: int) -> bool:
        return key_name is None or count_waiting(connection, key_name, most=count + 1) > count

    if waiting > limit and has_more_than(max(1, int(limit * OWN_SHARE))):
        raise QueueFullError(f"The queue is full: {limit} runs are waiting. Nothing was stored; try later.")
    return Place.NEW if waiting <= LONG_LINE or has_more_than(A_FEW) else Place.CONTINUED
