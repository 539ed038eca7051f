"""Merge patches over scenarios. RFC 7396 ignores a null for a name that is not there, so a misspelt one
would give the unpatched numbers; here it is refused."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from pydantic import BaseModel

from clupea.catalog.store import example_of
from clupea.datasets.references import DatasetReference
from clupea_models.core.documents import Path, merge_patch
from clupea_models.core.errors import FieldProblem, ScenarioError, dotted
from clupea_models.core.model import Model
from clupea_models.core.schema import Schema, child, field_names, row_schema, schema_of
from clupea_models.core.validation import MAX_REPORTED_PROBLEMS, guess_among


def patched(shape: type[BaseModel], target: Any, patch: Any, path: Path = ()) -> Any:
    root = schema_of(shape)
    if problems := list(islice(_stray_nulls(root, root, target, patch, path), MAX_REPORTED_PROBLEMS)):
        raise ScenarioError(problems)
    return merge_patch(target, patch)


def patched_example(model: Model[Any], name: str, patch: Any) -> Any:
    return patched(model.scenario, dict(example_of(model, name).scenario), patch)


def _stray_nulls(root: Schema, node: Schema, target: Any, patch: Any, path: Path) -> Iterator[FieldProblem]:
    if not isinstance(patch, dict):
        return
    if row_schema(root, node):
        root = node = schema_of(DatasetReference)
    present = target if isinstance(target, dict) else {}
    known = dict.fromkeys([*field_names(root, node), *present])
    for key, value in patch.items():
        if value is None and key not in known:
            names = f" The names here are: {', '.join(known)}." if known else ""
            guess = guess_among(key[:80].lower(), list(known))
            message = f"There is nothing of this name to remove.{guess}{names}"
            yield {"field": dotted(*path, key), "message": message}
        elif inner := child(root, node, key):
            yield from _stray_nulls(root, inner, present.get(key), value, (*path, key))
