"""The file behind a table of a form: how it was read, and the options to read it another way."""

import base64
import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import orjson

from clupea import blocks
from clupea.datasets.reading import ReadOptions
from clupea.datasets.store import DatasetStore
from clupea.errors import NotFoundError
from clupea.pages.display import Excerpt, exact
from clupea.pages.forms.controls import Choices, Entry
from clupea_models.core.schema import alternatives, schema_of

SAMPLE_ROWS = 5
# A browser forgets a chosen file. One that could not be read travels in the form, up to this size.
MAX_HELD_BYTES = 2 * 2**20


@dataclass(frozen=True)
class Sample:
    """A stored dataset, or a table of a run, with its first rows."""

    id: str
    name: str | None
    # Of each column, by name.
    types: dict[str, str]
    reading: dict[str, Any]
    warnings: list[dict[str, str]]
    excerpt: Excerpt
    # For people, where they are not the names.
    headings: dict[str, str] = field(default_factory=dict)

    @property
    def choices(self) -> Choices:
        return [(name, self.headings.get(name, name)) for name in self.types]

    def namesake(self, name: str) -> str:
        return next((each for each in self.types if each.casefold() == name.strip().casefold()), "")


def sample_of(store: DatasetStore, dataset_id: str) -> Sample | None:
    """None if the dataset has been deleted."""
    try:
        record, source = store.get(dataset_id), store.source(dataset_id, 0, SAMPLE_ROWS)
    except NotFoundError:
        return None
    # A file's columns are shown under their own names.
    columns = [{**column, "title": column["name"]} for column in orjson.loads(record["columns"])]
    _, *cells = blocks.joined(blocks.read(source.blocks, 0, SAMPLE_ROWS), len(columns) + 1)
    return Sample(
        dataset_id,
        record["name"],
        {column["name"]: column["type"] for column in columns},
        orjson.loads(record["reading"]),
        orjson.loads(record["warnings"]),
        Excerpt(columns, list(zip(*cells, strict=True)), record["row_count"]),
    )


@dataclass
class Option:
    name: str
    help: str
    # Empty where any text will do.
    choices: list[str]
    # How the present file was read.
    in_use: str
    entry: Entry

    @property
    def is_urgent(self) -> bool:
        """Whether the reader asks for it, the user has set it, or a workbook has other sheets."""
        return bool(self.entry.errors or self.entry.text or (self.name == "sheet" and len(self.choices) > 1))


class FileChoice:
    def __init__(self, table: str, typed: Mapping[str, str], sample: Sample | None) -> None:
        self.chooser = Entry(f"{table}:file", "", "")
        self.pasted = Entry.among(typed, f"{table}:pasted")
        # The name and the bytes of a file that could not be read.
        self.pending = Entry.among(typed, f"{table}:pending")
        self.held = Entry.among(typed, f"{table}:held")
        # The options with which the present file was read, once one has been uploaded through this form.
        self.applied = Entry.among(typed, f"{table}:applied")
        reading = sample.reading if sample and not self.pending.text else {}
        schema = schema_of(ReadOptions)
        self.options = []
        for name, node in schema["properties"].items():
            kinds = list(alternatives(schema, node))
            choices = [word for kind in kinds for word in kind.get("enum", ())]
            choices += ["yes", "no"] * any(kind.get("type") == "boolean" for kind in kinds)
            if name == "sheet":
                choices = reading.get("sheets", [])
            entry = Entry.among(typed, f"{table}:option:{name}")
            self.options.append(Option(name, node["description"], choices, exact(reading.get(name)), entry))

    def entries(self) -> Iterator[Entry]:
        yield from (self.chooser, self.pending, self.applied)
        yield from (option.entry for option in self.options)

    def entry_for(self, name: str) -> Entry:
        return next((option.entry for option in self.options if option.name == name), self.chooser)

    @property
    def asked(self) -> dict[str, str]:
        return {option.name: option.entry.text for option in self.options if option.entry.text.strip()}

    @property
    def _applied(self) -> dict[str, Any]:
        with suppress(orjson.JSONDecodeError):
            if isinstance(options := orjson.loads(self.applied.text), dict):
                return options
        return {}

    @property
    def has_new_options(self) -> bool:
        return self.asked != self._applied

    def options_for_another_file(self) -> dict[str, str]:
        """Options that suited the last file could make the next one be misread."""
        return {name: text for name, text in self.asked.items() if self._applied.get(name) != text}

    def held_content(self) -> bytes:
        with suppress(ValueError):
            return base64.b64decode(self.held.text)
        return b""

    def texts_after_reading(self, options: dict[str, str]) -> dict[str, str]:
        cleared = {self.pending.name: "", self.held.name: ""}
        return {**self._option_texts(options), **cleared, self.applied.name: json.dumps(options)}

    def texts_after_failure(
        self, options: dict[str, str], content: bytes, name: str | None
    ) -> dict[str, str]:
        held = base64.b64encode(content).decode() if len(content) <= MAX_HELD_BYTES else ""
        texts = {self.pending.name: name or "The file", self.held.name: held, self.pasted.name: ""}
        return self._option_texts(options) | texts

    def _option_texts(self, options: dict[str, str]) -> dict[str, str]:
        return {option.entry.name: options.get(option.name, "") for option in self.options}
