"""A stored result as people read it: under titles, and with an estimate's error and limits in its row."""

from dataclasses import dataclass
from typing import Any

import orjson

from clupea.db.records import Record
from clupea.runs.stored_tables import outputs_of
from clupea_models.core.titles import title_of

_PARTS = ("_se", "_low", "_high")


@dataclass(frozen=True)
class Parameter:
    name: str
    title: str
    unit: str
    description: str
    estimate: float | None
    se: float | None
    low: float | None
    high: float | None


def titled(output: dict[str, Any]) -> str:
    """Runs of schema 0001 store no titles."""
    return str(output.get("title") or title_of(output["name"]))


def parameters(run: Record) -> list[Parameter]:
    summary = orjson.loads(run["summary"] or "{}")
    parts = {name + part for name in summary for part in _PARTS}
    return [
        Parameter(
            each["name"],
            titled(each),
            each["unit"],
            each["description"],
            *(summary.get(each["name"] + part) for part in ("", *_PARTS)),
        )
        for each in outputs_of(run)["summary"]
        if each["name"] not in parts
    ]
