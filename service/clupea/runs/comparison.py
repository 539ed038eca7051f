"""Runs side by side."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import orjson

from clupea.db.records import Record
from clupea.runs.stored_tables import outputs_of
from clupea_models.common.units import conversion
from clupea_models.core.errors import dotted

# Lists that differ in more places than this are shown whole.
MAX_ITEMISED = 20


def compare(run: Record, other: Record) -> dict[str, Any]:
    named = ("id", "kind", "model", "model_version", "status", "label")
    return {
        "run": {name: run[name] for name in named},
        "other": {name: other[name] for name in named},
        "inputs": [
            {"path": path, "run": own, "other": others}
            for path, (own, others) in differing_inputs([run, other])
        ],
        "summary": [
            _side_by_side(each["name"], each["unit"], *values) for each, values in summaries([run, other])
        ],
    }


def by_name(runs: Sequence[Record]) -> dict[str, Record]:
    """Each run under its label, with the start of its id where that is lacking or shared."""
    labels = [(run["label"] or "Run")[:40] for run in runs]
    return {
        label if run["label"] and labels.count(label) == 1 else f"{label} {run['id'][:8]}": run
        for label, run in zip(labels, runs, strict=True)
    }


def summaries(runs: Sequence[Record]) -> list[tuple[dict[str, Any], list[float | None]]]:
    """Each declared output with its value in every run, in the unit of the first run that has it."""
    rows: dict[str, tuple[dict[str, Any], list[float | None]]] = {}
    for place, run in enumerate(runs):
        summary = orjson.loads(run["summary"] or "{}")
        for output in outputs_of(run)["summary"]:
            first, values = rows.setdefault(output["name"], (output, [None] * len(runs)))
            value, factor = summary[output["name"]], conversion(output["unit"], first["unit"])
            values[place] = value * factor if value and factor not in (None, 1) else value
    return list(rows.values())


def differing_inputs(runs: Sequence[Record]) -> Iterator[tuple[str, Sequence[Any]]]:
    return _differences("", [orjson.loads(run["scenario"]) for run in runs])


def _differences(path: str, values: Sequence[Any]) -> Iterator[tuple[str, Sequence[Any]]]:
    if all(value == values[0] for value in values):
        return
    if all(isinstance(value, dict) for value in values):
        for key in dict.fromkeys(key for value in values for key in value):
            yield from _differences(dotted(path, key), [value.get(key) for value in values])
        return
    if all(isinstance(value, list) and len(value) == len(values[0]) for value in values):
        rows = enumerate(zip(*values, strict=True))
        items = (each for index, row in rows for each in _differences(dotted(path, index), row))
        if len(found := list(islice(items, MAX_ITEMISED + 1))) <= MAX_ITEMISED:
            yield from found
            return
    yield path, values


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
