"""Migration, backup and pruning."""

import signal
from datetime import timedelta

import pytest
import sqlalchemy as sa
from alembic import command

from clupea.db import schema
from clupea.db.database import Database, now
from clupea.db.migration import alembic_config, open_database
from clupea.errors import StartupError
from clupea.work.queue import Queue
from support.processes import fetch, post


def test_the_migrations_give_the_schema_that_the_code_expects(site):
    database = open_database(site.database_url)
    Queue(database).close()
    with database.write() as connection:
        config = alembic_config(connection)
        config.attributes["metadata"] = schema.metadata
        command.check(config)
        assert set(schema.metadata.tables) <= set(sa.inspect(connection).get_table_names())
    database.close()


def test_sqlite_commits_to_disk(sqlite_site):
    database = open_database(sqlite_site.database_url)
    with database.read() as connection:
        pragmas = [
            connection.exec_driver_sql(f"PRAGMA {name}").scalar() for name in ("journal_mode", "synchronous")
        ]
    database.close()
    assert pragmas == ["wal", 2]


def test_a_database_of_a_newer_release_is_refused_untouched(site):
    database = Database(site.database_url)
    with database.write() as connection:
        connection.exec_driver_sql("CREATE TABLE alembic_version (version_num varchar(32))")
        connection.exec_driver_sql("INSERT INTO alembic_version VALUES ('9999')")
    files = {path: path.read_bytes() for path in site.folder.iterdir()}
    refused = site.command("serve", "--port", 0)
    assert refused.returncode == 1
    assert "newer release" in refused.stderr
    assert {path: path.read_bytes() for path in site.folder.iterdir()} == files
    inspector = sa.inspect(database.engine)
    assert inspector.get_table_names() == ["alembic_version"]
    assert "dbos" not in inspector.get_schema_names()
    database.close()


@pytest.mark.parametrize(
    "url", ["mysql://user:hunter2@host/db", "sqlite://", "nonsense", "sqlite:////no/folder/x.db"]
)
def test_an_unusable_database_is_explained_without_its_password(url):
    with pytest.raises(StartupError, match=r"CLUPEA_DATABASE_URL|Cannot open") as raised:
        open_database(url)
    assert "hunter2" not in str(raised.value)


def test_a_backup_of_a_live_database_restores(sqlite_site):
    server = sqlite_site.serve(slots=0)
    done, waiting = post(server.http, {}), post(server.http, {"sleep_seconds": 0.01}, wait=False)
    assert sqlite_site.command("backup", "copy.db").returncode == 0
    assert "exists already" in sqlite_site.command("backup", "copy.db").stderr
    later = post(server.http, {})
    server.end(signal.SIGTERM)
    http = sqlite_site.serve(database_url="sqlite:///copy.db").http
    assert fetch(http, done) == done
    assert len(http.get(done["tables"][0]["href"]).json()) == 3
    assert (
        http.get(f"/v1/runs/{waiting['id']}", headers={"Prefer": "wait=60"}).json()["status"] == "successful"
    )
    assert http.get(f"/v1/runs/{later['id']}").status_code == 404


def test_pruning_takes_only_runs_that_ended_long_ago(site):
    http = site.serve(slots=0).http
    post(http, {}, params={"tag": "old"})
    waiting = post(http, {"sleep_seconds": 1}, wait=False)
    database, long_ago = Database(site.database_url), now() - timedelta(40)
    with database.write() as connection:
        connection.execute(schema.runs.update().values(created_at=long_ago))
        connection.execute(
            schema.runs.update().where(schema.runs.c.status == "successful").values(finished_at=long_ago)
        )
    new = post(http, {})
    assert site.command("prune", "--older-than-days", 30, "--dry-run").stdout == "Would delete 1 runs.\n"
    assert site.command("prune", "--older-than-days", 30).stdout == "Deleted 1 runs.\n"
    assert [run["id"] for run in http.get("/v1/runs").json()["items"]] == [new["id"], waiting["id"]]
    with database.read() as connection:
        assert set(connection.scalars(sa.select(schema.run_blocks.c.run_id))) == {new["id"]}
    database.close()
