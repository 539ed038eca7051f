"""A model's inputs as the rows of a table for its help page."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from clupea_models.core.documents import Path
from clupea_models.core.errors import dotted
from clupea_models.core.schema import Schema, alternatives


@dataclass(frozen=True)
class InputRow:
    path: str
    title: str
    unit: str
    description: str
    is_required: bool
    default: Any
    choices: list[Any]


def input_rows(root: Schema, node: Schema, path: Path = ()) -> Iterator[InputRow]:
    """Every field under a node, each followed by its own."""
    for option in alternatives(root, node):
        for name, field in option.get("properties", {}).items():
            default = field.get("default")
            yield InputRow(
                dotted(*path, name),
                field.get("title", name),
                field.get("unit", ""),
                field.get("description", ""),
                name in option.get("required", ()),
                None if isinstance(default, dict) or default == [] else default,
                [word for each in alternatives(root, field) for word in each.get("enum", ())],
            )
            yield from input_rows(root, field, (*path, name))
        for keyword, stand_in in (("items", "<row>"), ("additionalProperties", "<name>")):
            if isinstance(option.get(keyword), dict):
                yield from input_rows(root, option[keyword], (*path, stand_in))
