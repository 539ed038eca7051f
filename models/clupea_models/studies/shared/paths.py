"""Dotted paths, checked against a scenario and its schema."""

from dataclasses import dataclass
from typing import Any

from clupea_models.core.documents import Path
from clupea_models.core.errors import ScenarioError, dotted
from clupea_models.core.schema import Schema, alternatives, child, field_names, json_types, schema_at
from clupea_models.studies.request import unknown


@dataclass(frozen=True)
class Place:
    """A field that a study sets."""

    path: Path
    # In the base scenario.
    value: Any
    # The JSON types that the field takes.
    types: set[str]
    unit: str

    def __str__(self) -> str:
        return dotted(*self.path)


def locate(root: Schema, base: dict[str, Any], text: str) -> Place:
    node, unit = root, ""
    value: Any = base
    path: Path = ()
    for part in text.split("."):
        key = _key(root, node, value, part, dotted(*path) or "the scenario")
        value = None if value is None else value[key]
        path = (*path, key)
        node = child(root, node, key) or {}
        # The items of a list or a map take its unit.
        unit = node.get("unit", unit)
    return Place(path, value, json_types(root, node), unit)


def _key(root: Schema, node: Schema, value: Any, part: str, parent: str) -> str | int:
    if isinstance(value, list):
        if part.isascii() and part.isdigit() and int(part) < len(value):
            return int(part)
        raise ScenarioError.at(
            "", f"{parent} is a list of {len(value)}, counted from 0, so it has no item {part!r}."
        )
    known = list(value) if isinstance(value, dict) else field_names(root, node) if value is None else []
    if part in known:
        return part
    if known:
        raise unknown("", f"field in {parent} named", part, known)
    if isinstance(value, int | float) and "array" in json_types(root, node):
        raise ScenarioError.at(
            "", f"{parent} is one number in this scenario. To vary one item, give it there as a list."
        )
    if json_types(root, node) & {"array", "object"}:
        raise ScenarioError.at(
            "", f"{parent} has no item {part!r} in this scenario. Give {parent} there with that item."
        )
    raise ScenarioError.at("", f"{parent} is a single value, with no {part!r} inside it.")


def with_parents(base: dict[str, Any], path: Path) -> dict[str, Any]:
    """A copy in which each absent part on the way to `path` is an empty object."""
    if len(path) == 1:
        return base
    copy: Any = base.copy()
    inner = copy.get(path[0]) if isinstance(copy, dict) else copy[path[0]]
    copy[path[0]] = with_parents({} if inner is None else inner, path[1:])
    return copy  # type: ignore[no-any-return]


def missing_beside(root: Schema, filled: dict[str, Any], path: Path) -> list[str]:
    """The required fields that are lacking from the objects on the way to `path`."""
    missing: list[str] = []
    value: Any = filled
    for depth, key in enumerate(path[:-1], 1):
        value = value[key]
        for option in alternatives(root, schema_at(root, path[:depth]) or {}):
            missing += [
                dotted(*path[:depth], name) for name in option.get("required", ()) if name not in value
            ]
    return missing
