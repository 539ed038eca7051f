"""The query that lists runs."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from typing import Any

import sqlalchemy as sa

from clupea.db.schema import run_labels, run_sources, run_tags, runs


@dataclass(frozen=True)
class Filters:
    model: str | None = None
    kind: str | None = None
    status: str | None = None
    tags: Sequence[str] = ()
    made_from: str | None = None
    text: str | None = None
    first_day: date | None = None
    last_day: date | None = None


def folded(text: str) -> str:
    """Text without regard to case, in any script. Labels are stored so: a change here needs a migration."""
    lower = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", text).casefold())
    # Turkish has a dotless i for I, and a dotted capital for i.
    return lower.replace("i\u0307", "i").replace("ı", "i")


def listing(filters: Filters) -> tuple[Any, Sequence[sa.Column[Any]]]:
    """The query, and the time and id by which to order it. A joined table's own index spares a sort."""
    query, order = sa.select(runs), (runs.c.created_at, runs.c.id)
    for name in ("model", "kind", "status"):
        if (wanted := getattr(filters, name)) is not None:
            query = query.where(runs.c[name] == wanted)
    joined: list[tuple[Any, sa.ColumnElement[bool]]] = []
    if filters.text:
        joined.append((run_labels, run_labels.c.folded.contains(folded(filters.text), autoescape=True)))
    for tag in filters.tags:
        tagged = run_tags.alias()
        joined.append((tagged, tagged.c.tag == tag))
    if filters.made_from is not None:
        joined.append((run_sources, run_sources.c.source_id == filters.made_from))
    for table, condition in joined:
        query = query.join(table, table.c.run_id == runs.c.id).where(condition)
        order = (table.c.created_at, table.c.run_id)
    if filters.first_day:
        query = query.where(order[0] >= datetime.combine(filters.first_day, time.min, UTC))
    if filters.last_day:
        query = query.where(order[0] <= datetime.combine(filters.last_day, time.max, UTC))
    return query, order
