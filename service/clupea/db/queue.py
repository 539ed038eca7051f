"""The durable queue. The only module that knows DBOS.

DBOS holds nothing but the names of jobs. What a job is to do, and whether it still needs doing, stands in
our own tables, so a job may safely run twice.
"""

import threading
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Self

import sqlalchemy as sa
from dbos import DBOS, DBOSClient, DBOSConfig, DBOSPortableJSONSerializer, EnqueueOptions
from dbos import _migration as dbos_migration
from dbos import error as dbos_error

from clupea.db import postgres
from clupea.db.database import OUTAGES, Database, reason_of
from clupea.db.queue_order import Place, TimeShare, job_table
from clupea.errors import StartupError

# Jobs outlive upgrades only while these four names stay the same.
APPLICATION, VERSION, QUEUE, WORKFLOW = "clupea", "1", "runs", "job"
MIGRATION_LOCK = int.from_bytes(b"queue", "big")
POLL_SECONDS = 0.1
# A job is started again this often after its worker died; then it is taken to be the cause.
MAX_RECOVERIES = 3
WHOLE_RUN, CONCLUSION = "run", "end"


@dataclass(frozen=True)
class Job:
    run_id: str
    # WHOLE_RUN, or of a study CONCLUSION or the first member of a chunk.
    part: str = WHOLE_RUN
    turn: int = 0

    @property
    def name(self) -> str:
        return self.run_id if self == Job(self.run_id) else f"{self.run_id}.{self.part}.{self.turn}"

    @classmethod
    def named(cls, name: str) -> Self:
        run_id, *rest = name.split(".")
        return cls(run_id, rest[0], int(rest[1])) if rest else cls(run_id)

    def again(self) -> Self:
        """Its successor. The name is predictable, so that two who queue it queue it once."""
        return replace(self, turn=self.turn + 1)


