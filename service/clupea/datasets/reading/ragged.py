"""Rows of text with more or fewer cells than the header: row names, stray delimiters, gaps."""

from itertools import compress

from clupea.datasets.reading.grid import Grid, Line
from clupea.datasets.reading.matrix import is_axis
from clupea.datasets.reading.options import ReadOptions
from clupea.datasets.reading.sheet import Report, UnreadableFileError, rows_named
from clupea.datasets.reading.words import Raw, clean, kind

_DECIMAL_COMMAS = (
    "If numbers have decimal commas or commas in thousands, save the file with semicolons or as a workbook."
)


def is_blank(cells: list[Raw]) -> bool:
    return not any(cell != "" and clean(str(cell)) for cell in cells)


def is_counter(cells: list[Raw]) -> bool:
    """Whether the cells only number the rows, from 1 as in R or from 0 as in pandas."""
    start = 0 if str(cells[0]) == "0" else 1
    return all(str(cell) == str(number) for number, cell in enumerate(cells, start))


def lacks_first_name(grid: Grid, header: Line, options: ReadOptions, report: Report) -> bool:
    """Whether the header is one name short because the rows start with R's row names."""
    width = header.width + 1
    if set(grid.widths) != {width} or len(grid.columns) < width or is_blank(grid.columns[width - 1]):
        return False
    if options.row_names is not None:
        return options.row_names
    first = grid.columns[0]
    has_points = any(
        "." in str(cell) and kind(cell) == "number" for cells in grid.columns for cell in cells[:100]
    )
    may_be_split = grid.delimiter == "comma" and not grid.starts_quoted and not has_points
    if len(set(first)) == len(first) and not is_blank(first):
        if is_axis(header.texts[: header.width]):
            return True
        if grid.starts_quoted or (is_counter(first) and not may_be_split):
            if not (grid.starts_quoted and is_counter(first)):
                report.warn(
                    "row_names",
                    "The header is one name short, so the first column was taken for R's row names. "
                    "If it is the last column that lacks a name, set `row_names` to false.",
                )
            return True
    raise UnreadableFileError(
        "row_names",
        f"The header has {header.width} names, but row {grid.rows[0]} and all after it have {width} cells. "
        + (f"{_DECIMAL_COMMAS} Otherwise set" if may_be_split else "Set")
        + " `row_names` to true if the first column lacks a name, or to false if the last does.",
    )


def check_widths(grid: Grid, width: int, options: ReadOptions, report: Report) -> None:
    """Refuse rows whose cells have no certain column, and warn of those that may have slipped."""
    widths = set(grid.widths)
    if widths == {width} or (options.row_names is False and widths == {width + 1}):
        return
    for cells in grid.columns[width:]:
        if not is_blank(cells):
            index = next(index for index, cell in enumerate(cells) if clean(str(cell)))
            advice = _DECIMAL_COMMAS if grid.delimiter == "comma" else "Check `delimiter` and `header_row`."
            raise UnreadableFileError(
                "file",
                f"Row {grid.rows[index]} has {grid.widths[index]} cells, but the table has {width} columns. "
                f"Put quotes around text that holds the delimiter. {advice}",
            )
    used = min(width, len(grid.columns))
    if short := list(compress(grid.rows, map(used.__gt__, grid.widths))):
        problem = f"The table has {used} columns, but there are fewer cells in {rows_named(short)}"
        if grid.delimiter == "space":
            raise UnreadableFileError("file", f"{problem}. Write NA in each gap, or check `delimiter`.")
        report.warn("ragged_rows", f"{problem}. The last ones were read as missing: check that none slipped.")
    if grid.delimiter == "comma" and len(grid.columns) >= width:
        # "1,12,5," under "age,length,note" fills the note with the decimals.
        spilt = [
            row
            for row, cells, last in zip(grid.rows, grid.widths, grid.columns[width - 1], strict=True)
            if cells > width and str(last).isdigit()
        ]
        if spilt:
            problem = f"The header has fewer commas than {rows_named(spilt)}. {_DECIMAL_COMMAS}"
            numeric = sum(str(last).isdigit() for last in grid.columns[width - 1])
            if len(spilt) == numeric < len(grid) and width in widths:
                raise UnreadableFileError("file", problem)
            report.warn("ragged_rows", problem)
