"""Writing rows and pictures on the sheets of a workbook."""

import io
import math
from collections.abc import Iterable, Sequence
from itertools import chain, count, islice
from typing import Any

from clupea.exports.schemas import Size

EXCEL_ROWS = 1_048_576
EXCEL_NAME_LENGTH = 31
EXCEL_CELL_LENGTH = 32_767
TOO_LONG = "This text is too long for a cell. Fetch the table as CSV or JSON."
_LETTERS_A_LINE = 115
_ROWS_AN_INCH = 4.8
Row = Sequence[Any]


def add_sheet(book: Any, name: str, header: Row, rows: Iterable[Row], widths: Sequence[int]) -> None:
    """Rows beyond Excel's last go on in further sheets."""
    bold = book.add_format({"bold": True})
    remaining = iter(rows)
    while True:
        sheet = book.add_worksheet(_free_name(book, name))
        sheet.freeze_panes(1, 0)
        for place, width in enumerate(widths):
            sheet.set_column(place, place, width)
        for number, row in enumerate(islice(chain([header], remaining), EXCEL_ROWS)):
            _write(sheet, number, row, None if number else bold)
        if (following := next(remaining, None)) is None:
            return
        remaining = chain([following], remaining)


def add_answer(
    book: Any, words: Sequence[str], tables: Sequence[Sequence[Row]], pictures: Iterable[bytes]
) -> None:
    """The sheet at which the workbook opens. It stands last: programs take the first for the summary."""
    sheet = book.add_worksheet(_free_name(book, "answer"))
    sheet.activate()
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 44)
    sheet.set_column(1, 30, 15)
    heading, prose = (
        book.add_format({"bold": True, "text_wrap": True}),
        book.add_format({"text_wrap": True, "valign": "top"}),
    )
    number = 0
    for text in words:
        sheet.set_row(number, 15 * (1 + len(text) // _LETTERS_A_LINE))
        sheet.merge_range(number, 0, number, 5, "", prose)
        _write(sheet, number, [text], prose)
        number += 1
    for header, *rows in tables:
        _write(sheet, number + 1, header, heading)
        for place, row in enumerate(rows, number + 2):
            _write(sheet, place, row, None)
        number += len(rows) + 2
    for picture in pictures:
        sheet.insert_image(number + 1, 0, "plot.png", {"image_data": io.BytesIO(picture)})
        number += 1 + _height_in_rows(picture)


def _height_in_rows(png: bytes) -> int:
    return math.ceil(int.from_bytes(png[20:24]) / Size().dpi * _ROWS_AN_INCH)


def _write(sheet: Any, number: int, row: Row, style: Any) -> None:
    for place, value in enumerate(row):
        # write() would take text that starts with = or {= for a formula.
        write = sheet.write_string if isinstance(value, str) else sheet.write
        too_long = isinstance(value, str) and len(value) > EXCEL_CELL_LENGTH
        write(number, place, TOO_LONG if too_long else value, style)


def _free_name(book: Any, name: str) -> str:
    names = chain(
        [name[:EXCEL_NAME_LENGTH]], (f"{name[: EXCEL_NAME_LENGTH - 4]}_{turn}" for turn in count(2))
    )
    return next(each for each in names if book.get_worksheet_by_name(each) is None)
