"""The first job of a run that has just been stored."""

import sqlalchemy as sa

from clupea.db.queue import Job, Queue
from clupea.db.queue_order import Place
from clupea.runs.store import NewRun
from clupea.studies.store import StudyStore


def queue_run(
    connection: sa.Connection, queue: Queue, studies: StudyStore, run: NewRun, place: Place
) -> None:
    """Wake the queue after the commit."""
    if run.members is None:
        queue.put(connection, Job(run.record["id"]), place)
    else:
        studies.begin(connection, run.record["id"], run.members, place)
