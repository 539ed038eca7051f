"""Finding a second table in a file that should hold one."""

from collections.abc import Iterator
from itertools import compress, count, islice
from operator import ne, sub

from clupea.datasets.reading.grid import Grid, Line
from clupea.datasets.reading.header import Shape
from clupea.datasets.reading.matrix import is_axis
from clupea.datasets.reading.sheet import Report, UnreadableFileError, quoted
from clupea.datasets.reading.words import AXIS_WORD, QUANTITY

_MOST_LOOKED_AT = 200


def check_none_below(
    grid: Grid, start: int, stop: int, header: Line | None, shape: Shape, skipped: set[int], report: Report
) -> None:
    for index in sorted(set(_suspects(grid, start, stop, shape)) - skipped):
        line = grid.line(index)
        # A row of units may stand between the names and the data.
        below = range(index + 1, min(index + 3, stop))
        if not _is_names(line, shape) or not any(grid.line(at).numbers for at in below):
            continue
        first = _start_of_titles(grid, start, index)
        is_known = any(QUANTITY.fullmatch(text) for text in line.texts) or (
            header is not None and any(line.texts[place] in header.texts for place in line.words)
        )
        is_apart = any(map(grid.follows_gap, range(first, index + 1))) or line.width != grid.widths[start]
        is_all_names = len({line.texts[place] for place in line.words}) == len(line.words)
        if is_apart or (is_all_names and (is_known or len(line.words & shape.numbers) > 2)):
            raise _another_table(line, grid.rows[first - 1])
        if is_all_names:
            report.warn(
                "possible_table",
                f"Row {line.number} ({quoted(line)}) was read as data. If it starts another table, set "
                f"`last_row` to {grid.rows[first - 1]}.",
            )


def check_none_above(grid: Grid, header_at: int) -> None:
    """A short table must not pass for the title of a long one below it."""
    lines = [grid.line(index) for index in range(header_at)]
    for at, names in enumerate(lines[:-2]):
        below = lines[at + 1 : at + 3]
        if (
            len(names.words) > 1
            and not names.numbers
            and all(len(line.numbers & names.words) > 1 for line in below)
        ):
            raise _another_table(grid.line(header_at), grid.rows[_start_of_titles(grid, at, header_at) - 1])


def _suspects(grid: Grid, start: int, stop: int, shape: Shape) -> Iterator[int]:
    """The rows at or soon after a gap, a change of width, or a word where numbers belong."""
    steps = map(sub, islice(grid.rows, start + 1, stop), islice(grid.rows, start, stop))
    signs = [
        map((1).__lt__, steps),
        map(ne, islice(grid.widths, start + 1, stop), islice(grid.widths, start, stop)),
    ]
    for place in sorted(shape.numbers & shape.filled)[:1]:
        cells = grid.columns[place][start + 1 : stop]
        words = {cell for cell in set(cells) if isinstance(cell, str) and cell[:1].isalpha()}
        signs += [map(words.__contains__, cells)] if words else []
    for sign in signs:
        for index in islice(compress(count(start + 1), sign), _MOST_LOOKED_AT):
            # The next table may have a title of its own.
            yield from range(index, min(index + 3, stop - 1))


def _is_names(line: Line, shape: Shape) -> bool:
    if not line.words & shape.numbers:
        return False
    if line.numbers:
        return bool(AXIS_WORD.search(line.first)) and is_axis([line.texts[at] for at in sorted(line.numbers)])
    return len(line.words) > 1


def _start_of_titles(grid: Grid, start: int, index: int) -> int:
    """Where the table with this header starts, its titles included."""
    while index > start + 1 and not grid.line(index - 1).numbers:
        index -= 1
    return index


def _another_table(names: Line, last_row: int) -> UnreadableFileError:
    return UnreadableFileError(
        "last_row",
        f"Row {names.number} ({quoted(names)}) seems to start another table. Set `last_row` to {last_row} "
        f"for the first table, or `header_row` to {names.number} for the next.",
    )
