"""The controls of a form. Each holds the value that it was filled with and the text that came back.

Text that comes back unchanged is never parsed, so whatever the user did not touch stays exactly as it was.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar
from urllib.parse import quote

from clupea.errors import BadRequestError
from clupea.pages.display import exact, json_text, words
from clupea.pages.forms.numbers import read_number, read_numbers
from clupea.web.json_text import parse_json
from clupea_models.core.documents import Path
from clupea_models.core.schema import Schema, alternatives, child, json_types

# A field that the document leaves out, as opposed to one that is null.
ABSENT: Any = object()
_BOUNDS = {"minimum": "from", "exclusiveMinimum": "above", "maximum": "up to", "exclusiveMaximum": "below"}


def name_of(path: Path) -> str:
    """A name for HTML. Users' keys are escaped, since browsers alter quotes and line ends in names."""
    escaped = (quote(str(key), safe="").replace("~", "%7E").replace(".", "%2E") for key in path)
    return ".".join(["in", *escaped]).replace("%", "~")


@dataclass
class Entry:
    """One box or list on the page."""

    name: str
    original: str
    text: str
    errors: list[str] = field(default_factory=list)

    @classmethod
    def among(cls, typed: Mapping[str, str], name: str, original: str = "") -> "Entry":
        return cls(name, original, typed.get(name, original))

    @property
    def is_changed(self) -> bool:
        return self.text != self.original

    def parsed(self, parse: Callable[[str], Any]) -> Any:
        """None, with the error noted, if the text cannot be read."""
        try:
            return parse(self.text)
        except (ValueError, BadRequestError) as error:
            self.errors.append(str(error))
            return None


@dataclass(frozen=True)
class Place:
    """A field of the scenario, with the value that the form was filled with."""

    root: Schema
    node: Schema
    path: Path
    value: Any
    is_required: bool

    @property
    def types(self) -> set[str]:
        return json_types(self.root, self.node)

    @property
    def options(self) -> list[Schema]:
        return list(alternatives(self.root, self.node))

    @property
    def item_options(self) -> list[Schema]:
        return list(alternatives(self.root, child(self.root, self.node, 0) or {}))


class Control:
    """The base of all controls, and itself a box of JSON, which serves any field."""

    widget: ClassVar[str] = "json"

    def __init__(self, place: Place, typed: Mapping[str, str]) -> None:
        self.place = place
        self.name = name_of(place.path)
        self.help: str = place.node.get("description", "")
        self.unit: str = place.node.get("unit", "")
        self.label = words(place.path[-1]).removesuffix(f" {self.unit}") if place.path else ""
        self.children: list[Control] = []
        self.entry = Entry.among(typed, self.name, "" if place.value is ABSENT else self.show(place.value))
        self.errors = self.entry.errors

    def show(self, value: Any) -> str:
        return "" if value is None else json_text(value)

    def parse(self, text: str) -> Any:
        return parse_json(text)

    def read(self) -> Any:
        if not self.entry.is_changed:
            return self.place.value
        if not self.entry.text.strip():
            return None if "null" in self.place.types else ABSENT
        return self.entry.parsed(self.parse)

    def entries(self) -> Iterator[Entry]:
        yield self.entry

    def walk(self) -> Iterator["Control"]:
        yield self
        for each in self.children:
            yield from each.walk()

    def entry_for(self, rest: str) -> Entry:
        """The entry beside which to show a problem at the dotted path `rest` within this field."""
        return self.entry

    @property
    def hint(self) -> str:
        return "As JSON."

    @property
    def is_set(self) -> bool:
        """Whether the form was filled with something other than the default."""
        value = self.place.value
        return value is not ABSENT and value != self.place.node.get("default", ABSENT)

    @property
    def is_changed(self) -> bool:
        return any(entry.is_changed for control in self.walk() for entry in control.entries())

    @property
    def needs_showing(self) -> bool:
        """A fold never hides an error or a change."""
        return self.is_changed or any(entry.errors for control in self.walk() for entry in control.entries())


class Text(Control):
    widget = "line"

    def show(self, value: Any) -> str:
        return exact(value)

    def parse(self, text: str) -> Any:
        return text.strip()

    @property
    def hint(self) -> str:
        return ""


class Numbers(Text):
    """A number, a list of them, or either."""

    def show(self, value: Any) -> str:
        if isinstance(value, list):
            return "; ".join(map(exact, value)) + ";" * (len(value) == 1)
        return exact(value)

    def parse(self, text: str) -> Any:
        place = self.place
        takes_labels = any("pattern" in option for option in (*place.options, *place.item_options))
        if "array" not in place.types:
            return read_number(text, takes_labels=takes_labels)
        return read_numbers(text, takes_one=self._takes_one, takes_labels=takes_labels)

    @property
    def _takes_one(self) -> bool:
        return bool(self.place.types & {"number", "integer"})

    @property
    def is_list(self) -> bool:
        return "array" in self.place.types

    @property
    def hint(self) -> str:
        options = [self.place.node, *self.place.options, *self.place.item_options]
        bounds = {key: option[key] for option in options for key in _BOUNDS if key in option}
        limits = " ".join(f"{word} {bounds[key]:.7g}" for key, word in _BOUNDS.items() if key in bounds)
        sentences = ["Put semicolons between numbers." * self.is_list, limits and f"{limits}."]
        return " ".join(each.capitalize() for each in sentences if each)


class Choice(Text):
    widget = "choice"

    @property
    def values(self) -> dict[str, Any]:
        return {exact(value): value for value in choices_of(self.place)}

    @property
    def choices(self) -> list[tuple[str, str]]:
        may_be_blank = "null" in self.place.types or not self.entry.original
        return [("", "(not set)")] * may_be_blank + [(text, words(text)) for text in self.values]

    def parse(self, text: str) -> Any:
        return self.values.get(text, text)


def choices_of(place: Place) -> list[Any]:
    """The values of a field that has only a few; none for any other."""
    values: list[Any] = []
    for option in place.options:
        if "enum" in option or "const" in option:
            values += option.get("enum") or [option["const"]]
        elif option.get("type") == "boolean":
            values += [True, False]
        elif option.get("type") != "null":
            return []
    return values
