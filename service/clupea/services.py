"""Makes each store and helper once, and hands it what it needs. No feature imports this."""

from clupea.access.keyring import Keyring
from clupea.access.store import KeyStore
from clupea.catalog.store import Catalog
from clupea.datasets.store import DatasetStore
from clupea.db.migration import open_database
from clupea.db.queue import Queue
from clupea.processes.children import Children
from clupea.processes.offload import Offloader
from clupea.runs.store import RunStore
from clupea.runs.waiting import Waiting
from clupea.settings import Settings
from clupea.studies.store import StudyStore
from clupea.submissions.actions import Starter
from clupea.submissions.store import BatchWriter
from clupea.work.jobs import JobRunner
from clupea.work.rescue import Rescue
from clupea.work.roster import Roster
from clupea.work.worker import Worker
from clupea.work.workflow_jobs import WorkflowJobs
from clupea.workflows.store import WorkflowStore


class Services:
    def __init__(self, settings: Settings, catalog: Catalog) -> None:
        self.settings = settings
        self.catalog = catalog
        self.database = open_database(settings.database_url)
        self.queue = Queue(self.database)
        self.roster = Roster(self.database, catalog)
        self.studies = StudyStore(self.database, self.queue)
        self.workflows = WorkflowStore(self.database, self.queue, self.studies)
        self.runs = RunStore(self.database, self.workflows.follow_closing)
        self.datasets = DatasetStore(self.database)
        self.keys = KeyStore(self.database)
        self.keyring = Keyring(self.keys)
        self.writer = BatchWriter(self.database, self.queue, self.studies, settings.max_queue_length)
        self.waiting = Waiting(self.runs)
        self.offloader = Offloader(settings)
        self.starter = Starter(catalog, self.runs, self.datasets, self.writer, self.offloader)
        if settings.admin_key is not None:
            self.keys.adopt_admin_key(settings.admin_key.get_secret_value())

    def job_runner(self, children: Children) -> JobRunner:
        workflows = WorkflowJobs(self.catalog, self.runs, self.datasets, self.workflows)
        return JobRunner(
            self.settings,
            self.catalog,
            self.queue,
            self.roster,
            self.runs,
            self.studies,
            workflows,
            self.waiting,
            children,
        )

    def worker(self, slots: int) -> Worker:
        runner = self.job_runner(Children(slots, self.settings))
        return Worker(
            self.settings, self.queue, self.roster, Rescue(self.database, self.queue), runner, slots
        )

    def close(self) -> None:
        self.offloader.stop()
        self.writer.close()
        self.queue.close()
        self.database.close()
