"""An input table on its way to validation, as columns: a dataset's or a data frame's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from clupea_models.core.documents import plain
from clupea_models.core.schema import Schema, alternatives, child

# Marks, in a JSON Schema, a table that takes Cells.
TAKES_CELLS = "x-takes-cells"


@dataclass(frozen=True)
class Cells:
    """Lists of equal length, with None where there is no value."""

    columns: Mapping[str, list[Any]]
    # What the user calls the table, and the number by which they know each row; by default from 1 up.
    origin: str = "the table"
    row_numbers: Sequence[int] | None = None

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def rows(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, row, strict=True)) for row in zip(*self.columns.values(), strict=True)]


class Drawn(list[float]):
    """A column to draw from. Those with equal `rows` stand side by side in one table."""

    def __init__(self, values: Sequence[float], rows: str) -> None:
        super().__init__(values)
        self.rows = rows


def takes_cells(root: Schema, node: Schema) -> bool:
    return any(option.get(TAKES_CELLS) for option in alternatives(root, node))


def plain_scenario(root: Schema, value: Any, node: Schema | None = None) -> Any:
    """As `plain`, but a data frame stays in columns where the model takes it so."""
    node = root if node is None else node
    if isinstance(value, Mapping) and all(isinstance(key, str) for key in value):
        return {
            key: plain_scenario(root, inner, child(root, node, key) or {}) for key, inner in value.items()
        }
    if hasattr(value, "columns") and hasattr(value, "notna") and takes_cells(root, node):
        columns = {
            str(name): plain(column.astype(object).where(column.notna(), None).tolist())
            for name, column in value.items()
        }
        return Cells(columns, "the data frame")
    return plain(value)
