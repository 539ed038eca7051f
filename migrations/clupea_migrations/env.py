"""Alembic runs this on a connection whose transaction and lock the caller holds."""

from typing import Any

from alembic import context

metadata = context.config.attributes.get("metadata")


def is_ours(name: str | None, kind: str, parents: Any) -> bool:
    """On SQLite the queue's tables lie beside ours, and autogenerate would propose to drop them."""
    return kind != "table" or metadata is None or name in metadata.tables


context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=metadata,
    include_name=is_ours,
    render_as_batch=True,
    transactional_ddl=True,
)
with context.begin_transaction():
    context.run_migrations()
