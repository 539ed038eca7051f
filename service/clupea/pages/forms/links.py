"""A field that takes its value from an earlier run or upload, chosen by name."""

from collections.abc import Iterator, Mapping
from typing import Any

from clupea.pages.display import exact, rounded, words
from clupea.pages.forms.controls import Choices, Control, Entry, Place
from clupea.pages.forms.filters import RowChoice
from clupea.pages.forms.numbers import read_number
from clupea.pages.forms.sources import Sources, heading
from clupea.references.schemas import read_reference
from clupea.references.selection import as_text
from clupea_models.common.units import conversion, kind_of, printed
from clupea_models.common.wording import listed
from clupea_models.core.errors import ScenarioError

_KINDS = ("run", "dataset")


def is_reference(value: Any, *, is_table: bool) -> bool:
    """A whole one, or a source from which nothing has been chosen yet."""
    if not (isinstance(value, dict) and any(isinstance(value.get(kind), str) for kind in _KINDS)):
        return False
    try:
        return len(value) == 1 or bool(read_reference(value, is_table=is_table))
    except ScenarioError:
        return False


class Picker:
    """The list of sources, and the box that searches it."""

    def __init__(
        self, name: str, reference: dict[str, Any], typed: Mapping[str, str], sources: Sources
    ) -> None:
        self._sources = sources
        self.run = sources.run(reference["run"]) if reference.get("run") else None
        self.file = sources.file(reference["dataset"]) if reference.get("dataset") else None
        chosen = next((f"{kind} {reference[kind]}" for kind in _KINDS if reference.get(kind)), "")
        self.source = Entry.among(typed, f"{name}:source", chosen)
        self.search = Entry.among(typed, f"{name}:search")

    @property
    def name(self) -> str:
        source = self.run or self.file
        return (source.name or "A file") if source else "(deleted)"

    def groups(self, with_runs: bool = True) -> list[tuple[str, Choices]]:
        text, chosen = self.search.text.strip(), self.source.original
        found = {
            "Runs": self._sources.recent_runs(text) if with_runs else [],
            "Uploads": self._sources.recent_files(text),
        }
        is_listed = any(value == chosen for choices in found.values() for value, _ in choices)
        first = ("", "Choose one") if not chosen else (chosen, self.name)
        return [("", [first] * (not is_listed)), *((name, each) for name, each in found.items() if each)]

    @property
    def new_source(self) -> dict[str, Any] | None:
        kind, _, source_id = self.source.text.partition(" ")
        return {kind: source_id} if self.source.is_changed and kind in _KINDS and source_id else None


