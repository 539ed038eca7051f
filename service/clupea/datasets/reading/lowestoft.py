"""The Lowestoft (ICES VPA) format: year-by-age tables and fleet files."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile

from clupea.datasets.reading.delimited import lines_of
from clupea.datasets.reading.limits import check_size
from clupea.datasets.reading.options import DEFAULT_MISSING, ReadOptions
from clupea.datasets.reading.sheet import (
    Cell,
    Column,
    Report,
    Sheet,
    UnreadableFileError,
    quoted,
    rows_named,
)
from clupea.datasets.reading.values import read_values
from clupea.datasets.reading.words import Raw, clean, kind, markers
from clupea_models.common.wording import listed

_WHOLE = re.compile(r"-?[0-9]{1,4}")
_FILE_NAME = re.compile(r"\S+\.\w{1,4}|\*+")


@dataclass(frozen=True, slots=True)
class _Line:
    number: int
    text: str
    separators: str

    @property
    def cells(self) -> list[str]:
        text = self.text
        if any(mark in text for mark in self.separators):
            # A spreadsheet pads its rows, but a gap inside one is a missing value.
            parts = re.split(f"[{self.separators}]", text.rstrip(self.separators + " \t"))
            return [cell for part in parts for cell in part.split() or [""]]
        return text.split()

    @property
    def numerals(self) -> list[str]:
        return list(takewhile(lambda cell: kind(cell) == "number", self.cells[:5]))

    @property
    def wholes(self) -> list[int]:
        """The numbers that open the line, if all are whole. A comment may follow them."""
        return list(map(int, self.numerals)) if all(map(_WHOLE.fullmatch, self.numerals)) else []

    @property
    def name(self) -> str:
        return clean(self.text.strip(self.separators + " \t").strip('"'))[:200]

    def refusal(self, problem: str) -> UnreadableFileError:
        return UnreadableFileError("file", f"Row {self.number} ({quoted(self.name, 40)}) {problem}.")


def _split(lines: Iterable[str]) -> tuple[str, list[_Line]]:
    """The title, which may be blank, and the filled lines after it."""
    filled = [(number, text) for number, text in enumerate(lines, 1) if text.strip(" \t,;")]
    separators = ";," if any(re.match(r"\s*[0-9]{4}\s*,", text) for _, text in filled[1:4]) else ";"
    found = [_Line(number, text, separators) for number, text in filled]
    if found and found[0].number > 1 and found[0].wholes:
        return "", found
    return (found[0].name if found else ""), found[1:]


def _is_years(line: _Line) -> bool:
    return len(line.wholes) == 2 and all(1000 <= year <= 2999 for year in line.wholes)


def _is_table(lines: Sequence[_Line]) -> bool:
    return (
        len(lines) > 3
        and len(lines[0].wholes) in (1, 2)
        and _is_years(lines[1])
        and len(lines[2].wholes) == 2
        and len(lines[3].wholes) == 1
        and lines[0].wholes[0] < 100
        and lines[3].wholes[0] < 10
    )


def _starts_fleet(lines: Sequence[_Line], at: int) -> bool:
    if at + 3 >= len(lines) or not _is_years(lines[at + 1]):
        return False
    return len(lines[at + 2].numerals) >= 4 and len(lines[at + 3].wholes) in (1, 2)


def _is_fleets(lines: Sequence[_Line]) -> bool:
    return bool(lines) and len(lines[0].wholes) == 1 and lines[0].wholes[0] > 100 and _starts_fleet(lines, 1)


def _is_index(lines: Sequence[_Line]) -> bool:
    names = [line.name for line in lines[1:6]]
    is_list = len(names) == 5 and all(_FILE_NAME.fullmatch(name) and kind(name) == "text" for name in names)
    return is_list and lines[0].name == "1"


def is_lowestoft(text: str) -> bool:
    _, lines = _split(islice(lines_of(text), 30))
    return _is_table(lines) or _is_fleets(lines) or _is_index(lines)


def quantity_code(text: str) -> int | None:
    """None unless the file is a table."""
    _, lines = _split(islice(lines_of(text), 30))
    return lines[0].wholes[-1] if _is_table(lines) else None


def index_entries(text: str) -> list[str]:
    """Empty unless the file is an index."""
    _, lines = _split(islice(lines_of(text), 100))
    return [line.name for line in lines[1:]] if _is_index(lines) else []


def read_lowestoft(text: str, options: ReadOptions, report: Report) -> Sheet:
    title, lines = _split(lines_of(text))
    report.reading["title"] = title
    if _is_table(lines):
        return _read_table(lines, options, report)
    if _is_fleets(lines):
        return _read_fleets(lines, options, report)
    if _is_index(lines):
        names = listed([quoted(line.name) for line in lines[1:] if line.name.strip("*")], 12)
        raise UnreadableFileError(
            "file",
            f"This is a Lowestoft index, which holds no data. Zip it with the files that it names: {names}.",
        )
    raise UnreadableFileError(
        "format",
        "A Lowestoft table opens with a title, two codes, the first and last year, the first and last age "
        "and a layout code; a fleet file with a title and 100 plus the number of fleets. This has neither.",
    )


def _span(line: _Line, what: str) -> range:
    first, last = line.wholes[0], line.wholes[-1]
    if first > last:
        raise line.refusal(f"must give the first {what} and then the last")
    return range(first, last + 1)


def _read_table(lines: list[_Line], options: ReadOptions, report: Report) -> Sheet:
    years, ages, layout = _span(lines[1], "year"), _span(lines[2], "age"), lines[3].wholes[0]
    check_size(len(years) * len(ages), 3)
    shapes = {1: (len(years), len(ages)), 2: (1, len(ages)), 3: (1, 1), 5: (len(years), 1)}
    if layout not in shapes:
        raise lines[3].refusal("must give the layout: 1, 2, 3 or 5")
    report.reading.update(lowestoft_layout=layout, quantity_code=lines[0].wholes[-1])
    raw, rows = _block(lines[4:], *shapes[layout], lines[3], "The table", report)
    (values,) = _numbers(["value"], [raw], rows, options, report)
    # A yearly total belongs to no age: copied to each, it would be counted many times.
    each_year: list[Cell] = [None] if layout == 5 else list(ages)
    copies = len(years) * len(each_year) // len(values)
    return report.sheet(
        [Column(name, "number") for name in ("year", "age", "value")],
        [[year for year in years for _ in each_year], each_year * len(years), values * copies],
        rows * copies,
    )


def _read_fleets(lines: list[_Line], options: ReadOptions, report: Report) -> Sheet:
    starts = [at for at in range(1, len(lines)) if _starts_fleet(lines, at)]
    keys: list[list[Cell]] = [[], [], []]
    season: list[list[Raw]] = [[], []]
    efforts: list[Raw] = []
    catches: list[Raw] = []
    rows: list[int] = []
    fleets: dict[str, None] = {}
    for start, stop in zip(starts, [*starts[1:], len(lines)], strict=True):
        name = lines[start].name
        if name in fleets:
            name = f"{name} (row {lines[start].number})"
            report.warn("fleets_renamed", f"Two fleets share a name, so the later one is {quoted(name)}.")
        fleets[name] = None
        years = _span(lines[start + 1], "year")
        # An index of biomass has a negative age.
        ages: list[Cell] = [age if age >= 0 else None for age in _span(lines[start + 3], "age")]
        check_size(len(rows) + len(years) * len(ages), 8)
        width = len(ages) + 1
        raw, places = _block(
            lines[start + 4 : stop], len(years), width, lines[start], f"Fleet {quoted(name)}", report
        )
        for column, share in zip(season, lines[start + 2].numerals[2:], strict=False):
            column += [share] * (len(years) * len(ages))
        for year, at in zip(years, range(0, len(raw), width), strict=True):
            keys[0] += [name] * len(ages)
            keys[1] += [year] * len(ages)
            keys[2] += ages
            efforts += [raw[at]] * len(ages)
            catches += raw[at + 1 : at + width]
            rows += places[at + 1 : at + width]
    if (declared := lines[0].wholes[0] - 100) != len(fleets):
        report.warn(
            "fleet_count",
            f"Row {lines[0].number} declares {declared} fleets, but {len(fleets)} were found and read.",
        )
    report.reading["fleets"] = list(fleets)
    names = ["effort", "catch", "start", "end"]
    effort, catch, *shares = _numbers(names, [efforts, catches, *season], rows, options, report)
    if idle := sorted({row for row, cell in zip(rows, effort, strict=True) if cell == 0}):
        report.warn("zero_effort", f"The effort is 0 in {rows_named(idle)}, so the index is missing there.")
    columns = [Column(name, "number") for name in ("year", "age", "effort", "catch", "index", "start", "end")]
    return report.sheet(
        [Column("fleet", "text"), *columns],
        [*keys, effort, catch, list(map(_index, catch, effort)), *shares],
        rows,
    )


def _index(catch: Cell, effort: Cell) -> Cell:
    if isinstance(catch, str) or isinstance(effort, str):
        # The bad cell passes on, so that a model refuses it and does not take it for missing.
        return catch if isinstance(catch, str) else effort
    if catch is None or effort is None or effort <= 0:
        return None
    return catch / effort if math.isfinite(catch / effort) else None


def _block(
    lines: Sequence[_Line], height: int, width: int, head: _Line, what: str, report: Report
) -> tuple[list[Raw], list[int]]:
    """The declared rows and columns, row after row, with the line of each cell."""
    split = [line.cells for line in lines]
    if len(lines) != height and sum(map(len, split)) == height * width and _wraps_evenly(split, width):
        return [cell for cells in split for cell in cells], [
            line.number for line, cells in zip(lines, split, strict=True) for _ in cells
        ]
    if len(lines) < height:
        raise head.refusal(f"is followed by {len(lines)} rows of values, but {height} are declared")
    for line, cells in zip(lines[:height], split, strict=False):
        if len(cells) < width:
            raise line.refusal(
                f"has {len(cells)} values, but {width} are declared. Write -1 for a missing one"
            )
    if wide := [
        line.number for line, cells in zip(lines[:height], split, strict=False) if len(cells) > width
    ]:
        first = [cells[0] for cells in split[:height]]
        if height > 2 and all(map(_WHOLE.fullmatch, first)) and int(first[0]) > 1800 and _counts_up(first):
            raise lines[0].refusal(
                "starts with its year. Rows of a Lowestoft file have no labels: remove them"
            )
        report.warn(
            "surplus_columns",
            f"{what} declares {width} values a row, but has more in {rows_named(wide)}. "
            "The last were left out.",
        )
    if surplus := lines[height:]:
        repeats = all(cells == split[height - 1] for cells in split[height:])
        report.warn(
            "surplus_rows",
            f"{what} has {len(lines)} rows of values, but declares {height}. Left out: "
            f"{rows_named([line.number for line in surplus])}. "
            + ("The surplus only repeats the last row read." if repeats else "Check the declared years."),
        )
    return [cell for cells in split[:height] for cell in cells[:width]], [
        line.number for line in lines[:height] for _ in range(width)
    ]


def _counts_up(cells: Sequence[str]) -> bool:
    return all(int(cell) == number for number, cell in enumerate(cells, int(cells[0])))


def _wraps_evenly(split: Sequence[list[str]], width: int) -> bool:
    """Whether rows run over several lines, each row starting on a new one, or yearly values share lines."""
    filled = 0
    for cells in split:
        filled += len(cells)
        if filled > width > 1:
            return False
        filled %= width
    return True


def _numbers(
    names: list[str], raw: list[list[Raw]], rows: list[int], options: ReadOptions, report: Report
) -> list[list[Cell]]:
    missing = options.missing or DEFAULT_MISSING
    if "-1" not in markers(missing):
        options = options.model_copy(update={"missing": f"-1,{missing}"})
    columns, cells = read_values(names, raw, rows, "lowestoft", options, report)
    for column, values in zip(columns, cells, strict=True):
        if column.type == "text":
            row, text = next(pair for pair in zip(rows, values, strict=True) if isinstance(pair[1], str))
            raise UnreadableFileError("file", f"Row {row} has {quoted(text)} where a number belongs.")
        if negative := [
            row for row, cell in zip(rows, values, strict=True) if isinstance(cell, int | float) and cell < 0
        ]:
            report.warn(
                "possible_missing",
                f"A negative {column.name} in {rows_named(sorted(set(negative)))} was read as a number. "
                "If it stands for no value, list it under `missing`.",
            )
    return cells
