"""A zipped Lowestoft stock, read as one table with a row a year and age."""

from contextlib import suppress

from clupea.datasets.reading import lowestoft
from clupea.datasets.reading.archives import Files
from clupea.datasets.reading.decoding import decode
from clupea.datasets.reading.options import ReadOptions
from clupea.datasets.reading.sheet import Cell, Column, Report, Sheet, UnreadableFileError, quoted
from clupea.datasets.reading.stock_files import (
    NUMBERS,
    QUANTITIES,
    TONNES,
    WEIGHTS,
    WHOLE_CATCH_CODES,
    Quantity,
    by_custom,
    by_index,
)
from clupea_models.common.wording import listed

_HEAD_BYTES = 2**14
Place = tuple[Cell, Cell]


def lowestoft_files(files: Files, options: ReadOptions) -> dict[str, str]:
    """The text of each file that is in the Lowestoft format."""
    texts = {}
    for name, content in files.items():
        with suppress(UnreadableFileError):
            if lowestoft.is_lowestoft(decode(content[:_HEAD_BYTES], options.encoding, Report())):
                texts[name] = decode(content, options.encoding, Report())
    return texts


def read_stock(files: Files, texts: dict[str, str], options: ReadOptions, report: Report) -> Sheet:
    chosen = _chosen(texts)
    sheets = {each: _table(chosen[each], texts, options, report) for each in QUANTITIES if each in chosen}
    years, ages, _ = sheets[NUMBERS].cells
    if ages[0] is None:
        raise UnreadableFileError("file", f"{quoted(chosen[NUMBERS])} must give the catch at each age.")
    places = list(zip(years, ages, strict=True))
    order = sorted(sheets, key=lambda quantity: quantity == TONNES)
    cells = [_aligned(each, chosen[each], sheets[each], places, report) for each in order]
    if others := [
        quoted(name) for name in files if name not in chosen.values() and not _is_index(texts, name)
    ]:
        report.warn(
            "files_skipped",
            f"Not part of the stock's table: {listed(others)}. Upload a file of fleets by itself.",
        )
    whole = {
        each: sheets[each].reading["quantity_code"] in WHOLE_CATCH_CODES
        for each in (NUMBERS, WEIGHTS)
        if each in sheets
    }
    if len(set(whole.values())) > 1:
        report.warn(
            "tables_differ",
            f"By their codes, one of {quoted(chosen[NUMBERS])} and {quoted(chosen[WEIGHTS])} is of the whole "
            "catch and the other of the landings alone. If there are discards, weights will be wrong.",
        )
    report.reading.update(
        options.model_dump(include={"encoding", "decimal", "missing"}, exclude_none=True),
        format="lowestoft",
        files={each.column: chosen[each] for each in order},
    )
    columns = [Column(name, "number") for name in ("year", "age", *(each.column for each in order))]
    return report.sheet(columns, [years, ages, *cells], sheets[NUMBERS].source_rows)


def _is_index(texts: dict[str, str], name: str) -> bool:
    return bool(lowestoft.index_entries(texts.get(name, "")))


def _chosen(texts: dict[str, str]) -> dict[Quantity, str]:
    codes = {
        name: code for name, text in texts.items() if (code := lowestoft.quantity_code(text)) is not None
    }
    indices = [name for name in texts if _is_index(texts, name)]
    if len(indices) > 1:
        raise UnreadableFileError(
            "file", f"The archive has several index files: {listed(map(quoted, indices))}. Zip one stock."
        )
    if indices:
        chosen = by_index(indices[0], lowestoft.index_entries(texts[indices[0]]), codes)
    else:
        chosen = by_custom(codes)
    if NUMBERS not in chosen:
        raise UnreadableFileError(
            "file", f"A stock needs its {NUMBERS.words}, which is none of {listed(map(quoted, texts))}."
        )
    return chosen


def _table(name: str, texts: dict[str, str], options: ReadOptions, report: Report) -> Sheet:
    try:
        sheet = lowestoft.read_lowestoft(texts[name], options, Report())
        for row, cell in zip(sheet.source_rows, sheet.cells[-1], strict=True):
            if isinstance(cell, str):
                raise UnreadableFileError("file", f"Row {row} has {quoted(cell)} where a number belongs.")
    except UnreadableFileError as error:
        raise type(error)(error.field, f"{quoted(name)}: {error.message}") from None
    for warning in sheet.warnings:
        report.warn(warning.code, f"{quoted(name)}: {warning.message}")
    return sheet


def _aligned(quantity: Quantity, name: str, sheet: Sheet, places: list[Place], report: Report) -> list[Cell]:
    """A file's values at the years and ages of the catch."""
    years, ages, values = sheet.cells
    if quantity == TONNES and len(set(ages)) > 1:
        raise UnreadableFileError(
            "file", f"{quoted(name)} seems to be the {TONNES.words}, but has values by age. Take it out."
        )
    is_yearly = quantity == TONNES or ages[0] is None
    for axis, own, wanted in zip(("years", "ages"), (years, ages), zip(*places, strict=True), strict=True):
        if set(own) != set(wanted) and not (is_yearly and axis == "ages"):
            report.warn(
                "tables_differ",
                f"{quoted(name)} has the {axis} {own[0]} to {own[-1]}, but the catch in numbers has "
                f"{wanted[0]} to {wanted[-1]}. The table keeps those, with gaps for what is lacking.",
            )
    given = {
        (year, None if is_yearly else age): value
        for year, age, value in zip(years, ages, values, strict=True)
    }
    return [given.get((year, None if is_yearly else age)) for year, age in places]
