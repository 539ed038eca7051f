"""What reading a file gives: a sheet, or an error that names the option that settles it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from clupea_models.common.wording import listed
from clupea_models.core.result import Notice

Cell = int | float | str | None


@dataclass(frozen=True)
class Column:
    name: str
    type: Literal["number", "text"]


@dataclass
class Sheet:
    """A table by columns. `source_rows` has each row's place in the file, counted from 1."""

    columns: list[Column]
    cells: list[list[Cell]]
    source_rows: list[int]
    reading: dict[str, Any]
    warnings: list[Notice]


@dataclass
class Report:
    """The guesses and warnings gathered while a file is read."""

    reading: dict[str, Any] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)

    def warn(self, code: str, message: str) -> None:
        self.warnings.append(Notice(code, message))

    def sheet(self, columns: list[Column], cells: list[list[Cell]], rows: Sequence[int]) -> Sheet:
        return Sheet(columns, cells, list(rows), self.reading, self.warnings)


class UnreadableFileError(Exception):
    """`field` is the option that settles the matter, or "file" where the file itself must change."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(field, message)
        self.field = field
        self.message = message

    def __str__(self) -> str:
        return self.message


class FileTooLargeError(UnreadableFileError):
    """The file is beyond one of the stated limits."""


def quoted(cell: object, most: int = 60) -> str:
    """A piece of the user's file, fit for one line of a message."""
    text = str(cell)
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:most])
    return f'"{shown}{"…" if len(text) > most else ""}"'


def rows_named(rows: Sequence[int]) -> str:
    return f"row{'s' * (len(rows) > 1)} {listed(rows, 5)}"
