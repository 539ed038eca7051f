"""One row in place of those that share the model's key columns."""

from typing import Any

import numpy as np

from clupea.references.binding import origin_of
from clupea.references.column_names import said_by_name
from clupea.references.finding import Wanted
from clupea.references.selection import as_text
from clupea.references.sources import Excerpt
from clupea_models.common.units import kind_of
from clupea_models.core.errors import ScenarioError
from clupea_models.core.result import Notice, cells
from clupea_models.core.rows import named_rows


def combined(wanted: Wanted, table: Excerpt, warnings: list[Notice]) -> Excerpt:
    """`table` has the model's names. A combined row stands, and is numbered, as the first of its rows."""
    slots, origin = wanted.columns, origin_of(wanted.reference.written)
    keys = [name for name in table.cells if slots[name].is_marked("key") or not slots[name].takes_numbers]
    measures = [name for name in table.cells if name not in keys]
    if not any(slot.is_marked("key") for slot in slots.values()):
        raise ScenarioError.at("combine", "This table has no key columns by which rows could be combined.")
    if not measures:
        raise ScenarioError.at(
            "combine",
            f"Only {', '.join(keys)} would be left, so there is nothing to combine. Name the column of "
            "values in `columns`, or remove `combine` if each row is one fish.",
        )
    places: dict[Any, int] = {}
    rows = zip(*(table.cells[name] for name in keys), strict=True) if keys else [()] * len(table)
    groups = np.fromiter((places.setdefault(row, len(places)) for row in rows), np.intp, len(table))
    result = {name: [row[place] for row in places] for place, name in enumerate(keys)}
    for name in measures:
        values = _numbers(wanted, table, name)
        is_given = ~np.isnan(values)
        counts = np.bincount(groups, is_given)
        with np.errstate(all="ignore"):
            sums = np.where(counts > 0, np.bincount(groups, np.where(is_given, values, 0)), np.nan)
            totals = sums if wanted.reference.combine == "sum" else sums / counts
        if np.isinf(totals).any():
            raise ScenarioError.at("combine", f"The sums of {name} are too large to be numbers.")
        result[name] = cells(totals)
        if (passed_over := ~is_given & (counts[groups] > 0)).any():
            message = f"{name} is blank in {named_rows(table.row_numbers[passed_over], origin)}, so the "
            message += f"{wanted.reference.combine} is of the other rows only. Fill in those that are known."
            warnings.append(Notice("rows_dropped", message))
    if len(places) < len(table):
        warnings += _doubts(wanted, measures)
    firsts = np.unique(groups, return_index=True)[1]
    return Excerpt({name: result[name] for name in table.cells}, table.row_numbers[firsts])


def _numbers(wanted: Wanted, table: Excerpt, name: str) -> Any:
    """A sum would hide text, or a code such as -9, from validation."""
    least = wanted.columns[name].least
    for cell in dict.fromkeys(table.cells[name]):
        if isinstance(cell, str) or (cell is not None and least is not None and cell < least):
            rows = named_rows(
                table.row_numbers[table.holds(name, [cell])], origin_of(wanted.reference.written)
            )
            reason = "is no number" if isinstance(cell, str) else f"is below {least:g}"
            raise ScenarioError.at(
                name, f"In {rows}, {as_text(cell)[:40]!r} {reason}, and cannot be combined."
            )
    return np.array(table.cells[name], float)


def _doubts(wanted: Wanted, measures: list[str]) -> list[Notice]:
    if wanted.reference.combine == "mean":
        weights = [name for name in measures if kind_of(wanted.unit(name)) == "number of fish"]
        sizes = [name for name in measures if _is_size(wanted, name)]
        if not (weights and sizes):
            return []
        message = f"The mean of {', '.join(sizes)} counts each row once, whatever its {weights[0]}, and "
        message += f"{weights[0]} is averaged too. Remove `combine` if the model takes repeated rows."
    else:
        # F by fleet and shares by prey do add up, but not beside another column that is the point of the sum.
        kinds = ["number by weight", *(("rate", "pure number") if len(measures) > 1 else ())]
        doubtful = [
            name for name in measures if _is_size(wanted, name) or kind_of(wanted.unit(name)) in kinds
        ]
        if not doubtful:
            return []
        message = (
            f"{', '.join(doubtful)} was added up over rows, though a size, rate or share seldom adds up. "
        )
        message += 'Use "mean", choose rows with `where`, or combine them in the file.'
    return [Notice("doubtful_combine", message)]


def _is_size(wanted: Wanted, name: str) -> bool:
    """Of one fish, unlike a catch in tonnes."""
    return name == "size" or (
        said_by_name(name).kind in ("length", "weight") and wanted.unit(name) not in ("t", "kt")
    )
