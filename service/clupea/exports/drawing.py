"""Draws a plot. Only the child that does so pays for importing matplotlib."""

from collections.abc import Sequence
from typing import Any

from clupea.runs.stored_tables import StoredTable


def draw(plot: dict[str, Any], tables: Sequence[StoredTable], suffix: str) -> bytes:
    from clupea.exports.plots import render

    columns = {table.name: table.by_column() for table in tables}
    units = {table.name: {column["name"]: column["unit"] for column in table.columns} for table in tables}
    return render(plot, columns, units, suffix)
