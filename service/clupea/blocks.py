"""The stored form of a table: blocks of rows, each a zlib-compressed JSON array of columns.

Blocks let a page of a long table be read, or the whole be streamed, without holding it all.
"""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import orjson

CELLS_PER_BLOCK = 20_000
Cells = list[list[Any]]


class Block(NamedTuple):
    first_row: int
    row_count: int
    data: bytes


def pack(value: Any) -> bytes:
    text = orjson.dumps(value)
    # For a small table, clearing zlib's usual 256 kB of working memory costs more than compressing.
    packer = zlib.compressobj(1, wbits=12, memLevel=4) if len(text) < 8192 else zlib.compressobj(1)
    return packer.compress(text) + packer.flush()


def unpack(data: bytes) -> Any:
    return orjson.loads(zlib.decompress(data))


def split(columns: Sequence[Sequence[Any]]) -> list[Block]:
    rows = len(columns[0]) if columns else 0
    step = max(1, CELLS_PER_BLOCK // max(1, len(columns)))
    return [
        Block(first, min(step, rows - first), pack([column[first : first + step] for column in columns]))
        for first in range(0, rows, step)
    ]


def read(blocks: Iterable[Block], offset: int = 0, limit: int | None = None) -> Iterator[Cells]:
    """The columns of each block, cut to the rows asked for."""
    for block in blocks:
        start = max(0, offset - block.first_row)
        stop = block.row_count if limit is None else min(block.row_count, offset + limit - block.first_row)
        if start < stop:
            yield [column[start:stop] for column in unpack(block.data)]


def joined(parts: Iterable[Cells], width: int) -> Cells:
    columns: Cells = [[] for _ in range(width)]
    for part in parts:
        for column, values in zip(columns, part, strict=True):
            column.extend(values)
    return columns
