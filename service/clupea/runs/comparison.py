"""Two runs side by side."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import Any

import orjson

from clupea.db.records import Record
from clupea.runs.stored_tables import outputs_of
from clupea_models.core.errors import dotted

# Two lists that differ in more places than this are shown whole.
MAX_ITEMISED = 20


def compare(run: Record, other: Record) -> dict[str, Any]:
    summaries = [orjson.loads(each["summary"] or "{}") for each in (run, other)]
    units = {
        output["name"]: output["unit"] for each in (run, other) for output in outputs_of(each)["summary"]
    }
    named = ("id", "kind", "model", "model_version", "status", "label")
    return {
        "run": {name: run[name] for name in named},
        "other": {name: other[name] for name in named},
        "inputs": list(_differences("", orjson.loads(run["scenario"]), orjson.loads(other["scenario"]))),
        "summary": [
            _side_by_side(name, unit, summaries[0].get(name), summaries[1].get(name))
            for name, unit in units.items()
        ],
    }


def _differences(path: str, own: Any, other: Any) -> Iterator[dict[str, Any]]:
    if own == other:
        return
    if isinstance(own, dict) and isinstance(other, dict):
        for key in {**own, **other}:
            yield from _differences(dotted(path, key), own.get(key), other.get(key))
        return
    if isinstance(own, list) and isinstance(other, list) and len(own) == len(other):
        pairs = enumerate(zip(own, other, strict=True))
        items = (each for index, pair in pairs for each in _differences(dotted(path, index), *pair))
        if len(found := list(islice(items, MAX_ITEMISED + 1))) <= MAX_ITEMISED:
            yield from found
            return
    yield {"path": path, "run": own, "other": other}


def _side_by_side(name: str, unit: str, own: float | None, other: float | None) -> dict[str, Any]:
    difference = None if own is None or other is None else other - own
    relative = difference / abs(own) if difference is not None and own else None
    return {
        "name": name,
        "unit": unit,
        "run": own,
        "other": other,
        "difference": difference,
        "relative_difference": relative if relative is None or math.isfinite(relative) else None,
    }
