"""Migration, backup and pruning."""

import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta

import psycopg
import pytest
import sqlalchemy as sa
from alembic import command
from alembic.operations import Operations
from alembic.runtime.migration import MigrationContext

from clupea.db import schema
from clupea.db.database import Database, now
from clupea.db.migration import alembic_config, open_database
from clupea.db.queue import Queue
from clupea.errors import StartupError
from support.databases import POSTGRES_URL, empty_database
from support.processes import Site, fetch, post

needs_postgres = pytest.mark.skipif(not POSTGRES_URL, reason="needs PostgreSQL")


def test_the_migrations_give_the_schema_that_the_code_expects(site):
    database = open_database(site.database_url)
    Queue(database).close()
    with database.write() as connection:
        config = alembic_config(connection)
        config.attributes["metadata"] = schema.metadata
        command.check(config)
        assert set(schema.metadata.tables) <= set(sa.inspect(connection).get_table_names())
    database.close()


def test_a_migration_that_rebuilds_a_table_keeps_the_rows_that_refer_to_it(sqlite_site):
    server = sqlite_site.serve(slots=0)
    run = post(server.http, {})
    server.end(signal.SIGTERM)
    with closing(Database(sqlite_site.database_url)) as database:
        with database.change_schema() as connection:
            operations = Operations(MigrationContext.configure(connection))
            with operations.batch_alter_table("runs", recreate="always") as table:
                table.add_column(sa.Column("later", sa.Text))
        with database.read() as connection:
            assert connection.scalars(sa.select(schema.run_blocks.c.run_id)).all() == [run["id"]]
            assert connection.exec_driver_sql("SELECT later FROM runs").all() == [(None,)]
            assert connection.exec_driver_sql("PRAGMA foreign_keys").scalar() == 1


@needs_postgres
def test_postgresql_with_unusual_defaults_serves_as_any_other(tmp_path):
    with empty_database("postgresql", tmp_path, "SQL_ASCII") as url, Site(tmp_path, url) as site:
        with psycopg.connect(url) as connection:
            for setting in ("datestyle = 'SQL, DMY'", "default_transaction_isolation = 'repeatable read'"):
                connection.execute(f"ALTER DATABASE {sa.make_url(url).database} SET {setting}")
        with ThreadPoolExecutor() as threads:
            for database in threads.map(open_database, [url] * 3):
                database.close()
        run = post(site.serve().http, {"sleep_seconds": 0.01}, params={"label": "Łeba"})
        assert (run["status"], run["label"]) == ("successful", "Łeba")


@needs_postgres
def test_postgresql_that_cannot_hold_every_letter_is_refused(tmp_path):
    with empty_database("postgresql", tmp_path, "LATIN1") as url, pytest.raises(StartupError, match="UTF8"):
        open_database(url)


@needs_postgres
def test_a_user_who_may_not_make_the_queue_is_told_the_grant(tmp_path):
    with empty_database("postgresql", tmp_path) as url, psycopg.connect(url, autocommit=True) as admin:
        admin.execute("GRANT CREATE ON SCHEMA public TO pg_monitor")
        limited = sa.make_url(url).update_query_dict({"options": "-c role=pg_monitor"})
        with (
            closing(open_database(limited.render_as_string(hide_password=False))) as database,
            pytest.raises(StartupError, match="GRANT CREATE ON DATABASE"),
        ):
            Queue(database)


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
    "url",
    [
        "mysql://user:hunter2@host/db",
        "postgresql://user:a@hunter2@127.0.0.1/db",
        "postgresql://user:a@b/hunter2@127.0.0.1/db",
        "postgresql://user:hunter2@127.0.0.1",
        "sqlite://",
        "nonsense",
        "sqlite:////no/folder/x.db",
    ],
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
