"""What each place in a scenario takes, read once from its JSON Schema."""

from collections.abc import Iterable
from functools import cached_property
from typing import Literal

from clupea_models.core.columns import takes_cells
from clupea_models.core.schema import Schema, alternatives, child, field_names, json_types, row_schema

# How a reference's values stand in the scenario. `either` is a number or a list, by the count of rows.
Form = Literal["rows", "cells", "number", "list", "either", "draws"]
TABLE_FORMS = ("rows", "cells")
_NUMBERS = {"number", "integer"}
_ROOTS: dict[int, "Slot"] = {}


class Slot:
    def __init__(self, root: Schema, node: Schema, unit: str | None = None) -> None:
        self.root, self.node = root, node
        # The items of a list or a map take its unit.
        self.unit: str | None = node.get("unit", unit)
        self.types = json_types(root, node)
        self.row = row_schema(root, node)
        self.names = field_names(root, node)
        self._inner: dict[str | int, Slot | None] = {}

    def inner(self, key: str | int) -> "Slot | None":
        """A field, an entry of a map or an item of a list."""
        key = 0 if isinstance(key, int) else key if key in self.names else ""
        if key not in self._inner:
            node = child(self.root, self.node, key)
            self._inner[key] = None if node is None else Slot(self.root, node, self.unit)
        return self._inner[key]

    def at(self, path: Iterable[str | int]) -> "Slot | None":
        slot: Slot | None = self
        for key in path:
            slot = slot and slot.inner(key)
        return slot

    @cached_property
    def form(self) -> Form | None:
        """None where no reference may stand."""
        if self.row:
            return "cells" if takes_cells(self.root, self.node) else "rows"
        item = self.inner(0)
        # A word that may also be a list of words names parts of the request itself.
        takes_words = item is not None and "string" in item.types and "string" not in self.types
        if takes_words or (item is not None and item.takes_numbers):
            return "either" if self.takes_numbers else "list"
        return "number" if self.takes_numbers else None

    @cached_property
    def columns(self) -> dict[str, "Slot"]:
        return {name: slot for name in (self.row or {}).get("properties", ()) if (slot := self.at((0, name)))}

    @property
    def takes_numbers(self) -> bool:
        return bool(self.types & _NUMBERS)

    @property
    def takes_labels(self) -> bool:
        """Such as 10+ or 1958/59, for a number."""
        return any("pattern" in option for option in alternatives(self.root, self.node))

    @property
    def least(self) -> float | None:
        bounds = (option.get(key) for option in alternatives(self.root, self.node) for key in _LOWER_BOUNDS)
        return next((bound for bound in bounds if bound is not None), None)

    def is_marked(self, mark: str) -> bool:
        """By an option of `field`."""
        return bool(self.node.get(f"x-{mark}"))


_LOWER_BOUNDS = ("minimum", "exclusiveMinimum")


def root_slot(root: Schema) -> Slot:
    # The slot holds the schema, so its id is never another's.
    if id(root) not in _ROOTS:
        _ROOTS[id(root)] = Slot(root, root)
    return _ROOTS[id(root)]
