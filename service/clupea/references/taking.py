"""Takes the values for one reference out of its source."""

from dataclasses import asdict
from typing import Any

import numpy as np

from clupea import blocks
from clupea.references import doubts, sources, survey_files
from clupea.references.binding import Binding, origin_of
from clupea.references.combining import combined
from clupea.references.finding import VALUE, Wanted
from clupea.references.matching import factors_of, match_columns, source_column
from clupea.references.selection import as_text, matching, shown
from clupea.references.slots import Slot
from clupea.references.sources import Excerpt, RunSource, Source
from clupea_models.common.units import kind_of
from clupea_models.common.wording import listed
from clupea_models.core.errors import ScenarioError, dotted
from clupea_models.core.result import Notice
from clupea_models.core.rows import named_rows

_SWITCHES = dict.fromkeys(("true", "yes", "t", "1"), True) | dict.fromkeys(("false", "no", "f", "0"), False)


def bind(wanted: Wanted, source: Source | RunSource) -> Binding:
    try:
        return _bind(wanted, source)
    except ScenarioError as error:
        raise error.under(dotted(*wanted.path)) from None


def _bind(wanted: Wanted, source: Source | RunSource) -> Binding:
    reference = wanted.reference
    warnings: list[Notice] = []
    columns = match_columns(wanted, source.columns, warnings)
    size = doubts.size_column(columns, source.columns) if isinstance(source, Source) else None
    table = _chosen(wanted, source, [*columns.values(), *filter(None, [size])], warnings)
    unaged = doubts.unaged_fish(table, columns, size) if size else None
    if wanted.is_table:
        table = _complete(wanted, table, columns, warnings)
    else:
        _check_values(wanted, table, columns[VALUE])
    if isinstance(source, Source):
        warnings += survey_files.survey_doubts(wanted, source, table, columns)
        stated_units = survey_files.stated_units(source, table, columns)
        factors = factors_of(wanted, columns, {})
        dataset, run = {"id": reference.dataset, "name": source.name, "sha256": source.sha256}, None
    else:
        units = {own: _unit_of(wanted, source, table, name, own) for name, own in columns.items()}
        stated_units = {name: units[own] for name, own in columns.items()}
        factors = factors_of(wanted, columns, units)
        dataset, run = None, source.run
    table = Excerpt(
        {
            name: _converted(wanted, table, name, own, factors.get(name), warnings)
            for name, own in columns.items()
        },
        table.row_numbers,
    )
    if reference.combine:
        table = combined(wanted, table, warnings)
    return Binding(
        path=wanted.path,
        reference=reference.written,
        dataset=dataset,
        run=run,
        form=wanted.form,
        columns=columns,
        row_count=len(table),
        warnings=[asdict(placed(wanted, warning)) for warning in warnings],
        data=blocks.pack([table.row_numbers, *table.cells.values()]),
        wanted_units={name: wanted.unit(name) for name in columns} if run else {},
        stated_units=stated_units,
        unaged=unaged,
    )


def _unit_of(wanted: Wanted, source: RunSource, table: Excerpt, name: str, own: str) -> str:
    """A table of several quantities, such as a study's estimates, gives the unit row by row."""
    if source.units[own] or "unit" not in table.cells or str in set(map(type, table.cells[own])):
        return source.units[own]
    units = sorted({unit or "" for unit in table.cells["unit"]})
    if len(units) > 1 and kind_of(wanted.unit(name)) and wanted.reference.factor_of(name) is None:
        raise ScenarioError.at(
            "where", f"These rows of {own!r} differ in unit: {shown(units)}. Choose among them."
        )
    return units[0] if len(units) == 1 else ""


def placed(wanted: Wanted | Binding, warning: Notice) -> Notice:
    return Notice(warning.code, f"{dotted(*wanted.path)}: {warning.message}")


