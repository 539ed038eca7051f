"""Merge patches over scenarios. RFC 7396 ignores a null for a name that is not there, so a misspelt one
would give the unpatched numbers; here it is refused."""

from collections.abc import Iterator
from dataclasses import asdict
from itertools import islice
from typing import Any

from pydantic import BaseModel

from clupea.catalog.store import example_of
from clupea.references.schemas import SOURCES, shape_of, sources_named
from clupea.references.slots import TABLE_FORMS, Slot, root_slot
from clupea_models.common.wording import listed
from clupea_models.core.documents import Path, leaves, merge_patch
from clupea_models.core.errors import FieldProblem, ScenarioError, dotted
from clupea_models.core.model import Model
from clupea_models.core.result import Notice
from clupea_models.core.schema import schema_of
from clupea_models.core.validation import MAX_REPORTED_PROBLEMS, guess_among


def patched(shape: type[BaseModel], target: Any, patch: Any, path: Path = ()) -> Any:
    strays = _stray_nulls(root_slot(schema_of(shape)), target, patch, path)
    if problems := list(islice(strays, MAX_REPORTED_PROBLEMS)):
        raise ScenarioError(problems)
    return merge_patch(_less_replaced(target, patch), patch)


def patched_example(model: Model[Any], name: str, patch: Any) -> Any:
    return patched(model.scenario, dict(example_of(model, name).scenario), patch)


def _less_replaced(target: Any, patch: Any) -> Any:
    """The target without the references for which the patch names another kind of source."""
    if not (isinstance(target, dict) and isinstance(patch, dict)):
        return target
    # A study's request names a `run` too, beside its `model`.
    if (old := _source_kinds(target)) and "model" not in target:
        return target if _source_kinds(patch) in ([], old) else {}
    return {key: _less_replaced(value, patch.get(key)) for key, value in target.items()}


def _source_kinds(value: dict[str, Any]) -> list[str]:
    return [kind for kind in sources_named(value) if isinstance(value[kind], str)]


def _stray_nulls(slot: Slot, target: Any, patch: Any, path: Path) -> Iterator[FieldProblem]:
    if not isinstance(patch, dict):
        return
    present = target if isinstance(target, dict) else {}
    names = slot.names
    if slot.form and not names:
        shape = shape_of(patch if sources_named(patch) else present, is_table=slot.form in TABLE_FORMS)
        slot = root_slot(schema_of(shape))
        names = [*slot.names, *SOURCES]
    known = dict.fromkeys([*names, *present])
    for key, value in patch.items():
        if value is None and key not in known:
            choices = f" The names here are: {', '.join(known)}." if known else ""
            guess = guess_among(key[:80].lower(), list(known))
            message = f"There is nothing of this name to remove.{guess}{choices}"
            yield {"field": dotted(*path, key), "message": message}
        elif inner := slot.inner(key):
            yield from _stray_nulls(inner, present.get(key), value, (*path, key))


def patch_warnings(target: Any, patch: Any, path: Path = ()) -> list[dict[str, str]]:
    """For a patch that was meant to change something, and did not. An empty patch means no change."""
    if not (patch and isinstance(patch, dict)):
        return []
    found = [(dotted(*path, *place), value, _at(target, place)) for place, value in leaves(patch)]
    if empty := [name[:80] for name, value, old in found if value == {} and old and isinstance(old, dict)]:
        message = (
            f"The patch gives {{}} for {listed(empty)}, which leaves it as it was. To remove it, send null; "
            'R\'s jsonlite writes NULL as {} unless it is given null = "null".'
        )
    elif all(value == old for _, value, old in found):
        names = listed(name[:80] for name, _, _ in found)
        message = f"The patch changes nothing: {names} stood so already. Check its values."
    else:
        return []
    return [asdict(Notice("patch_without_effect", message))]


def _at(document: Any, path: Path) -> Any:
    for key in path:
        document = document.get(key) if isinstance(document, dict) else None
    return document
