"""Telling the rows of data from the footnotes, totals and comments around them."""

import math
import re
from collections.abc import Sequence
from itertools import compress, count

from clupea.datasets.reading.grid import Grid, Line
from clupea.datasets.reading.header import Shape
from clupea.datasets.reading.limits import SPARE_ROWS
from clupea.datasets.reading.sheet import Cell, Column, Report, quoted, rows_named
from clupea.datasets.reading.words import TOTAL, clean, label

_NOTE = re.compile(
    r"(?:[*#†¹²³]+|\(?[0-9a-z]\))\s*[^\W\d]|[^\W\d][^:]{0,30}:(?:\s|$)|n\s*="
    r"|(?:sources?|notes?|uwag[ai]|źródło|kilde|källa|quelle)\b",
    re.I,
)
_STATISTIC = re.compile(r"(?:s\.?[de]\.?|cv|n|min|max|count|all|alle|(?:all|total|sum|mean) .{1,30}):?", re.I)
_YEAR = re.compile(r"(?:19|20)[0-9]{2}")


def end_of_data(grid: Grid, start: int, shape: Shape) -> int:
    """The index after the last row of data."""
    stop = len(grid)
    while stop > max(start + 1, len(grid) - SPARE_ROWS) and _is_footer(grid, start, stop - 1, shape):
        stop -= 1
    return stop


def _is_footer(grid: Grid, start: int, index: int, shape: Shape) -> bool:
    line = grid.line(index)
    place = min(line.filled, default=None)
    if place is None or place not in line.words:
        return place is None
    text, is_among_numbers = line.texts[place], place in shape.numbers
    if not is_among_numbers and _recurs(grid, start, index, place, shape):
        return False
    if shape.numbers and (TOTAL.fullmatch(text) or (is_among_numbers and _STATISTIC.fullmatch(text))):
        return True
    is_prose = len(text.split()) > 3
    is_apart = grid.follows_gap(index) or line.width != grid.widths[start]
    if line.numbers:
        # The delimiter splits a note such as "Source: ICES, 2020" as well.
        is_dated = all(_YEAR.fullmatch(line.texts[other]) for other in line.numbers)
        if is_among_numbers:
            return bool(_NOTE.match(text)) or (is_prose and is_apart) or (is_dated and text.count(" ") > 1)
        if not shape.is_data(line):
            return (is_prose or bool(_NOTE.match(text))) and (is_dated or is_apart)
        return bool(_NOTE.match(text)) and is_dated and (is_apart or len(line.numbers) == 1)
    if not shape.numbers:
        return len(line.filled) == 1 < len(shape.filled) and bool(_NOTE.match(text))
    if _NOTE.match(text) or is_prose or grid.follows_gap(index):
        return True
    # "ca 5" with nothing beside it is a bad cell, and "Ustka" a row with no measurements.
    is_alone = len(line.filled) == 1 < len(shape.filled)
    return is_alone and (is_apart or (is_among_numbers and not text[-1].isdigit()))


def _recurs(grid: Grid, start: int, index: int, place: int, shape: Shape) -> bool:
    """Whether rows of data have such text in this column, as with a category "mean" or a "Site: A"."""
    column = grid.columns[place]
    if TOTAL.fullmatch(clean(str(column[index]))):
        return bool(TOTAL.fullmatch(clean(str(column[start])))) or column[index] in column[start:index]
    first = clean(str(column[start]))
    if _NOTE.match(first):
        return shape.is_data(grid.line(index))
    return column[index] in column[start : min(index, start + 1000)]


def interruptions(grid: Grid, start: int, stop: int, header: Line | None) -> set[int]:
    """Comments and repeated headers among the data."""
    place = min(header.filled, default=0) if header else 0
    column = grid.columns[place]
    name = header.texts[place].casefold() if header else None
    marked = {
        cell
        for cell in set(column[start:stop])
        if isinstance(cell, str) and (cell.startswith("# ") or clean(cell).casefold() == name)
    }
    found = set()
    for index in compress(count(), map(marked.__contains__, column)) if marked else ():
        if start <= index < stop:
            line = grid.line(index)
            is_comment = line.first.startswith("# ") and not line.numbers
            if is_comment or (header is not None and _folded(line) == _folded(header)):
                found.add(index)
    return found


def _folded(line: Line) -> list[str]:
    return [text.casefold() for text in line.texts]


def ends_in_sums(cells: Sequence[list[Cell]]) -> bool:
    """Whether the last row's numbers are the sums of those above, under no label or one of its own."""
    first = cells[0][-1]
    if len(cells[0]) < 3 or isinstance(first, int | float) or label(first or "") or cells[0].count(first) > 1:
        return False
    sums = 0
    for column in cells[1:]:
        if isinstance(last := column[-1], str):
            return False
        if last is not None:
            above = [cell for cell in column[:-1] if isinstance(cell, int | float)]
            if not math.isclose(last, sum(above), rel_tol=1e-4):
                return False
            sums += last != 0 and len(above) > 1
    # One sum under a name of any kind may be chance, unless the row also leaves a column of numbers blank.
    has_gap = any(column[-1] is None and isinstance(column[0], int | float) for column in cells)
    return sums > (0 if first is None or has_gap else 1)


def warn_of_totals(
    columns: Sequence[Column], cells: Sequence[list[Cell]], rows: Sequence[int], report: Report
) -> None:
    for column, values in zip(columns[:3], cells, strict=False):
        totals = {cell for cell in set(values) if isinstance(cell, str) and TOTAL.fullmatch(cell)}
        if totals:
            places = list(compress(rows, map(totals.__contains__, values)))
            report.warn(
                "possible_totals",
                f"Column {quoted(column.name)} says {quoted(min(totals))} in {rows_named(places)}. Such rows "
                "were kept as data: if they sum up others, remove them, or choose rows with `where`.",
            )
