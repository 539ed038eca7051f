"""The stored tables that references read."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from clupea import blocks


@dataclass(frozen=True)
class Source:
    """A stored dataset. Its blocks have the rows' numbers in the file before the named columns."""

    sha256: str
    name: str | None
    columns: list[str]
    row_count: int
    blocks: list[blocks.Block]
    reading: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class RunSource:
    """A table of a run, or one summary value as a table of one cell."""

    # As `provenance` names it.
    run: dict[str, Any]
    # By column.
    units: dict[str, str]
    row_count: int
    blocks: list[blocks.Block]

    @property
    def columns(self) -> list[str]:
        return list(self.units)


@dataclass(frozen=True)
class Excerpt:
    """Some columns of some rows of a source, with the numbers by which the user knows the rows."""

    cells: dict[str, list[Any]]
    row_numbers: NDArray[np.int64]

    def __len__(self) -> int:
        return len(self.row_numbers)

    def only(self, kept: NDArray[np.bool_]) -> Self:
        if kept.all():
            return self
        places = np.flatnonzero(kept).tolist()
        cells = {name: list(map(column.__getitem__, places)) for name, column in self.cells.items()}
        return type(self)(cells, self.row_numbers[kept])

    def holds(self, name: str, values: Collection[Any]) -> NDArray[np.bool_]:
        return np.fromiter(map(set(values).__contains__, self.cells[name]), bool, len(self))


def read(source: Source | RunSource, names: Collection[str]) -> Excerpt:
    """Only these columns are kept as the blocks go by, so a wide file takes no more memory than a narrow."""
    is_numbered = isinstance(source, Source)
    places = {name: place + is_numbered for place, name in enumerate(source.columns) if name in names}
    cells: dict[str, list[Any]] = {name: [] for name in places}
    numbers = [np.arange(1, 1 if is_numbered else source.row_count + 1)]
    for part in blocks.read(source.blocks):
        for name, place in places.items():
            cells[name] += part[place]
        if is_numbered:
            numbers.append(np.array(part[0]))
    return Excerpt(cells, np.concatenate(numbers))
