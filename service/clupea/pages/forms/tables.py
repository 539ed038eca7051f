"""The control of an input table: its own rows, or those of an upload or a run with columns and filters."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import isclose
from typing import Any

from clupea.pages.display import Excerpt, exact, excerpt_of, is_rows, json_text, words
from clupea.pages.forms.controls import ABSENT, Choices, Control, Entry, Place, help_of, label_of, unit_of
from clupea.pages.forms.files import SAMPLE_ROWS, FileChoice, Sample
from clupea.pages.forms.filters import RowChoice
from clupea.pages.forms.grids import RowGrid, fits_a_grid
from clupea.pages.forms.links import Picker
from clupea.pages.forms.numbers import read_number
from clupea.pages.forms.sources import Sources
from clupea.references.column_names import said_by_name
from clupea_models.common.units import conversion, kind_of
from clupea_models.core.schema import Schema, json_types

MAX_EDITED_ROWS = 2000


@dataclass
class Column:
    label: str
    unit: str
    help: str
    is_required: bool


@dataclass
class ColumnChoice:
    name: str
    is_required: bool
    # The service uses a column of the model's own name unless it is told of another.
    is_matched: bool
    column: Entry
    # None for a column of text.
    scale: Entry | None


class Table(Control):
    widget = "table"

    def __init__(self, place: Place, typed: Mapping[str, str], row: Schema, sources: Sources) -> None:
        rows = place.value if is_rows(place.value) else []
        self.row, self._sources = row, sources
        self._fits_a_grid = fits_a_grid(rows, row)
        super().__init__(place, typed)
        self.reference: dict[str, Any] = place.value if isinstance(place.value, dict) else {}
        self.picker = Picker(self.name, self.reference, typed, sources)
        self.sample = sources.sample(self.reference) if self.reference else None
        self.file = FileChoice(self.name, typed, self.picker.file)
        self.run_table = Entry.among(typed, f"{self.name}:run_table", self.reference.get("table", ""))
        self.combine = Entry.among(typed, f"{self.name}:combine", self.reference.get("combine") or "")
        self.rows = RowChoice(self.name, self.reference.get("where", {}), self.sample, typed)
        self.columns: list[ColumnChoice] = []
        self.grid: RowGrid | None = None
        if self.sample:
            self.columns = [self._column(name, self.sample, typed) for name in row["properties"]]
        elif self.reference and any(name.startswith(f"{self.name}:column:") for name in typed):
            self.errors.append(
                "Its source was deleted while this form was open, so your choices no longer apply."
            )
        elif not self.reference and self._fits_a_grid and (rows or f"{self.name}:cell:0:0" in typed):
            self.grid = RowGrid(self.name, place.root, row, rows, typed)

    def show(self, value: Any) -> str:
        is_json = is_rows(value) and not self._fits_a_grid and len(value) <= MAX_EDITED_ROWS
        return json_text(value) if is_json else ""

    @property
    def declared(self) -> dict[str, Column]:
        required = self.row.get("required", ())
        return {
            name: Column(label_of(name, node), unit_of(name, node), help_of(name, node), name in required)
            for name, node in self.row["properties"].items()
        }

    @property
    def excerpt(self) -> Excerpt | None:
        rows = self.place.value
        return excerpt_of(rows, self.row["properties"], SAMPLE_ROWS) if is_rows(rows) else None

    @property
    def is_filled(self) -> bool:
        return self.place.value is not ABSENT and bool(self.place.value)

    @property
    def keys(self) -> list[str]:
        """The columns in which the rows that `combine` joins agree."""
        return [label_of(name, node) for name, node in self.row["properties"].items() if node.get("x-key")]

    @property
    def run_tables(self) -> Choices:
        tables = self.picker.run.tables if self.picker.run else {}
        return [("", "Choose one")] + [
            (name, f"{words(name)}: {table['description'][:70]}")
            for name, table in tables.items()
            if table["row_count"]
        ]

    @property
    def needs_matching(self) -> bool:
        return any(
            each.column.errors
            or each.column.is_changed
            or (each.is_required and not each.column.text)
            or (each.scale and (each.scale.errors or each.scale.text))
            for each in self.columns
        )

    def _column(self, name: str, sample: Sample, typed: Mapping[str, str]) -> ColumnChoice:
        field, given = self.row["properties"][name], self.reference.get("columns", {})
        is_required = name in self.row.get("required", ())
        namesake = sample.namesake(name)
        is_taken = namesake in map(sample.namesake, given.values())
        is_matched = bool(namesake and (is_required or (field.get("x-binds-by-name") and not is_taken)))
        chosen = (sample.namesake(given[name]) or given[name]) if name in given else namesake * is_matched
        scale = Entry.among(
            typed, f"{self.name}:scale:{name}", exact(self.reference.get("scale", {}).get(name))
        )
        takes_scale = "number" in json_types(field, field) or scale.original
        column = Entry.among(typed, f"{self.name}:column:{name}", chosen)
        return ColumnChoice(name, is_required, is_matched, column, scale if takes_scale else None)

    def unit_named(self, name: str, among: list[str]) -> str | None:
        """The unit that the name of the chosen column states, as in "Längd (cm)", after its factor."""
        choice = next((each for each in self.columns if each.name == name), None)
        if choice is None or not self.is_changed or not (said := said_by_name(choice.column.text).unit):
            return None
        factor = self.read().get("scale", {}).get(name) or 1
        alike = (unit for unit in among if kind_of(unit) == kind_of(said))
        return next((unit for unit in alike if isclose(conversion(said, unit) or 0, factor)), None)

    def refilled(self) -> Any:
        source = self.picker.new_source
        if source and (run := self._sources.run(source.get("run"))):
            needed = set(self.row.get("required", ()))
            fitting = [
                name
                for name, table in run.tables.items()
                if needed <= {each["name"] for each in table["columns"]}
            ]
            return {**source, "table": fitting[0]} if len(fitting) == 1 else source
        if not source and self.picker.run and self.run_table.is_changed and self.run_table.text:
            return {"run": self.reference["run"], "table": self.run_table.text}
        return source

    def entries(self) -> Iterator[Entry]:
        yield from (self.entry, self.run_table, self.combine, *self.file.entries(), *self.rows.entries())
        for choice in self.columns:
            yield from filter(None, (choice.column, choice.scale))
        if self.grid:
            yield from self.grid.entries()

    def entry_for(self, rest: str) -> Entry:
        for choice in self.columns:
            if rest in (choice.name, f"columns.{choice.name}"):
                return choice.column
            if rest == f"scale.{choice.name}":
                return choice.scale or choice.column
        return (self.grid or self.rows).entry_for(rest) or self.entry

    def read(self) -> Any:
        if self.grid and self.is_changed:
            return self.grid.read() or (None if "null" in self.place.types else ABSENT)
        if not self.reference:
            return super().read()
        if self.picker.run and not self.run_table.text:
            self.run_table.errors.append("Choose one of the run's tables.")
        for choice in self.columns:
            if choice.is_required and not choice.column.text:
                choice.column.errors.append(
                    f"Choose the column that holds “{self.declared[choice.name].label}”."
                )
        if self.sample is None or not self.is_changed:
            return self.reference
        parts = {
            **{key: self.reference.get(key) for key in ("dataset", "run", "table")},
            "columns": {each.name: each.column.text for each in self.columns if each.column.text},
            "where": self.rows.read(),
            "scale": {
                each.name: each.scale.parsed(read_number)
                for each in self.columns
                if each.scale and each.scale.text.strip()
            },
            "combine": self.combine.text,
        }
        return {key: part for key, part in parts.items() if part}
