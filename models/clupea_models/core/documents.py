"""Plain JSON documents, as scenarios are before validation."""

from collections.abc import Iterator, Mapping
from typing import Any

from pydantic_core import to_jsonable_python

Path = tuple[str | int, ...]


def merge_patch(target: Any, patch: Any) -> Any:
    """RFC 7396: objects merge, null removes, anything else replaces. Neither argument is changed."""
    if not isinstance(patch, dict):
        return patch
    merged = dict(target) if isinstance(target, dict) else {}
    for key, value in patch.items():
        if value is None:
            merged.pop(key, None)
        else:
            merged[key] = merge_patch(merged.get(key), value)
    return merged


def value_at(document: Any, path: Path) -> Any:
    for key in path:
        document = document[key]
    return document


def with_value(document: Any, path: Path, value: Any) -> Any:
    """A copy with one value replaced. It shares every branch that is not on the path."""
    if not path:
        return value
    copy = document.copy()
    copy[path[0]] = with_value(document[path[0]], path[1:], value) if path[1:] else value
    return copy


def leaves(document: Any, path: Path = ()) -> Iterator[tuple[Path, Any]]:
    """Every value that is not an object with keys; a list is one value."""
    if isinstance(document, dict) and document:
        for key, value in document.items():
            yield from leaves(value, (*path, key))
    else:
        yield path, document


def plain(value: Any) -> Any:
    """Python's own lists, dicts and numbers in place of tuples, numpy values and data frames."""
    return to_jsonable_python(value, fallback=_unwrap)


def _unwrap(value: Any) -> Any:
    if hasattr(value, "columns") and hasattr(value, "to_dict"):
        return value.astype(object).where(value.notna(), None).to_dict("records")
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"A scenario cannot hold a {type(value).__name__}.")
