"""Draws a plot. Only the child that does so pays for importing matplotlib."""

from collections.abc import Mapping, Sequence
from typing import Any

from clupea.exports.charts import Chart, overlay
from clupea.exports.schemas import Size
from clupea.runs.stored_tables import StoredTable

# A stored plot, and tables among which are those that it draws.
Drawable = tuple[dict[str, Any], Sequence[StoredTable]]


def draw(plot: dict[str, Any], tables: Sequence[StoredTable], suffix: str) -> bytes:
    return draw_runs({"": (plot, tables)}, suffix, Size())


def draw_runs(runs: Mapping[str, Drawable], suffix: str, size: Size) -> bytes:
    """One plot of one or more runs, by their names."""
    from clupea.exports.plots import render

    charts = {name: _chart(*drawable) for name, drawable in runs.items()}
    return render(overlay(charts) if len(charts) > 1 else charts.popitem()[1], suffix, size)


def tables_of(plot: Mapping[str, Any]) -> set[str]:
    return {layer["table"] for layer in plot["layers"]}


def _chart(plot: dict[str, Any], tables: Sequence[StoredTable]) -> Chart:
    used = [table for table in tables if table.name in tables_of(plot)]
    units = {table.name: {column["name"]: column["unit"] for column in table.columns} for table in used}
    return Chart.of(plot, {table.name: table.by_column() for table in used}, units)
