"""The record of a run as it is first stored, and as its end changes it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import orjson

from clupea.blocks import Block
from clupea.catalog.offer import SINGLE, Offer, study_kind
from clupea.datasets.binding import Binding
from clupea.db.database import now
from clupea.db.records import Origin, Record, as_json
from clupea.db.schema import runs
from clupea.runs.ending import Ending, versions
from clupea.runs.preparation import Draft, Prepared

_BLANK = dict.fromkeys(runs.c.keys())


@dataclass(frozen=True)
class Submission:
    """What a request says beside its scenario."""

    origin: Origin = field(default_factory=Origin)
    label: str | None = None
    tags: Sequence[str] = ()


@dataclass(frozen=True)
class NewRun:
    # Every column of `runs`.
    record: Record
    scenario: str
    tags: Sequence[str] = ()
    bindings: Sequence[Binding] = ()
    tables: dict[str, list[Block]] = field(default_factory=dict)
    members: int | None = None


def new_run(offer: Offer, origin: Record, draft: Draft, prepared: Prepared, submission: Submission) -> NewRun:
    tags = list(dict.fromkeys(submission.tags))
    provenance = {
        "versions": versions(),
        "study_version": None if draft.kind == SINGLE else study_kind(draft.kind).version,
        "parent": draft.parent,
        "datasets": list({each.dataset["id"]: each.dataset for each in prepared.bindings}.values()),
    }
    record = {
        **_BLANK,
        **origin,
        "kind": draft.kind,
        "model": draft.model,
        "model_version": offer.model(draft.model).version,
        "status": "accepted",
        "label": submission.label,
        "tags": as_json(tags),
        "progress": 0.0 if prepared.members else None,
        "warnings": as_json([warning for each in prepared.bindings for warning in each.warnings]),
        "provenance": as_json(provenance),
    }
    if prepared.ending:
        record |= {"started_at": record["created_at"], **ended(record, prepared.ending)}
    tables = prepared.ending.tables if prepared.ending else {}
    return NewRun(record, prepared.scenario, tags, prepared.bindings, tables, prepared.members)


def ended(record: Record, ending: Ending) -> Record:
    """The columns that change when a run ends, on the short path as after the queue."""
    return {
        "status": ending.status,
        "finished_at": now(),
        "progress": 1.0 if ending.status == "successful" else record["progress"],
        "summary": ending.summary,
        "outputs": ending.outputs,
        "error": ending.error,
        "warnings": as_json(orjson.loads(record["warnings"]) + ending.warnings),
    }
