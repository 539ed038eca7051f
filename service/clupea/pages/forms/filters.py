"""The boxes that choose among the rows of a file or a run."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from clupea.pages.display import exact
from clupea.pages.forms.controls import Entry
from clupea.pages.forms.files import Sample
from clupea.pages.forms.numbers import read_number

SPARE_FILTERS = 2
MAX_FILTERS = 30


@dataclass
class Filter:
    column: Entry
    values: Entry
    low: Entry
    high: Entry
    condition: Any

    @property
    def entries(self) -> list[Entry]:
        return [self.column, self.values, self.low, self.high]

    @property
    def is_used(self) -> bool:
        return any(entry.text for entry in self.entries)

    def read(self, is_numeric: bool) -> Any:
        if not any(entry.is_changed for entry in self.entries):
            return self.condition
        ends = {key: end for key, end in (("min", self.low), ("max", self.high)) if end.text.strip()}
        values = [piece.strip() for piece in self.values.text.split(";") if piece.strip()]
        if bool(ends) == bool(values):
            self.column.errors.append("Give either the values to keep or a range, or choose no column.")
        if ends:
            return {key: end.parsed(read_number) for key, end in ends.items()}
        return self.values.parsed(lambda _: list(map(read_number, values))) if is_numeric else values


class RowChoice:
    """A reference's `where`. Without a sample there is nothing to choose from."""

    def __init__(
        self, name: str, where: dict[str, Any], sample: Sample | None, typed: Mapping[str, str]
    ) -> None:
        self._types = sample.types if sample else {}
        self.filters: list[Filter] = []
        if sample is None:
            return
        for index, (column, condition) in enumerate([*where.items(), *[("", None)] * MAX_FILTERS]):
            ends = condition if isinstance(condition, dict) else {}
            originals = {
                "column": column and (sample.namesake(column) or column),
                "values": "" if ends else exact(condition),
                "low": exact(ends.get("min")),
                "high": exact(ends.get("max")),
            }
            entries = {
                part: Entry.among(typed, f"{name}:filter:{index}:{part}", original)
                for part, original in originals.items()
            }
            self.filters.append(Filter(**entries, condition=condition))
        used = [index + 1 for index, each in enumerate(self.filters) if each.is_used]
        del self.filters[max([len(where), *used]) + SPARE_FILTERS :]

    def entries(self) -> Iterator[Entry]:
        for each in self.filters:
            yield from each.entries

    @property
    def needs_showing(self) -> bool:
        return any(entry.is_changed or entry.errors for entry in self.entries())

    def entry_for(self, rest: str) -> Entry | None:
        return next((each.column for each in self.filters if rest == f"where.{each.column.text}"), None)

    def read(self) -> dict[str, Any]:
        where: dict[str, Any] = {}
        for each in self.filters:
            name = each.column.text
            if name in where:
                each.column.errors.append(
                    "This column has a filter already. List all its values in that one."
                )
            elif name:
                where[name] = each.read(self._types.get(name) == "number")
            elif any(entry.is_changed and entry.text.strip() for entry in each.entries):
                each.column.errors.append("Choose the column that this filter looks at.")
        return where
