"""An input table on its way to validation, as columns: a dataset's or a data frame's."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from pydantic_core import PydanticSerializationError, to_jsonable_python

from clupea_models.core.documents import Path, plain, with_value
from clupea_models.core.schema import Schema, alternatives, schema_at

# Marks, in a JSON Schema, a table that takes Cells.
TAKES_CELLS = "x-takes-cells"
_PLAIN_TYPES = {float, int, str, bool, list}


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


def plain_scenario(root: Schema, scenario: Any) -> Any:
    """As `plain`, but a data frame stays in columns where the model takes it so."""
    with suppress(PydanticSerializationError):
        # Most scenarios are plain already, and need no search for frames.
        return to_jsonable_python(scenario)
    frames = {
        path: frame for path, frame in _frames(scenario) if takes_cells(root, schema_at(root, path) or {})
    }
    for path in frames:
        scenario = with_value(scenario, path, None)
    scenario = plain(scenario)
    for path, frame in frames.items():
        columns = {
            str(name): plain(column.astype(object).where(column.notna(), None).tolist())
            for name, column in frame.items()
        }
        scenario = with_value(scenario, path, Cells(columns, "the data frame"))
    return scenario


def _frames(part: Any, path: Path = ()) -> Iterator[tuple[Path, Any]]:
    for key, value in part.items() if isinstance(part, dict) else ():
        if type(value) in _PLAIN_TYPES:
            continue
        if hasattr(value, "columns") and hasattr(value, "notna"):
            yield (*path, key), value
        else:
            yield from _frames(value, (*path, key))
