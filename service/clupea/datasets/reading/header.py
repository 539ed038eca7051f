"""Finding the row of column names among titles, export details and units."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from clupea.datasets.reading.grid import Line
from clupea.datasets.reading.matrix import is_axis
from clupea.datasets.reading.sheet import Report, quoted
from clupea.datasets.reading.words import AGE_WORD, AXIS_WORD, LENGTH_NAME, QUANTITY, UNIT
from clupea_models.common.wording import listed

_LONGEST_NAME = 200


@dataclass(frozen=True)
class Shape:
    """The columns that rows of data usually fill, and those that hold numbers."""

    filled: set[int]
    numbers: set[int]

    def is_wide(self, line: Line) -> bool:
        return 2 * len(line.filled) > len(self.filled)

    def is_data(self, line: Line) -> bool:
        """Whether the row is plainly data. One with many gaps or bad cells is not."""
        usual = self.numbers & self.filled or self.numbers
        return 2 * len(line.numbers & usual) > len(usual) and self.is_wide(line) and not _is_detail(line)


def _is_detail(line: Line) -> bool:
    return line.first.endswith(":") or line.first.startswith("# ")


def shape_of(lines: Sequence[Line]) -> Shape:
    data = [line for line in lines if line.numbers] or list(lines)
    # Export details such as "Year, 2020" may outnumber the rows of a short table.
    data = [line for line in data if not _is_detail(line)] or data
    most = max(len(line.numbers) for line in data)
    data = [line for line in data if 3 * len(line.numbers) > most] or data
    filled = Counter(place for line in data for place in line.filled)
    numbers = Counter(place for line in data for place in line.numbers)
    words = Counter(place for line in data for place in line.words)
    return Shape(
        {place for place, count in filled.items() if 2 * count >= len(data)},
        {place for place, count in numbers.items() if count >= words[place]},
    )


def find_header(lines: Sequence[Line], shape: Shape) -> int | None:
    """The index of the row of names, or None if the table starts with data."""
    start = next((index for index, line in enumerate(lines) if shape.is_data(line)), None)
    if start is None:
        return max(range(len(lines)), key=lambda index: (shape.is_wide(lines[index]), -index))
    first = lines[start]
    above = [index for index in range(start) if lines[index].words and not _is_units(lines, index)]
    values = {(place, line.texts[place]) for line in lines[start:] if line.numbers for place in line.words}
    best = max(above, key=lambda index: (*_merit(lines[index], shape, values), index), default=None)
    names = lines[best] if best is not None else None
    if _heads_matrix(first, names, lines[start + 1 : start + 2], shape):
        return start
    if names is not None and (shape.is_wide(names) or names.width == first.width - 1):
        return best
    for index in range(start + 1, len(lines) - 1):
        # Details such as "Haul, 12" pass for data where the table has two columns.
        if lines[index - 1].kinds[0] != "text" or len(lines[index - 1].filled) > 2:
            break
        is_apart = lines[index].number > lines[index - 1].number + 1
        if is_apart and not lines[index].numbers and lines[index].words >= shape.filled:
            return index
    if first.words & shape.numbers:
        return start
    # A lone name above two columns may be R's, with a blank over the row names.
    return best if names is not None and names.filled == shape.filled - {0} else None


def _merit(line: Line, shape: Shape, values: set[tuple[int, str]]) -> tuple[int, ...]:
    """How much a row is like a header. `values` has the text in the data, by column."""
    is_known = any(map(QUANTITY.fullmatch, line.texts))
    is_new = values.isdisjoint(enumerate(line.texts))
    covered = len(line.words & shape.filled)
    return shape.is_wide(line), not _is_detail(line), not line.numbers, is_new, covered, is_known


def _heads_matrix(line: Line, names: Line | None, below: Sequence[Line], shape: Shape) -> bool:
    """Whether a row of numbers holds the ages or years of a matrix."""
    axis = sorted(line.numbers)
    if not below or not is_axis([line.texts[place] for place in axis]):
        return False
    corner = range(axis[0])
    if any(_names_axis(line.texts[place]) for place in corner):
        return any(
            place in shape.numbers or below[0].texts[place] != line.texts[place] for place in corner
        ) and (names is None or not line.numbers <= names.words or bool(line.words & shape.numbers))
    if names is not None and line.numbers <= names.words:
        return False
    return any(place in below[0].filled - line.filled or place in shape.numbers for place in corner) or (
        line.width == below[0].width - 1 and (names is None or names.width != line.width)
    )


def _names_axis(text: str) -> bool:
    return bool(AXIS_WORD.search(text) or LENGTH_NAME.fullmatch(text)) and len(text) < 15


def _is_units(lines: Sequence[Line], index: int) -> bool:
    return index > 0 and is_units_row(lines[index], lines[index - 1])


def is_units_row(line: Line, header: Line) -> bool:
    units = sum(1 for place in line.words if UNIT.fullmatch(line.texts[place]))
    if line.numbers or not units or len(header.filled) < max(len(line.words), min(2, len(line.texts))):
        return False
    for text, name in zip(line.texts, header.texts, strict=True):
        # "age, n" below a title is the header itself, but "year" below "age" is a unit.
        if QUANTITY.fullmatch(text) and not UNIT.fullmatch(text) and not AGE_WORD.fullmatch(name):
            return False
    is_known = not header.numbers and any(map(QUANTITY.fullmatch, header.texts))
    return 2 * units + is_known > len(line.words)


def unique_names(names: Sequence[str], report: Report) -> list[str]:
    """Names on one line each, distinct without regard to case. A blank one is named for its place."""
    given = [" ".join(name.split())[:_LONGEST_NAME].strip() for name in names]
    reserved = {name.casefold() for name in given}
    taken: set[str] = set()
    unique, renamed = [], []
    for place, name in enumerate(given, 1):
        new = stem = name or f"column_{place}"
        copy = 1
        while new.casefold() in taken or (new != name and new.casefold() in reserved):
            copy += 1
            new = f"{stem}_{copy}"
        if name and new != name:
            renamed.append(f"{quoted(name)} to {quoted(new)}")
        taken.add(new.casefold())
        unique.append(new)
    if renamed:
        report.warn(
            "columns_renamed", f"Columns share a name, so later ones were renamed: {listed(renamed)}."
        )
    return unique
