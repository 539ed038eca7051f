"""A run as an Excel workbook: summary, warnings, inputs, provenance and a sheet for each table."""

import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count, islice
from typing import Any

import orjson
from xlsxwriter import Workbook

from clupea.catalog.store import WORKFLOW
from clupea.exports.drawing import draw
from clupea.runs.stored_tables import StoredTable, outputs_of
from clupea_models.core.errors import dotted

EXCEL_ROWS = 1_048_576
EXCEL_NAME_LENGTH = 31
EXCEL_CELL_LENGTH = 32_767
TOO_LONG = "This text is too long for a cell. Fetch the table as CSV or JSON."
Row = Sequence[Any]


def workbook(run: dict[str, Any], tables: Sequence[StoredTable]) -> bytes:
    file = io.BytesIO()
    summary, outputs = orjson.loads(run["summary"] or "{}"), outputs_of(run)["summary"]
    with Workbook(file, {"constant_memory": True}) as book:
        if run["kind"] == WORKFLOW:
            picture = io.BytesIO(draw(outputs_of(run)["plots"][0], tables, "png"))
            book.add_worksheet("chain").insert_image(0, 0, "chain.png", {"image_data": picture})
        _add(
            book,
            "summary",
            ("name", "value", "unit", "description"),
            ((each["name"], summary[each["name"]], each["unit"], each["description"]) for each in outputs),
            (32, 16, 14, 100),
        )
        warnings = ((each["code"], each["message"]) for each in orjson.loads(run["warnings"]))
        _add(book, "warnings", ("code", "message"), warnings, (28, 140))
        _add(book, "inputs", ("path", "value"), _flattened("", orjson.loads(run["scenario"])), (48, 36))
        for table in tables:
            # One header row, so that R and pandas read the sheet as it is.
            header = [_with_unit(column) for column in table.columns]
            _add(book, table.name, header, table.rows(), [max(12, len(name) + 2) for name in header])
        _add(book, "provenance", ("name", "value"), _provenance(run), (28, 70))
    return file.getvalue()


def _with_unit(column: dict[str, str]) -> str:
    name, unit = column["name"], column["unit"]
    return name if unit in ("", "1", name) else f"{name} ({unit})"


def _provenance(run: dict[str, Any]) -> Iterator[Row]:
    for name in ("id", "label", "kind", "model", "model_version", "created_by"):
        yield name, run[name]
    yield "finished_at", run["finished_at"] and run["finished_at"].isoformat(timespec="seconds")
    yield from _flattened("tags", orjson.loads(run["tags"]))
    yield from _flattened("", orjson.loads(run["provenance"]))


def _flattened(path: str, value: Any) -> Iterator[Row]:
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _flattened(dotted(path, key), inner)
    else:
        yield path, value


def _add(book: Any, name: str, header: Row, rows: Iterable[Row], widths: Sequence[int]) -> None:
    """Rows beyond Excel's last go on in further sheets."""
    bold = book.add_format({"bold": True})
    remaining = iter(rows)
    while True:
        sheet = book.add_worksheet(_free_name(book, name))
        sheet.freeze_panes(1, 0)
        for place, width in enumerate(widths):
            sheet.set_column(place, place, width)
        for number, row in enumerate(islice(chain([header], remaining), EXCEL_ROWS)):
            for place, value in enumerate(row):
                # write() would take text that starts with = or {= for a formula.
                write = sheet.write_string if isinstance(value, str) else sheet.write
                too_long = isinstance(value, str) and len(value) > EXCEL_CELL_LENGTH
                write(number, place, TOO_LONG if too_long else value, None if number else bold)
        if (following := next(remaining, None)) is None:
            return
        remaining = chain([following], remaining)


def _free_name(book: Any, name: str) -> str:
    names = chain(
        [name[:EXCEL_NAME_LENGTH]], (f"{name[: EXCEL_NAME_LENGTH - 4]}_{turn}" for turn in count(2))
    )
    return next(each for each in names if book.get_worksheet_by_name(each) is None)
