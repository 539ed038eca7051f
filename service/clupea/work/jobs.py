"""Carries out one job: reads what it needs, has a child compute, and stores what comes back."""

import logging
import math
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

import orjson

from clupea.catalog.store import SINGLE, WORKFLOW, Catalog
from clupea.db.database import OUTAGES, log_outage
from clupea.db.queue import CONCLUSION, WHOLE_RUN, Job, Queue
from clupea.db.queue_order import Place
from clupea.db.records import Record, as_json
from clupea.errors import NotFoundError
from clupea.logs import event
from clupea.metrics import count_ending
from clupea.processes.children import AbandonedError, Child, Children, CrashError
from clupea.runs.storage_format import Ending, failure, internal_failure, versions
from clupea.runs.store import OPEN, RunStore
from clupea.runs.waiting import Waiting
from clupea.scenarios.preparation import prepare
from clupea.settings import Settings
from clupea.studies.store import CHUNK_SECONDS, FinishedChunk, Pause, StudyStore
from clupea.work import tasks
from clupea.work.roster import Roster
from clupea.work.workflow_jobs import WorkflowJobs
from clupea_models.common.wording import listed

T = TypeVar("T")
# The first chunk only measures a member's cost, while the other slots have nothing to do.
PROBE_SECONDS = 0.1
WARM_UP_SECONDS = 900
# A worker with fewer slots than its peers can be given too many jobs; it passes one on after this long.
SLOT_PATIENCE_SECONDS = 1.0
RETRY_SECONDS = 1.0
# Before a job whose model this worker lacks goes to the end of the line, so that it does not spin.
LACKING_SECONDS = 0.2
# The only worker that has a model may be restarting, or late with a heartbeat.
LEASES_OF_PATIENCE = 3


