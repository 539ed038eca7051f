"""Connections and transactions, alike on SQLite and PostgreSQL."""

import logging
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects import postgresql, sqlite

from clupea.db import postgres
from clupea.db.schema import probes
from clupea.errors import StartupError
from clupea.logs import event

# The database is out of reach, out of room or read-only: worth another try, and not the caller's fault.
OUTAGES = (sa.exc.OperationalError, sa.exc.InterfaceError, sa.exc.InternalError, sa.exc.TimeoutError)
BUSY_SECONDS = 30
PROBE_BYTES = 64 * 1024
SCHEMA_LOCK = int.from_bytes(b"clupea", "big")


def now() -> datetime:
    return datetime.now(UTC)


def reason_of(error: Exception) -> str:
    """The driver's own words, on one line and without the statement."""
    return " ".join(str(getattr(error, "orig", error)).split())


def log_outage(error: Exception) -> None:
    event("database unavailable", logging.WARNING, reason=reason_of(error))


def parse_url(text: str) -> sa.URL:
    advice = "CLUPEA_DATABASE_URL must be sqlite:///FILE or postgresql://USER:PASSWORD@HOST/DATABASE."
    try:
        url = sa.make_url(text)
    except (sa.exc.ArgumentError, ValueError):
        raise StartupError(advice) from None
    if url.get_backend_name() in ("postgres", "postgresql"):
        # The rest of a password that holds @ is taken for the host, and would be shown in messages.
        if not url.database or "@" in f"{url.host}{url.database}":
            raise StartupError(f"{advice} In a password, write @ as %40 and % as %25, or set PGPASSWORD.")
        return url.set(drivername="postgresql+psycopg").update_query_dict({"client_encoding": "utf8"})
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        raise StartupError(advice)
    return url.set(drivername="sqlite", database=str(Path(url.database or "").expanduser().absolute()))


class Database:
    def __init__(self, url: str) -> None:
        self.url = parse_url(url)
        self.is_sqlite = self.url.drivername == "sqlite"
        # SQLite makes a writer that finds the file locked sleep and retry; a lock wakes it at once.
        self._write_lock = threading.RLock()
        self.engine = self._sqlite_engine(None) if self.is_sqlite else postgres.guarded_engine(self.url)

    def __str__(self) -> str:
        return self.url.set(drivername=self.url.get_backend_name(), query={}).render_as_string()

    @contextmanager
    def read(self) -> Iterator[sa.Connection]:
        """Each statement sees what is committed when it starts."""
        with self.engine.connect() as connection:
            yield connection

    @contextmanager
    def write(self) -> Iterator[sa.Connection]:
        """One transaction, on disk when the block ends."""
        if self.is_sqlite:
            with self._write_lock, self.engine.begin() as connection:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
                yield connection
        else:
            with self.engine.begin() as connection:
                yield connection

    @contextmanager
    def change_schema(self) -> Iterator[sa.Connection]:
        """One transaction, which waits for any other change of the schema."""
        if not self.is_sqlite:
            with self.write() as connection:
                connection.execute(sa.select(sa.func.pg_advisory_xact_lock(SCHEMA_LOCK)))
                yield connection
            return
        with self._write_lock, self.engine.begin() as connection:
            # Alembic alters a table by dropping it for a copy, which would cascade to every result.
            connection.exec_driver_sql("PRAGMA foreign_keys=OFF")
            # So that it is closed afterwards, and never used again without them.
            connection.detach()
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def insert(self, table: sa.Table) -> sqlite.Insert | postgresql.Insert:
        """An insert that can say what to do on a conflict."""
        return sqlite.insert(table) if self.is_sqlite else postgresql.insert(table)

    @property
    def clock(self) -> sa.ColumnElement[float]:
        """Seconds since 1970, by the database's clock."""
        sqlite_clock = "((julianday('now') - 2440587.5) * 86400.0)"
        postgres_clock = "CAST(EXTRACT(EPOCH FROM clock_timestamp()) AS double precision)"
        return sa.literal_column(sqlite_clock if self.is_sqlite else postgres_clock, sa.Double)

    def probe(self) -> None:
        """Raise unless a write succeeds. It is larger than a small run's, since a full disk may take less."""
        padding = os.urandom(PROBE_BYTES if self.is_sqlite else 8)
        statement = self.insert(probes).values(id=1, padding=padding)
        with self.write() as connection:
            connection.execute(
                statement.on_conflict_do_update(index_elements=["id"], set_={"padding": padding})
            )

    def queue_engine(self) -> sa.Engine:
        """An engine for the queue library. On SQLite its short transactions share our lock."""
        if not self.is_sqlite:
            return postgres.engine(self.url)
        engine = self._sqlite_engine("IMMEDIATE")
        sa.event.listen(engine, "checkout", lambda *_: self._write_lock.acquire())
        sa.event.listen(engine, "checkin", lambda *_: self._write_lock.release())
        return engine

    def close(self) -> None:
        self.engine.dispose()

    def _sqlite_engine(self, isolation: str | None) -> sa.Engine:
        engine = sa.create_engine(
            self.url,
            connect_args={"timeout": BUSY_SECONDS},
            pool_size=10,
            # Another connection's write empties a connection's cache, so use the last one again.
            pool_use_lifo=True,
            max_overflow=-1,
            hide_parameters=True,
        )

        @sa.event.listens_for(engine, "connect")
        def prepare(connection: Any, record: Any) -> None:
            connection.isolation_level = isolation
            connection.execute("PRAGMA synchronous=FULL")
            connection.execute("PRAGMA foreign_keys=ON")
            # Else an insert of many rows keeps its undo record in a file, made anew for each commit.
            connection.execute("PRAGMA temp_store=MEMORY")
            # Else the log stays as large as the largest upload.
            connection.execute(f"PRAGMA journal_size_limit={64 * 2**20}")

        return engine
