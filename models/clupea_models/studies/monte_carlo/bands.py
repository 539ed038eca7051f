"""Quantile bands of a table column over the members of a Monte Carlo study."""

import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Result
from clupea_models.core.scenario import Floats
from clupea_models.studies.monte_carlo.statistics import quantile_name, statistic_columns, statistics
from clupea_models.studies.shared.report import Report
from clupea_models.studies.shared.tables import TableColumn, UnusableTable, packed, unpacked

# Over all bands of a study. A band stops at the member that would pass its share; as members are
# independent draws, those before it are a fair sample.
MAX_BAND_VALUES = 6_000_000
MAX_BAND_ROWS = 50_000


class BandWriter:
    """One chunk's values of one band."""

    def __init__(self, column: TableColumn, budget: int) -> None:
        self._column, self._budget = column, budget
        self._layouts: list[list[tuple[Any, ...]]] = []
        self._members: list[list[int]] = []
        self._values: list[Floats] = []
        self._problem: str | None = None
        self._full_at: int | None = None

    def add(self, member: int, result: Result) -> None:
        try:
            keys, values = self._column.read(result)
        except UnusableTable as problem:
            self._problem = self._problem or str(problem)
            return
        if self._full_at is None and (member + 1) * len(values) > self._budget:
            self._full_at = member
        if self._full_at is None:
            if not self._layouts or keys is not self._layouts[-1]:
                self._layouts.append(keys)
            self._members.append([member, len(self._layouts) - 1])
            self._values.append(values)

    def data(self) -> dict[str, Any]:
        return {
            "layouts": [[list(key) for key in keys] for keys in self._layouts],
            "members": self._members,
            "values": packed(np.concatenate([np.empty(0), *self._values])),
            "problem": self._problem,
            "full_at": self._full_at,
        }


class BandReader:
    """All chunks' values of one band."""

    def __init__(self, column: TableColumn, budget: int) -> None:
        self._column, self._budget = column, budget
        # Each key as it is matched, with its row and as the model gave it.
        self._rows: dict[tuple[Hashable, ...], tuple[int, list[Any]]] = {}
        self._members: list[tuple[int, Any, Floats]] = []
        self._problem: str | None = None
        self._fault: str | None = None
        self._full_at: int | None = None

    def add(self, data: dict[str, Any], errors: Sequence[str | None], first_member: int) -> None:
        self._problem = self._problem or data["problem"]
        if self._full_at is not None or self._fault:
            return
        self._full_at = data["full_at"]
        try:
            layouts = [self._rows_of(keys) for keys in data["layouts"]]
        except UnusableTable as fault:
            self._fault = str(fault)
            return
        values, start = unpacked(data["values"]), 0
        for member, layout in data["members"]:
            rows = layouts[layout]
            # A member may have failed on a later band's table.
            if errors[member - first_member] is None:
                self._members.append((member, rows, values[start : start + len(rows)]))
            start += len(rows)

    def _rows_of(self, keys: list[list[Any]]) -> Any:
        rows = [
            self._rows.setdefault(key, (len(self._rows), keys[position]))[0]
            for key, position in self._column.positions(keys).items()
        ]
        if len(self._rows) > MAX_BAND_ROWS:
            raise UnusableTable(self._too_many_rows)
        return np.array(rows, dtype=np.int32)

    @property
    def _too_many_rows(self) -> str:
        return (
            f"The simulations have too many different rows in {self._column.table}. Choose `by` columns that "
            "do not change with the inputs, or keep fewer rows with `where`."
        )

    def add_to(self, report: Report, name: str, quantiles: Sequence[float], errors: Sequence[Any]) -> None:
        if len(self._rows) * len(self._members) > 2 * self._budget:
            self._fault = self._fault or self._too_many_rows
        if self._fault or not self._members:
            why = self._fault or self._problem or "No simulation's table could be kept."
            report.warn("no_band", f"There is no table {name}. {why}")
            return
        grid = np.full((len(self._rows), len(self._members)), np.nan)
        for place, (_, rows, values) in enumerate(self._members):
            grid[rows, place] = values
        column = self._column
        report.rows(
            name,
            f"The spread of {column.column.name} in the model's table {column.table}.",
            [*column.by, *statistic_columns(quantiles, column.column.unit)],
            ([*key, *statistics(grid[row], quantiles)] for row, key in self._in_order()),
        )
        report.plot(_plot(name, column, quantiles))
        if self._full_at is not None:
            report.warn(
                "band_subsampled",
                f"{name} rests on the first {self._full_at} simulations, as a band keeps at most "
                f"{self._budget:,} values. Keep fewer rows with `where` to use more of them.",
            )
        ran = sum(error is None for error in errors[: self._full_at])
        if (fewest := int((~np.isnan(grid)).sum(axis=1).min())) < ran:
            report.warn(
                "band_incomplete",
                f"Some rows of {name} rest on as few as {fewest} of the {ran} simulations that ran, and "
                "describe "
                f"those alone. The column `members` has each count. {self._problem or ''}".strip(),
            )

    def _in_order(self) -> list[tuple[int, list[Any]]]:
        """Numbers rise; words keep the model's order."""
        rows = list(self._rows.values())
        for index in reversed(range(len(self._column.by))):
            distinct = list(dict.fromkeys(key[index] for _, key in self._rows.values()))
            if all(isinstance(value, int | float) for value in distinct):
                distinct.sort()
            rank = {value: place for place, value in enumerate(distinct)}
            rows = [row for _, _, row in sorted((rank[row[1][index]], i, row) for i, row in enumerate(rows))]
        return rows


def _plot(name: str, column: TableColumn, quantiles: Sequence[float]) -> Plot:
    by = [column.by[place] for place in column.plot_order()]
    across, panels, series = [*(each.name for each in by), "", ""][:3]
    named = by[2].title if series else ""
    low, high = quantile_name(quantiles[0]), quantile_name(quantiles[-1])
    spread = f"{100 * quantiles[0]:g}% to {100 * quantiles[-1]:g}%"
    if math.isclose(quantiles[0] + quantiles[-1], 1) and len(quantiles) > 1:
        spread = f"Middle {100 * (quantiles[-1] - quantiles[0]):g}%"
    middle, called = ("p50", "Median") if 0.5 in quantiles else ("mean", "Mean")
    if by[0].unit:
        layers = [
            Layer("band", name, across, middle, named or spread, series or None, low=low, high=high),
            Layer("line", name, across, middle, named or called, series or None),
        ]
    else:
        layers = [Layer("points", name, across, middle, named, series or None, low=low, high=high)]
    title = f"{column.title}: {called.lower()} and {spread.lower()} of the simulations"
    return Plot(name, title, by[0].title, column.column.title, layers, panels or None)