class Link(Control):
    """A number or a list. Its entry is "summary NAME", or "column TABLE NAME" with no table for a file."""

    widget = "link"

    def __init__(self, place: Place, typed: Mapping[str, str], sources: Sources) -> None:
        super().__init__(place, typed)
        self._sources = sources
        self.reference = given = place.value if isinstance(place.value, dict) else {}
        self.picker = Picker(self.name, given, typed, sources)
        chosen = f"column {given.get('table') or ''} {given['column']}" if given.get("column") else ""
        chosen = f"summary {given['summary']}" if given.get("summary") else chosen
        self.entry = Entry.among(typed, f"{self.name}:output", chosen)
        self.errors = self.entry.errors
        self.sample = sources.sample(self._chosen) if "column" in self._chosen else None
        self.rows = RowChoice(self.name, given.get("where", {}), self.sample, typed)
        self.scale = Entry.among(typed, f"{self.name}:scale", exact(given.get("scale")))

    @property
    def _chosen(self) -> dict[str, Any]:
        kind, _, name = self.entry.text.partition(" ")
        table, _, column = name.partition(" ")
        parts = {"summary": name} if kind == "summary" else {"table": table, "column": column}
        source = {kind: self.reference.get(kind) for kind in _KINDS}
        return {key: part for key, part in (source | parts).items() if part}

    @property
    def _pooled(self) -> str:
        """Said of a summary value, which could be taken for that of a group."""
        return " for all groups pooled" * self._sources.is_grouped(self.reference["run"])

    def _suits(self, output: dict[str, Any]) -> bool:
        """Of another kind of unit, it would be refused."""
        return not output["unit"] or conversion(output["unit"], self.place.node.get("unit")) is not None

    @property
    def outputs(self) -> list[tuple[str, Choices]]:
        groups: dict[str, Choices] = {"": [("", "Choose one")]}
        if file := self.picker.file:
            groups["Columns"] = [(f"column  {name}", name) for name in file.types]
        if run := self.picker.run:
            groups["Summary"] = [
                (f"summary {name}", f"{heading(output)}: {rounded(value)}{self._pooled}")
                for name, output in run.outputs.items()
                if self.place.takes_one and self._suits(output)
                if type(value := run.summary.get(name)) in (int, float)
            ]
            for name, table in run.tables.items():
                groups[f"Table: {words(name)}"] = [
                    (f"column {name} {column['name']}", f"{heading(column)}, in {words(name)}")
                    for column in table["columns"]
                    if table["row_count"] and self._suits(column)
                    if column["unit"] or column["name"] == "value" or not self.place.node.get("unit")
                ]
        return [(name, choices) for name, choices in groups.items() if choices]

    @property
    def _output(self) -> dict[str, Any] | None:
        if (run := self.picker.run) is None:
            return None
        chosen = self._chosen
        columns = run.tables.get(chosen.get("table", ""), {}).get("columns", ())
        found = (column for column in columns if column["name"] == chosen.get("column"))
        return run.outputs.get(chosen.get("summary", "")) or next(found, None)

    @property
    def preview(self) -> str:
        """What the run holds, while the choice stands as the form was filled."""
        run, output, where = self.picker.run, self._output, self.reference.get("where", {})
        if not (run and output) or self.is_changed or any(isinstance(each, dict) for each in where.values()):
            return ""
        values = [run.summary.get(output["name"])]
        if self.sample:
            cells = self._sources.cells(run.record["id"], self._chosen["table"])
            if not cells.keys() >= {output["name"], *where}:
                return ""
            kept = {
                name: set(map(as_text, each if isinstance(each, list) else [each]))
                for name, each in where.items()
            }
            values = [
                value
                for row, value in enumerate(cells[output["name"]])
                if all(as_text(cells[name][row]) in texts for name, texts in kept.items())
            ]
        shown = listed(list(map(rounded, values))) if values else "no rows"
        is_other = kind_of(output["unit"]) and output["unit"] != self.place.node.get("unit")
        unit = f" {printed(output['unit'])}".rstrip() if is_other else ""
        among = "".join(f" for {words(name)} {exact(each)}" for name, each in where.items())
        among = among if self.sample else self._pooled
        return shown + unit + among + f", × {self.scale.text}" * bool(self.scale.text)

    @property
    def lacks_unit(self) -> bool:
        """Whether the value would pass unconverted into a field that has a unit."""
        output = self._output
        return bool(output and self.unit and not kind_of(output["unit"]) and not self.scale.text)

    def refilled(self) -> Any:
        source = self.picker.new_source
        run = self._sources.run(source.get("run")) if source else None
        name = self.place.path[-1]
        if source and run and self.place.takes_one and run.summary.get(str(name)) is not None:
            return {**source, "summary": name}
        return source

    def entries(self) -> Iterator[Entry]:
        yield from (self.picker.source, self.entry, self.scale, *self.rows.entries())

    def entry_for(self, rest: str) -> Entry:
        return self.rows.entry_for(rest) or (self.scale if rest == "scale" else self.entry)

    def read(self) -> Any:
        if not self.entry.text:
            self.errors.append("Choose the run or file, and then the value to take from it.")
        if not self.is_changed:
            return self.place.value
        parts = {
            "where": self.rows.read(),
            "scale": self.scale.parsed(read_number) if self.scale.text.strip() else None,
        }
        return self._chosen | {key: part for key, part in parts.items() if part not in (None, {})}