class JobRunner:
    def __init__(
        self,
        settings: Settings,
        catalog: Catalog,
        queue: Queue,
        roster: Roster,
        runs: RunStore,
        studies: StudyStore,
        workflows: WorkflowJobs,
        waiting: Waiting,
        children: Children,
    ) -> None:
        self._settings = settings
        self._catalog = catalog
        self._queue = queue
        self._roster = roster
        self._runs = runs
        self._workflows = workflows
        self._studies = studies
        self._waiting = waiting
        self._children = children
        self.slots_in_all = 1
        # Set at shutdown: jobs still running then are passed on.
        self.leave_by = math.inf

    def start(self) -> None:
        self._children.preload(tasks.load_models, self._catalog)

    def stop(self) -> None:
        self._children.stop()

    def perform(self, job: Job) -> None:
        try:
            with self._children.borrow(SLOT_PATIENCE_SECONDS) as child:
                if child is None or self.leave_by < math.inf:
                    raise AbandonedError
                self._patiently(self._perform, job, child)
        except AbandonedError:
            self.pass_on(job)
            if child is None:
                self._until_a_slot_is_free()
        except OUTAGES:
            raise
        except Exception:
            # Left open, the run would be tried again without end.
            self._patiently(self.end, job.run_id, internal_failure(job.run_id))

    def _until_a_slot_is_free(self) -> None:
        """Else this worker would take the job that it has passed on again, before a larger one can."""
        while self.leave_by == math.inf:
            with self._children.borrow(SLOT_PATIENCE_SECONDS) as child:
                if child is not None:
                    return

    def pass_on(self, job: Job) -> None:
        """Queue the job anew, at the front. That is no recovery, so it does not count against the run."""
        self._patiently(self._queue_again, job)

    def _queue_again(self, job: Job) -> None:
        if self._runs.still_open([job.run_id]):
            self._queue.put_now(job.again(), Place.NEXT)

    def end(self, run_id: str, ending: Ending, **changes: Any) -> None:
        if run := self._runs.end(run_id, ending, **changes):
            self._tell_of_end(run)

    def _tell_of_end(self, run: Record) -> None:
        count_ending(run)
        event("run ended", run_id=run["id"], model=run["model"], kind=run["kind"], status=run["status"])
        self._waiting.announce(run["id"])

    def _perform(self, job: Job, child: Child) -> None:
        try:
            run = self._runs.get(job.run_id)
            models = self._workflows.models_of(run) if run["kind"] == WORKFLOW else {run["model"]}
        except NotFoundError:
            return
        if run["status"] not in OPEN:
            return
        if not models <= self._catalog.models.keys():
            self._leave_to_others(job, models)
            return
        if run["status"] == "accepted":
            self._runs.mark_running(job.run_id)
            event("run started", run_id=job.run_id, model=run["model"], kind=run["kind"])
        if ending := self._ending_of(job, run, child):
            if ending.error and self._children.stopped:
                # The shutdown took its child away, which is no fault of the run.
                raise AbandonedError
            self._patiently(self._store, run, ending)

    def _leave_to_others(self, job: Job, models: set[str]) -> None:
        lacking = listed(sorted(models - self._catalog.models.keys()))
        if not job.turn:
            event("this worker lacks a model", logging.WARNING, run_id=job.run_id, model=lacking)
        if self._roster.seconds_without(models) < LEASES_OF_PATIENCE * self._settings.worker_lease_seconds:
            time.sleep(LACKING_SECONDS)
            self._queue.put_now(job.again(), Place.NEW)
        else:
            advice = (
                "Ask whoever runs this server to install its package for the workers too, and run it again."
            )
            self.end(job.run_id, failure("model_missing", f"No worker has the model {lacking}. {advice}"))

    def _store(self, run: Record, ending: Ending) -> None:
        # The release that computes may be newer than the one that accepted.
        changes = {"provenance": as_json({**orjson.loads(run["provenance"]), "versions": versions()})}
        if model := self._catalog.models.get(run["model"]):
            changes["model_version"] = model.version
        self.end(run["id"], ending, **changes)

    def _ending_of(self, job: Job, run: Record, child: Child) -> Ending | None:
        """None where a study goes on, and for a workflow."""
        try:
            return self._compute(job, run, child)
        except TimeoutError:
            limit = self._settings.run_timeout_seconds
            return failure(
                "timeout",
                f"The run was stopped at this server's time limit of {limit:g} s of computing. "
                "Make it smaller, or raise CLUPEA_RUN_TIMEOUT_SECONDS.",
            )
        except CrashError as error:
            return failure("crashed", _crash_message(error))
        except NotFoundError as error:
            return failure("internal_error", f"The worker is of another release than the server. {error}")
        except (AbandonedError, *OUTAGES):
            raise
        except Exception:
            return internal_failure(job.run_id)

    def _compute(self, job: Job, run: Record, child: Child) -> Ending | None:
        if run["kind"] == WORKFLOW:
            unwanted, timeout = partial(self._is_unwanted, job.run_id), self._settings.run_timeout_seconds
            in_child = partial(child.call, prepare, self._catalog, timeout=timeout, abandon=unwanted)
            if (run := self._workflows.advance(run, in_child, self.slots_in_all))["status"] not in OPEN:
                self._tell_of_end(run)
            return None
        model = self._catalog.model(run["model"])
        bindings = self._runs.bindings(job.run_id)
        order = tasks.Order(self._catalog, job.run_id, run["kind"], model.id, run["scenario"], bindings)
        # Imports and compilation do not count against the run's time.
        if model.id not in child.warmed_for():
            if ending := self._call(child, WARM_UP_SECONDS, tasks.warm_up, order):
                return ending
            child.warmed_for().add(model.id)
        if job.part == WHOLE_RUN:
            return self._call(child, self._settings.run_timeout_seconds, tasks.run_single, order)
        assert run["kind"] != SINGLE
        if changes := self._changed_versions(run):
            if self._studies.amend_before_start(job.run_id, changes):
                raise AbandonedError
            return failure(
                "upgraded", "An upgrade changed this model's numbers during the study. Run it again."
            )
        if (study := self._studies.get(job.run_id)) is None:
            # If it has ended meanwhile, this changes nothing.
            return failure(
                "internal_error", "The study's progress is missing from the database. Run it again."
            )
        seconds_left = self._settings.run_timeout_seconds - study["spent_seconds"]
        if seconds_left <= 0:
            raise TimeoutError
        if job.part == CONCLUSION:
            return self._conclude(job, order, child, study, seconds_left)
        ending = self._run_chunk(job, order, child, study["state"], seconds_left)
        if ending is None and self._studies.planned_stop(job.run_id, int(job.part)) is not None:
            # The chunk was split, perhaps by a woken worker that takes this job for its successor.
            raise AbandonedError
        return ending

    def _changed_versions(self, run: Record) -> Record:
        """All parts of a study must come from one version, which the first part settles."""
        provenance = orjson.loads(run["provenance"])
        model_version, study_version = self._catalog.versions(run["kind"], run["model"])
        if (model_version, study_version) == (run["model_version"], provenance["study_version"]):
            return {}
        provenance["study_version"] = study_version
        return {"model_version": model_version, "provenance": as_json(provenance)}

    def _run_chunk(
        self, job: Job, order: tasks.Order, child: Child, state: bytes | None, seconds_left: float
    ) -> Ending | None:
        studies, start = self._studies, int(job.part)
        if (stop := studies.planned_stop(job.run_id, start)) is None:
            return None
        seconds = 1.4 * CHUNK_SECONDS if start or state else PROBE_SECONDS
        try:
            step = self._call(child, seconds_left, tasks.run_members, order, start, stop, state, seconds)
        except CrashError as error:
            if stop - start > 1:
                studies.split_chunk(job, stop)
                return None
            step = self._call(
                child, seconds_left, tasks.run_members, order, start, stop, state, 0, _crash_message(error)
            )
        if isinstance(step, Ending):
            return step
        chunk = FinishedChunk(start, step.stop, step.data, step.seconds)
        self._patiently(studies.finish_chunk, job.run_id, chunk, self.slots_in_all)
        self._queue.wake()
        return None

    def _conclude(
        self, job: Job, order: tasks.Order, child: Child, study: Record, seconds_left: float
    ) -> Ending | None:
        if study["finished_members"] < study["members"]:
            # A second copy of a job that has since handed out runs. The last of them queues the next.
            return None
        studies = self._studies
        step = self._call(
            child,
            seconds_left,
            tasks.conclude,
            order,
            studies.chunks(job.run_id),
            study["state"],
            CHUNK_SECONDS,
            self.slots_in_all,
        )
        if isinstance(step, Ending):
            return step
        pause = Pause(study["members"], step.members, step.data, step.progress, step.seconds)
        self._patiently(studies.pause, job, pause, self.slots_in_all)
        self._queue.wake()
        return None

    def _call(
        self, child: Child, timeout: float, task: Callable[..., T], order: tasks.Order, *args: Any
    ) -> T:
        return child.call(
            task, order, *args, timeout=timeout, abandon=partial(self._is_unwanted, order.run_id)
        )

    def _is_unwanted(self, run_id: str) -> bool:
        if time.monotonic() > self.leave_by:
            return True
        with suppress(*OUTAGES):
            return not self._runs.still_open([run_id])
        return False

    def _patiently(self, action: Callable[..., None], *args: Any) -> None:
        """Outlast an outage of the database, so that what is computed is not lost."""
        while True:
            try:
                return action(*args)
            except OUTAGES as error:
                if time.monotonic() > self.leave_by:
                    raise
                log_outage(error)
                time.sleep(RETRY_SECONDS)


def _crash_message(error: CrashError) -> str:
    return (
        f"The process that computed this died ({error}), perhaps for lack of memory. "
        "Run it again; if it fails again, make it smaller."
    )
