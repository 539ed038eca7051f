"""The control of an input table: rows given in the scenario, or an upload with its columns and filters."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from clupea.pages.display import Excerpt, exact, excerpt_of, is_rows, json_text
from clupea.pages.forms.controls import ABSENT, Control, Entry, Place
from clupea.pages.forms.files import SAMPLE_ROWS, FileChoice, Sample
from clupea.pages.forms.numbers import read_number
from clupea_models.core.schema import Schema, json_types

MAX_EDITED_ROWS = 2000
SPARE_FILTERS = 2
MAX_FILTERS = 30


@dataclass
class ColumnChoice:
    name: str
    field: Schema
    is_required: bool
    # The service uses a column of the model's own name unless it is told of another.
    is_matched: bool
    column: Entry
    # None for a column of text.
    scale: Entry | None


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


class Table(Control):
    widget = "table"

    def __init__(
        self, place: Place, typed: Mapping[str, str], row: Schema, sample_of: Callable[[str], Sample | None]
    ) -> None:
        super().__init__(place, typed)
        self.row = row
        self.reference: dict[str, Any] | None = place.value if isinstance(place.value, dict) else None
        self.sample = sample_of(self.reference["dataset"]) if self.reference else None
        self.file = FileChoice(self.name, typed, self.sample)
        self.columns: list[ColumnChoice] = []
        self.filters: list[Filter] = []
        if self.reference and self.sample:
            self.columns = [
                self._column(name, self.reference, self.sample, typed) for name in row["properties"]
            ]
            self.filters = self._filters(self.reference.get("where", {}), self.sample, typed)
        elif self.reference and any(name.startswith(f"{self.name}:column:") for name in typed):
            self.errors.append(
                "The file was deleted while this form was open, so your choices no longer apply."
            )

    def show(self, value: Any) -> str:
        return json_text(value) if is_rows(value) and len(value) <= MAX_EDITED_ROWS else ""

    @property
    def excerpt(self) -> Excerpt | None:
        rows = self.place.value
        return excerpt_of(rows, self.row["properties"], SAMPLE_ROWS) if is_rows(rows) else None

    @property
    def is_filled(self) -> bool:
        return self.place.value is not ABSENT and bool(self.place.value)

    def _column(
        self, name: str, reference: dict[str, Any], sample: Sample, typed: Mapping[str, str]
    ) -> ColumnChoice:
        field, given = self.row["properties"][name], reference.get("columns", {})
        is_required = name in self.row.get("required", ())
        namesake = sample.namesake(name)
        is_taken = namesake in map(sample.namesake, given.values())
        is_matched = bool(namesake and (is_required or (field.get("x-binds-by-name") and not is_taken)))
        chosen = (sample.namesake(given[name]) or given[name]) if name in given else namesake * is_matched
        scale = Entry.among(typed, f"{self.name}:scale:{name}", exact(reference.get("scale", {}).get(name)))
        takes_scale = "number" in json_types(field, field) or scale.original
        column = Entry.among(typed, f"{self.name}:column:{name}", chosen)
        return ColumnChoice(name, field, is_required, is_matched, column, scale if takes_scale else None)

    def _filters(self, where: dict[str, Any], sample: Sample, typed: Mapping[str, str]) -> list[Filter]:
        filters = []
        for index, (name, condition) in enumerate([*where.items(), *[("", None)] * MAX_FILTERS]):
            ends = condition if isinstance(condition, dict) else {}
            originals = {
                "column": name and (sample.namesake(name) or name),
                "values": "" if ends else exact(condition),
                "low": exact(ends.get("min")),
                "high": exact(ends.get("max")),
            }
            entries = {
                part: Entry.among(typed, f"{self.name}:filter:{index}:{part}", original)
                for part, original in originals.items()
            }
            filters.append(Filter(**entries, condition=condition))
        used = [index + 1 for index, each in enumerate(filters) if each.is_used]
        return filters[: max([len(where), *used]) + SPARE_FILTERS]

    def entries(self) -> Iterator[Entry]:
        yield self.entry
        yield from self.file.entries()
        for choice in self.columns:
            yield from filter(None, (choice.column, choice.scale))
        for each in self.filters:
            yield from each.entries

    def entry_for(self, rest: str) -> Entry:
        for choice in self.columns:
            if rest in (choice.name, f"columns.{choice.name}"):
                return choice.column
            if rest == f"scale.{choice.name}":
                return choice.scale or choice.column
        filtered = (each.column for each in self.filters if rest == f"where.{each.column.text}")
        return next(filtered, self.entry)

    def read(self) -> Any:
        if self.reference is None:
            return super().read()
        for choice in self.columns:
            if choice.is_required and not choice.column.text:
                choice.column.errors.append(f"Choose the file's column that holds {choice.name}.")
        if self.sample is None or not self.is_changed:
            return self.reference
        parts = {
            "columns": {each.name: each.column.text for each in self.columns if each.column.text},
            "where": self._where(self.sample),
            "scale": {
                each.name: each.scale.parsed(read_number)
                for each in self.columns
                if each.scale and each.scale.text.strip()
            },
            "combine": self.reference.get("combine"),
        }
        return {"dataset": self.reference["dataset"], **{key: part for key, part in parts.items() if part}}

    def _where(self, sample: Sample) -> dict[str, Any]:
        where: dict[str, Any] = {}
        for each in self.filters:
            name = each.column.text
            if name in where:
                each.column.errors.append(
                    "This column has a filter already. List all its values in that one."
                )
            elif name:
                where[name] = each.read(sample.types.get(name) == "number")
            elif any(entry.is_changed and entry.text.strip() for entry in each.entries):
                each.column.errors.append("Choose the column that this filter looks at.")
        return where
