"""Brings a database to this release's schema, once, however many processes start together."""

import time

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory

from clupea.db.database import BUSY_SECONDS, OUTAGES, Database
from clupea.errors import StartupError
from clupea.logs import event

ADVISORY_LOCK = int.from_bytes(b"clupea", "big")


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
        reason = " ".join(str(getattr(error, "orig", error)).split())
        raise StartupError(f"Cannot open the database {database}: {reason}") from None
    except StartupError:
        database.close()
        raise
    return database


def migrate(database: Database) -> None:
    with database.read() as connection:
        current = _is_current(connection)
    if database.is_sqlite:
        _turn_on_wal(database)
    if current:
        return
    with database.write() as connection:
        if not database.is_sqlite:
            connection.execute(sa.select(sa.func.pg_advisory_xact_lock(ADVISORY_LOCK)))
        if not _is_current(connection):
            command.upgrade(alembic_config(connection), "head")
            event("database migrated", database=str(database))


def _is_current(connection: sa.Connection) -> bool:
    scripts = ScriptDirectory.from_config(alembic_config())
    stored = set(MigrationContext.configure(connection).get_current_heads())
    if unknown := stored - {script.revision for script in scripts.walk_revisions()}:
        raise StartupError(
            f"The database was written by a newer release of Clupea (schema {', '.join(unknown)}). "
            "It has not been changed. Upgrade Clupea to open it."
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
