"""Reads an upload into its stored form. It runs in a child process, so it imports no web or database code."""

import hashlib
from typing import Any

import orjson

from clupea import blocks
from clupea.datasets.reading import ReadOptions, read_file


def parse(
    content: bytes, options: ReadOptions, charset: str | None = None
) -> tuple[dict[str, Any], list[blocks.Block]]:
    sheet = read_file(content, options, charset)
    description = {
        "sha256": hashlib.sha256(content).hexdigest(),
        "size_bytes": len(content),
        "row_count": len(sheet.source_rows),
        "columns": orjson.dumps([{"name": each.name, "type": each.type} for each in sheet.columns]).decode(),
        "reading": orjson.dumps(sheet.reading).decode(),
        "warnings": orjson.dumps(
            [{"code": each.code, "message": each.message} for each in sheet.warnings]
        ).decode(),
    }
    return description, blocks.split([sheet.source_rows, *sheet.cells])
