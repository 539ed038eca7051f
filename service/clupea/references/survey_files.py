"""What the customs of DATRAS and Lowestoft files say about the columns taken from them."""

from collections.abc import Iterator, Mapping

from clupea.references.finding import Wanted
from clupea.references.matching import namesake
from clupea.references.selection import as_text, shown
from clupea.references.sources import Excerpt, Source
from clupea_models.core.result import Notice
from clupea_models.core.rows import named_rows

_LENGTH_UNITS = {".": "mm", "0": "mm", "1": "cm", "2": "cm", "5": "cm"}
# DATRAS renamed its columns in 2025.
_LENGTH_CODE = ("LngtCode", "LengthCode")
_LENGTH_CLASS = ("lngtclass", "lengthclass")
_PLUS_GROUP = ("PlusGr", "AgePlusGroup")
_FISH_COUNTS = ("CANoAtLngt", "HLNoAtLngt", "NoAtALK", "NumberAtLength")
_RAISING = ("SubFactor", "SubsamplingFactor")
# The valid code first, since a species has had several of the others.
_SPECIES = ("Valid_Aphia", "ValidAphiaID", "AphiaID", "SpecCode", "SpeciesCode")
# The quantity codes of mean weights, which by custom are in kg.
_LOWESTOFT_WEIGHTS = (3, 4, 23, 26)


def telling_columns(source: Source) -> list[str]:
    """Those that the checks here read, beside the ones that the model takes."""
    return _present(source, *_LENGTH_CODE, *_PLUS_GROUP, *_FISH_COUNTS, *_RAISING, *_SPECIES)


def _present(source: Source, *names: str) -> list[str]:
    return [own for name in names if (own := namesake(name, source.columns))]


def blank_of(source: Source) -> float | None:
    """The number that a DATRAS file has where its dataset has no value."""
    return -9.0 if source.reading.get("datras") else None


def stated_units(source: Source, table: Excerpt, columns: Mapping[str, str]) -> dict[str, str]:
    """By the model's names."""
    units = {"indwgt": "g"}
    if len(length_units := _length_units(source, table)) == 1:
        units |= dict.fromkeys(_LENGTH_CLASS, length_units.pop())
    if source.reading.get("quantity_code") in _LOWESTOFT_WEIGHTS:
        units["value"] = "kg"
    return {name: units[own.lower()] for name, own in columns.items() if own.lower() in units}


def _length_units(source: Source, table: Excerpt) -> set[str]:
    # Where the file was read as a plain table, the code "." is a blank.
    blank = "" if source.reading.get("datras") else "."
    cells = {cell for own in _present(source, *_LENGTH_CODE) for cell in table.cells[own]}
    codes = {blank if cell is None else as_text(cell) for cell in cells}
    return {_LENGTH_UNITS[code] for code in codes if code in _LENGTH_UNITS}


def survey_doubts(wanted: Wanted, source: Source, table: Excerpt, columns: Mapping[str, str]) -> list[Notice]:
    """`table` has the source's names, and only the rows that are taken."""
    doubts = []
    used = [own for own in (*columns.values(), *wanted.reference.where) if own.lower() in _LENGTH_CLASS]
    if used and len(_length_units(source, table)) > 1:
        remedy = "Use 'length_cm'" if "length_cm" in source.columns else "Choose one code with `where`"
        message = (
            f"{used[0]} is in mm in some of these rows and in cm in others, as their length codes show, "
        )
        doubts.append(Notice("mixed_units", f"{message}so some fish seem ten times too long. {remedy}."))
    if "count" in wanted.columns and "count" not in columns:
        for own in _present(source, *_FISH_COUNTS):
            if own not in columns.values() and set(table.cells[own]) - {1, None}:
                message = f"The file's column {own!r} says how many fish a row stands for, but each row was "
                message += f'counted as one. Add "columns": {{"count": "{own}"}}.'
                doubts.append(Notice("column_unused", message))
    for own in _present(source, *_PLUS_GROUP) if "age" in columns else ():
        # Single fish are marked +, and a table of indices gives the age of its plus group.
        pairs = zip(table.cells[own], table.cells[columns["age"]], strict=True)
        if marked := [
            place for place, (mark, age) in enumerate(pairs) if mark in ("+", age) and mark is not None
        ]:
            message = (
                f"{own} marks {named_rows(table.row_numbers[marked], 'the file')} as a plus group, which "
            )
            message += (
                "was read as that age though it holds older fish too. Tell the model of the plus group "
            )
            doubts.append(
                Notice("plus_group_read", message + "if it asks, or leave that age out with `where`.")
            )
    if source.reading.get("datras") and wanted.is_table:
        doubts += _wrongly_pooled(wanted, source, table, columns)
    return doubts


def _wrongly_pooled(
    wanted: Wanted, source: Source, table: Excerpt, columns: Mapping[str, str]
) -> Iterator[Notice]:
    """Rows of a DATRAS file that were taken as alike, though a column that was left out sets them apart."""
    counts = columns.get("count")
    for own in _present(source, *_RAISING) if counts in _present(source, *_FISH_COUNTS) else ():
        if len(set(table.cells[own]) - {None}) > 1:
            message = (
                f"{counts!r} was not raised by {own!r}, which differs between these rows, so subsampled "
            )
            message += "catches count for too little. Take `count` from a column with the product of the two."
            yield Notice("column_unused", message)
    for own in _present(source, *_SPECIES)[:1]:
        if namesake(own, list(wanted.reference.where)):
            continue
        labels = [
            table.cells[each] for name, each in columns.items() if not wanted.columns[name].takes_numbers
        ]
        kinds = {row for row in zip(table.cells[own], *labels, strict=True) if row[0] is not None}
        if len(kinds) > len({row[1:] for row in kinds}):
            species = shown(sorted({as_text(row[0]) for row in kinds}))
            message = f"These rows are of several species ({own} {species}), which were taken as one. "
            yield Notice("column_unused", message + "Choose among them with `where`.")
