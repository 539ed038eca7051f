"""Chooses a control for each field of a schema, and groups them as the scenario does."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from clupea.pages.display import is_rows
from clupea.pages.forms.controls import ABSENT, Choice, Control, Entry, Numbers, Place, Text, choices_of
from clupea.pages.forms.files import Sample
from clupea.pages.forms.tables import Table
from clupea.references.schemas import DatasetReference
from clupea_models.core.errors import ScenarioError
from clupea_models.core.schema import Schema, child, row_schema
from clupea_models.core.validation import validate

# Models declare their main inputs first.
LEADING_FIELDS = 2
# Deeper parts, and maps inside them, are edited as JSON.
MAX_PART_DEPTH = 4
MAX_MAP_DEPTH = 2
MAX_MAP_ENTRIES = 40
_NUMERIC = {"number", "integer"}


@dataclass(frozen=True)
class Layout:
    typed: Mapping[str, str]
    sample_of: Callable[[str], Sample | None]

    def control(self, place: Place) -> Control:
        """A value that does not fit its field stays JSON, so that it can be seen and put right."""
        value, depth = place.value, len(place.path)
        is_empty = value is ABSENT or value is None
        if row := row_schema(place.root, place.node):
            if is_empty or value == [] or is_rows(value) or _is_reference(value):
                return Table(place, self.typed, row, self.sample_of)
        elif place.types - {"null"} == {"object"} and (is_empty or isinstance(value, dict)):
            if (shape := _shape_of(place.options)) and depth <= MAX_PART_DEPTH:
                return Part(place, self, shape)
            if depth <= MAX_MAP_DEPTH and (is_empty or len(value) <= MAX_MAP_ENTRIES):
                return Map(place, self)
        elif is_empty or _fits_a_line(value):
            return _line_for(place)(place, self.typed)
        return Control(place, self.typed)


def _line_for(place: Place) -> type[Control]:
    if choices_of(place):
        return Choice
    if (place.types | {option.get("type") for option in place.item_options}) & _NUMERIC:
        return Numbers
    return Text if place.types - {"null"} == {"string"} else Control


def _shape_of(options: list[Schema]) -> Schema | None:
    shapes = [option for option in options if "properties" in option]
    return shapes[0] if len(shapes) == 1 else None


def _fits_a_line(value: Any) -> bool:
    items = value if isinstance(value, list) else [value]
    return all(
        isinstance(item, int | float) or (isinstance(item, str) and item.isprintable()) for item in items
    )


def _is_reference(value: Any) -> bool:
    try:
        validate(DatasetReference, value)
    except ScenarioError:
        return False
    return True


class Group(Control):
    def __init__(self, place: Place, layout: Layout) -> None:
        super().__init__(place, layout.typed)
        self.given: dict[str, Any] = place.value if isinstance(place.value, dict) else {}

    def show(self, value: Any) -> str:
        return ""

    def read(self) -> Any:
        values = {**self.given, **{str(each.place.path[-1]): each.read() for each in self.children}}
        return {key: value for key, value in values.items() if value is not ABSENT}


class Part(Group):
    """Named fields. The entry of a part that may be null says whether it is used."""

    widget = "part"

    def __init__(self, place: Place, layout: Layout, shape: Schema) -> None:
        super().__init__(place, layout)
        self.is_optional = "null" in place.types
        for name, node in shape["properties"].items():
            value = self.given.get(name, node.get("default", ABSENT))
            is_required = name in shape.get("required", ())
            self.children.append(
                layout.control(Place(place.root, node, (*place.path, name), value, is_required))
            )
        # Typing in a part that was off switches it on, unless the user has said "no".
        if self.is_optional and not (self.entry.original or self.entry.text) and self.is_changed:
            self.entry.text = "yes"

    @property
    def is_off(self) -> bool:
        return self.is_optional and self.entry.text != "yes"

    def show(self, value: Any) -> str:
        return "yes" if value is not None and "null" in self.place.types else ""

    def read(self) -> Any:
        if self.is_off:
            return ABSENT if self.place.value is ABSENT else None
        if self.place.value is ABSENT and not (self.place.is_required or self.is_changed):
            return ABSENT
        return super().read()

    @property
    def is_set(self) -> bool:
        if self.is_optional or not super().is_set:
            return super().is_set
        return any(each.is_set for each in self.children)

    @property
    def essential(self) -> list[Control]:
        """What must be given, and whatever an example or an earlier run has set."""
        leading = 0 if self.place.path else LEADING_FIELDS
        found = [
            each
            for index, each in enumerate(self.children)
            if index < leading or each.place.is_required or each.is_set
        ]
        return found if found and len(self.children) - len(found) > 2 else self.children

    @property
    def further(self) -> list[Control]:
        essential = self.essential
        return [each for each in self.children if each not in essential]


class Map(Group):
    """Things with names of the user's choice, such as species."""

    widget = "map"

    def __init__(self, place: Place, layout: Layout) -> None:
        super().__init__(place, layout)
        self.new_name = Entry.among(layout.typed, f"{self.name}:new")
        for name, value in self.given.items():
            node = child(place.root, place.node, name) or {}
            self.children.append(layout.control(Place(place.root, node, (*place.path, name), value, False)))
            self.children[-1].label = name

    def entries(self) -> Iterator[Entry]:
        yield from (self.entry, self.new_name)

    def read(self) -> Any:
        return super().read() if self.children else self.place.value

    def blank_entry(self, name: str) -> Any:
        node = child(self.place.root, self.place.node, name) or {}
        types = Place(self.place.root, node, (), None, False).types
        return {} if "object" in types else [] if "array" in types else None
