"""PostgreSQL as an institute runs it: behind a pooler, and with several installations in one database."""

from contextlib import closing

import psycopg
import pytest
import sqlalchemy as sa

from clupea.db.migration import open_database
from clupea.db.queue import Queue
from support.databases import PGBOUNCER, POSTGRES_URL, empty_database, pooled
from support.processes import Site, ended, eventually, fetch, post

pytestmark = pytest.mark.skipif(not POSTGRES_URL, reason="needs PostgreSQL")
SWEEP = {"model": "pond", "inputs": [{"name": "s", "paths": ["sleep_seconds"], "values": [0.05] * 8}]}


def migrate(url):
    with closing(open_database(url)) as database:
        Queue(database).close()


@pytest.mark.skipif(not PGBOUNCER, reason="needs PgBouncer")
def test_behind_pgbouncer_in_transaction_mode(tmp_path):
    with empty_database("postgresql", tmp_path) as direct, psycopg.connect(direct, autocommit=True) as admin:
        admin.execute(f"ALTER DATABASE {admin.info.dbname} SET datestyle = 'SQL, DMY'")
        with pooled(direct) as url, Site(tmp_path, url) as site:
            starting = site.launch("serve", "--port", 0, "--slots", 1)
            worker = site.launch("worker", "--slots", 1)
            migrate(url)
            server = starting.connect()
            worker.said("worker started")
            runs = [post(server.http, {"sleep_seconds": 0.01}, wait=False) for _ in range(20)]
            runs.append(server.http.post("/v1/studies/sweep", json=SWEEP).json())
            assert {ended(server.http, run)["status"] for run in runs} == {"successful"}
            assert [each for each in server.events() + worker.events() if each["level"] != "info"] == []
            for process in (server, worker):
                process.end()
            locks = "SELECT count(*) FROM pg_locks JOIN pg_database ON oid = database WHERE datname = %s"
            eventually(
                lambda: (
                    admin.execute(f"{locks} AND locktype = 'advisory'", [admin.info.dbname]).fetchone()
                    == (0,)
                )
            )


def test_an_installation_in_another_schema_leaves_the_jobs_of_the_first_alone(tmp_path):
    with empty_database("postgresql", tmp_path) as url, Site(tmp_path, url, worker_lease_seconds=2) as site:
        with psycopg.connect(url) as connection:
            connection.execute("CREATE SCHEMA trial")
        other = sa.make_url(url).update_query_dict({"options": "-c search_path=trial"})
        first = site.serve(slots=0).http
        waiting = post(first, {"sleep_seconds": 0.01}, wait=False)
        second = site.serve(database_url=other.render_as_string(hide_password=False)).http
        assert post(second, {"sleep_seconds": 0.01})["status"] == "successful"
        assert fetch(first, waiting)["status"] == "accepted"
        worker = site.worker()
        assert ended(first, waiting)["status"] == "successful"
        assert post(second, {"sleep_seconds": 0.01})["status"] == "successful"
        assert "queued again" not in worker.log.read_text()
