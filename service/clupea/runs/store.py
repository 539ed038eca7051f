"""Runs in the database. These tables hold the truth about a run, whatever the queue believes."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Protocol

import orjson
import sqlalchemy as sa

from clupea.blocks import Block
from clupea.catalog.store import WORKFLOW
from clupea.db import records
from clupea.db.bulk import insert_rows
from clupea.db.database import Database, now
from clupea.db.records import Origin, Page, Record, as_json
from clupea.db.schema import (
    run_bindings,
    run_blocks,
    run_labels,
    run_scenarios,
    run_sources,
    run_tags,
    runs,
    studies,
    study_chunks,
)
from clupea.errors import NotFoundError
from clupea.references.binding import Binding
from clupea.runs.search import Filters, folded, listing
from clupea.runs.storage_format import Ending, binding_from, described_binding

OPEN = ("accepted", "running")
IS_OPEN = runs.c.status.in_(OPEN)
PRUNE_BATCH = 500
_GET = sa.select(runs, run_scenarios.c.scenario).join(run_scenarios).where(runs.c.id == sa.bindparam("id"))


@dataclass(frozen=True)
class NewRun:
    # Every column of `runs`.
    record: Record
    scenario: str
    tags: Sequence[str] = ()
    bindings: Sequence[Binding] = ()
    tables: dict[str, list[Block]] = field(default_factory=dict)
    members: int | None = None
    # The ids of the runs and datasets that it was made from.
    sources: Collection[str] = ()
    # Of a workflow, the steps that have ended already.
    steps: Sequence["NewRun"] = ()


class RunReader(Protocol):
    def get(self, run_id: str) -> Record: ...

    def blocks(self, run_id: str, name: str, offset: int = 0, limit: int | None = None) -> list[Block]: ...

    def bindings(self, run_id: str) -> list[Binding]: ...


def ended(record: Record, ending: Ending) -> Record:
    """The columns that change when a run ends, on the short path as after the queue."""
    return {
        "status": ending.status,
        "finished_at": now(),
        "progress": 1.0 if ending.status == "successful" else record["progress"],
        "summary": ending.summary,
        # A workflow shows its steps however it ends.
        "outputs": ending.outputs or record["outputs"],
        "error": ending.error,
        "warnings": as_json(orjson.loads(record["warnings"]) + ending.warnings),
    }


def insert(connection: sa.Connection, batch: Sequence[NewRun]) -> None:
    rows: dict[sa.Table, list[Record]] = {
        runs: [],
        run_scenarios: [],
        run_tags: [],
        run_labels: [],
        run_sources: [],
        run_bindings: [],
        run_blocks: [],
    }
    for new in (each for run in batch for each in (run, *run.steps)):
        owner = {"run_id": new.record["id"]}
        rows[runs].append(new.record)
        rows[run_scenarios].append({**owner, "scenario": new.scenario})
        dated = {**owner, "created_at": new.record["created_at"]}
        rows[run_tags] += [{**dated, "tag": tag} for tag in new.tags]
        rows[run_labels] += _label_rows(dated, new.record["label"])
        rows[run_sources] += [{**dated, "source_id": source} for source in new.sources]
        rows[run_blocks] += _block_rows(new.record["id"], new.tables)
        rows[run_bindings] += [
            {**owner, "position": position, "description": described_binding(each), "data": each.data}
            for position, each in enumerate(new.bindings)
        ]
    for table, values in rows.items():
        insert_rows(connection, table, values)


def lock_if_open(connection: sa.Connection, run_id: str) -> Record | None:
    """Every later write to a run goes through here, so a second execution overwrites nothing."""
    return records.first(connection, sa.select(runs).where(runs.c.id == run_id, IS_OPEN).with_for_update())


def blocks_of(
    connection: sa.Connection, run_id: str, name: str, offset: int = 0, limit: int | None = None
) -> list[Block]:
    owner = (run_blocks.c.run_id == run_id) & (run_blocks.c.name == name)
    return records.blocks_of(connection, run_blocks, owner, offset, limit)


def update(connection: sa.Connection, run_id: str, changes: Record, tables: dict[str, list[Block]]) -> None:
    """Of a locked run. `tables` replace those of the same names."""
    connection.execute(runs.update().where(runs.c.id == run_id), changes)
    connection.execute(
        run_blocks.delete().where(run_blocks.c.run_id == run_id, run_blocks.c.name.in_(tables))
    )
    insert_rows(connection, run_blocks, _block_rows(run_id, tables))


def end(connection: sa.Connection, run_id: str, ending: Ending, **changes: Any) -> Record | None:
    """Close an open run and return it; None if it was closed or deleted first."""
    if (record := lock_if_open(connection, run_id)) is None:
        return None
    changes |= ended(record, ending)
    update(connection, run_id, changes, ending.tables)
    for scratch in (study_chunks, studies):
        connection.execute(scratch.delete().where(scratch.c.run_id == run_id))
    return record | changes


def count_waiting(connection: sa.Connection, key_name: str | None = None, most: int | None = None) -> int:
    """Of all, or of one key; and counted no further than `most`. A workflow is one run until it ends."""
    waiting = sa.select(runs.c.status).where(runs.c.status == "accepted", runs.c.workflow_id.is_(None))
    under_way = sa.select(sa.func.count().filter(runs.c.kind == WORKFLOW)).where(runs.c.status == "running")
    if key_name is not None:
        waiting = waiting.where(runs.c.created_by == key_name).order_by(runs.c.created_at.desc())
        under_way = under_way.where(runs.c.created_by == key_name)
    total = sa.select(sa.func.count() + under_way.correlate(None).scalar_subquery())
    return connection.scalar(total.select_from(waiting.limit(most).subquery())) or 0


def _label_rows(dated: Record, label: str | None) -> list[Record]:
    return [{**dated, "folded": folded(label)}] if label else []


def _block_rows(run_id: str, tables: dict[str, list[Block]]) -> list[Record]:
    return [
        {"run_id": run_id, "name": name, **block._asdict()} for name, each in tables.items() for block in each
    ]


class RunStore:
    def __init__(
        self, database: Database, on_closing: Callable[[sa.Connection, Record], None] = lambda *_: None
    ) -> None:
        """`on_closing` takes part in the transaction that ends or deletes an open run."""
        self._database = database
        self._on_closing = on_closing

    def get(self, run_id: str) -> Record:
        """The run, with its scenario."""
        with self._database.read() as connection:
            row = connection.execute(_GET, {"id": run_id}).mappings().first()
        if row is None:
            raise NotFoundError(f"There is no run {run_id[:80]!r}. It may have been deleted.")
        return dict(row)

    def repeated(self, origin: Origin) -> Record | None:
        with self._database.read() as connection:
            earlier = records.repeated(connection, runs, origin)
        return self.get(earlier) if earlier else None

    def page(self, filters: Filters, limit: int, cursor: str | None = None) -> Page:
        query, order = listing(filters)
        with self._database.read() as connection:
            return records.newest_first(connection, query, order, limit, cursor)

    def bindings(self, run_id: str) -> list[Binding]:
        query = (
            sa.select(run_bindings).where(run_bindings.c.run_id == run_id).order_by(run_bindings.c.position)
        )
        with self._database.read() as connection:
            return [binding_from(row.description, row.data) for row in connection.execute(query)]

    def blocks(self, run_id: str, name: str, offset: int = 0, limit: int | None = None) -> list[Block]:
        with self._database.read() as connection:
            return blocks_of(connection, run_id, name, offset, limit)

    def still_open(self, run_ids: Collection[str]) -> set[str]:
        with self._database.read() as connection:
            rows = connection.execute(sa.select(runs.c.id, runs.c.status).where(runs.c.id.in_(run_ids)))
            return {row.id for row in rows if row.status in OPEN}

    def open_counts(self) -> dict[str, int]:
        query = sa.select(runs.c.status, sa.func.count()).where(IS_OPEN).group_by(runs.c.status)
        with self._database.read() as connection:
            return dict.fromkeys(OPEN, 0) | {row[0]: row[1] for row in connection.execute(query)}

    def mark_running(self, run_id: str) -> None:
        update = runs.update().where(runs.c.id == run_id, runs.c.status == "accepted")
        with self._database.write() as connection:
            connection.execute(update.values(status="running", started_at=now()))

    def end(self, run_id: str, ending: Ending, **changes: Any) -> Record | None:
        with self._database.write() as connection:
            if record := end(connection, run_id, ending, **changes):
                self._on_closing(connection, record)
        return record

    def rename(self, run_id: str, changes: Record) -> None:
        """Set a run's `label`, its `tags`, or both."""
        created = sa.select(runs.c.created_at).where(runs.c.id == run_id).with_for_update()
        with self._database.write() as connection:
            dated = {"run_id": run_id, "created_at": connection.scalar(created)}
            for name, value in changes.items() if dated["created_at"] else ():
                if name == "label":
                    table, rows = run_labels, _label_rows(dated, value)
                else:
                    table, rows, value = run_tags, [{**dated, "tag": tag} for tag in value], as_json(value)
                connection.execute(runs.update().where(runs.c.id == run_id), {name: value})
                connection.execute(table.delete().where(table.c.run_id == run_id))
                insert_rows(connection, table, rows)

    def delete(self, run_id: str) -> None:
        with self._database.write() as connection:
            if record := lock_if_open(connection, run_id):
                self._on_closing(connection, record)
            connection.execute(runs.delete().where(runs.c.id == run_id))

    def prune(self, before: datetime, *, dry_run: bool) -> int:
        """Delete the runs that ended before a time, in transactions short enough for a live server."""
        old = (runs.c.created_at < before) & (runs.c.finished_at < before)
        if dry_run:
            with self._database.read() as connection:
                return connection.scalar(sa.select(sa.func.count()).where(old)) or 0
        batch = runs.delete().where(runs.c.id.in_(sa.select(runs.c.id).where(old).limit(PRUNE_BATCH)))
        total = 0
        while True:
            with self._database.write() as connection:
                deleted = connection.execute(batch).rowcount
            if not deleted:
                return total
            total += deleted
