"""Inserts many small rows in few statements.

Python's sqlite3 gives up the interpreter's lock for each row of an executemany, and under load waits to
get it back each time. One statement with many rows waits once.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import sqlalchemy as sa

from clupea.db.records import Record

ROWS_PER_STATEMENT = 32


def insert_rows(connection: sa.Connection, table: sa.Table, rows: Sequence[Record]) -> None:
    """Each row has every column of the table."""
    head, marks, columns = _plan(table, connection.dialect)
    for first in range(0, len(rows), ROWS_PER_STATEMENT):
        some = rows[first : first + ROWS_PER_STATEMENT]
        values = tuple(
            convert(row[name]) if convert else row[name] for row in some for name, convert in columns
        )
        connection.exec_driver_sql(head + ",".join([marks] * len(some)), values)


@cache
def _plan(
    table: sa.Table, dialect: sa.Dialect
) -> tuple[str, str, list[tuple[str, Callable[[Any], Any] | None]]]:
    quote = dialect.identifier_preparer.quote
    head = f"INSERT INTO {quote(table.name)} ({', '.join(quote(column.name) for column in table.c)}) VALUES "
    marks = f"({','.join(['?' if dialect.paramstyle == 'qmark' else '%s'] * len(table.c))})"
    return (
        head,
        marks,
        [(each.name, each.type.dialect_impl(dialect).bind_processor(dialect)) for each in table.c],
    )
