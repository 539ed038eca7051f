"""Finding one's way in the JSON Schema of a scenario."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema

from clupea_models.core.documents import Path

Schema = dict[str, Any]
_BOUNDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}


class _WithStandardBounds(GenerateJsonSchema):
    """pydantic leaves its own keywords on a bound that is applied after a validator."""

    def generate_inner(self, schema: Any) -> Schema:
        generated = super().generate_inner(schema)
        for own, standard in _BOUNDS.items():
            if isinstance(generated.get(own), int | float):
                generated[standard] = generated.pop(own)
        return generated


def _generate(scenario: type[BaseModel]) -> Schema:
    return scenario.model_json_schema(schema_generator=_WithStandardBounds)


# The JSON Schema of a scenario type. It is shared: copy it before a change.
schema_of: Callable[[type[BaseModel]], Schema] = cache(_generate)


def alternatives(root: Schema, node: Schema) -> Iterator[Schema]:
    """The plain schemas that a node stands for, with references followed and unions opened."""
    if "$ref" in node:
        yield from alternatives(root, root["$defs"][node["$ref"].rsplit("/", 1)[1]])
    elif choices := node.get("anyOf") or node.get("oneOf"):
        for choice in choices:
            yield from alternatives(root, choice)
    else:
        yield node


def child(root: Schema, node: Schema, key: str | int) -> Schema | None:
    """The schema of a field, of an entry of a map, or (for a number) of an item of a list."""
    for option in alternatives(root, node):
        if isinstance(key, int):
            found = option.get("items")
        else:
            found = option.get("properties", {}).get(key, option.get("additionalProperties"))
        if isinstance(found, dict):
            return found
    return None


def schema_at(root: Schema, path: Path) -> Schema | None:
    node: Schema | None = root
    for key in path:
        if node is not None:
            node = child(root, node, key)
    return node


def field_names(root: Schema, node: Schema) -> list[str]:
    return [name for option in alternatives(root, node) for name in option.get("properties", {})]


def json_types(root: Schema, node: Schema) -> set[str]:
    return {option["type"] for option in alternatives(root, node) if "type" in option}


def row_schema(root: Schema, node: Schema) -> Schema | None:
    """The schema of one row, if the node is an input table."""
    items = child(root, node, 0)
    return next((row for row in alternatives(root, items or {}) if row.get("x-row")), None)
