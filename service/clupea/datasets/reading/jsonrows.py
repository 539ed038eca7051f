"""JSON: an array of row objects, and its near relations."""

import json
import math
import re
from itertools import chain
from typing import Any

import orjson

from clupea.datasets.reading.grid import gather
from clupea.datasets.reading.header import unique_names
from clupea.datasets.reading.limits import MAX_CELLS, MAX_ROWS, check_size, too_large
from clupea.datasets.reading.matrix import unfold
from clupea.datasets.reading.options import ReadOptions
from clupea.datasets.reading.sheet import Report, Sheet, UnreadableFileError
from clupea.datasets.reading.table import read_table
from clupea.datasets.reading.values import read_values
from clupea.datasets.reading.words import Raw, clean

_VISIBLE = re.compile(r"\S")
_EXPECTED = 'Give an array of rows, such as [{"age": 1, "length": 12.5}].'


def read_json(text: str, options: ReadOptions, report: Report) -> Sheet:
    if text.count("{") + text.count("[") > 2 * MAX_ROWS or text.count(",") > MAX_CELLS:
        raise too_large(f"The file has more than the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells")
    rows = _rows(_parse(text))
    check_size(len(rows), 1)
    if all(isinstance(row, list) for row in rows):
        grid = gather((number, list(map(_raw, row))) for number, row in enumerate(rows, 1) if row)
        return read_table(grid, options, report)
    for number, row in enumerate(rows, 1):
        if not isinstance(row, dict):
            raise UnreadableFileError("file", f"Row {number} is not an object. {_EXPECTED}")
    keys = list(dict.fromkeys(chain.from_iterable(rows)))
    if not keys:
        raise UnreadableFileError("file", f"The rows are empty. {_EXPECTED}")
    check_size(len(rows), len(keys))
    raw = [[_raw(row.get(key)) for row in rows] for key in keys]
    numbers = range(1, len(rows) + 1)
    rows.clear()
    columns, cells = read_values(
        unique_names(list(map(clean, keys)), report), raw, numbers, "json", options, report
    )
    return unfold(report.sheet(columns, cells, numbers), options, report)


def _parse(text: str) -> Any:
    try:
        return orjson.loads(text)
    except orjson.JSONDecodeError:
        pass
    # The standard library also reads the NaN that Python writes, and one object after another.
    decoder, values, place = json.JSONDecoder(), [], 0
    try:
        while start := _VISIBLE.search(text, place):
            value, place = decoder.raw_decode(text, start.start())
            values.append(value)
    except json.JSONDecodeError as error:
        raise UnreadableFileError(
            "file", f"The JSON is broken at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except (ValueError, RecursionError):
        raise UnreadableFileError(
            "file", f"The JSON is nested too deeply, or has an endless number. {_EXPECTED}"
        ) from None
    return values[0] if len(values) == 1 else values


def _rows(document: Any) -> list[Any]:
    if isinstance(document, dict):
        arrays = [value for value in document.values() if isinstance(value, list)]
        if len(arrays) == 1 and arrays[0] and isinstance(arrays[0][0], dict):
            return arrays[0]
        is_columns = len(arrays) == len(document) and len(set(map(len, arrays))) == 1
        if is_columns and arrays[0] and not isinstance(arrays[0][0], dict | list):
            check_size(len(arrays[0]), len(arrays))
            return [dict(zip(document, row, strict=True)) for row in zip(*arrays, strict=True)]
    if not isinstance(document, list) or not document:
        raise UnreadableFileError("file", f"The JSON holds no single table. {_EXPECTED}")
    return document


def _raw(value: Any) -> Raw:
    if type(value) is float:
        return value if math.isfinite(value) else "" if math.isnan(value) else str(value)
    if type(value) is int:
        return value if abs(value) < 2**63 else str(value)
    if value is None or isinstance(value, str):
        return value or ""
    try:
        return json.dumps(value, ensure_ascii=False)
    except RecursionError:
        raise UnreadableFileError("file", f"The JSON is nested too deeply. {_EXPECTED}") from None
