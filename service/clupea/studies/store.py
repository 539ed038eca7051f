"""The progress of unfinished studies.

Only a few chunks are in the queue at a time; each that ends queues the next. So a study of any size is
accepted at once, several studies take turns, and chunks are sized by the speed just measured.

A search has no members at first. When it pauses it may add some, a chunk for each slot.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import sqlalchemy as sa

from clupea.db import records
from clupea.db.database import Database
from clupea.db.queue import CONCLUSION, Job, Queue
from clupea.db.queue_order import Place
from clupea.db.records import Record
from clupea.db.schema import runs, studies, study_chunks
from clupea.runs.store import lock_if_open

# Long enough to dwarf a job's overhead, and short enough that a single run soon gets the slot.
CHUNK_SECONDS = 0.8
# The queue ignores a name that it knows, so the conclusions after each round of chunks have their own turns.
TURNS_A_ROUND = 100_000


@dataclass(frozen=True)
class FinishedChunk:
    start: int
    # It may be short of the stop that was planned.
    stop: int
    data: bytes
    seconds: float


@dataclass(frozen=True)
class Pause:
    members_before: int
    new_members: int
    state: bytes
    progress: float | None
    seconds: float


class StudyStore:
    def __init__(self, database: Database, queue: Queue) -> None:
        self._database = database
        self._queue = queue

    def begin(self, connection: sa.Connection, run_id: str, members: int, place: Place) -> None:
        """The first chunk is planned to hold all members; what it has no time for is planned anew."""
        counts = {"members": members, "next_member": members, "finished_members": 0, "spent_seconds": 0}
        connection.execute(studies.insert(), {"run_id": run_id, **counts})
        if members:
            self._plan(connection, run_id, 0, members, place)
        else:
            self._queue.put(connection, Job(run_id, CONCLUSION), place)

    def get(self, run_id: str) -> Record | None:
        with self._database.read() as connection:
            return _study(connection, run_id)

    def amend_before_start(self, run_id: str, changes: Record) -> bool:
        """Change the study's run, unless some of its work is stored already."""
        with self._database.write() as connection:
            study = lock_if_open(connection, run_id) and _study(connection, run_id)
            if not study or study["finished_members"] or study["state"] is not None:
                return False
            connection.execute(runs.update().where(runs.c.id == run_id), changes)
            return True

    def planned_stop(self, run_id: str, start: int) -> int | None:
        with self._database.read() as connection:
            return _planned_stop(connection, run_id, start)

    def chunks(self, run_id: str) -> list[bytes]:
        query = (
            sa.select(study_chunks.c.data)
            .where(study_chunks.c.run_id == run_id, study_chunks.c.data.is_not(None))
            .order_by(study_chunks.c.start)
        )
        with self._database.read() as connection:
            return list(connection.scalars(query))

    def finish_chunk(self, run_id: str, chunk: FinishedChunk, slots: int) -> None:
        with self._database.write() as connection:
            if not lock_if_open(connection, run_id):
                return
            study, planned = _study(connection, run_id), _planned_stop(connection, run_id, chunk.start)
            if study is None or planned is None or chunk.stop > planned:
                return
            update = study_chunks.update().where(_chunk(run_id, chunk.start))
            connection.execute(update, {"stop": chunk.stop, "data": chunk.data})
            if planned == study["next_member"]:
                study["next_member"] = chunk.stop
            elif chunk.stop < planned:
                self._plan(connection, run_id, chunk.stop, planned)
            study["finished_members"] += chunk.stop - chunk.start
            study["spent_seconds"] += chunk.seconds
            self._plan_more(connection, study, chunk, slots)
            connection.execute(studies.update().where(studies.c.run_id == run_id), study)
            # 1 is kept for the end; the conclusion is still to come.
            if study["state"] is None:
                _set_progress(connection, run_id, 0.99 * study["finished_members"] / study["members"])
            if study["finished_members"] == study["members"]:
                self._queue.put(connection, Job(run_id, CONCLUSION, study["members"] * TURNS_A_ROUND))

    def split_chunk(self, job: Job, stop: int) -> None:
        """Halve a chunk that crashed its process, to close in on the member that does it."""
        start = int(job.part)
        with self._database.write() as connection:
            if lock_if_open(connection, job.run_id) and _planned_stop(connection, job.run_id, start) == stop:
                middle = (start + stop) // 2
                connection.execute(study_chunks.update().where(_chunk(job.run_id, start)), {"stop": middle})
                self._queue.put(connection, job.again())
                self._plan(connection, job.run_id, middle, stop)

    def pause(self, job: Job, pause: Pause, slots: int) -> None:
        run_id, first = job.run_id, pause.members_before
        with self._database.write() as connection:
            if not lock_if_open(connection, run_id):
                return
            members = first + pause.new_members
            update = studies.update().where(studies.c.run_id == run_id, studies.c.members == first)
            spent = studies.c.spent_seconds + pause.seconds
            values = update.values(
                state=pause.state, spent_seconds=spent, members=members, next_member=members
            )
            if not connection.execute(values).rowcount:
                # Another copy of this job got further.
                return
            _set_progress(connection, run_id, pause.progress)
            if not pause.new_members:
                self._queue.put(connection, job.again())
                return
            connection.execute(study_chunks.delete().where(study_chunks.c.run_id == run_id))
            parts = min(slots, pause.new_members)
            for start, stop in pairwise(
                first + pause.new_members * part // parts for part in range(parts + 1)
            ):
                self._plan(connection, run_id, start, stop)

    def _plan_more(self, connection: sa.Connection, study: Record, last: FinishedChunk, slots: int) -> None:
        run_id = study["run_id"]
        pending = (study_chunks.c.run_id == run_id) & study_chunks.c.data.is_(None)
        queued = connection.scalar(sa.select(sa.func.count()).where(pending)) or 0
        timely = (last.stop - last.start) * CHUNK_SECONDS / max(last.seconds, 1e-6)
        for _ in range(slots + 1 - queued):
            start = study["next_member"]
            left = study["members"] - start
            if not left:
                break
            # Towards the end chunks shrink, so that the slots finish together.
            study["next_member"] += min(left, math.ceil(min(timely, max(left / slots, timely / 4))))
            self._plan(connection, run_id, start, study["next_member"])

    def _plan(
        self, connection: sa.Connection, run_id: str, start: int, stop: int, place: Place = Place.CONTINUED
    ) -> None:
        connection.execute(study_chunks.insert(), {"run_id": run_id, "start": start, "stop": stop})
        self._queue.put(connection, Job(run_id, str(start)), place)


def open_parts(connection: sa.Connection, run_id: str) -> list[str]:
    """The parts for which an open study needs a job now."""
    pending = (study_chunks.c.run_id == run_id) & study_chunks.c.data.is_(None)
    starts = connection.scalars(sa.select(study_chunks.c.start).where(pending).order_by(study_chunks.c.start))
    return [str(start) for start in starts] or [CONCLUSION]


def _study(connection: sa.Connection, run_id: str) -> Record | None:
    return records.first(connection, sa.select(studies).where(studies.c.run_id == run_id))


def _chunk(run_id: str, start: int) -> sa.ColumnElement[bool]:
    return (study_chunks.c.run_id == run_id) & (study_chunks.c.start == start)


def _planned_stop(connection: sa.Connection, run_id: str, start: int) -> int | None:
    """None if the chunk is done already."""
    query = sa.select(study_chunks.c.stop).where(_chunk(run_id, start), study_chunks.c.data.is_(None))
    stop: int | None = connection.scalar(query)
    return stop


def _set_progress(connection: sa.Connection, run_id: str, progress: float | None) -> None:
    connection.execute(runs.update().where(runs.c.id == run_id), {"progress": progress})
