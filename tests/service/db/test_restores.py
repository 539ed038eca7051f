"""A database that is emptied or half restored under a live server gives no permission and no wrong answer."""

import subprocess
import time
from contextlib import closing
from pathlib import Path

import psycopg
import pytest

from clupea.access.store import KEY_CACHE_SECONDS
from clupea.db.database import Database
from support.databases import PG_CTL, POSTGRES_URL, empty_database
from support.processes import Site, bearer, ended, eventually, fetch, make_key, post

RUNS = "/v1/models/pond/runs"
ADMIN_KEY = "k" * 24


@pytest.mark.parametrize("locked_at_start", [True, False])
def test_a_locked_server_stays_locked_when_its_keys_vanish(site, locked_at_start):
    if locked_at_start:
        http = site.serve(slots=0, admin_key=ADMIN_KEY).http
    else:
        http = site.serve(slots=0).http
        make_key(site, "first", "admin")
        time.sleep(2 * KEY_CACHE_SECONDS)
    with closing(Database(site.database_url)) as database, database.write() as connection:
        connection.exec_driver_sql("DELETE FROM access_keys")
    time.sleep(2 * KEY_CACHE_SECONDS)
    for headers in (bearer(ADMIN_KEY), {}):
        assert http.post(RUNS, json={}, headers=headers).status_code == 401
    assert http.get("/sign-in").status_code == 200


@pytest.fixture
def postgres_site(tmp_path):
    if not (POSTGRES_URL and PG_CTL):
        pytest.skip("needs PostgreSQL")
    with empty_database("postgresql", tmp_path) as url, Site(tmp_path, url, worker_lease_seconds=2) as site:
        yield site


def tool(site, name, *arguments):
    program = Path(PG_CTL).with_name(name)
    subprocess.run([program, "--dbname", site.database_url, *arguments], cwd=site.folder, check=True)


def test_each_stage_of_a_restore_is_an_outage(postgres_site):
    site = postgres_site
    server = site.serve(slots=0, admin_key=ADMIN_KEY)
    http = server.http
    http.headers.update(bearer(ADMIN_KEY))
    done, waiting = post(http, {}), post(http, {"sleep_seconds": 0.01}, wait=False)
    table = done["tables"][0]["href"]
    tool(site, "pg_dump", "--format=custom", "--file=dump")

    def check_outage():
        time.sleep(KEY_CACHE_SECONDS)
        assert http.post(RUNS, json={}, headers={"Authorization": ""}).status_code == 401
        replies = [http.post(RUNS, json={}), http.get(table), http.get("/readyz")]
        assert [reply.status_code for reply in replies] == [503] * 3

    with psycopg.connect(site.database_url) as connection:
        connection.execute("DROP SCHEMA public, dbos CASCADE; CREATE SCHEMA public")
    check_outage()
    tool(site, "pg_restore", "--section=pre-data", "dump")
    check_outage()
    refused = site.command("serve", "--port", 0)
    assert (refused.returncode, "restore" in refused.stderr) == (1, True)
    tool(site, "pg_restore", "--section=data", "dump")
    check_outage()
    tool(site, "pg_restore", "--section=post-data", "dump")
    assert len(http.get(table).json()) == 3
    site.worker()
    assert ended(http, waiting)["status"] == "successful"


def test_a_server_that_computes_works_on_after_a_restore(postgres_site):
    site = postgres_site
    http = site.serve().http
    done = post(http, {"sleep_seconds": 0.01})
    tool(site, "pg_dump", "--format=custom", "--file=dump")
    later = post(http, {})
    tool(site, "pg_restore", "--clean", "--if-exists", "dump")
    eventually(lambda: http.get("/readyz").status_code == 200)
    assert (fetch(http, done), fetch(http, later)["status"]) == (done, 404)
    assert post(http, {"sleep_seconds": 0.01})["status"] == "successful"
