"""The names that the parts of a scenario have in OpenAPI, and so in generated clients.

A part is named after its place, never after its Python class, which is free to change.
`released_names.json` holds the places that a release named otherwise. Never change an entry there.
"""

import re
from collections.abc import Iterator
from itertools import chain, count
from typing import Any

from clupea_models.core.documents import Path
from clupea_models.core.errors import dotted
from clupea_models.core.model import packaged_json
from clupea_models.core.schema import Schema

_RELEASED: dict[str, dict[str, str]] = packaged_json("clupea.catalog", "released_names.json")
# After a model's name, these stand for its whole scenario, run and summary.
_RESERVED = ("Scenario", "Study", "Run", "Summary")


def class_name(*words: str | int) -> str:
    return "".join(word.capitalize() for word in re.split(r"[^A-Za-z0-9]+", dotted(*words)))


def component_names(owner_id: str, root: Schema) -> dict[str, str]:
    """The public name of each of a schema's definitions."""
    released, places = _RELEASED.get(owner_id, {}), list(_places(root, root, (), ()))
    # Of a union, the first alternative is the one that was released.
    first = {dotted(*path): part for part, path in reversed(places)}
    names = {first[place]: name for place, name in released.items() if place in first}
    taken = {*released.values(), *(class_name(owner_id, word) for word in _RESERVED)}
    for part, path in places:
        if part not in names:
            endings = chain([""], map(str, count(2)))
            names[part] = next(
                name for each in endings if (name := class_name(owner_id, *path, each)) not in taken
            )
            taken.add(names[part])
    return names


def _places(root: Schema, node: Any, path: Path, within: tuple[str, ...]) -> Iterator[tuple[str, Path]]:
    if isinstance(node, list):
        for each in node:
            yield from _places(root, each, path, within)
    elif isinstance(node, dict):
        if (part := node.get("$ref", "").rpartition("/")[2]) and part not in within:
            yield part, path
            yield from _places(root, root["$defs"][part], path, (*within, part))
        for name, field in node.get("properties", {}).items():
            yield from _places(root, field, (*path, name), within)
        for key in ("items", "prefixItems", "additionalProperties", "anyOf", "oneOf"):
            yield from _places(root, node.get(key), path, within)