class Queue:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._url = database.url.render_as_string(hide_password=False)
        self._engine = database.queue_engine()
        self._consuming = False
        self._job_ended = threading.Event()
        self._migrate()
        suffix = _suffix_of_installation(database)
        self._application, self._version, self._name = (
            each + suffix for each in (APPLICATION, VERSION, QUEUE)
        )
        self._client = DBOSClient(
            system_database_engine=self._engine,
            serializer=DBOSPortableJSONSerializer(),
            application_name=self._application,
            retry_connection_errors=False,
        )

    def _migrate(self) -> None:
        try:
            if self._database.is_sqlite:
                DBOS.migrate(self._url)
            else:
                self._migrate_postgres()
        except (sa.exc.SQLAlchemyError, dbos_error.DBOSException) as error:
            self._engine.dispose()
            rights = (
                " The database's user must own the schema dbos, or be able to make it: "
                "GRANT CREATE ON DATABASE … TO …."
            )
            advice = rights if isinstance(error, sa.exc.ProgrammingError) else ""
            raise StartupError(
                f"Cannot open the queue in {self._database}: {reason_of(error)}.{advice}"
            ) from None

    def _migrate_postgres(self) -> None:
        """DBOS.migrate takes a session's lock and prepares statements, which a pooler does not keep."""
        if dbos_migration.should_migrate(self._engine, "dbos", True):
            with postgres.holding_lock(self._engine, MIGRATION_LOCK):
                dbos_migration.ensure_dbos_schema(self._engine, "dbos")
                dbos_migration.run_dbos_migrations(self._engine, "dbos", True)

    def put(self, connection: sa.Connection, job: Job, place: Place | None = None) -> None:
        """Queue a job in the caller's transaction. Unless told, a whole run is new and any part continued."""
        if place is None:
            place = Place.NEW if job.part == WHOLE_RUN else Place.CONTINUED
        options: EnqueueOptions = {
            "workflow_name": WORKFLOW,
            "queue_name": self._name,
            "workflow_id": job.name,
            "app_version": self._version,
        }
        # DBOS gives the first place to a job that names none.
        if place is not Place.NEXT:
            options["priority"] = place.value
        self._client.enqueue_in_transaction(connection, options, job.name)

    def put_now(self, job: Job, place: Place | None = None) -> None:
        with self._database.write() as connection:
            self.put(connection, job, place)

    def wake(self) -> None:
        if self._consuming:
            DBOS.wake_queue(self._name)

    def allow_at_once(self, jobs: int) -> None:
        """DBOS has one such limit for all workers."""
        known = self._client.retrieve_queue(self._name)
        if known is None or known.worker_concurrency != jobs:
            self._client.register_queue(
                self._name, worker_concurrency=jobs, polling_interval_sec=POLL_SECONDS
            )

    def consume(self, worker_id: str, perform: Callable[[Job, int], None]) -> None:
        """Start taking jobs; `perform` also hears how many workers have died with this one.

        DBOS is global, so a process has one consumer at most.
        """
        share = TimeShare(self._database, self._name)

        @DBOS.step(name="perform")
        def step(name: str) -> None:
            status, began = DBOS.get_workflow_status(name), time.monotonic()
            perform(Job.named(name), ((status and status.recovery_attempts) or 1) - 1)
            with suppress(*OUTAGES):
                share.settle(status is not None and status.priority == Place.NEW, time.monotonic() - began)

        @DBOS.workflow(name=WORKFLOW, max_recovery_attempts=MAX_RECOVERIES)
        def workflow(name: str) -> None:
            step(name)
            self._job_ended.set()

        config: DBOSConfig = {
            "name": self._application,
            "application_version": self._version,
            "executor_id": worker_id,
            "system_database_url": self._url,
            "system_database_engine": self._engine,
            "serializer": DBOSPortableJSONSerializer(),
            "use_listen_notify": False,
            "run_migrations": False,
            "log_level": "WARNING",
        }
        DBOS(config=config)
        DBOS.launch()
        self._consuming = True
        threading.Thread(target=self._wake_after_jobs, name="queue-waker", daemon=True).start()

    def _wake_after_jobs(self) -> None:
        # A slot counts as free only once DBOS has recorded the end, a moment after our code returns.
        while self._job_ended.wait() and self._consuming:
            self._job_ended.clear()
            for pause in (0.004, 0.008, 0.016):
                time.sleep(pause)
                self.wake()

    def taken(self) -> dict[Job, str]:
        """The jobs that workers have taken, each with its worker's id."""
        rows = self._client.list_workflows(status="PENDING", load_input=False, load_output=False)
        return {Job.named(row.workflow_id): row.executor_id or "" for row in rows}

    def runs_with_jobs(self, connection: sa.Connection) -> set[str]:
        """The runs for which a job waits, is taken, or is yet to be cleared up after."""
        jobs = job_table(self._database)
        query = sa.select(jobs.c.workflow_uuid).where(
            jobs.c.queue_name == self._name, jobs.c.status.not_in(["SUCCESS", "CANCELLED"])
        )
        return {name.partition(".")[0] for name in connection.scalars(query)}

    def given_up(self) -> list[Job]:
        return self._with_status("MAX_RECOVERY_ATTEMPTS_EXCEEDED")

    def broken(self) -> list[Job]:
        return self._with_status("ERROR")

    def done(self) -> list[Job]:
        return self._with_status("SUCCESS")

    def _with_status(self, status: str) -> list[Job]:
        rows = self._client.list_workflows(status=status, limit=2000, load_input=False, load_output=False)
        return [Job.named(row.workflow_id) for row in rows]

    def take_back(self, dead_workers: set[str]) -> None:
        DBOS.recover_workflows(sorted(dead_workers))
        self.wake()

    def forget(self, jobs: list[Job]) -> None:
        if jobs:
            self._client.delete_workflows([job.name for job in jobs])

    def stop_consuming(self, wait_seconds: int) -> None:
        self._consuming = False
        self._job_ended.set()
        DBOS.destroy(destroy_registry=True, workflow_completion_timeout_sec=wait_seconds)

    def close(self) -> None:
        self._client.destroy()
        self._engine.dispose()


def _suffix_of_installation(database: Database) -> str:
    """Installations in several schemas of one database share DBOS's tables, so each has names of its own."""
    if database.is_sqlite:
        return ""
    query = "SELECT relnamespace::regnamespace::text FROM pg_class WHERE oid = 'runs'::regclass"
    with database.read() as connection:
        schema = connection.exec_driver_sql(query).scalar_one()
    return "" if schema == "public" else f"-{zlib.crc32(schema.encode()):08x}"
