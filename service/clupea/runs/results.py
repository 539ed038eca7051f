"""Finding the parts of a run's result."""

from typing import Any

import orjson

from clupea.db.records import Record
from clupea.errors import ConflictError, NotFoundError
from clupea.runs.store import OPEN, RunReader
from clupea.runs.stored_tables import StoredTable, outputs_of


def with_tables(store: RunReader, run_id: str) -> Record:
    """A workflow has its steps and their diagram to show, whatever its status."""
    run = store.get(run_id)
    return run if run["outputs"] else _with_result(run)


def successful(store: RunReader, run_id: str) -> Record:
    return _with_result(store.get(run_id))


def _with_result(run: Record) -> Record:
    if run["status"] in OPEN:
        raise ConflictError(
            f"The run is still {run['status']}. Wait for it with the header `Prefer: wait=60`."
        )
    if run["status"] != "successful":
        reason = orjson.loads(run["error"])["message"] if run["error"] else ""
        raise ConflictError(f"The run has no result: its status is {run['status']}. {reason}".strip())
    return run


def declared(run: Record, kind: str, name: str) -> dict[str, Any]:
    """The declaration of a table or a plot."""
    known: dict[str, dict[str, Any]] = {each["name"]: each for each in outputs_of(run)[f"{kind}s"]}
    if name not in known:
        raise NotFoundError.among(kind, name, known)
    return known[name]


def table(store: RunReader, run: Record, name: str, offset: int = 0, limit: int | None = None) -> StoredTable:
    spec = declared(run, "table", name)
    blocks = store.blocks(run["id"], name, offset, limit)
    if not blocks and offset < spec["row_count"]:
        # Deleted since the run was read; that must not pass for an empty table.
        store.get(run["id"])
    return StoredTable.of(spec, blocks, offset, limit)


def all_tables(store: RunReader, run: Record) -> list[StoredTable]:
    return [table(store, run, each["name"]) for each in outputs_of(run)["tables"]]
