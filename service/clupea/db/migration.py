"""Brings a database to this release's schema, once, however many processes start together."""

import time

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory

from clupea.db.database import BUSY_SECONDS, OUTAGES, Database, reason_of
from clupea.errors import StartupError
from clupea.logs import event


def alembic_config(connection: sa.Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "clupea_migrations:.")
    return config


def open_database(url: str) -> Database:
    """A migrated database, or a StartupError that says why there is none."""
    database = Database(url)
    try:
        migrate(database)
    except (*OUTAGES, sa.exc.DatabaseError) as error:
        database.close()
        raise StartupError(f"Cannot open the database {database}: {reason_of(error)}") from None
    except StartupError:
        database.close()
        raise
    return database


def migrate(database: Database) -> None:
    with database.read() as connection:
        if not database.is_sqlite:
            _check_encoding(connection)
        current = _is_current(connection)
    if database.is_sqlite:
        _turn_on_wal(database)
    if current:
        return
    with database.change_schema() as connection:
        if not _is_current(connection):
            command.upgrade(alembic_config(connection), "head")
            event("database migrated", database=str(database))


def _check_encoding(connection: sa.Connection) -> None:
    # SQL_ASCII stores the bytes that it is given.
    if (encoding := connection.scalar(sa.text("SHOW server_encoding"))) not in ("UTF8", "SQL_ASCII"):
        raise StartupError(
            f"The database's encoding is {encoding}, which cannot hold every name. Make one with "
            "CREATE DATABASE … ENCODING 'UTF8' TEMPLATE template0."
        )


def _is_current(connection: sa.Connection) -> bool:
    scripts = ScriptDirectory.from_config(alembic_config())
    stored = set(MigrationContext.configure(connection).get_current_heads())
    if unknown := stored - {script.revision for script in scripts.walk_revisions()}:
        raise StartupError(
            f"The database was written by a newer release of Clupea (schema {', '.join(unknown)}), or by "
            "another program. It has not been changed. Upgrade Clupea, or give it a database of its own."
        )
    return stored == set(scripts.get_heads())


def _turn_on_wal(database: Database) -> None:
    # SQLite does not wait for a lock when it changes the journal mode.
    deadline = time.monotonic() + BUSY_SECONDS
    while True:
        try:
            with database.read() as connection:
                connection.exec_driver_sql("PRAGMA journal_mode=WAL")
            return
        except sa.exc.OperationalError as error:
            if "locked" not in str(error.orig) or time.monotonic() > deadline:
                raise
            time.sleep(0.05)
