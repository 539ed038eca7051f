"""Dotted paths, checked against a scenario and its schema."""

from collections.abc import Sequence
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
    title: str

    def __str__(self) -> str:
        return dotted(*self.path)


def locate(root: Schema, base: dict[str, Any], text: str) -> Place:
    node, unit, title = root, "", ""
    value: Any = base
    path: Path = ()
    for part in text.split("."):
        key = _key(root, node, value, part, dotted(*path) or "the scenario")
        value = None if value is None else value[key]
        path = (*path, key)
        node = child(root, node, key) or {}
        # The items of a list or a map take its unit.
        unit = node.get("unit", unit)
        title = node.get("title", title)
    return Place(path, value, json_types(root, node), unit, title)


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


class UsedPaths:
    """Refuses a path that equals, holds or lies inside an earlier one."""

    def __init__(self) -> None:
        self._whole: dict[Path, Place] = {}
        self._partly: dict[Path, Place] = {}

    def add(self, place: Place) -> None:
        starts = [place.path[:length] for length in range(1, len(place.path) + 1)]
        for earlier in (self._partly.get(place.path), *map(self._whole.get, starts)):
            if earlier is not None:
                raise ScenarioError.at("", f"{place} is already set through the path {earlier}. Keep one.")
        self._whole[place.path] = place
        self._partly.update(dict.fromkeys(starts, place))


def not_continuous(place: Place) -> str:
    if place.types & {"integer", "string", "boolean"}:
        takes = "whole numbers" if "integer" in place.types else "words or switches"
        return f"{place} takes only {takes}, so it cannot vary smoothly. Use a sweep."
    return f"{place} is not one value. Name one inside it, as in {place}.{_first_key(place.value)}."


def _first_key(value: Any) -> str:
    return str(next(iter(value), "name")) if isinstance(value, dict) else "0"


def why_unscalable(places: Sequence[Place]) -> str | None:
    for place in places:
        if place.value is None and place.types & {"number", "array"}:
            return f"{place} has no value to multiply. Give it in the scenario."
        if not all(isinstance(number, float) for number in _numbers(place.value)):
            return not_continuous(place)
    if not any(number for place in places for number in _numbers(place.value)):
        return f"{places[0]} is 0, which no factor moves. Give it values, in a sweep for instance."
    return None


def _numbers(value: Any) -> list[Any]:
    return list(value.values()) if isinstance(value, dict) else value if isinstance(value, list) else [value]


def scaled(value: Any, factor: float) -> Any:
    if isinstance(value, dict):
        return {key: number * factor for key, number in value.items()}
    return [number * factor for number in value] if isinstance(value, list) else value * factor
