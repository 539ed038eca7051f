"""What each run was made from, the workflow that it is a step of, and the models of each worker."""

import json

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"
BATCH = 1000


def upgrade() -> None:
    _add_run_sources()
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
    runs = sa.table(
        "runs", sa.column("id"), sa.column("created_at", sa.DateTime(timezone=True)), sa.column("provenance")
    )
    has_sources = ~runs.c.provenance.contains('"parent":null,"datasets":[]')
    batch = sa.select(runs).where(has_sources).order_by(runs.c.id).limit(BATCH)
    last = ""
    while found := op.get_bind().execute(batch.where(runs.c.id > last)).all():
        rows = []
        for run in found:
            provenance = json.loads(run.provenance)
            sources = {provenance["parent"], *(each["id"] for each in provenance["datasets"])} - {None}
            rows += [{"run_id": run.id, "source_id": each, "created_at": run.created_at} for each in sources]
        op.bulk_insert(run_sources, rows)
        last = found[-1].id
    op.create_index("ix_run_sources_source", "run_sources", ["source_id", "created_at", "run_id"])
