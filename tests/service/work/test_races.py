"""Orders of events that are too rare to meet with real processes, played step by step."""

import asyncio
import time
from contextlib import closing

import pytest
import sqlalchemy as sa

from clupea.catalog.store import Catalog
from clupea.db.queue import Job
from clupea.processes.children import Children, CrashError
from clupea.runs.storage_format import CANCELLED
from clupea.runs.store import Filters
from clupea.scenarios.assembly import ModelRequest, StudyRequest
from clupea.scenarios.new_runs import Submission
from clupea.services import Services
from clupea.settings import Settings
from clupea.work.rescue import Rescue
from clupea.work.tasks import run_members
from clupea.workflows.actions import WorkflowRequest
from support.workflows import pond

SWEEP = {"model": "pond", "inputs": [{"name": "f", "paths": ["fish"], "values": [1, 2, 3, 4]}]}


class InProcess(Children):
    """Its one child computes here, after the test has had its say."""

    def __init__(self, settings, before=lambda function: None):
        def call(function, *args, **_):
            before(function)
            return function(*args)

        super().__init__(1, settings)
        self._all[0].call, self._all[0].warmed_for = call, set


@pytest.fixture
def services(tmp_path):
    settings = Settings(database_url=f"sqlite:///{tmp_path / 'clupea.db'}")
    with closing(Services(settings, Catalog("support.toy:CATALOG"))) as services:
        yield services


def accept(services, request):
    return asyncio.run(services.starter.start(request, Submission()))["id"]


def slow_run(services):
    return accept(services, ModelRequest("pond", {"sleep_seconds": 0.01}))


def queued(services):
    with services.database.read() as connection:
        names = connection.scalars(sa.text("SELECT workflow_uuid FROM workflow_status"))
        return {Job.named(name) for name in names}


def test_a_job_that_arrives_during_shutdown_is_passed_on(services):
    job, runner = Job(slow_run(services)), services.job_runner(InProcess(services.settings))
    runner.leave_by = time.monotonic() + 100
    runner.perform(job)
    assert services.runs.get(job.run_id)["status"] == "accepted"
    assert job.again() in queued(services)


def test_a_job_that_meets_stopped_children_is_passed_on(services):
    job, children = Job(slow_run(services)), Children(1, services.settings)
    children.stop()
    services.job_runner(children).perform(job)
    assert services.runs.get(job.run_id)["error"] is None
    assert job.again() in queued(services)


@pytest.mark.parametrize("crashes", [False, True])
def test_a_chunk_that_a_woken_worker_splits_still_has_a_job(services, crashes):
    stale = Job(accept(services, StudyRequest("sweep", SWEEP)), "0")
    current = stale.again()

    def split_meanwhile(function):
        if function is run_members:
            services.studies.split_chunk(stale, 4)
            if crashes:
                raise CrashError

    runner = services.job_runner(InProcess(services.settings, split_meanwhile))
    runner.pass_on(stale)
    runner.perform(current)
    is_done = services.studies.planned_stop(stale.run_id, 0) is None
    assert is_done or current.again() in queued(services)


def test_a_result_that_cannot_be_stored_fails_its_run(services):
    job = Job(slow_run(services))
    with services.database.write() as connection:
        connection.exec_driver_sql(
            "CREATE TRIGGER refuse BEFORE INSERT ON run_blocks BEGIN SELECT RAISE(ABORT, 'no'); END"
        )
    services.job_runner(InProcess(services.settings)).perform(job)
    assert "internal_error" in services.runs.get(job.run_id)["error"]


def slow_workflow(services):
    steps = {"a": pond(sleep_seconds=0.01), "b": pond("a")}
    return accept(services, WorkflowRequest({"steps": steps}))


def labels(services):
    return sorted(run["label"] for run in services.runs.page(Filters("pond"), 10).items)


def test_of_two_jobs_that_take_a_workflow_further_at_once_one_stores_its_steps(services):
    job, other = Job(slow_workflow(services)), services.job_runner(InProcess(services.settings))
    services.job_runner(InProcess(services.settings, lambda _: other.perform(job))).perform(job)
    assert labels(services) == ["a"]
    assert job.again() in queued(services)


def test_a_workflow_that_is_cancelled_while_its_job_runs_starts_no_step(services):
    job = Job(slow_workflow(services))
    children = InProcess(services.settings, lambda _: services.runs.end(job.run_id, CANCELLED))
    services.job_runner(children).perform(job)
    assert (labels(services), services.runs.get(job.run_id)["status"]) == ([], "cancelled")


def test_a_workflow_is_rescued_only_when_it_has_neither_a_job_nor_an_open_step(services):
    workflow, runner = slow_workflow(services), services.job_runner(InProcess(services.settings))

    def rescued():
        services.queue.forget(list(queued(services)))
        Rescue(services.database, services.queue).queue_stranded_runs()
        (job,) = queued(services)
        runner.perform(job)
        return job.run_id

    assert [rescued() == workflow for _ in range(3)] == [True, False, True]
    assert (labels(services), services.runs.get(workflow)["status"]) == (["a", "b"], "successful")
