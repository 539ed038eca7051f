"""Each run's sources, workflow and label for searches, and the models of each worker."""

import json
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"
BATCH = 1000


def upgrade() -> None:
    _add_run_sources()
    _add_run_labels()
    op.add_column("runs", sa.Column("workflow_id", sa.Text(), nullable=True))
    op.add_column("workers", sa.Column("models", sa.Text(), nullable=True))


def _add_run_sources() -> None:
    run_sources = op.create_table(
        "run_sources",
        sa.Column("run_id", sa.Text(), nullable=False),
        sa.Column("source_id", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_run_sources_run_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("run_id", "source_id", name=op.f("pk_run_sources")),
    )
    for found in _batches("provenance", ~sa.column("provenance").contains('"parent":null,"datasets":[]')):
        rows = []
        for run in found:
            provenance = json.loads(run.provenance)
            sources = {provenance["parent"], *(each["id"] for each in provenance["datasets"])} - {None}
            rows += [{"run_id": run.id, "source_id": each, "created_at": run.created_at} for each in sources]
        op.bulk_insert(run_sources, rows)
    op.create_index("ix_run_sources_source", "run_sources", ["source_id", "created_at", "run_id"])


def _add_run_labels() -> None:
    run_labels = op.create_table(
        "run_labels",
        sa.Column("run_id", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("folded", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_run_labels_run_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("run_id", name=op.f("pk_run_labels")),
    )
    for found in _batches("label", sa.column("label") != ""):
        rows = [
            {"run_id": run.id, "created_at": run.created_at, "folded": _folded(run.label)} for run in found
        ]
        op.bulk_insert(run_labels, rows)
    op.create_index("ix_run_labels_created", "run_labels", ["created_at", "run_id"])


def _folded(text: str) -> str:
    return (
        unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", text).casefold())
        .replace("i\u0307", "i")
        .replace("ı", "i")
    )


def _batches(column: str, wanted: sa.ColumnElement[bool]) -> Iterator[Sequence[sa.Row[Any]]]:
    runs = sa.table(
        "runs", sa.column("id"), sa.column("created_at", sa.DateTime(timezone=True)), sa.column(column)
    )
    batch = sa.select(runs).where(wanted).order_by(runs.c.id).limit(BATCH)
    last = ""
    while found := op.get_bind().execute(batch.where(runs.c.id > last)).all():
        yield found
        last = found[-1].id
