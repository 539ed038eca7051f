"""Telling the rows of data from the footnotes, totals and other tables around them."""

import math
import re
from collections.abc import Sequence
from itertools import compress, count, islice
from operator import sub

from clupea.datasets.reading.grid import Grid, Line
from clupea.datasets.reading.header import Shape
from clupea.datasets.reading.limits import SPARE_ROWS
from clupea.datasets.reading.sheet import Cell, Column, Report, UnreadableFileError, quoted, rows_named
from clupea.datasets.reading.words import TOTAL, clean

_NOTE = re.compile(
    r"(?:[*#†¹²³]+|\(?[0-9a-z]\))\s*[^\W\d]|[^\W\d][^:]{0,30}:(?:\s|$)|n\s*="
    r"|(?:sources?|notes?|uwag[ai]|źródło|kilde|källa|quelle)\b",
    re.I,
)


def end_of_data(grid: Grid, start: int, shape: Shape) -> int:
    """The index after the last row of data."""
    stop = len(grid)
    while stop > max(start + 1, len(grid) - SPARE_ROWS) and _is_footer(grid, start, stop - 1, shape):
        stop -= 1
    return stop


def _is_footer(grid: Grid, start: int, index: int, shape: Shape) -> bool:
    line = grid.line(index)
    if not line.words:
        return not line.filled
    place = min(line.words)
    text = line.texts[place]
    if place not in shape.numbers and _recurs(grid, start, index, place, shape):
        return False
    if TOTAL.fullmatch(text) and place == min(line.filled) and shape.numbers:
        return True
    if place != min(line.filled):
        return False
    is_prose = len(text.split()) > 3
    if line.numbers:
        is_apart = grid.follows_gap(index) or line.width != grid.widths[start]
        return bool(_NOTE.match(text)) or (is_prose and is_apart and not shape.is_data(line))
    if not shape.numbers:
        return len(line.filled) == 1 < len(shape.filled) and bool(_NOTE.match(text))
    if _NOTE.match(text) or is_prose or grid.follows_gap(index):
        return True
    # "ca 5" with nothing beside it is a bad cell, and "Ustka" a row with no measurements.
    is_alone = len(line.filled) == 1 < len(shape.filled)
    return is_alone and (
        line.width < grid.widths[start] or (place in shape.numbers and not text[-1].isdigit())
    )


def _recurs(grid: Grid, start: int, index: int, place: int, shape: Shape) -> bool:
    """Whether rows of data have such text in this column, as with a category "mean" or a "Site: A"."""
    column = grid.columns[place]
    if TOTAL.fullmatch(clean(str(column[index]))):
        return bool(TOTAL.fullmatch(clean(str(column[start])))) or column[index] in column[start:index]
    first = clean(str(column[start]))
    if _NOTE.match(first):
        return shape.is_data(grid.line(index))
    return column[index] in column[start : min(index, start + 1000)]


def interruptions(
    grid: Grid, start: int, stop: int, header: Line | None, shape: Shape, *, refuses_tables: bool
) -> set[int]:
    """Comments and repeated headers among the data. A different table below them is refused."""
    place = min(header.filled, default=0) if header else 0
    column = grid.columns[place]
    name = header.texts[place].casefold() if header else None
    marked = {
        cell
        for cell in set(column[start:stop])
        if isinstance(cell, str) and (cell.startswith("#") or clean(cell).casefold() == name)
    }
    found = set()
    for index in compress(count(), map(marked.__contains__, column)) if marked else ():
        if start <= index < stop:
            line = grid.line(index)
            is_comment = line.first.startswith("# ") and not line.numbers
            if is_comment or (header is not None and _folded(line) == _folded(header)):
                found.add(index)
    steps = map(sub, islice(grid.rows, start + 1, stop), islice(grid.rows, start, stop))
    gaps = compress(count(start + 1), map((1).__lt__, steps))
    for gap in islice(gaps, 200 if refuses_tables else 0):
        # The next table may have a title of its own.
        for index in range(gap, min(gap + 3, stop - 1)):
            line = grid.line(index)
            if line.numbers:
                break
            is_names = len(line.words) > 1 and line.words & shape.numbers
            if index not in found and is_names and grid.line(index + 1).numbers:
                raise UnreadableFileError(
                    "last_row",
                    f"Row {line.number} ({quoted(line)}) seems to start another table. Set `last_row` to "
                    f"{grid.rows[gap - 1]} for the first table, or `header_row` to {line.number} "
                    "for the next.",
                )
    return found


def _folded(line: Line) -> list[str]:
    return [text.casefold() for text in line.texts]


def ends_in_sums(cells: Sequence[list[Cell]]) -> bool:
    """Whether the last row has no first cell, and its numbers are the sums of those above."""
    if len(cells[0]) < 3 or cells[0][-1] is not None or None in cells[0][:-1]:
        return False
    sums = [(column[-1], column) for column in cells if column[-1] is not None]
    return any(last for last, _ in sums) and all(
        not isinstance(last, str)
        and math.isclose(
            last, sum(cell for cell in column[:-1] if isinstance(cell, int | float)), rel_tol=1e-4
        )
        for last, column in sums
    )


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
