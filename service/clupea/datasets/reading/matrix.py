"""Matrices by age, read as rows of year (or length), age and value."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from clupea.datasets.reading.limits import check_size
from clupea.datasets.reading.options import ReadOptions
from clupea.datasets.reading.sheet import Cell, Column, Report, Sheet, UnreadableFileError, quoted
from clupea.datasets.reading.words import AGE, AGE_WORD, AXIS_WORD, LENGTH_NAME, TOTAL, YEAR, label
from clupea_models.common.wording import listed

# R puts an X before a name that is a number, and turns the plus of "10+" into a dot.
_AGE = re.compile(
    rf"(?:(?:{AGE}|a|x)[ _.-]*)?([0-9]{{1,2}})(?:\.0)?[ _]*(\+|plus|\.)?(?: ?(?:wr|rings?))?", re.I
)
_YEAR = re.compile(rf"(?:(?:{YEAR}|y|x)[ _.-]*)?((?:1[89]|2[01])[0-9]{{2}})(?:\.0)?", re.I)
_PLUS_NAME = re.compile(r"\+ ?gp|plus ?group|\+", re.I)
_COHORT = re.compile(r"class|cohort|rocznik|klass|årgang", re.I)
_UNNAMED = re.compile(r"column_[0-9]+|row_name|_row")


def _age(cell: Cell) -> Cell:
    match = _AGE.fullmatch(str(cell))
    return None if match is None else f"{int(match[1])}+" if match[2] else int(match[1])


def _year(cell: Cell) -> Cell:
    text = str(cell)
    if match := _YEAR.fullmatch(text):
        return int(match[1])
    season = label(text.removeprefix("X").replace(".", "/"))
    return season if season and not season.endswith("+") else None


def _ages(cells: Sequence[Cell]) -> list[Cell]:
    ages = list(map(_age, cells))
    for index in range(1, len(cells)):
        before = ages[index - 1]
        if ages[index] is None and isinstance(before, int) and _PLUS_NAME.fullmatch(str(cells[index])):
            ages[index] = f"{before + 1}+"
    return ages


def _steps(labels: Sequence[Cell]) -> set[int]:
    starts = [int(re.split(r"\D", str(cell))[0]) for cell in labels]
    return {later - earlier for earlier, later in pairwise(starts)}


def is_axis(texts: Sequence[str]) -> bool:
    """Whether the texts are rising ages, or years in order."""
    for labels in (_ages(texts), list(map(_year, texts))):
        if len(labels) > 1 and None not in labels:
            return min(_steps(labels)) > 0 or _steps(labels) == {-1}
    return False


@dataclass(frozen=True)
class _Axes:
    """`heads` has the age or year of each column of values; `key` is the column with the other axis."""

    years: str
    heads: dict[int, Cell]
    key: int
    labels: list[Cell]
    key_name: str = "year"


def unfold(sheet: Sheet, options: ReadOptions, report: Report) -> Sheet:
    """The sheet as rows of year, age and value if it is a matrix, and else as it is."""
    is_asked = options.layout == "matrix" or (options.layout is None and options.years is not None)
    ways = [] if options.layout == "rows" else [options.years] if options.years else ["down", "across"]
    for axes in filter(None, (_axes(sheet, way, is_asked) for way in ways)):
        if is_asked or _is_plainly_matrix(sheet, axes, report):
            report.reading.update(layout="matrix", years=axes.years)
            return _unfolded(sheet, axes, report)
    if is_asked:
        names = listed([quoted(column.name) for column in sheet.columns], 12)
        raise UnreadableFileError(
            "layout",
            "A matrix has ages as column names and a column of years, or the other way round. "
            f"The columns here are {names}. Check `header_row` and `years`, or set `layout` to rows.",
        )
    report.reading["layout"] = "rows"
    return sheet


def _axes(sheet: Sheet, years: str, is_asked: bool) -> _Axes | None:
    names = [column.name for column in sheet.columns]
    found = _ages(names) if years == "down" else list(map(_year, names))
    heads: dict[int, Cell] = {place: head for place, head in enumerate(found) if head is not None}
    if len(heads) < (1 if is_asked else 2):
        return None
    others = [place for place in range(len(names)) if place not in heads]
    for key in sorted(others, key=lambda place: not AXIS_WORD.search(names[place]))[:4]:
        cells = sheet.cells[key]
        labels = list(map(_year, cells)) if years == "down" else _ages(cells)
        if 3 * labels.count(None) <= len(labels):
            # A label that cannot be read stays, so that a model refuses it by its row.
            return _Axes(
                years, heads, key, [a if a is not None else b for a, b in zip(labels, cells, strict=True)]
            )
    for key in others if years == "down" else ():
        if LENGTH_NAME.fullmatch(names[key]):
            return _Axes(years, heads, key, sheet.cells[key], names[key])
    if is_asked and others:
        return _Axes(years, heads, others[0], sheet.cells[others[0]])
    return None


def _is_plainly_matrix(sheet: Sheet, axes: _Axes, report: Report) -> bool:
    names = [column.name for column in sheet.columns]
    corner = names[axes.key]
    others = [place for place in range(len(names)) if place not in axes.heads and place != axes.key]
    carried = [place for place in others if not TOTAL.fullmatch(names[place]) and names[place] != "row_name"]
    heads = [names[place] for place in axes.heads]
    # DATRAS tells its rows apart by numbers too: quarters, areas and lengths.
    has_number_keys = "datras" in report.reading
    groups = [sheet.cells[at] for at in carried if has_number_keys or sheet.columns[at].type == "text"]
    if (
        len(set(zip(axes.labels, *groups, strict=True))) < len(axes.labels)
        or any(AGE_WORD.fullmatch(names[place]) or names[place].lower() == "value" for place in carried)
        or all(sheet.columns[place].type == "text" for place in axes.heads)
        or (axes.key_name != "year" and not _is_key(sheet, axes))
    ):
        return False
    says_age = any(AGE_WORD.search(name) for name in (corner, *heads))
    ages = list(axes.heads.values()) if axes.years == "down" else list(dict.fromkeys(axes.labels))
    steps = _steps([age for age in ages if _age(age) is not None])
    is_named = bool(AXIS_WORD.search(corner) or _UNNAMED.fullmatch(corner) or axes.key_name != "year")
    if (
        _COHORT.search(corner)
        or len(set(axes.heads.values())) < len(heads)
        or not (steps == {1} or says_age)
        or (not is_named and (axes.years == "across" or carried))
        or (carried and not says_age and len(heads) < 3)
    ):
        report.warn(
            "possible_matrix",
            "The table was kept as it is. If it is a year-by-age matrix, set `layout` to matrix.",
        )
        return False
    if not (says_age or ages[0] == 0 or (ages[0] in (1, 2, 3) and isinstance(ages[-1], str))):
        report.warn(
            "matrix_guessed",
            f"The table was read as a matrix with ages {ages[0]} to {ages[-1]}. If these are "
            "something else, such as quarters or lengths, set `layout` to rows.",
        )
    return True


def _is_key(sheet: Sheet, axes: _Axes) -> bool:
    """A key by length and age has empty cells. The ages that several readers gave one fish have none."""
    return len(axes.heads) > 2 and any({0, None} & set(sheet.cells[place]) for place in axes.heads)


def _unfolded(sheet: Sheet, axes: _Axes, report: Report) -> Sheet:
    others = [place for place in range(len(sheet.columns)) if place not in axes.heads and place != axes.key]
    totals = [place for place in others if TOTAL.fullmatch(sheet.columns[place].name)]
    carried = [place for place in others if place not in totals]
    if totals:
        names = listed([quoted(sheet.columns[place].name) for place in totals])
        report.warn("columns_skipped", f"Column {names} sums up the matrix, and was left out.")
    for place in carried:
        if sheet.columns[place].name.casefold() in (axes.key_name, "age", "value"):
            raise UnreadableFileError(
                "layout",
                f"A matrix cannot have a further column named {quoted(sheet.columns[place].name)}. "
                "Rename it, or set `layout` to rows.",
            )
    indices = range(len(axes.labels))
    check_size(len(indices) * len(axes.heads), 3 + len(carried))
    if axes.years == "down":
        pairs = [(index, place) for index in indices for place in axes.heads]
    else:
        pairs = [(index, place) for place in axes.heads for index in indices]
    labels, heads = [axes.labels[index] for index, _ in pairs], [axes.heads[place] for _, place in pairs]
    return report.sheet(
        [Column(name, "number") for name in (axes.key_name, "age", "value")]
        + [sheet.columns[place] for place in carried],
        [
            *((labels, heads) if axes.years == "down" else (heads, labels)),
            [sheet.cells[place][index] for index, place in pairs],
            *([sheet.cells[place][index] for index, _ in pairs] for place in carried),
        ],
        [sheet.source_rows[index] for index, _ in pairs],
    )
