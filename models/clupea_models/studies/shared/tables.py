"""Reading a column of a model's table by its key columns."""

import base64
import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clupea_models.common.wording import listed
from clupea_models.core.errors import ScenarioError
from clupea_models.core.result import Result, cells
from clupea_models.core.scenario import Floats
from clupea_models.studies.request import unknown
from clupea_models.studies.shared.subject import Subject

# A number, a season such as 1958/59, or a plus group such as 10+.
_NUMERIC_TEXT = re.compile(r"([0-9]{4})\s*[/\u2013-]\s*(?:[0-9]{2}){1,2}|(-?[0-9]+(?:\.[0-9]*)?)\s*\+?")


class UnusableTable(Exception):
    """A run's table cannot serve as the request asks. The message says why."""


class TableColumn:
    """`field` is the part of the request that names the table, the column, `by` and `where`."""

    def __init__(
        self,
        subject: Subject,
        field: str,
        table: str,
        column: str,
        by: Sequence[str],
        where: Mapping[str, Any],
    ) -> None:
        specs = subject.tables
        if table not in specs:
            raise unknown(f"{field}.table", "table", table, list(specs))
        declared = {each.name: each for each in specs[table].columns}
        named = [("column", column), *((f"by.{i}", name) for i, name in enumerate(by))]
        seen = set()
        for part, name in (*named, *((f"where.{name}", name) for name in where)):
            if name not in declared:
                raise unknown(f"{field}.{part}", f"column in {table} named", name, list(declared))
            if name in seen:
                raise ScenarioError.at(f"{field}.{part}", f"Name {name} once among column, by and where.")
            seen.add(name)
        if not declared[column].unit:
            raise ScenarioError.at(f"{field}.column", f"{column} holds no numbers.")
        self.table, self.column, self.by = table, declared[column], [declared[name] for name in by]
        self.title = self.column.title + "".join(
            f", {value}" if isinstance(value, str) else f", {declared[name].title.lower()} {value}"
            for name, value in where.items()
        )
        self._where = {name: comparable(value) for name, value in where.items()}
        self._described = " and ".join(f"{name} {value}" for name, value in where.items())
        self._last_keys: list[tuple[Any, Any]] | None = None
        self._rows: NDArray[np.intp] = np.arange(0)
        self._keys: list[tuple[Any, ...]] = []

    def read(self, result: Result) -> tuple[list[tuple[Any, ...]], Floats]:
        """The keys and values of the chosen rows. While the keys stay the same, so does their list."""
        if self.table not in result.tables:
            raise UnusableTable(f"The scenario gives no table {self.table}.")
        table = result.tables[self.table]
        names = [*(each.name for each in self.by), *self._where]
        for name in (self.column.name, *names):
            if name not in table:
                raise UnusableTable(f"In this scenario the table {self.table} has no column {name}.")
        values = table[self.column.name]
        keys = [(len(values), None), *(_fingerprint(table[name]) for name in names)]
        if keys != self._last_keys:
            chosen = np.ones(len(values), dtype=bool)
            for name, wanted in self._where.items():
                chosen &= np.array([comparable(cell) == wanted for cell in cells(table[name])], dtype=bool)
            self._last_keys, self._rows = keys, np.flatnonzero(chosen)
            self._keys = list(zip(*(cells(table[each.name][self._rows]) for each in self.by), strict=True))
        if not len(self._rows):
            having = f" with {self._described}" if self._where else ""
            choices = "".join(_choices(name, table[name]) for name in self._where)
            raise UnusableTable(f"The table {self.table} has no row{having}.{choices}")
        return self._keys, values[self._rows].astype(float)

    def positions(self, keys: Sequence[Sequence[Any]]) -> dict[tuple[Hashable, ...], int]:
        found: dict[tuple[Hashable, ...], int] = {}
        for position, key in enumerate(keys):
            if found.setdefault(tuple(map(comparable, key)), position) != position:
                raise UnusableTable(
                    f"Several rows of {self.table} have {self.describe(key)}. "
                    "Add a column to `by`, or choose rows with `where`."
                )
        return found

    def plot_order(self) -> list[int]:
        """The places in `by` of a plot's horizontal axis, panels and series. Numbers suit the axis best."""
        across = next((place for place, each in enumerate(self.by) if each.unit), 0)
        return sorted(range(len(self.by)), key=lambda place: place != across)

    def describe(self, key: Sequence[Any]) -> str:
        return ", ".join(f"{each.name} {value}" for each, value in zip(self.by, key, strict=True))


def _choices(name: str, column: NDArray[Any]) -> str:
    values = [str(cell) for cell in dict.fromkeys(cells(column))]
    return f" Its {name} is one of: {listed(values)}." if values else ""


def _fingerprint(column: NDArray[Any]) -> tuple[Any, Any]:
    return column.dtype, column.tolist() if column.dtype.kind == "O" else column.tobytes()


def comparable(cell: Any) -> Hashable:
    """A key as it is matched: 1983, 1983.0, "1983" and "1983/84" are one, and so are 0.3 and 0.1 + 0.2."""
    if isinstance(cell, str):
        numeric = _NUMERIC_TEXT.fullmatch(cell.strip())
        if numeric is None:
            return {"true": 1.0, "false": 0.0}.get(cell.strip().lower(), cell.strip())
        cell = float(numeric[1] or numeric[2])
    return None if cell is None else float(f"{cell:.10g}")


def packed(values: Floats) -> str:
    """Exact, short and fit for JSON, NaN included."""
    return base64.b64encode(values.astype("<f8").tobytes()).decode()


def unpacked(text: str) -> Floats:
    return np.frombuffer(base64.b64decode(text), dtype="<f8").astype(float)
