"""JSON from what analysts hold: numpy values, data frames, and the client's own runs and datasets."""

import dataclasses
import json
from collections.abc import Iterable, Mapping
from enum import Enum
from typing import Any

from clupea_client.records import Dataset, reference


def encoded(document: Any) -> bytes:
    return json.dumps(_plain(document)).encode()


def _plain(value: Any) -> Any:
    if isinstance(value, Enum):
        return _plain(value.value)
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Dataset):
        return reference(value)
    if isinstance(value, Mapping):
        return {_plain(key): _plain(inner) for key, inner in value.items()}
    return _plain(_unwrapped(value)) if not isinstance(value, list) else list(map(_plain, value))


def _unwrapped(value: Any) -> Any:
    """Known by their methods, so that neither numpy nor pandas need be installed."""
    if hasattr(value, "columns") and hasattr(value, "notna"):
        return value.astype(object).where(value.notna(), None).to_dict("records")
    for method in ("to_dicts", "tolist", "model_dump", "isoformat", "decode"):
        if hasattr(value, method):
            return getattr(value, method)()
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if isinstance(value, Iterable):
        return list(value)
    if type(value).__module__ in ("decimal", "fractions", "pathlib", "uuid"):
        return str(value)
    raise TypeError(f"A scenario cannot hold a {type(value).__name__}.")
