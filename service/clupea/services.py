"""Everything that a server's features share, made once at start."""

from clupea.access.keyring import Keyring
from clupea.access.keys import KeyStore
from clupea.catalog.offer import Offer
from clupea.datasets.store import DatasetStore
from clupea.db.migration import open_database
from clupea.runs.intake import Intake
from clupea.runs.store import RunStore
from clupea.runs.study_store import StudyStore
from clupea.runs.waiting import Waiting
from clupea.settings import Settings
from clupea.work.errands import Errands
from clupea.work.queue import Queue
from clupea.work.roster import Roster


class Services:
    def __init__(self, settings: Settings, offer: Offer) -> None:
        self.settings = settings
        self.offer = offer
        self.database = open_database(settings.database_url)
        self.queue = Queue(self.database)
        self.roster = Roster(self.database)
        self.runs = RunStore(self.database)
        self.studies = StudyStore(self.database, self.queue)
        self.datasets = DatasetStore(self.database)
        self.keys = KeyStore(self.database)
        self.keyring = Keyring(self.keys)
        self.intake = Intake(self.database, self.queue, self.studies, settings.max_queue_length)
        self.waiting = Waiting(self.runs)
        self.errands = Errands(settings)
        if settings.admin_key is not None:
            self.keys.adopt_admin_key(settings.admin_key.get_secret_value())

    def close(self) -> None:
        self.errands.stop()
        self.intake.close()
        self.queue.close()
        self.database.close()
