"""Telling the formats apart, by the bytes alone."""

import logging
import re

from clupea.datasets.reading.archives import is_archive, only_table, unpack
from clupea.datasets.reading.decoding import decode
from clupea.datasets.reading.delimited import split_cells
from clupea.datasets.reading.jsonrows import read_json
from clupea.datasets.reading.limits import MAX_FILE_BYTES, MAX_ROWS, SPARE_ROWS, too_large
from clupea.datasets.reading.lowestoft import is_lowestoft, read_lowestoft
from clupea.datasets.reading.options import ReadOptions
from clupea.datasets.reading.sheet import Report, Sheet, UnreadableFileError
from clupea.datasets.reading.stock import lowestoft_files, read_stock
from clupea.datasets.reading.table import read_table
from clupea.datasets.reading.workbook import is_workbook, read_workbook

_JSON = re.compile(r'\s*(?://.*\s*)?(?:\[\s*[\[\]{]|\{\s*["\'}]|\[[^\]]*\]\s*\Z)')
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table)", re.I)
# Text copied from a chat or a README comes between such lines.
_FENCED = re.compile(r"```\w*(\n.*\n)```\s*", re.S)
_OTHER_FILES = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"SQLite format": "a database",
}


def read_file(content: bytes, options: ReadOptions, charset: str | None = None) -> Sheet:
    """Read an upload, or raise UnreadableFileError. `charset` is the one that its sender declared."""
    report = Report()
    try:
        sheet = _read(content, options, charset, report)
    except UnreadableFileError:
        raise
    except MemoryError:
        raise too_large("The table does not fit in the server's memory") from None
    except Exception as error:
        logging.getLogger(__name__).exception("An upload could not be read")
        raise UnreadableFileError(
            "file", "The file could not be read. Save it again as CSV UTF-8 or as .xlsx."
        ) from error
    for name in options.model_dump(exclude_none=True):
        if name not in report.reading:
            report.warn("unused_option", f"The option `{name}` has no effect on this file.")
    return sheet


def _read(content: bytes, options: ReadOptions, charset: str | None, report: Report) -> Sheet:
    if len(content) > MAX_FILE_BYTES:
        raise too_large(f"The file is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")
    if is_archive(content):
        files = unpack(content, report)
        if len(files) > 1 and len(texts := lowestoft_files(files, options)) > 1:
            return read_stock(files, texts, options, report)
        content = only_table(files, report)
    if options.format == "excel" or is_workbook(content):
        if options.format not in (None, "excel"):
            raise UnreadableFileError(
                "format", "The file is a workbook, whatever its name. Leave `format` out."
            )
        report.reading["format"] = "excel"
        return read_table(read_workbook(content, options, report), options, report)
    for start, what in _OTHER_FILES.items():
        if content.startswith(start):
            raise UnreadableFileError("file", f"The file is {what}. Save the table as CSV or as .xlsx.")
    report.reading["format"] = options.format
    text = decode(content, options.encoding, report, charset)
    if fenced := _FENCED.fullmatch(text):
        text = fenced[1]
    if not text or text.isspace():
        raise UnreadableFileError("file", "The file is empty.")
    if options.format == "json" or (options.format is None and _JSON.match(text[:4096])):
        report.reading["format"] = "json"
        return read_json(text, options, report)
    if options.format is None and _MARKUP.match(text):
        raise UnreadableFileError(
            "file", "The file is HTML or XML. Open it in Excel and save it as .xlsx or CSV."
        )
    if text.count("\n") > MAX_ROWS + SPARE_ROWS:
        raise too_large(f"The file has more than the limit of {MAX_ROWS:,} rows")
    if options.format == "lowestoft" or (options.format is None and is_lowestoft(text)):
        report.reading["format"] = "lowestoft"
        return read_lowestoft(text, options, report)
    report.reading["format"] = "csv"
    grid = split_cells(text, options, report)
    del text
    return read_table(grid, options, report)
