"""A process's part in computing: it takes jobs, shows that it lives, and takes over from the dead."""

import logging
import math
import secrets
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from clupea.db.database import OUTAGES, log_outage
from clupea.db.queue import MAX_RECOVERIES, Job, Queue
from clupea.logs import event
from clupea.runs.storage_format import failure
from clupea.settings import Settings
from clupea.work.jobs import SLOT_PATIENCE_SECONDS, JobRunner
from clupea.work.rescue import Rescue
from clupea.work.roster import Roster

BEATS_PER_LEASE = 5
TIDY_SECONDS = 1.0
RESCUE_SECONDS = 5.0
# A job that the queue says is ours, but that no thread has had for this long, was dropped in an outage.
DROPPED_SECONDS = 5.0
# A job with which so many workers have died runs alone, so that it takes no harmless run with it.
SUSPECT_DEATHS = MAX_RECOVERIES - 1
_KEPT_DYING = failure(
    "worker_lost",
    f"The worker died {MAX_RECOVERIES + 1} times while computing this run, perhaps for lack of memory, so it "
    "is not tried again. Make it smaller, or ask whoever runs this server.",
)


class Worker:
    def __init__(
        self, settings: Settings, queue: Queue, roster: Roster, rescue: Rescue, runner: JobRunner, slots: int
    ) -> None:
        # New at each start, so that a restarted process takes over from its former self as from any other.
        self.id = f"{socket.gethostname()}-{secrets.token_hex(6)}"
        self._settings = settings
        self._queue = queue
        self._roster = roster
        self._rescue = rescue
        self._runner = runner
        self._slots = slots
        self._lease = settings.worker_lease_seconds
        self._active: list[Job] = []
        self._computing: list[Job] = []
        self._solitude = threading.Lock()
        self._idle_since: dict[Job, float] = {}
        self._judge_from = 0.0
        self._stopped = threading.Event()
        self._threads: list[threading.Thread] = []

    def start(self) -> None:
        self._runner.start()
        self._beat()
        self._share_out(self._roster.living())
        self._queue.consume(self.id, self._perform)
        self._repeat(self._beat, self._lease / BEATS_PER_LEASE)
        self._repeat(self._tidy, min(TIDY_SECONDS, self._lease / 2))
        self._repeat(self._rescue.queue_stranded_runs, min(RESCUE_SECONDS, self._lease))
        event("worker started", worker_id=self.id, slots=self._slots)

    def stop(self) -> None:
        """Let running jobs end within the grace period, and pass on those that do not."""
        grace = self._settings.shutdown_grace_seconds
        self._runner.leave_by = time.monotonic() + grace
        self._queue.stop_consuming(math.ceil(grace) + 3 if self._active else 0)
        self._stopped.set()
        for thread in self._threads:
            thread.join(2)
        self._runner.stop()
        with suppress(*OUTAGES):
            self._roster.leave(self.id)
        event("worker stopped", worker_id=self.id)

    def _perform(self, job: Job, deaths: int) -> None:
        with _listed(self._active, job):
            if deaths >= SUSPECT_DEATHS and self._solitude.acquire(blocking=False):
                try:
                    self._perform_alone(job)
                finally:
                    self._solitude.release()
            elif self._solitude.locked():
                time.sleep(SLOT_PATIENCE_SECONDS)
                self._runner.pass_on(job)
            else:
                with _listed(self._computing, job):
                    self._runner.perform(job)

    def _perform_alone(self, job: Job) -> None:
        # Those recovered with it are passed on first, which clears their count of deaths.
        time.sleep(2 * SLOT_PATIENCE_SECONDS)
        while self._computing and self._runner.leave_by == math.inf:
            time.sleep(0.1)
        self._runner.perform(job)

    def _repeat(self, action: Callable[[], None], seconds: float) -> None:
        def loop() -> None:
            while not self._stopped.wait(seconds):
                try:
                    action()
                except OUTAGES as error:
                    # Peers could not write their heartbeats either: give them a lease to be heard.
                    self._judge_from = time.monotonic() + self._lease
                    log_outage(error)
                except Exception:
                    event("worker upkeep failed", logging.ERROR, trace=True, worker_id=self.id)

        self._threads.append(threading.Thread(target=loop, name=action.__name__, daemon=True))
        self._threads[-1].start()

    def _beat(self) -> None:
        self._roster.beat(self.id, self._slots, self._lease)

    def _share_out(self, living: dict[str, int]) -> None:
        living = {**living, self.id: self._slots}
        self._runner.slots_in_all = sum(living.values())
        self._queue.allow_at_once(max(living.values()))

    def _tidy(self) -> None:
        if self._runner.leave_by < math.inf:
            return
        queue = self._queue
        # In this order, a worker that has taken a job has also written its first heartbeat.
        taken = queue.taken()
        living = self._roster.living()
        self._share_out(living)
        dead = set(taken.values()) - living.keys() - {self.id}
        if dead and time.monotonic() >= self._judge_from:
            event("taking over from dead workers", logging.WARNING, worker_id=self.id, dead=sorted(dead))
            queue.take_back(dead)
        given_up, dropped = queue.given_up(), queue.broken() + self._dropped(taken)
        for job in given_up:
            self._runner.end(job.run_id, _KEPT_DYING)
        for job in dropped:
            self._runner.pass_on(job)
        queue.forget(given_up + dropped + queue.done())

    def _dropped(self, taken: dict[Job, str]) -> list[Job]:
        moment = time.monotonic()
        idle = [job for job, worker_id in taken.items() if worker_id == self.id and job not in self._active]
        self._idle_since = {job: self._idle_since.get(job, moment) for job in idle}
        return [job for job, since in self._idle_since.items() if moment - since > DROPPED_SECONDS]


@contextmanager
def _listed(jobs: list[Job], job: Job) -> Iterator[None]:
    jobs.append(job)
    try:
        yield
    finally:
        jobs.remove(job)
