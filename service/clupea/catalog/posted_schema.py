"""The JSON Schema of a scenario as the service takes it: any table may be a dataset reference."""

import copy
from typing import Any

from pydantic import BaseModel

from clupea.datasets.references import DatasetReference
from clupea_models.core.schema import Schema, row_schema, schema_of

_ANNOTATIONS = ("title", "description", "default", "unit")


def posted_schema(scenario: type[BaseModel]) -> Schema:
    root = schema_of(scenario)
    posted: Schema = _with_references(root, root)
    if "DatasetReference" in str(posted):
        reference = copy.deepcopy(schema_of(DatasetReference))
        posted["$defs"] |= {**reference.pop("$defs"), "DatasetReference": reference}
    return posted


def _with_references(root: Schema, node: Any) -> Any:
    if isinstance(node, list):
        return [_with_references(root, item) for item in node]
    if not isinstance(node, dict):
        return node
    if node.get("type") == "array" and row_schema(root, node):
        rows = {key: value for key, value in node.items() if key not in _ANNOTATIONS}
        notes = {key: value for key, value in node.items() if key in _ANNOTATIONS}
        return {"anyOf": [rows, {"$ref": "#/$defs/DatasetReference"}], **notes}
    return {key: _with_references(root, value) for key, value in node.items()}
