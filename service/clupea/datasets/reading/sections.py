"""Files that name several tables: the record types of DATRAS, and the numbered tables of InterCatch."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from clupea.datasets.reading.datras import RECORD_TYPES, record_type_place
from clupea.datasets.reading.grid import NumberedRow
from clupea.datasets.reading.options import ReadOptions
from clupea.datasets.reading.sheet import Report, UnreadableFileError, quoted
from clupea.datasets.reading.words import Raw, clean

_HEAD_ROWS = 200
_NUMBERED = re.compile(r"TABLE ([0-9]{1,2})\.")
# The name of each table met so far, with the row at which it starts.
Found = dict[str, int]


def one_table(rows: Iterator[NumberedRow], options: ReadOptions, report: Report) -> Iterator[NumberedRow]:
    """The rows of the table that `table` names, or of the only one."""
    if options.table is None and (options.header_row is not None or options.last_row is not None):
        return rows
    head = list(islice(rows, _HEAD_ROWS))
    rows = chain(head, rows)
    wanted = options.table and options.table.upper().removeprefix("TABLE").strip(" .")
    found: Found = {}
    has_header = any(record_type_place(cells) is not None for _, cells in head)
    if has_header and any(_record_type(cells) for _, cells in head):
        return chain(_records(rows, wanted, found), _settled(wanted, found, report))
    if any(_table_number(cells) for _, cells in head):
        return chain(_numbered(rows, wanted, found), _settled(wanted, found, report))
    return rows


def _records(rows: Iterator[NumberedRow], wanted: str | None, found: Found) -> Iterator[NumberedRow]:
    """A record says its own type. Its names are those of the last header above it."""
    # A header, and any rows of no type below it, wait for a record to say whose they are.
    waiting: list[NumberedRow] = []
    place, is_wanted = 0, True
    for number, cells in rows:
        # R's row names move the cells one place to the right of their names.
        if kind := _record_type(cells[place : place + 2]):
            found.setdefault(kind, number)
            is_wanted = kind == (wanted or next(iter(found)))
            if is_wanted:
                yield from waiting
                waiting = []
        elif (at := record_type_place(cells)) is not None:
            waiting, place, is_wanted = [], at, False
        if is_wanted:
            yield number, cells
        elif not kind and (waiting or record_type_place(cells) is not None):
            waiting.append((number, cells))


def _numbered(rows: Iterator[NumberedRow], wanted: str | None, found: Found) -> Iterator[NumberedRow]:
    current = None
    for number, cells in rows:
        if name := _table_number(cells):
            current = name
            found.setdefault(name, number)
        if wanted in (None, current):
            yield number, cells


def _settled(wanted: str | None, found: Found, report: Report) -> Iterator[NumberedRow]:
    """No rows. It comes last, since only the whole file shows which tables there are."""
    held = "; ".join(
        f"{name} ({RECORD_TYPES[name] + ', ' if name in RECORD_TYPES else ''}from row {row})"
        for name, row in found.items()
    )
    if found and wanted and wanted not in found:
        raise UnreadableFileError("table", f"The file has no table {quoted(wanted)}. It holds: {held}.")
    if len(found) > 1 and not wanted:
        raise UnreadableFileError("table", f"The file holds {len(found)} tables. Set `table` to one: {held}.")
    if found:
        report.reading["table"] = wanted or next(iter(found))
    yield from ()


def _record_type(cells: Sequence[Raw]) -> str | None:
    return next((word for cell in cells if (word := clean(str(cell)).upper()) in RECORD_TYPES), None)


def _table_number(cells: Sequence[Raw]) -> str | None:
    match = _NUMBERED.fullmatch(clean(str(cells[0])))
    return match[1] if match else None
