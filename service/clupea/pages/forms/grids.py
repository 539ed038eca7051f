"""Values in cells under headings, as in a spreadsheet: a list by age or year, and the rows of a table."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import count, takewhile
from typing import Any

from clupea.pages.display import exact
from clupea.pages.forms.controls import ABSENT, Entry, Numbers, Place
from clupea.pages.forms.numbers import read_number
from clupea_models.core.schema import Schema, alternatives

SPARE_CELLS = 2
BLANK_CELLS = 8
MAX_GRID_ROWS = 60
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
FIXED_LENGTHS = {"quarter": 4, "month": len(MONTHS)}
_HEADINGS = {"quarter": "Quarter", "age": "Age", "age_from_1": "Age", "year_class": "Class", "year": "Year"}


def _sent(typed: Mapping[str, str], pattern: str) -> int:
    """How many cells or rows came back. A paste may have added some."""
    return len(list(takewhile(lambda index: pattern.replace("#", str(index)) in typed, count())))


class Series(Numbers):
    """A list with a cell for each age, year, quarter or month."""

    widget = "series"

    def __init__(self, place: Place, typed: Mapping[str, str]) -> None:
        super().__init__(place, typed)
        self.entry = Entry(self.name, "", "", self.errors)
        self._given = place.value if isinstance(place.value, list) else []
        sent = _sent(typed, f"{self.name}:cell:#")
        used = [index + 1 for index in range(sent) if typed[f"{self.name}:cell:{index}"].strip()]
        length = max([len(self._given), *used])
        if self.by in FIXED_LENGTHS:
            length = max(length, FIXED_LENGTHS[self.by])
        else:
            length = max(sent, length + SPARE_CELLS if length else BLANK_CELLS)
        originals = [*map(exact, self._given), *[""] * (length - len(self._given))]
        self.cells = [Entry.among(typed, f"{self.name}:cell:{at}", text) for at, text in enumerate(originals)]

    def headings(self, first_year: int | None) -> list[str]:
        places = range(len(self.cells))
        if self.by == "month":
            return [MONTHS[index % len(MONTHS)] for index in places]
        if self.by == "year" and first_year is not None:
            return [str(first_year + index) for index in places]
        return [f"{_HEADINGS[self.by]} {index + (self.by != 'age')}" for index in places]

    def entries(self) -> Iterator[Entry]:
        yield from (self.entry, *self.cells)

    def entry_for(self, rest: str) -> Entry:
        return next((cell for index, cell in enumerate(self.cells) if rest == str(index)), self.entry)

    def read(self) -> Any:
        if not self.is_changed and not isinstance(self.place.value, int | float):
            return self.place.value
        length = max((index + 1 for index, cell in enumerate(self.cells) if cell.text.strip()), default=0)
        if not length:
            return None if "null" in self.place.types else ABSENT
        values = []
        for index, cell in enumerate(self.cells[:length]):
            if not cell.text.strip():
                cell.errors.append("The list has a gap. Give a number in each cell up to the last.")
            elif not cell.is_changed:
                values.append(self._given[index])
            # Without scripts, a pasted row lands in one cell.
            elif index == length - 1 and "\t" in cell.text.strip():
                values += cell.parsed(self.parse) or []
            else:
                values.append(cell.parsed(read_number))
        return values

    @property
    def hint(self) -> str:
        return self.limits


def fits_a_grid(rows: list[dict[str, Any]], row: Schema) -> bool:
    cells = (cell for each in rows for cell in each.values())
    return (
        len(rows) <= MAX_GRID_ROWS
        and all(each.keys() <= row["properties"].keys() for each in rows)
        and all(not isinstance(cell, dict | list) and exact(cell).isprintable() for cell in cells)
    )


class RowGrid:
    """The rows of a table that stand in the scenario itself. A row that is emptied is left out."""

    def __init__(
        self, name: str, root: Schema, row: Schema, given: list[dict[str, Any]], typed: Mapping[str, str]
    ) -> None:
        self._root, self._row = root, row
        sent = _sent(typed, f"{name}:cell:#:0")
        used = [index + 1 for index in range(sent) if typed[f"{name}:cell:{index}:0"].strip()]
        length = max([len(given), *used])
        length = max(sent, length + SPARE_CELLS if length else BLANK_CELLS)
        self._given = [*given, *[{}] * (length - len(given))]
        self.rows = [
            {
                column: Entry.among(typed, f"{name}:cell:{index}:{place}", exact(cells.get(column)))
                for place, column in enumerate(row["properties"])
            }
            for index, cells in enumerate(self._given)
        ]

    def entries(self) -> Iterator[Entry]:
        for cells in self.rows:
            yield from cells.values()

    @property
    def _used(self) -> list[int]:
        return [at for at, cells in enumerate(self.rows) if any(cell.text.strip() for cell in cells.values())]

    def entry_for(self, rest: str) -> Entry | None:
        index, _, column = rest.partition(".")
        cells = next((self.rows[at] for place, at in enumerate(self._used) if str(place) == index), None)
        return cells.get(column, next(iter(cells.values()))) if cells else None

    def read(self) -> list[dict[str, Any]]:
        # Where a model tells a blank cell from a column that is not there, an empty column is not there.
        blanks = {
            name: None
            for name, node in self._row["properties"].items()
            if node.get("x-keeps-blanks")
            if name in self._row.get("required", ()) or any(cells[name].text.strip() for cells in self.rows)
        }
        rows = []
        for index in self._used:
            changed = {
                name: self._cell(name, cell) for name, cell in self.rows[index].items() if cell.is_changed
            }
            cells = {**self._given[index], **changed}
            rows.append(blanks | {name: cell for name, cell in cells.items() if cell is not ABSENT})
        return rows

    def _cell(self, name: str, cell: Entry) -> Any:
        options = list(alternatives(self._root, self._row["properties"][name]))
        if not cell.text.strip():
            return ABSENT
        if any(option.get("type") == "string" and "pattern" not in option for option in options):
            return cell.text.strip()
        return cell.parsed(partial(read_number, takes_labels=any("pattern" in option for option in options)))
