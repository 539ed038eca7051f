"""Tables as JSON and CSV, a block at a time."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import orjson

from clupea.blocks import json_rows
from clupea.runs.stored_tables import StoredTable

# Where a formula could begin: at the start, or after what a spreadsheet in another locale splits at.
_FORMULA = re.compile(r'(^|[;\t\r\n])(?=[\s"]{0,100}[=+\-@\uff1d\uff0b\uff0d\uff20])')


def json_result(run: dict[str, Any], tables: Sequence[StoredTable]) -> Iterator[bytes]:
    yield f'{{"summary":{run["summary"]},"warnings":{run["warnings"]},"tables":{{'.encode()
    for place, table in enumerate(tables):
        yield (b"," if place else b"") + orjson.dumps(table.name) + b":"
        yield from json_rows(table.names, table.parts())
    yield b"}}"


def csv_rows(table: StoredTable) -> Iterator[bytes]:
    yield _lines([table.names])
    for part in table.parts():
        yield _lines(zip(*part, strict=True))


def _lines(rows: Iterable[Sequence[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue().encode()


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        # The one spelling that R, pandas and spreadsheets all read as a switch.
        return str(value).upper()
    return _FORMULA.sub(r"\1'", value) if isinstance(value, str) else value
