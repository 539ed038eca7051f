"""What the stores of runs and datasets have in common: origin, paging, ownership and blocks."""

import re
import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

import orjson
import sqlalchemy as sa

from clupea.blocks import Block
from clupea.db.database import now
from clupea.errors import ConflictError
from clupea_models.core.errors import ScenarioError

Record = dict[str, Any]
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MICROSECOND = timedelta(microseconds=1)


@dataclass(frozen=True)
class Origin:
    """Who asks for something new, and how a repeat of the request is known."""

    created_by: str | None = None
    # Hashed together with the caller's name, so that callers cannot meet each other's keys.
    idempotency_key: str | None = None
    request_hash: str | None = None

    def new_record(self) -> Record:
        return {
            "id": secrets.token_hex(16),
            "created_at": now(),
            "created_by": self.created_by,
            "idempotency_key": self.idempotency_key,
            "request_hash": self.request_hash,
        }


class Page(NamedTuple):
    items: list[Record]
    next: str | None


def as_json(value: Any) -> str:
    return orjson.dumps(value).decode()


def stored_json(text: str | None) -> orjson.Fragment | None:
    """Sent as it was stored, without being parsed."""
    return None if text is None else orjson.Fragment(text)


def first(connection: sa.Connection, query: sa.Executable) -> Record | None:
    row = connection.execute(query).mappings().first()
    return None if row is None else dict(row)


def repeated(connection: sa.Connection, table: sa.Table, origin: Origin) -> str | None:
    """The id that an earlier request with this idempotency key made."""
    query = sa.select(table.c.id, table.c.request_hash).where(
        table.c.idempotency_key == origin.idempotency_key
    )
    earlier = first(connection, query) if origin.idempotency_key else None
    if earlier and earlier["request_hash"] != origin.request_hash:
        raise ConflictError(
            "This Idempotency-Key was used for a request with another path, query or body. Use a new key."
        )
    return earlier["id"] if earlier else None


def newest_first(
    connection: sa.Connection, query: Any, order: Sequence[sa.Column[Any]], limit: int, cursor: str | None
) -> Page:
    """A page by `order`, a time and an id. A cursor stays good when rows come and go."""
    if cursor is not None:
        parts = re.fullmatch(r"([0-9]{1,17})-([0-9a-f]{32})", cursor)
        if parts is None:
            raise ScenarioError.at("cursor", "Give the `next` value of the previous page, unchanged.")
        moment = sa.literal(EPOCH + int(parts[1]) * MICROSECOND, order[0].type)
        query = query.where(sa.tuple_(*order) < sa.tuple_(moment, sa.literal(parts[2])))
    query = query.order_by(*(column.desc() for column in order)).limit(limit + 1)
    items = [dict(row) for row in connection.execute(query).mappings()]
    if len(items) <= limit:
        return Page(items, None)
    last = items[limit - 1]
    return Page(items[:limit], f"{(last['created_at'] - EPOCH) // MICROSECOND}-{last['id']}")


def blocks_of(
    connection: sa.Connection, table: sa.Table, owner: sa.ColumnElement[bool], offset: int, limit: int | None
) -> list[Block]:
    """Read in one statement, so that a deletion cannot cut a download short."""
    query = sa.select(table.c.first_row, table.c.row_count, table.c.data).where(
        owner, table.c.first_row + table.c.row_count > offset
    )
    if limit is not None:
        query = query.where(table.c.first_row < offset + limit)
    return [Block(*row) for row in connection.execute(query.order_by(table.c.first_row))]
