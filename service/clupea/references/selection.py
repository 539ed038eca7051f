"""The rows of a source that a reference's `where` picks."""

import re
from collections.abc import Sequence
from typing import Any

from clupea.references.schemas import Between
from clupea_models.common.wording import listed
from clupea_models.core.errors import ScenarioError
from clupea_models.core.result import Notice

_LABEL = re.compile(r"([0-9]+)(?:\+|[/-][0-9]{2,4})")
_SPAN = re.compile(r"([0-9]{1,3})[/-][0-9]+")


def as_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()


def as_number(cell: Any) -> float | None:
    """A number, or the one that a label such as 10+ or 1958/59 stands for."""
    if not isinstance(cell, str):
        return None if cell is None else float(cell)
    label = _LABEL.fullmatch(cell)
    return float(label[1]) if label else None


def shown(values: Sequence[Any], most: int = 12) -> str:
    """A source's own names or cells, for a message."""
    return listed([as_text(value)[:40] for value in values[:most]], most, len(values))


def matching(
    name: str, cells: list[Any], condition: Any, blank: float | None, warnings: list[Notice]
) -> set[Any]:
    """The values of a column that meet a condition. `blank` is what the file wrote for no value."""
    distinct = dict.fromkeys(cells)
    present = [cell for cell in distinct if cell is not None]
    if isinstance(condition, Between):
        found = _in_range(name, present, condition)
    else:
        wanted = condition if isinstance(condition, list) else [condition]
        with_blank = [blank] if blank is not None and None in distinct else []
        found = _equal(name, present + with_blank, wanted, warnings)
        if with_blank and blank in found:
            found.add(None)
    if not found:
        raise ScenarioError.at(
            f"where.{name}", f"No row matches. The column holds: {shown(present) or 'no value'}."
        )
    return found


def _in_range(name: str, present: list[Any], between: Between) -> set[Any]:
    found, plain = set(), set(map(as_text, present))
    for cell in (cell for cell in present if _start_of_span(cell) not in plain):
        number = as_number(cell)
        if number is None:
            raise ScenarioError.at(
                f"where.{name}", f"A range needs numbers, but the column holds {cell[:40]!r}."
            )
        if (between.min is None or number >= between.min) and (between.max is None or number <= between.max):
            found.add(cell)
    return found


def _start_of_span(cell: Any) -> str | None:
    """Of a label such as 25-32, but not of a season such as 1958/59."""
    span = _SPAN.fullmatch(as_text(cell))
    return span[1] if span else None


def _equal(name: str, present: list[Any], wanted: list[Any], warnings: list[Notice]) -> set[Any]:
    texts = {as_text(value) for value in wanted}
    numbers = {value for value in wanted if isinstance(value, float)}
    found = {cell for cell in present if as_text(cell) in texts}
    # Beside an area 25, the area 25-32 is another, and often the total.
    exact = set(map(as_text, found))
    found |= {cell for cell in present if as_number(cell) in numbers and _start_of_span(cell) not in exact}
    met = {as_text(form) for cell in found for form in (cell, as_number(cell))}
    if absent := sorted(texts - met):
        warnings.append(Notice("where_unmatched", f"No row has {shown(absent)} in column {name!r}."))
    folded = {text.casefold() for text in texts}
    if near := [cell for cell in present if cell not in found and as_text(cell).casefold() in folded]:
        message = (
            f"Rows with {shown(near)} in column {name!r} were left out: the case differs. List both forms."
        )
        warnings.append(Notice("where_case_differs", message))
    return found
