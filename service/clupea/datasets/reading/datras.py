"""What the files of ICES's trawl survey database mean by -9 and by a length class."""

import re
from collections.abc import Sequence

from clupea.datasets.reading.sheet import Cell, Column, Report, rows_named
from clupea.datasets.reading.words import Raw, clean

RECORD_TYPES = {"HH": "hauls", "HL": "numbers at length", "CA": "single fish, with ages"}
NO_VALUE = "-9"
# Each country writes these in its own way, with digits or with letters.
CODES = {
    "maturity",
    "individualmaturity",
    "stno",
    "stationname",
    "hydrostno",
    "hydrographicstationid",
    "stratum",
    "depthstratum",
    "areacode",
    "ship",
    "platform",
}

# DATRAS renamed its fields in 2025, and files with either spelling are about.
_RECORD_TYPE = ("recordtype", "recordheader")
_LENGTH_CODE = ("lngtcode", "lengthcode")
_LENGTH_CLASS = ("lngtclass", "lengthclass")
_CLASSES_A_CM: dict[Cell, int] = {".": 10, 0: 10, 1: 1, 2: 1, 5: 1}
# Text, so that a model refuses the cell and does not take it for missing.
_NO_UNIT = "unknown length code"
_AGE_COLUMN = re.compile(r"age_[0-9]+")


def record_type_place(cells: Sequence[Raw]) -> int | None:
    """Where a header has the record type; None for any other row."""
    return _place([clean(str(cell)) for cell in cells], _RECORD_TYPE)


def is_datras(names: Sequence[str]) -> bool:
    has_lengths = None not in (_place(names, _LENGTH_CODE), _place(names, _LENGTH_CLASS))
    has_hauls = None not in (_place(names, _RECORD_TYPE), _place(names, ("haulno", "haulnumber")))
    return has_lengths or has_hauls or _is_by_age(names)


def _is_by_age(names: Sequence[str]) -> bool:
    """Whether the table is one of the indices or keys that DATRAS computes."""
    folded = {name.casefold() for name in names}
    return folded >= {"survey", "year", "quarter"} and any(map(_AGE_COLUMN.fullmatch, folded))


def add_lengths(
    columns: list[Column], cells: list[list[Cell]], raw: list[list[Raw]], rows: Sequence[int], report: Report
) -> None:
    """Add `length_cm`, since the length classes of one file may be in both mm and cm."""
    names = [column.name for column in columns]
    classes, coded = _place(names, _LENGTH_CLASS), _place(names, _LENGTH_CODE)
    if classes is None or (coded is None and not _is_by_age(names)):
        return
    # A computed key has no code: its classes are in mm.
    codes: list[Cell] = ["."] * len(rows)
    if coded is not None:
        points = {cell for cell in set(raw[coded]) if clean(str(cell)) == "."}
        codes = cells[coded] = [
            "." if given in points else code for given, code in zip(raw[coded], cells[coded], strict=True)
        ]
        columns[coded] = Column(names[coded], "text" if points else columns[coded].type)
    if _place(names, ("length_cm",)) is not None:
        return
    lengths = list(map(_in_cm, cells[classes], codes))
    columns.append(Column("length_cm", "number"))
    cells.append(lengths)
    if unknown := [row for row, length in zip(rows, lengths, strict=True) if length == _NO_UNIT]:
        report.warn(
            "bad_cells",
            f"The length code in {rows_named(unknown)} is none of . 0 1 2 5, so the length may be in mm or "
            "in cm. A model will refuse `length_cm` there: correct the code, or leave those rows out.",
        )


def _in_cm(length: Cell, code: Cell) -> Cell:
    if length is None or isinstance(length, str):
        return length
    return length / _CLASSES_A_CM[code] if code in _CLASSES_A_CM else _NO_UNIT


def _place(names: Sequence[str], spellings: Sequence[str]) -> int | None:
    return next((place for place, name in enumerate(names) if name.casefold() in spellings), None)
