"""The tables as the code expects them. A change here needs a revision in clupea_migrations.

Text columns marked JSON hold it as written, so that both databases return the same bytes.
"""

from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

metadata = sa.MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_name)s",
    }
)


class Moment(sa.TypeDecorator[datetime]):
    """A time in UTC. SQLite forgets the zone, and PostgreSQL answers in the session's."""

    impl = sa.DateTime(timezone=True)
    cache_ok = True

    def process_result_value(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        if value is None:
            return None
        return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


def _required(name: str, kind: Any = sa.Text) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False)


def _part_of(parent: str) -> sa.Column[str]:
    return sa.Column(
        f"{parent}_id", sa.Text, sa.ForeignKey(f"{parent}s.id", ondelete="CASCADE"), primary_key=True
    )


def _origin() -> list[sa.Column[Any]]:
    return [
        sa.Column("id", sa.Text, primary_key=True),
        _required("created_at", Moment),
        sa.Column("created_by", sa.Text),
        sa.Column("idempotency_key", sa.Text, unique=True),
        sa.Column("request_hash", sa.Text),
    ]


def _block() -> list[sa.Column[Any]]:
    return [
        sa.Column("first_row", sa.Integer, primary_key=True, autoincrement=False),
        _required("row_count", sa.Integer),
        _required("data", sa.LargeBinary),
    ]


runs = sa.Table(
    "runs",
    metadata,
    *_origin(),
    _required("kind"),
    _required("model"),
    _required("model_version"),
    _required("status"),
    sa.Column("label", sa.Text),
    sa.Column("started_at", Moment),
    sa.Column("finished_at", Moment),
    sa.Column("progress", sa.Double),
    # The workflow that started it as a step. That may have been deleted since.
    sa.Column("workflow_id", sa.Text),
    # JSON from here on. `outputs` describes the summary, tables and plots as they were declared then.
    _required("tags"),
    _required("warnings"),
    _required("provenance"),
    sa.Column("error", sa.Text),
    sa.Column("summary", sa.Text),
    sa.Column("outputs", sa.Text),
    sa.Index("ix_runs_created", "created_at", "id"),
    sa.Index("ix_runs_model", "model", "created_at", "id"),
    sa.Index("ix_runs_kind", "kind", "created_at", "id"),
    sa.Index("ix_runs_status", "status", "created_at", "id"),
)
run_scenarios = sa.Table("run_scenarios", metadata, _part_of("run"), _required("scenario"))
run_tags = sa.Table(
    "run_tags",
    metadata,
    _part_of("run"),
    sa.Column("tag", sa.Text, primary_key=True),
    _required("created_at", Moment),
    sa.Index("ix_run_tags_tag", "tag", "created_at", "run_id"),
)
# Labels as a search compares them: the databases' own case-blind comparisons stop at ASCII, or at a locale.
run_labels = sa.Table(
    "run_labels",
    metadata,
    _part_of("run"),
    _required("created_at", Moment),
    _required("folded"),
    sa.Index("ix_run_labels_created", "created_at", "run_id"),
)
# The runs and datasets that a run was made from. They may be gone, so this is no foreign key.
run_sources = sa.Table(
    "run_sources",
    metadata,
    _part_of("run"),
    sa.Column("source_id", sa.Text, primary_key=True),
    _required("created_at", Moment),
    sa.Index("ix_run_sources_source", "source_id", "created_at", "run_id"),
)
# The values that a run took for each reference, kept so that it can be run again once the source is gone.
run_bindings = sa.Table(
    "run_bindings",
    metadata,
    _part_of("run"),
    sa.Column("position", sa.Integer, primary_key=True, autoincrement=False),
    _required("description"),
    _required("data", sa.LargeBinary),
)
run_blocks = sa.Table(
    "run_blocks", metadata, _part_of("run"), sa.Column("name", sa.Text, primary_key=True), *_block()
)
# Only unfinished studies have rows in these two.
studies = sa.Table(
    "studies",
    metadata,
    _part_of("run"),
    _required("members", sa.Integer),
    _required("next_member", sa.Integer),
    _required("finished_members", sa.Integer),
    _required("spent_seconds", sa.Double),
    sa.Column("state", sa.LargeBinary),
)
study_chunks = sa.Table(
    "study_chunks",
    metadata,
    _part_of("run"),
    sa.Column("start", sa.Integer, primary_key=True, autoincrement=False),
    _required("stop", sa.Integer),
    sa.Column("data", sa.LargeBinary),
)
datasets = sa.Table(
    "datasets",
    metadata,
    *_origin(),
    sa.Column("name", sa.Text),
    _required("sha256"),
    _required("size_bytes", sa.BigInteger),
    _required("row_count", sa.Integer),
    # JSON from here on.
    _required("columns"),
    _required("reading"),
    _required("warnings"),
    sa.Index("ix_datasets_created", "created_at", "id"),
)
dataset_files = sa.Table("dataset_files", metadata, _part_of("dataset"), _required("content", sa.LargeBinary))
# The first column of each block holds the rows' numbers in the file.
dataset_blocks = sa.Table("dataset_blocks", metadata, _part_of("dataset"), *_block())
workers = sa.Table(
    "workers",
    metadata,
    sa.Column("id", sa.Text, primary_key=True),
    _required("slots", sa.Integer),
    # Seconds since 1970 by the database's clock, as the machines' clocks may differ.
    _required("alive_until", sa.Double),
    # JSON: the ids of the models that it has.
    sa.Column("models", sa.Text),
)
# A key is never deleted and its name never used again: runs name their maker by it.
access_keys = sa.Table(
    "access_keys",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    _required("role"),
    sa.Column("sha256", sa.Text, nullable=False, unique=True),
    _required("created_at", Moment),
    sa.Column("revoked_at", Moment),
)
sign_ins = sa.Table(
    "sign_ins",
    metadata,
    sa.Column("sha256", sa.Text, primary_key=True),
    sa.Column("key_name", sa.Text, sa.ForeignKey("access_keys.name"), nullable=False),
    _required("expires_at", Moment),
)
# Written by the readiness check.
probes = sa.Table(
    "probes",
    metadata,
    sa.Column("id", sa.Integer, primary_key=True, autoincrement=False),
    _required("padding", sa.LargeBinary),
)
