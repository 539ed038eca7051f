"""The stored form of a table: blocks of rows, each a JSON array of columns, zlib-compressed if long.

Blocks let a page of a long table be read, or the whole be streamed, without holding it all.
"""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import orjson
from numpy.typing import NDArray

from clupea_models.core.result import cells

CELLS_PER_BLOCK = 20_000
# Less than a page of the database is not worth compressing.
PLAIN_BYTES = 4000
# No JSON starts so.
_ZLIB_START = b"x"
Cells = list[list[Any]]


class Block(NamedTuple):
    first_row: int
    row_count: int
    data: bytes


def pack(value: Any) -> bytes:
    """An array is written as a list, with null for NaN."""
    text = orjson.dumps(value, default=cells, option=orjson.OPT_SERIALIZE_NUMPY)
    return text if len(text) < PLAIN_BYTES else zlib.compress(text, 1)


def unpack(data: bytes) -> Any:
    return orjson.loads(zlib.decompress(data) if data.startswith(_ZLIB_START) else data)


def split(columns: Sequence[Sequence[Any] | NDArray[Any]]) -> list[Block]:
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


def json_rows(names: Sequence[str], parts: Iterable[Cells]) -> Iterator[bytes]:
    lead = b"["
    for part in parts:
        yield (
            lead + orjson.dumps([dict(zip(names, row, strict=True)) for row in zip(*part, strict=True)])[1:-1]
        )
        lead = b","
    yield b"[]" if lead == b"[" else b"]"
