"""Telling the formats apart."""

import csv
import io

from clupea.datasets.reading.options import ReadOptions
from clupea.datasets.reading.sheet import Cell, Column, Sheet, UnreadableFileError


def _cell(text: str) -> Cell:
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            pass
    return None if text in ("", "NA") else text


def read_file(content: bytes, options: ReadOptions) -> Sheet:
    rows = [row for row in csv.reader(io.StringIO(content.decode("utf-8-sig", "replace"))) if row]
    if len(rows) < 2 or len(set(map(len, rows))) > 1:
        raise UnreadableFileError("file", "The file holds no table.")
    cells = [[_cell(text) for text in column] for column in zip(*rows[1:], strict=True)]
    columns = [
        Column(name.strip(), "text" if str in map(type, column) else "number")
        for name, column in zip(rows[0], cells, strict=True)
    ]
    return Sheet(columns, cells, list(range(2, len(rows) + 1)), {"format": "csv"}, [])
