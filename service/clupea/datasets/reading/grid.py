"""The filled rows of a file, before anything is known of their meaning."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest
from typing import Any

from clupea.datasets.reading.limits import SPARE_ROWS, check_size
from clupea.datasets.reading.words import Kind, Raw, clean, kind

# So few rows at a time stay in the cache and never wake the garbage collector.
_BATCH = 256
_MOST_SHARED = 20_000
NumberedRow = tuple[int, Sequence[Raw]]


@dataclass(frozen=True)
class Line:
    """One row of a grid, for a close look. `number` is its place in the file."""

    number: int
    width: int
    texts: list[str]
    kinds: list[Kind]

    @cached_property
    def filled(self) -> set[int]:
        return {place for place, found in enumerate(self.kinds) if found != "blank"}

    @cached_property
    def numbers(self) -> set[int]:
        return {place for place, found in enumerate(self.kinds) if found == "number"}

    @cached_property
    def words(self) -> set[int]:
        return {place for place, found in enumerate(self.kinds) if found == "text"}

    @property
    def first(self) -> str:
        return next(filter(None, self.texts), "")

    def __str__(self) -> str:
        return ", ".join(filter(None, self.texts))


@dataclass
class Grid:
    """Cells by column, padded with blanks. `widths` has the number of cells that each row really had."""

    columns: list[list[Raw]] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    widths: list[int] = field(default_factory=list)
    # None for a workbook, where a cell cannot slip into another column.
    delimiter: str | None = None
    starts_quoted: bool = False

    def __len__(self) -> int:
        return len(self.rows)

    def line(self, index: int) -> Line:
        cells = [column[index] for column in self.columns]
        texts = [clean(str(cell)) for cell in cells]
        return Line(self.rows[index], self.widths[index], texts, list(map(kind, cells)))

    def follows_gap(self, index: int) -> bool:
        return index > 0 and self.rows[index] > self.rows[index - 1] + 1

    def keep(self, start: int, stop: int, without: set[int]) -> None:
        lists: list[list[Any]] = [*self.columns, self.rows, self.widths]
        for cells in lists:
            if without:
                cells[:] = [cells[index] for index in range(start, stop) if index not in without]
            else:
                del cells[stop:], cells[:start]


def gather(rows: Iterable[NumberedRow], delimiter: str | None = None) -> Grid:
    """Turn numbered rows into columns, holding each repeated value once."""
    grid = Grid(delimiter=delimiter)
    shared: list[dict[Raw, Raw]] = []
    batch: list[Sequence[Raw]] = []
    for number, row in rows:
        grid.rows.append(number)
        batch.append(row)
        if len(batch) == _BATCH:
            _add(grid, batch, shared)
    _add(grid, batch, shared)
    return grid


def _add(grid: Grid, batch: list[Sequence[Raw]], shared: list[dict[Raw, Raw]]) -> None:
    columns = list(zip_longest(*batch, fillvalue=""))
    while len(columns) > len(grid.columns) and columns[-1].count("") == len(batch):
        columns.pop()
    check_size(len(grid), max(len(columns), len(grid.columns)), SPARE_ROWS)
    while len(grid.columns) < len(columns):
        grid.columns.append([""] * len(grid.widths))
        shared.append({})
    columns += [("",) * len(batch)] * (len(grid.columns) - len(columns))
    for column, seen, cells in zip(grid.columns, shared, columns, strict=True):
        column.extend(map(seen.setdefault, cells, cells) if len(seen) < _MOST_SHARED else cells)
    grid.widths.extend(map(len, batch))
    batch.clear()
