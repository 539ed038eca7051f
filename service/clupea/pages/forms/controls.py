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
from clupea_models.common.units import UNITS, kind_of, printed
from clupea_models.core.documents import Path
from clupea_models.core.schema import Schema, alternatives, child, json_types
from clupea_models.core.titles import title_of

# A field that the document leaves out, as opposed to one that is null.
ABSENT: Any = object()
# The value and the text of each option of a list.
Choices = list[tuple[str, str]]
# Bounds outside these only keep a model's arithmetic safe, and tell its user nothing.
_TELLING_BOUNDS = (0.01, 4)


def name_of(path: Path) -> str:
    """A name for HTML. Users' keys are escaped, since browsers alter quotes and line ends in names."""
    escaped = (quote(str(key), safe="").replace("~", "%7E").replace(".", "%2E") for key in path)
    return ".".join(["in", *escaped]).replace("%", "~")


def label_of(name: str, node: Schema) -> str:
    return node.get("title") or title_of(name)


def unit_of(name: str, node: Schema) -> str:
    """As it is printed; nothing where it is unstated, or the label says it."""
    unit = node.get("unit", "")
    label = label_of(name, node).casefold().replace("years", "year")
    is_said = f" {printed(unit)} " in f" {label} "
    return "" if is_said or (unit in UNITS and not kind_of(unit)) else printed(unit)


def help_of(name: str, node: Schema) -> str:
    """The description, less a first sentence that only repeats the label."""
    return str(node.get("description", "")).removeprefix(f"{label_of(name, node)}.").strip()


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
    def takes_one(self) -> bool:
        return bool(self.types & {"number", "integer"})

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
        self.key = str(place.path[-1]) if place.path else ""
        self.unit = unit_of(self.key, place.node)
        self.label = label_of(self.key, place.node)
        self.help = help_of(self.key, place.node)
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

    def refilled(self) -> Any:
        """The reference to fill it with anew, once another source has been chosen."""
        return None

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


class Words(Text):
    def parse(self, text: str) -> Any:
        return [word.strip() for word in text.replace("\t", ";").split(";") if word.strip()]

    @property
    def hint(self) -> str:
        return "Put semicolons between them."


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
        return read_numbers(text, takes_one=place.takes_one, takes_labels=takes_labels)

    @property
    def is_list(self) -> bool:
        return "array" in self.place.types

    @property
    def by(self) -> str:
        """What the items of a list stand for, where that is declared."""
        return str(self.place.node.get("x-by", ""))

    @property
    def limits(self) -> str:
        options = [self.place.node, *self.place.options, *self.place.item_options]
        low, high = (
            next((option[key] for option in options for key in keys if key in option), None)
            for keys in (("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum"))
        )
        least, most = _TELLING_BOUNDS
        if high is None or high > most or (low or 0) < -most:
            return ""
        return f"Up to {high:g}." if low is None or 0 < low < least else f"Between {low:g} and {high:g}."

    @property
    def hint(self) -> str:
        return ("Put semicolons between numbers. " * (self.is_list and not self.by) + self.limits).strip()


class Choice(Text):
    widget = "choice"

    @property
    def values(self) -> dict[str, Any]:
        return {exact(value): value for value in choices_of(self.place)}

    @property
    def choices(self) -> Choices:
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
