"""A stored scenario, set out for reading."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from clupea.catalog.store import SINGLE, Catalog
from clupea.db.records import Record
from clupea.pages.display import Excerpt, excerpt_of, is_rows
from clupea.references.binding import Binding
from clupea_models.core.documents import Path
from clupea_models.core.errors import dotted
from clupea_models.core.schema import Schema, child, row_schema, schema_at, schema_of
from clupea_models.studies.kinds import KINDS

MAX_SHOWN = 500


@dataclass
class Inputs:
    """Each entry is a dotted path, what stands there, and the schema of that field."""

    values: list[tuple[str, Any, Schema]] = field(default_factory=list)
    tables: list[tuple[str, Excerpt, Schema]] = field(default_factory=list)
    files: list[tuple[str, Binding, Schema]] = field(default_factory=list)
    empty: list[str] = field(default_factory=list)
    is_cut_short: bool = False


def inputs_of(document: dict[str, Any], schemas: dict[Path, Schema], bindings: list[Binding]) -> Inputs:
    """`schemas` describe the parts at their paths. A run may outlive its model, so none is needed."""
    inputs, bound = Inputs(), {binding.path: binding for binding in bindings}

    def walk(
        root: Schema, node: Schema, path: Path, value: Any
    ) -> Iterator[tuple[Path, Any, Schema, Schema]]:
        if path in schemas:
            root = node = schemas[path]
        row = row_schema(root, node)
        has_parts = isinstance(value, dict) or (is_rows(value) and not row)
        if not value or not has_parts or path in bound:
            yield path, value, node, row or {}
            return
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from walk(root, child(root, node, key) or {}, (*path, key), inner)

    for count, (path, value, node, row) in enumerate(walk({}, {}, (), document)):
        if count == MAX_SHOWN:
            inputs.is_cut_short = True
            break
        name = dotted(*path)
        if path in bound and not bound[path].is_table:
            inputs.values.append((name, bound[path].value(), node))
        if path in bound:
            inputs.files.append((name, bound[path], node))
        elif is_rows(value):
            inputs.tables.append((name, excerpt_of(value, row["properties"]), node))
        elif value in (None, [], {}):
            inputs.empty.append(name)
        else:
            inputs.values.append((name, value, node))
    return inputs


def schemas_of(catalog: Catalog, run: Record) -> dict[Path, Schema]:
    schemas: dict[Path, Schema] = {}
    if kind := KINDS.get(run["kind"]):
        schemas[()] = schema_of(kind.request)
    if model := catalog.models.get(run["model"]):
        schemas[() if run["kind"] == SINGLE else ("scenario",)] = schema_of(model.scenario)
    return schemas


def field_at(schemas: dict[Path, Schema], name: str) -> Schema:
    """The schema of the field with this dotted name; empty if none is known."""
    path = tuple(int(key) if key.isascii() and key.isdigit() else key for key in name.split("."))
    for start in sorted(schemas, key=len, reverse=True):
        if path[: len(start)] == start:
            return schema_at(schemas[start], path[len(start) :]) or {}
    return {}
