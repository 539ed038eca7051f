"""The progress of unfinished workflows.

A workflow waits without a job. The transaction that ends one of its steps queues the job that takes it
further, and that job stores the steps it starts together with the workflow's table, or neither.
"""

from functools import partial

import orjson
import sqlalchemy as sa

from clupea.catalog.store import WORKFLOW
from clupea.db import records
from clupea.db.database import Database, now
from clupea.db.queue import Job, Queue
from clupea.db.queue_order import Place
from clupea.db.records import Record, as_json
from clupea.db.schema import runs
from clupea.runs import store
from clupea.runs.storage_format import CANCELLED
from clupea.studies.queuing import queue_run
from clupea.studies.store import StudyStore
from clupea.workflows import outputs
from clupea.workflows.actions import Advance
from clupea.workflows.chain import RUNNING, SKIPPED, WAITING, Chain


class WorkflowStore:
    def __init__(self, database: Database, queue: Queue, studies: StudyStore) -> None:
        self._database = database
        self._queue = queue
        self._studies = studies

    def save(self, run_id: str, advance: Advance) -> Record | None:
        """The workflow as it then stands. None, with nothing stored, if another has changed it meanwhile."""
        chain, ending = advance.chain, advance.ending
        with self._database.write() as connection:
            workflow = store.lock_if_open(connection, run_id)
            if workflow is None or store.blocks_of(connection, run_id, "steps") != chain.read_from:
                return None
            store.insert(connection, advance.new_runs)
            for step in advance.new_runs:
                if step.record["status"] == "accepted":
                    queue_run(connection, self._queue, self._studies, step, Place.CONTINUED)
            if advance.ran_out_of_time:
                self._queue.put(connection, Job(run_id, f"left-{chain.counts()[WAITING]}"))
            changes = store.ended(workflow, ending) | {"progress": chain.progress}
            if ending.status == RUNNING:
                changes["finished_at"] = None
            store.update(
                connection, run_id, {**changes, "started_at": workflow["started_at"] or now()}, ending.tables
            )
        self._queue.wake()
        return workflow | changes

    def follow_closing(self, connection: sa.Connection, run: Record) -> None:
        """Called in the transaction that ends or deletes an open run."""
        if run["workflow_id"]:
            self._queue.put(connection, Job(run["workflow_id"], f"after-{run['id']}"))
        elif run["kind"] == WORKFLOW:
            self._stop_steps(connection, run)

    def _stop_steps(self, connection: sa.Connection, workflow: Record) -> None:
        chain = Chain.of(workflow, partial(store.blocks_of, connection))
        for name, step in chain.steps.items():
            if step.status == WAITING:
                step.status = SKIPPED
            elif step.status == RUNNING and step.run:
                store.end(connection, step.run, CANCELLED)
                if run := records.first(connection, sa.select(runs).where(runs.c.id == step.run)):
                    chain.follow(name, run)
                else:
                    step.status = "cancelled"
        warnings = as_json(orjson.loads(workflow["warnings"]) + chain.new_warnings)
        store.update(connection, workflow["id"], {"warnings": warnings}, outputs.so_far(chain).tables)