def _chosen(wanted: Wanted, source: Source | RunSource, names: list[str], warnings: list[Notice]) -> Excerpt:
    """The rows that `where` leaves."""
    where, origin = wanted.reference.where, origin_of(wanted.reference.written)
    owns = {name: source_column(wanted, name, source.columns, f"where.{name}") for name in where}
    telling = survey_files.telling_columns(source) if isinstance(source, Source) else ["unit"]
    blank = survey_files.blank_of(source) if isinstance(source, Source) else None
    table = sources.read(source, {*names, *owns.values(), *telling})
    if not len(table):
        raise ScenarioError.at("", f"There are no rows in {origin}.")
    kept = np.ones(len(table), bool)
    for name, own in owns.items():
        kept &= table.holds(own, matching(name, table.cells[own], where[name], blank, warnings))
    if not kept.any():
        raise ScenarioError.at("where", f"No row of {origin} meets all of these conditions.")
    return table.only(kept)


def _complete(wanted: Wanted, table: Excerpt, columns: dict[str, str], warnings: list[Notice]) -> Excerpt:
    needed = [own for name, own in columns.items() if not wanted.columns[name].is_marked("keeps-blanks")]
    blank = {own: table.holds(own, [None]) for own in needed if None in table.cells[own]}
    if not blank:
        return table
    dropped = np.logical_or.reduce(list(blank.values()))
    lacking = " or ".join(map(repr, blank))
    if dropped.all():
        raise ScenarioError.at("columns", f"Every chosen row lacks a value in {lacking}.")
    origin = origin_of(wanted.reference.written)
    warnings.append(rows_dropped(table.row_numbers[dropped].tolist(), len(table), lacking, origin))
    return table.only(~dropped)


def rows_dropped(row_numbers: list[int], total: int, lacking: str, origin: str) -> Notice:
    message = f"{len(row_numbers)} of {total} rows lack a value in {lacking} and were left out. "
    return Notice("rows_dropped", message + f"In {origin}: row {listed(sorted(set(row_numbers)), 8)}.")


def _check_values(wanted: Wanted, table: Excerpt, own: str) -> None:
    origin = origin_of(wanted.reference.written)
    if wanted.form == "number" and len(table) > 1:
        message = (
            f"One number is wanted, but {len(table):,} rows of {origin} are chosen. Leave one with `where`."
        )
        raise ScenarioError.at("where", message)
    if wanted.form == "draws" or None not in table.cells[own]:
        return
    if wanted.reference.summary is not None:
        raise ScenarioError.at(
            "summary", f"The run's {own} is null. Its warnings say why it has no such answer."
        )
    rows = named_rows(table.row_numbers[table.holds(own, [None])], origin)
    raise ScenarioError.at("column", f"{own!r} has no value in {rows}. Choose other rows with `where`.")


def _converted(
    wanted: Wanted, table: Excerpt, name: str, own: str, factor: float | None, warnings: list[Notice]
) -> list[Any]:
    """Cells in the type and unit of the model's column. A misfit is left for validation to name."""
    slot, cells = wanted.columns[name], table.cells[own]
    scale = f"scale.{name}" if wanted.is_table else "scale"
    if not slot.takes_numbers:
        if factor is not None:
            raise ScenarioError.at(scale, "Only a column of numbers can be scaled.")
        texts = _as_texts(slot, cells)
        if wanted.is_table and wanted.reference.dataset is not None:
            warnings += doubts.possible_missing(name, own, texts, table.row_numbers)
        return texts
    has_labels = slot.takes_labels and str in set(map(type, cells))
    labels = [cell for cell in dict.fromkeys(cells) if isinstance(cell, str)] if has_labels else []
    if labels and factor is not None:
        raise ScenarioError.at(scale, f"The column holds text, which cannot be scaled: {shown(labels)}.")
    if plus_groups := [label for label in labels if label.endswith("+")]:
        message = f"{shown(plus_groups)} was read as that {name}. Check how the model treats a plus group."
        warnings.append(Notice("plus_group_read", message))
    if factor is None:
        return cells
    scaled = [cell * factor if type(cell) in (int, float) else cell for cell in cells]
    if float("inf") in scaled or float("-inf") in scaled:
        raise ScenarioError.at(scale, "The scaled values are too large to be numbers.")
    return scaled


def _as_texts(slot: Slot, cells: list[Any]) -> list[Any]:
    meanings = {cell: None if cell is None else as_text(cell) for cell in set(cells)}
    if "boolean" in slot.types:
        return list(
            map({cell: _SWITCHES.get(str(text).lower(), cell) for cell, text in meanings.items()}.get, cells)
        )
    return list(map(meanings.get, cells))
