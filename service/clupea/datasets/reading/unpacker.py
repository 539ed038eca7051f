"""A script that takes one sheet out of a workbook, in a process of its own with limited memory.

calamine allocates a sheet's whole rectangle at once, and aborts the process when it cannot. This script
imports nothing of the service, so that it starts quickly. The workbook comes on standard input, after a
line of JSON with the request; lines of JSON go out: first a description, then batches of rows.
"""

import contextlib
import datetime
import io
import json
import math
import re
import sys
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any
from xml.etree import ElementTree

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

# calamine gives a blank for an error such as #DIV/0!, and for a formula saved without its value.
_ERROR = re.compile(rb' t="e"[^>]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]{1,20})</v>')
_UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_PLACE = re.compile(rb' r="([A-Z]{1,3})([0-9]{1,7})"')
_SEMI_NUMBER = re.compile(r"[-+]?[0-9][0-9 .,]*")


def main() -> None:
    request = json.loads(sys.stdin.buffer.readline())
    _limit(request["memory"], request["seconds"])
    content = sys.stdin.buffer.read()
    try:
        for message in _messages(content, request):
            print(json.dumps(message))
    except PasswordError:
        print(json.dumps({"problem": "password"}))
    except CalamineError as error:
        print(json.dumps({"problem": "memory" if "limit" in str(error) else "damaged"}))
    except MemoryError:
        print(json.dumps({"problem": "memory"}))


def _limit(memory: int, seconds: int) -> None:
    if sys.platform != "win32":
        import resource

        for name, most in (
            (resource.RLIMIT_DATA, memory),
            (resource.RLIMIT_CPU, seconds),
            (resource.RLIMIT_CORE, 0),
        ):
            # A lower limit may be in force already.
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(name, (most, most))


def _messages(content: bytes, request: dict[str, Any]) -> Iterator[Any]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible] or names
    sheet = _choose(book, names, visible, request["sheet"])
    if sheet is None:
        yield {"problem": "no_sheet", "sheets": names}
        return
    (top, left), (bottom, right) = sheet.start or (0, 0), sheet.end or (0, 0)
    if sheet.width > request["columns"] or sheet.width * sheet.height > request["cells"]:
        yield {"problem": "size", "sheet": sheet.name, "end": [bottom + 1, right + 1]}
        return
    unseen = _unseen_cells(content, sheet.name)
    merged = [
        (first[0], last[0], first[1]) for first, last in sheet.merged_cell_ranges or () if first[1] == last[1]
    ]
    rows: list[list[Any]] = sheet.to_python()
    for (row, column), text in unseen.items():
        if top <= row < top + len(rows) and left <= column <= right and rows[row - top][column - left] == "":
            rows[row - top][column - left] = text
    filled = []
    for first, last, column in merged:
        if top <= first < top + len(rows) and left <= column <= right:
            for cells in rows[first - top + 1 : last - top + 1]:
                cells[column - left] = rows[first - top][column - left]
            filled.append(first + 1)
    yield {"sheet": sheet.name, "sheets": names, "visible": visible, "merged": sorted(set(filled))}
    numbered = (
        (number, list(map(_plain, cells)))
        for number, cells in enumerate(rows, top + 1)
        if any(not isinstance(cell, str) or cell.strip() for cell in cells)
    )
    while batch := list(islice(numbered, 256)):
        yield batch


def _choose(
    book: CalamineWorkbook, names: list[str], visible: list[str], wanted: str | None
) -> CalamineSheet | None:
    if wanted is not None:
        alike = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
        at_place = [name for place, name in enumerate(names, 1) if str(place) == wanted]
        found = [wanted] if wanted in names else alike + at_place
        return book.get_sheet_by_name(found[0]) if found else None
    # A sheet of notes often comes first.
    best, most = None, -1
    for name in visible:
        sheet = book.get_sheet_by_name(name)
        if len(visible) == 1 or sheet.width > 2**12:
            return sheet
        rows = sheet.to_python(nrows=100)
        score = sum(min(sum(map(_is_number, cells)), 2) for cells in rows if len(cells) > 1) + bool(rows)
        if score > 6:
            return sheet
        if score > most:
            best, most = sheet, score
    return best


def _is_number(cell: Any) -> bool:
    return isinstance(cell, int | float) or (isinstance(cell, str) and bool(_SEMI_NUMBER.fullmatch(cell)))


def _plain(cell: Any) -> Any:
    if isinstance(cell, float):
        if cell.is_integer() and abs(cell) <= 2**53:
            return int(cell)
        return cell if math.isfinite(cell) else str(cell)
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, datetime.date | datetime.time):
        return cell.isoformat()
    return cell if isinstance(cell, str | int) else str(cell)


def _unseen_cells(content: bytes, name: str) -> dict[tuple[int, int], str]:
    """The errors and uncalculated formulas of an .xlsx sheet, by row and column from 0."""
    found: dict[tuple[int, int], str] = {}
    for block in _sheet_xml(content, name):
        marks = [(match.start(), match[1].decode(errors="replace")) for match in _ERROR.finditer(block)]
        marks += [(match.start(), "formula without a value") for match in _UNCALCULATED.finditer(block)]
        for at, text in marks:
            start = block.rfind(b"<c ", 0, at + 1)
            tag = block[start : block.find(b">", start)]
            # A formula may give empty text.
            if (place := _PLACE.search(tag)) and b't="str"' not in tag:
                column = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(place[1])))
                found[int(place[2]) - 1, column - 1] = text
    return found


def _sheet_xml(content: bytes, name: str) -> Iterator[bytes]:
    """The XML of a sheet in blocks of whole rows; nothing for another kind of workbook."""
    with contextlib.suppress(zipfile.BadZipFile, KeyError, StopIteration, ElementTree.ParseError):
        archive = zipfile.ZipFile(io.BytesIO(content))
        sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        sheet = next(sheet for sheet in sheets if sheet.get("name") == name)
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        target = next(item.attrib["Target"] for item in links if item.get("Id") == link)
        with archive.open(target[1:] if target.startswith("/") else f"xl/{target}") as part:
            rest = b""
            while block := part.read(2**22):
                rows, _, rest = (rest[-(2**22) :] + block).rpartition(b"</row>")
                yield rows


if __name__ == "__main__":
    main()
