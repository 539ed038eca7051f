"""Connections to PostgreSQL, direct or through a pooler such as PgBouncer.

A pooler may give each transaction another session, so nothing here outlives a transaction: no prepared
statement, no session lock, and no setting but those that poolers carry over.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import psycopg
import sqlalchemy as sa

from clupea.db.schema import metadata

# Without these, a host that vanishes holds a request for a quarter of an hour.
_PATIENCE = {
    "connect_timeout": 5,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "tcp_user_timeout": 30_000,
}
# A frozen process must not hold its row locks for ever.
_LIMIT_IDLING = "set_config('idle_in_transaction_session_timeout', '15s', true)"
# A restore drops the primary keys first, and gives a table its key back only when it holds all its rows.
_TABLE_WITHOUT_KEY = f"""(
    SELECT min(name) FROM unnest('{{{",".join(metadata.tables)}}}'::text[]) AS name
    WHERE to_regclass(name) IS NOT NULL
    AND NOT EXISTS (SELECT FROM pg_index WHERE indrelid = to_regclass(name) AND indisprimary)
)"""


def engine(url: sa.URL) -> sa.Engine:
    made = _engine(url)
    sa.event.listen(made, "begin", lambda connection: connection.exec_driver_sql(f"SELECT {_LIMIT_IDLING}"))
    return made


def guarded_engine(url: sa.URL) -> sa.Engine:
    """Takes a restore for an outage, so that no half-filled table is read as the truth."""
    made = _engine(url)

    @sa.event.listens_for(made, "begin")
    def check_whole(connection: sa.Connection) -> None:
        if table := connection.exec_driver_sql(f"SELECT {_TABLE_WITHOUT_KEY}, {_LIMIT_IDLING}").scalar():
            raise _outage(
                f"the table {table} has no primary key, as during a restore or after one that failed"
            )

    @sa.event.listens_for(made, "handle_error")
    def missing_table(context: sa.engine.ExceptionContext) -> None:
        if isinstance(context.original_exception, psycopg.errors.UndefinedTable):
            raise _outage(f"{context.original_exception.diag.message_primary}, as during a restore")

    return made


@contextmanager
def holding_lock(source: sa.Engine, number: int) -> Iterator[None]:
    """A lock for work on other connections. Neither holder nor waiter keeps a snapshot, for which CREATE
    INDEX CONCURRENTLY would wait."""
    while True:
        with source.begin() as connection:
            if connection.exec_driver_sql(f"SELECT pg_try_advisory_xact_lock({number})").scalar():
                connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = '10min'")
                yield
                return
        time.sleep(0.1)


def _outage(reason: str) -> sa.exc.OperationalError:
    return sa.exc.OperationalError(None, None, psycopg.OperationalError(reason))


def _engine(url: sa.URL) -> sa.Engine:
    patience = {name: value for name, value in _PATIENCE.items() if name not in url.query}
    made = sa.create_engine(
        url,
        connect_args={**patience, "prepare_threshold": None},
        pool_size=5,
        max_overflow=5,
        pool_timeout=10,
        pool_pre_ping=True,
        # Whatever the server's default: after waiting for a lock, we must see what its holder wrote.
        isolation_level="READ COMMITTED",
        hide_parameters=True,
    )

    @sa.event.listens_for(made, "connect")
    def prepare(connection: Any, record: Any) -> None:
        # psycopg reads times in no other style.
        connection.execute("SET DateStyle = ISO")
        connection.commit()

    return made
