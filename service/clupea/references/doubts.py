"""Signs that a file would mislead. A model sees neither column names nor dropped rows, so cannot tell."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clupea.references.binding import Binding
from clupea.references.column_names import Said, said_by_name
from clupea.references.finding import Wanted
from clupea.references.selection import shown
from clupea.references.sources import Excerpt
from clupea_models.common.units import conversion, kind_of
from clupea_models.common.wording import rounded
from clupea_models.core.result import Notice
from clupea_models.core.rows import named_rows

SIGNIFICANCE = 0.001
SIZE_CLASSES = 30
_MEASURES = ("length", "weight", "time")
_CODES_FOR_UNKNOWN = {"-9", "-99", "-999", "-9999"}


def possible_missing(name: str, own: str, labels: list[Any], row_numbers: NDArray[np.int64]) -> list[Notice]:
    """For a column of text, such as groups."""
    if not (codes := _CODES_FOR_UNKNOWN.intersection(labels)):
        return []
    rows = named_rows(row_numbers[np.fromiter(map(codes.__contains__, labels), bool)], "the file")
    message = (
        f"Column {own!r} holds {shown(sorted(codes))} in {rows}, which was taken for a {name} of its own. "
        "If it stands for unknown, choose the others with `where`, or upload with it under `missing`."
    )
    return [Notice("possible_missing", message)]


def size_column(columns: Mapping[str, str], present: Sequence[str]) -> str | None:
    """The source's column by which fish may have been picked for ageing, even if the model takes none."""
    if "age" not in columns:
        return None
    lengths = [own for own in present if said_by_name(own).kind == "length" and "code" not in own.lower()]
    lengths.sort(key=lambda own: said_by_name(own).unit is None)
    return columns.get("size") or columns.get("length_cm") or next(iter(lengths), None)


def unaged_fish(table: Excerpt, columns: Mapping[str, str], size: str) -> str | None:
    """How the rows without an age differ in size from the others, if they do."""
    if None not in table.cells[columns["age"]]:
        return None
    sizes = _floats(table.cells[size])
    counts = _floats(table.cells[columns["count"]]) if "count" in columns else np.ones(len(table))
    is_usable, is_unaged = (sizes > 0) & (counts > 0), table.holds(columns["age"], [None])
    # Raised numbers are no fish in hand, and would make any difference look certain.
    if (counts[is_usable] % 1).any():
        counts = np.ones(len(table))
    sizes, counts, is_unaged = sizes[is_usable], counts[is_usable], is_unaged[is_usable]
    if is_unaged.all() or not is_unaged.any():
        return None
    # A fixed number from each class leaves the common sizes unaged, which may hardly move the mean.
    classes = (sizes / sizes.max() * SIZE_CLASSES).astype(int)
    commonness = np.bincount(classes, counts)[classes]
    if all(
        smirnov_p(each[is_unaged], counts[is_unaged], each[~is_unaged], counts[~is_unaged]) >= SIGNIFICANCE
        for each in (sizes, commonness)
    ):
        return None
    unaged, aged = (
        rounded(np.average(sizes[rows], weights=counts[rows])) for rows in (is_unaged, ~is_unaged)
    )
    return (
        f"The {counts[is_unaged].sum():,.0f} fish without an age differ in their sizes from the rest (mean "
        f"{size!r} {unaged} against {aged}), so fish seem to have been picked for ageing by length. That "
        "biases sizes, numbers and shares at age. Put all the fish through an age-length key first, and "
        "use its table of ages."
    )


def smirnov_p(first: Any, first_counts: Any, second: Any, second_counts: Any) -> float:
    """The two-sample Kolmogorov-Smirnov test of counted values, by the leading term of its limit."""
    values, places = np.unique(np.concatenate([first, second]), return_inverse=True)
    m, n = first_counts.sum(), second_counts.sum()
    steps = np.bincount(places, np.concatenate([first_counts / m, -second_counts / n]), len(values))
    return min(1.0, 2 * math.exp(-2 * m * n / (m + n) * np.abs(np.cumsum(steps)).max() ** 2))


def _floats(cells: list[Any]) -> NDArray[np.float64]:
    return np.array([None if isinstance(cell, str) else cell for cell in cells], float)


def scenario_doubts(
    wanted: Wanted, binding: Binding, beside: Mapping[str, Any], units: Mapping[str, str]
) -> Iterator[Notice]:
    """Those that depend on the rest of the scenario, and so are not kept for a rerun.

    `beside` is the part that holds the reference, and `units` what the scenario says its data's units are.
    """
    # A model that keeps fish without an age makes use of them, unless it is told to go by age.
    if binding.unaged and (not wanted.columns["age"].is_marked("keeps-blanks") or beside.get("by") == "age"):
        yield Notice("stratified_sample", binding.unaged)
    for name, own in binding.columns.items():
        if name not in wanted.columns or not wanted.columns[name].takes_numbers:
            continue
        declared = wanted.unit(name)
        if binding.run and kind_of(declared):
            continue
        unit = units.get(declared or "", declared)
        needed = (
            Said(kind_of(unit), unit)
            if kind_of(unit)
            else Said(beside.get("measure") if name == "size" else None)
        )
        stated = binding.stated_units.get(name)
        said = Said(kind_of(stated), stated) if stated else Said() if binding.run else said_by_name(own)
        if (stated or own != name) and (message := _doubtful_unit(wanted, name, own, said, needed)):
            yield Notice("doubtful_unit", message)


def _doubtful_unit(wanted: Wanted, name: str, own: str, said: Said, needed: Said) -> str | None:
    if said.kind in _MEASURES and needed.kind in _MEASURES and said.kind != needed.kind:
        return (
            f"{own!r} seems to hold a {said.kind}, but was taken as a {needed.kind}, so the results would "
            "not mean what they say. Name another column, or say in the scenario what was measured."
        )
    factor = conversion(said.unit, needed.unit)
    if factor is None or factor == 1 or wanted.reference.factor_of(name) is not None:
        return None
    scale = f'{{"{name}": {factor:.16g}}}' if wanted.is_table else f"{factor:.16g}"
    return (
        f"The unit of {own!r} seems to be {said.unit}, but it was taken as {needed.unit}, so results that "
        f'depend on it are far out. To convert it, add "scale": {scale}; a scale of 1 keeps it as it is.'
    )
