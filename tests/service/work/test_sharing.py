"""Who gets the queue: judged by the order in which runs start and end, not by the clock."""

from contextlib import closing

from clupea.db.database import Database
from support.processes import bearer, ended, eventually, fetch, make_key, post

RUNS = "/v1/models/pond/runs"
AT_ONCE = {"Prefer": "respond-async"}


def sweep(http, seconds):
    request = {"model": "pond", "inputs": [{"name": "s", "paths": ["sleep_seconds"], "values": seconds}]}
    return http.post("/v1/studies/sweep", json=request, headers=AT_ONCE).json()


def queue_runs(http, count, seconds=0.2):
    return [post(http, {"sleep_seconds": seconds}, wait=False) for _ in range(count)]


def test_a_study_waits_for_earlier_runs_and_not_for_later_ones(site):
    http = site.serve(slots=0).http
    earlier, study, later = queue_runs(http, 2), sweep(http, [0.05] * 10), queue_runs(http, 30)
    site.worker()
    study = ended(http, study)
    assert study["status"] == "successful"
    assert all(fetch(http, run)["finished_at"] < study["started_at"] for run in earlier)
    assert (fetch(http, later[-1])["started_at"] or "never") > study["finished_at"]


def test_runs_get_through_while_long_studies_go_on(sqlite_site):
    http = sqlite_site.serve().http
    studies = [sweep(http, [0.1] * 2000) for _ in range(2)]
    runs = queue_runs(http, 10, 0.01)
    assert [ended(http, run)["status"] for run in runs] == ["successful"] * 10
    eventually(lambda: all(fetch(http, study)["progress"] > 0.002 for study in studies))
    assert all(fetch(http, study)["progress"] < 0.1 for study in studies)


def test_a_run_that_is_handed_over_keeps_its_place(sqlite_site):
    server = sqlite_site.serve(shutdown_grace_seconds=0)
    pids = sqlite_site.folder / "pids"
    post(server.http, {"sleep_seconds": 500, "pid_file": str(pids)}, wait=False)
    eventually(pids.exists)
    (later,) = queue_runs(server.http, 1)
    server.popen.terminate()
    server.popen.wait()
    http = sqlite_site.serve().http
    eventually(lambda: len(pids.read_text().split()) == 2)
    assert fetch(http, later)["status"] == "accepted"


def test_a_key_that_fills_the_queue_keeps_no_other_out_or_at_the_end(site):
    http = site.serve(slots=0, max_queue_length=30).http
    greedy, modest = (bearer(make_key(site, name, "writer")) for name in ("greedy", "modest"))
    http.headers.update(greedy)
    flood = queue_runs(http, 30)
    assert http.post(RUNS, json={"sleep_seconds": 1}).status_code == 429
    http.headers.update(modest)
    own = queue_runs(http, 3, 0.01)
    assert http.post(RUNS, json={"sleep_seconds": 1}).status_code == 429
    site.worker()
    last = max(ended(http, run)["finished_at"] for run in own)
    assert (fetch(http, flood[-1])["started_at"] or "never") > last


def forget_jobs(site):
    with closing(Database(site.database_url)) as database, database.write() as connection:
        connection.exec_driver_sql(f"DELETE FROM {'' if database.is_sqlite else 'dbos.'}workflow_status")


def test_open_runs_whose_jobs_are_gone_are_queued_again(site):
    http, pids = site.serve(slots=0).http, site.folder / "pids"
    worker, begun = site.worker(), sweep(http, [0.1] * 15)
    eventually(lambda: fetch(http, begun)["progress"])
    worker.end()
    single = post(http, {"sleep_seconds": 0.01, "pid_file": str(pids)}, wait=False)
    waiting = sweep(http, [0, 0])
    forget_jobs(site)
    for _ in range(2):
        site.launch("worker", "--slots", 1)
    assert ended(http, single)["status"] == "successful"
    assert [ended(http, study)["summary"]["members"] for study in (begun, waiting)] == [15, 2]
    assert len(pids.read_text().split()) == 1
