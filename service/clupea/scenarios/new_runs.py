"""The record of a run as it is first stored."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from clupea.catalog.store import Catalog
from clupea.db.records import Origin, Record, as_json
from clupea.db.schema import runs
from clupea.references.resolution import provenance_of, values_of
from clupea.runs.storage_format import versions
from clupea.runs.store import NewRun, ended
from clupea.scenarios.preparation import Draft, Prepared

_BLANK = dict.fromkeys(runs.c.keys())


@dataclass(frozen=True)
class Submission:
    """What a request says beside its scenario."""

    origin: Origin = field(default_factory=Origin)
    label: str | None = None
    tags: Sequence[str] = ()


def new_run(
    catalog: Catalog, origin: Record, draft: Draft, prepared: Prepared, submission: Submission
) -> NewRun:
    tags = list(dict.fromkeys(submission.tags))
    model_version, study_version = catalog.versions(draft.kind, draft.model)
    used = provenance_of(prepared.bindings)
    provenance = {
        "versions": versions(),
        "study_version": study_version,
        "parent": next(iter(draft.bases), None),
        **used,
        "values": values_of(prepared.bindings),
    }
    record = {
        **_BLANK,
        **origin,
        "kind": draft.kind,
        "model": draft.model,
        "model_version": model_version,
        "status": "accepted",
        "label": submission.label,
        "tags": as_json(tags),
        "progress": 0.0 if prepared.members else None,
        "warnings": as_json(prepared.warnings),
        "provenance": as_json(provenance),
    }
    if prepared.ending:
        record |= {"started_at": record["created_at"], **ended(record, prepared.ending)}
    tables = prepared.ending.tables if prepared.ending else {}
    sources = {*draft.bases, *(source["id"] for sources in used.values() for source in sources)}
    return NewRun(record, prepared.scenario, tags, prepared.bindings, tables, prepared.members, sources)
