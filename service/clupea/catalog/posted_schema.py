"""The JSON Schema of a scenario as the service takes it: with references.

A reference is also taken as an item of a list and as a cell of a row. The schema leaves that out, so that
generated clients keep plain lists and rows.
"""

import copy
from typing import Any

from pydantic import BaseModel

from clupea.references.schemas import DatasetReference, RunReference, ValueReference
from clupea.references.slots import TABLE_FORMS, Slot
from clupea_models.core.columns import TAKES_CELLS
from clupea_models.core.schema import Schema, row_schema, schema_of

_ANNOTATIONS = ("title", "description", "default", "unit")


def posted_schema(scenario: type[BaseModel], *, plain_numbers: bool = False) -> Schema:
    """With `plain_numbers` only tables show their references, for programs that make forms of a schema."""
    root = schema_of(scenario)
    posted: Schema = _with_tables(root, root)
    for part in () if plain_numbers else (posted, *posted.get("$defs", {}).values()):
        if "properties" in part and not part.get("x-row"):
            part["properties"] = {name: _with_values(root, node) for name, node in part["properties"].items()}
    for shape in (DatasetReference, RunReference, ValueReference):
        if str(_link(shape)) in str(posted):
            reference = copy.deepcopy(schema_of(shape))
            posted["$defs"] = {**posted.get("$defs", {}), **reference.pop("$defs"), shape.__name__: reference}
    return posted


def _link(shape: type[BaseModel]) -> Schema:
    return {"$ref": f"#/$defs/{shape.__name__}"}


def _or(node: Schema, *shapes: type[BaseModel]) -> Schema:
    own = {key: value for key, value in node.items() if key not in (*_ANNOTATIONS, TAKES_CELLS)}
    options = next(iter(own.values())) if own.keys() in ({"anyOf"}, {"oneOf"}) else [own]
    notes = {key: value for key, value in node.items() if key in _ANNOTATIONS}
    return {"anyOf": [*options, *map(_link, shapes)], **notes}


def _with_tables(root: Schema, node: Any) -> Any:
    if isinstance(node, list):
        return [_with_tables(root, item) for item in node]
    if not isinstance(node, dict):
        return node
    if node.get("type") == "array" and row_schema(root, node):
        return _or(node, DatasetReference, RunReference)
    return {key: _with_tables(root, value) for key, value in node.items()}


def _with_values(root: Schema, node: Schema) -> Schema:
    if str(_link(DatasetReference)) in str(node):
        return node
    if Slot(root, node).form not in (None, *TABLE_FORMS):
        return _or(node, ValueReference)
    if isinstance(node.get("additionalProperties"), dict):
        return node | {"additionalProperties": _with_values(root, node["additionalProperties"])}
    return node | {"anyOf": [_with_values(root, each) for each in node["anyOf"]]} if "anyOf" in node else node
