"""Workbooks: .xlsx, .xls, .xlsb and .ods."""

import io
import os
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import orjson

from clupea.datasets.reading.grid import Grid, gather
from clupea.datasets.reading.limits import MAX_CELLS, MAX_COLUMNS, MAX_UNPACKED_BYTES, too_large
from clupea.datasets.reading.options import ReadOptions
from clupea.datasets.reading.sections import one_table
from clupea.datasets.reading.sheet import (
    FileTooLargeError,
    Report,
    UnreadableFileError,
    quoted,
    rows_named,
)
from clupea.datasets.reading.words import Raw, clean
from clupea_models.common.wording import listed

ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_MOST_PARTS = 20_000
_SECONDS = 120
_DAMAGED = "The file is damaged, or is another kind of document. Save it again as .xlsx or as CSV."
_STRAY_CELL = (
    "Look for a stray cell far from the table (Ctrl+End in Excel), or copy the table to a new workbook."
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, _COMPOUND))


def read_workbook(content: bytes, options: ReadOptions, report: Report) -> Grid:
    wanted = options.sheet
    if not is_workbook(content):
        raise UnreadableFileError(
            "format", "The file is not a workbook, whatever its name. Leave `format` out."
        )
    messages = _unpack(content, wanted)
    about = next(messages)
    sheets = [clean(name) for name in about["sheets"]]
    report.reading.update(sheet=clean(about["sheet"]), sheets=sheets)
    others = [quoted(name) for name in about["visible"] if name != about["sheet"]]
    if wanted is None and others:
        report.warn(
            "other_sheets",
            f"Sheet {quoted(about['sheet'])} was read. To read {listed(others, 20)} instead, set `sheet`.",
        )
    if about["merged"]:
        report.warn(
            "merged_cells",
            f"Cells are merged downwards from {rows_named(about['merged'])}. "
            "Each of their rows got the value.",
        )
    rows: Iterator[tuple[int, list[Raw]]] = (row for batch in messages for row in batch)
    grid = gather(one_table(rows, options, report))
    if not grid:
        raise UnreadableFileError("sheet" if others else "file", f"Sheet {quoted(about['sheet'])} is empty.")
    return grid


def parts_of(content: bytes) -> list[zipfile.ZipInfo]:
    if content.count(b"PK\x01\x02") > _MOST_PARTS:
        raise too_large(f"The file has more than the limit of {_MOST_PARTS:,} parts")
    try:
        return zipfile.ZipFile(io.BytesIO(content)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        raise UnreadableFileError("file", _DAMAGED) from None


def holds_workbook(content: bytes) -> bool:
    """Whether a zip file is a workbook, and no archive."""
    return any(part.filename.lower().replace("\\", "/") in _PARTS for part in parts_of(content))


def _unpacked_size(content: bytes) -> int:
    size = sum(part.file_size for part in parts_of(content)) if content.startswith(ZIP) else len(content)
    if size > MAX_UNPACKED_BYTES:
        raise too_large(f"The workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20:,} MiB")
    return size


def _unpack(content: bytes, wanted: str | None) -> Iterator[Any]:
    size = _unpacked_size(content)
    request = {
        "sheet": wanted,
        "columns": MAX_COLUMNS,
        "cells": MAX_CELLS,
        # In step with the size, so that a small file cannot claim much, whatever it declares.
        "memory": min(2**28 + 24 * size, 2**32),
        "seconds": min(5 + size // 2**21, _SECONDS),
    }
    done = subprocess.run(
        [sys.executable, "-P", str(Path(__file__).with_name("unpacker.py"))],
        input=orjson.dumps(request) + b"\n" + content,
        capture_output=True,
        env={**os.environ, "RUST_BACKTRACE": "0"},
        check=False,
    )
    last = done.stdout[done.stdout.rfind(b"\n", 0, -1) + 1 :]
    about = orjson.loads(last) if last.startswith(b'{"problem"') else {}
    if done.returncode < 0 or about.get("problem") == "memory":
        raise FileTooLargeError("file", f"The workbook spans too many cells, or is damaged. {_STRAY_CELL}")
    if done.returncode or about.get("problem") == "damaged":
        raise UnreadableFileError("file", _DAMAGED)
    if about:
        raise _refusal(about, wanted)
    return map(orjson.loads, io.BytesIO(done.stdout))


def _refusal(about: dict[str, Any], wanted: str | None) -> UnreadableFileError:
    if about["problem"] == "password":
        return UnreadableFileError("file", "The workbook has a password. Save a copy without one.")
    if about["problem"] == "size":
        return FileTooLargeError(
            "file",
            f"Sheet {quoted(about['sheet'])} reaches row {about['end'][0]:,} and column {about['end'][1]:,}, "
            f"beyond the limit of {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells. {_STRAY_CELL}",
        )
    if wanted is None:
        return UnreadableFileError("file", "The workbook has no sheet of cells.")
    sheets = listed(list(map(quoted, about["sheets"])), 50)
    return UnreadableFileError("sheet", f"There is no sheet {quoted(wanted)}. The sheets are {sheets}.")
