"""The database goes away, or its disk fills, and the service recovers by itself."""

import sys
import time

import pytest

from clupea.access.store import KEY_CACHE_SECONDS
from support.databases import PG_CTL, POSTGRES_URL, own_postgres
from support.processes import Site, ended, eventually, post

RUNS = "/v1/models/pond/runs"


def check_outage(server, folder, begin, end):
    http, pids = server.http, folder / "pids"
    before = post(http, {})
    during = post(http, {"sleep_seconds": 1, "pid_file": str(pids)}, wait=False)
    behind = post(http, {"sleep_seconds": 0.01}, wait=False)
    eventually(pids.exists)
    begin()
    refused = http.post(RUNS, json={})
    assert (refused.status_code, refused.headers["retry-after"]) == (503, "5")
    assert [http.get(path).status_code for path in ("/readyz", "/healthz")] == [503, 200]
    # Long enough for the run to end while nothing can be stored.
    time.sleep(3)
    end()
    eventually(lambda: http.get("/readyz").status_code == 200)
    assert [ended(http, run)["status"] for run in (before, during, behind)] == ["successful"] * 3
    assert post(http, {"sleep_seconds": 0.01})["status"] == "successful"
    assert len(http.get("/v1/runs").json()["items"]) == 4


@pytest.mark.skipif(not (POSTGRES_URL and PG_CTL), reason="needs PostgreSQL")
def test_postgresql_goes_away(tmp_path):
    with own_postgres() as (url, control), Site(tmp_path, url, worker_lease_seconds=2) as site:
        check_outage(
            site.serve(), tmp_path, lambda: control("stop", "-m", "immediate"), lambda: control("start")
        )


@pytest.mark.skipif(not (POSTGRES_URL and PG_CTL), reason="needs PostgreSQL")
def test_sigterm_ends_a_worker_during_an_outage_and_its_run_is_finished_later(tmp_path):
    settings = {"worker_lease_seconds": 2, "shutdown_grace_seconds": 0}
    with own_postgres() as (url, control), Site(tmp_path, url, **settings) as site:
        server, pids = site.serve(), tmp_path / "pids"
        run = post(server.http, {"sleep_seconds": 2, "pid_file": str(pids)}, wait=False)
        eventually(pids.exists)
        control("stop", "-m", "immediate")
        server.popen.terminate()
        server.popen.wait(45)
        control("start")
        assert ended(site.serve().http, run)["status"] == "successful"


@pytest.mark.skipif(not (POSTGRES_URL and PG_CTL), reason="needs PostgreSQL")
def test_health_is_told_through_a_proxy_during_an_outage(tmp_path):
    with own_postgres() as (url, control), Site(tmp_path, url, admin_key="k" * 24) as site:
        http = site.serve(slots=0).http
        http.headers["Host"] = "institute.example"
        assert http.get("/healthz").status_code == 200
        control("stop", "-m", "immediate")
        time.sleep(KEY_CACHE_SECONDS)
        assert http.get("/healthz").status_code == 200


@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
def test_the_disk_fills(sqlite_site):
    import resource

    server = sqlite_site.serve()

    def limit_files(size):
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    check_outage(
        server, sqlite_site.folder, lambda: limit_files(1), lambda: limit_files(resource.RLIM_INFINITY)
    )
