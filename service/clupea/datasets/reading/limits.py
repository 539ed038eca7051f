"""How large a file may be."""

from clupea.datasets.reading.sheet import FileTooLargeError

MAX_FILE_BYTES = 100 * 2**20
MAX_ROWS = 2_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 30_000_000
MAX_UNPACKED_BYTES = 2**30
MAX_LINE_LENGTH = 1_000_000
# Titles, the header and footnotes come on top of the rows of data.
SPARE_ROWS = 1_000


def too_large(what: str) -> FileTooLargeError:
    return FileTooLargeError("file", f"{what}. Leave out what no model needs, or split the file.")


def check_size(rows: int, columns: int, spare_rows: int = 0) -> None:
    if rows - spare_rows > MAX_ROWS:
        raise too_large(f"The table has more than the limit of {MAX_ROWS:,} rows")
    if columns > MAX_COLUMNS:
        raise too_large(f"The table has more than the limit of {MAX_COLUMNS:,} columns")
    if (rows - spare_rows) * columns > MAX_CELLS:
        raise too_large(f"The table has more than the limit of {MAX_CELLS:,} cells")
