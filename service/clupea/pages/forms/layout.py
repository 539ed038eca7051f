"""Chooses a control for each field of a schema, and groups them as the scenario does."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from clupea.pages.display import is_rows
from clupea.pages.forms.controls import (
    ABSENT,
    Choice,
    Control,
    Entry,
    Numbers,
    Place,
    Text,
    Words,
    choices_of,
    name_of,
)
from clupea.pages.forms.grids import Series
from clupea.pages.forms.links import Link, is_reference
from clupea.pages.forms.sources import Sources
from clupea.pages.forms.tables import Table
from clupea_models.common.units import kind_of
from clupea_models.core.documents import Path
from clupea_models.core.schema import Schema, child, row_schema

# Deeper parts are edited as JSON.
MAX_DEPTH = 6
MAX_MAP_ENTRIES = 60
MAX_GRID_COLUMNS = 5
_NUMERIC = {"number", "integer"}


@dataclass(frozen=True)
class Layout:
    typed: Mapping[str, str]
    sources: Sources
    # The fields that most users set, which are in view even while they are empty.
    usual: Collection[Path] = ()

    def control(self, place: Place) -> Control:
        """A value that does not fit its field stays JSON, so that it can be seen and put right."""
        value, name = place.value, name_of(place.path)
        is_empty = value is ABSENT or value is None
        if row := row_schema(place.root, place.node):
            if is_empty or value == [] or is_rows(value) or is_reference(value, is_table=True):
                return Table(place, self.typed, row, self.sources)
        elif place.types - {"null"} == {"object"}:
            if (is_empty or isinstance(value, dict)) and len(place.path) <= MAX_DEPTH:
                if shape := _shape_of(place.options):
                    return Part(place, self, shape)
                if is_empty or len(value) <= MAX_MAP_ENTRIES:
                    return Map(place, self)
        elif is_reference(value, is_table=False):
            return Link(place, self.typed, self.sources)
        elif is_empty or _fits_a_line(value):
            if f"{name}:source" in self.typed:
                return Link(place, self.typed, self.sources)
            is_list = isinstance(value, list) or not place.takes_one or f"{name}:cell:0" in self.typed
            return (Series if is_list and "x-by" in place.node else _line_for(place))(place, self.typed)
        return Control(place, self.typed)


def _line_for(place: Place) -> type[Control]:
    if choices_of(place):
        return Choice
    if (place.types | {option.get("type") for option in place.item_options}) & _NUMERIC:
        return Numbers
    if [option.get("type") for option in place.item_options] == ["string"]:
        return Words
    return Text if place.types - {"null"} == {"string"} else Control


def _shape_of(options: list[Schema]) -> Schema | None:
    shapes = [option for option in options if "properties" in option]
    return shapes[0] if len(shapes) == 1 else None


def _fits_a_line(value: Any) -> bool:
    items = value if isinstance(value, list) else [value]
    return all(
        isinstance(item, int | float) or (isinstance(item, str) and item.isprintable()) for item in items
    )


class Group(Control):
    def __init__(self, place: Place, layout: Layout) -> None:
        super().__init__(place, layout.typed)
        self.given: dict[str, Any] = place.value if isinstance(place.value, dict) else {}

    def show(self, value: Any) -> str:
        return ""

    def read(self) -> Any:
        values = {**self.given, **{each.key: each.read() for each in self.children}}
        return {key: value for key, value in values.items() if value is not ABSENT}


class Part(Group):
    """Named fields. The entry of a part that may be null says whether it is used."""

    widget = "part"

    def __init__(self, place: Place, layout: Layout, shape: Schema) -> None:
        super().__init__(place, layout)
        self.is_optional = "null" in place.types
        self._usual = layout.usual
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
        values = super().read()
        return values | self._named_units(values)

    def _named_units(self, values: dict[str, Any]) -> dict[str, Any]:
        """A choice NAME_unit that is left open follows the name of the file's column for NAME.

        So does an untouched choice beside it between kinds of unit, such as length or weight.
        """
        choices = [each for each in self.children if isinstance(each, Choice)]
        tables = [each for each in self.children if isinstance(each, Table)]
        found: dict[str, Any] = {}
        for choice in choices:
            if not choice.key.endswith("_unit") or values.get(choice.key) is not None:
                continue
            for table in tables:
                if unit := table.unit_named(choice.key.removesuffix("_unit"), list(choice.values)):
                    kinds = (each for each in choices if kind_of(unit) in each.values and not each.is_changed)
                    found |= {choice.key: unit, **{each.key: kind_of(unit) for each in kinds}}
        return found

    @property
    def is_set(self) -> bool:
        if self.is_optional or not super().is_set:
            return super().is_set
        return any(each.is_set for each in self.children)

    @property
    def essential(self) -> list[Control]:
        """What must be given or usually is, and whatever an example or an earlier run has set."""
        found = [
            each
            for each in self.children
            if each.place.is_required or each.is_set or each.place.path in self._usual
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
        shared = {key: place.node[key] for key in ("unit", "x-by") if key in place.node}
        for name, value in self.given.items():
            node = shared | (child(place.root, place.node, name) or {})
            self.children.append(layout.control(Place(place.root, node, (*place.path, name), value, False)))
            self.children[-1].label = name

    def entries(self) -> Iterator[Entry]:
        yield from (self.entry, self.new_name)

    def read(self) -> Any:
        if self.children:
            return super().read()
        return None if self.place.value == {} and "null" in self.place.types else self.place.value

    @property
    def is_grid(self) -> bool:
        """Whether its entries are a few plain numbers each, as in a diet."""
        rows = [each.children or [each] for each in self.children]
        return bool(rows) and all(
            len(cells) <= MAX_GRID_COLUMNS
            and all(type(cell) is Numbers and not cell.is_list for cell in cells)
            for cells in rows
        )

    def blank_entry(self, name: str) -> Any:
        node = child(self.place.root, self.place.node, name) or {}
        types = Place(self.place.root, node, (), None, False).types
        return {} if "object" in types else None
