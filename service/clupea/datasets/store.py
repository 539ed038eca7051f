"""Datasets in the database."""

from typing import Protocol

import orjson
import sqlalchemy as sa

from clupea.blocks import Block
from clupea.db import records
from clupea.db.database import Database
from clupea.db.records import Origin, Page, Record
from clupea.db.schema import dataset_blocks, dataset_files, datasets
from clupea.errors import NotFoundError
from clupea.references.sources import Source


class DatasetReader(Protocol):
    def source(self, dataset_id: str) -> Source: ...


def source_of(record: Record, blocks: list[Block]) -> Source:
    names, reading = (
        [column["name"] for column in orjson.loads(record["columns"])],
        orjson.loads(record["reading"]),
    )
    return Source(record["sha256"], record["name"], names, record["row_count"], blocks, reading)


class DatasetStore:
    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, record: Record, content: bytes, blocks: list[Block]) -> None:
        owner = {"dataset_id": record["id"]}
        with self._database.write() as connection:
            connection.execute(datasets.insert(), record)
            connection.execute(dataset_files.insert(), {**owner, "content": content})
            if blocks:
                connection.execute(
                    dataset_blocks.insert(), [{**owner, **block._asdict()} for block in blocks]
                )

    def repeated(self, origin: Origin) -> Record | None:
        with self._database.read() as connection:
            earlier = records.repeated(connection, datasets, origin)
        return self.get(earlier) if earlier else None

    def get(self, dataset_id: str) -> Record:
        with self._database.read() as connection:
            record = records.first(connection, sa.select(datasets).where(datasets.c.id == dataset_id))
        if record is None:
            raise _not_found(dataset_id)
        return record

    def page(self, limit: int, cursor: str | None = None) -> Page:
        with self._database.read() as connection:
            order = (datasets.c.created_at, datasets.c.id)
            return records.newest_first(connection, sa.select(datasets), order, limit, cursor)

    def source(self, dataset_id: str, offset: int = 0, limit: int | None = None) -> Source:
        with self._database.read() as connection:
            owner = dataset_blocks.c.dataset_id == dataset_id
            blocks = records.blocks_of(connection, dataset_blocks, owner, offset, limit)
        # Read second, so that a dataset deleted meanwhile is not taken for an empty one.
        return source_of(self.get(dataset_id), blocks)

    def content(self, dataset_id: str) -> bytes:
        query = sa.select(dataset_files.c.content).where(dataset_files.c.dataset_id == dataset_id)
        with self._database.read() as connection:
            content: bytes | None = connection.scalar(query)
        if content is None:
            raise _not_found(dataset_id)
        return content

    def delete(self, dataset_id: str) -> None:
        with self._database.write() as connection:
            connection.execute(datasets.delete().where(datasets.c.id == dataset_id))


def _not_found(dataset_id: str) -> NotFoundError:
    return NotFoundError(
        f"There is no dataset {dataset_id[:80]!r}. It may have been deleted; upload the file again."
    )
