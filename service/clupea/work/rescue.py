"""Queues again the open runs whose jobs are gone, as after a restore without the queue's tables."""

import logging
import time

import sqlalchemy as sa

from clupea.catalog.store import SINGLE, WORKFLOW
from clupea.db.database import Database
from clupea.db.queue import WHOLE_RUN, Job, Queue
from clupea.db.queue_order import Place
from clupea.db.schema import runs
from clupea.logs import event
from clupea.runs.store import IS_OPEN, OPEN
from clupea.studies.store import open_parts

RUNS_AT_ONCE = 200
_STEPS = runs.alias()
# A workflow has no job while it waits for a step.
_NEEDS_A_JOB = IS_OPEN & runs.c.id.not_in(
    sa.select(_STEPS.c.workflow_id).where(_STEPS.c.status.in_(OPEN), _STEPS.c.workflow_id.is_not(None))
)


class Rescue:
    def __init__(self, database: Database, queue: Queue) -> None:
        self._database = database
        self._queue = queue

    def queue_stranded_runs(self) -> None:
        with self._database.read() as connection:
            open_runs = connection.scalars(
                sa.select(runs.c.id).where(_NEEDS_A_JOB).order_by(runs.c.created_at)
            ).all()
            with_jobs = self._queue.runs_with_jobs(connection) if open_runs else set()
        stranded = [run_id for run_id in open_runs if run_id not in with_jobs]
        for first in range(0, len(stranded), RUNS_AT_ONCE):
            self._queue_again(stranded[first : first + RUNS_AT_ONCE])

    def _queue_again(self, run_ids: list[str]) -> None:
        query = sa.select(runs.c.id, runs.c.kind).where(runs.c.id.in_(run_ids), _NEEDS_A_JOB)
        # The queue may still remember the earlier turns as done, and would ignore them.
        turn = time.time_ns() // 1000
        with self._database.write() as connection:
            locked = connection.execute(
                query.order_by(runs.c.created_at).with_for_update(skip_locked=True)
            ).all()
            # Asked again under the locks, so that two workers do not both queue a run.
            with_jobs = self._queue.runs_with_jobs(connection)
            for run_id, kind in locked:
                if run_id not in with_jobs:
                    for part in [WHOLE_RUN] if kind in (SINGLE, WORKFLOW) else open_parts(connection, run_id):
                        self._queue.put(connection, Job(run_id, part, turn), Place.NEXT)
                    event("run had no job; queued again", logging.WARNING, run_id=run_id)
        self._queue.wake()
