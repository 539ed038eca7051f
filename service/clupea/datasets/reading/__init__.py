"""Reading an uploaded file into columns. Pure: bytes and options in, a Sheet out."""

from clupea.datasets.reading.formats import read_file
from clupea.datasets.reading.limits import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_FILE_BYTES,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
)
from clupea.datasets.reading.options import ReadOptions
from clupea.datasets.reading.sheet import Cell, Column, FileTooLargeError, Sheet, UnreadableFileError

__all__ = [
    "MAX_CELLS",
    "MAX_COLUMNS",
    "MAX_FILE_BYTES",
    "MAX_ROWS",
    "MAX_UNPACKED_BYTES",
    "Cell",
    "Column",
    "FileTooLargeError",
    "ReadOptions",
    "Sheet",
    "UnreadableFileError",
    "read_file",
]
