"""From a grid of text or of a workbook's cells to a table with named, typed columns."""

from bisect import bisect_left, bisect_right

from clupea.datasets.reading import datras
from clupea.datasets.reading.body import end_of_data, ends_in_sums, interruptions, warn_of_totals
from clupea.datasets.reading.grid import Grid, Line
from clupea.datasets.reading.header import Shape, find_header, is_units_row, shape_of, unique_names
from clupea.datasets.reading.limits import check_size
from clupea.datasets.reading.matrix import is_axis, unfold
from clupea.datasets.reading.options import DEFAULT_MISSING, ReadOptions
from clupea.datasets.reading.other_tables import check_none_above, check_none_below
from clupea.datasets.reading.ragged import check_widths, is_blank, is_counter, lacks_first_name
from clupea.datasets.reading.sheet import Cell, Column, Report, Sheet, UnreadableFileError, quoted
from clupea.datasets.reading.values import read_values
from clupea.datasets.reading.words import kind
from clupea_models.common.wording import listed

_HEAD_ROWS = 200


def read_table(grid: Grid, options: ReadOptions, report: Report) -> Sheet:
    if options.last_row is not None:
        grid.keep(0, bisect_right(grid.rows, options.last_row), set())
    if not grid or not grid.columns:
        raise _no_data(options)
    at, shape = _locate_header(grid, options)
    header = grid.line(at) if at is not None else None
    names = _names(grid, at) if at is not None else []
    _keep_data(grid, at, shape, options, report)
    if header is None and options.header_row is None:
        report.warn(
            "no_header",
            f"Row {grid.rows[0]} looks like data, so the columns are named column_1, column_2 and so on. "
            "If a row holds their names, set `header_row`.",
        )
    earlier = len(report.warnings)
    columns, cells, has_row_names = _typed_columns(grid, header, names, options, report)
    first = next((column[-1] for column in grid.columns if not is_blank(column)), "")
    if options.last_row is None and kind(first) in ("blank", "text") and ends_in_sums(cells):
        # The row had a say in the columns' types and warnings, so they are made again without it.
        del report.warnings[earlier:]
        report.warn(
            "rows_skipped",
            f"Row {grid.rows[-1]} holds the sums of the rows above, and was left out. "
            "Set `last_row` to keep it.",
        )
        grid.keep(0, len(grid) - 1, set())
        columns, cells, has_row_names = _typed_columns(grid, header, names, options, report)
    grid.columns.clear()
    warn_of_totals(columns, cells, grid.rows, report)
    report.reading.update(
        header_row=header.number if header else 0,
        first_row=grid.rows[0],
        last_row=grid.rows[-1],
        row_names=has_row_names,
    )
    return unfold(report.sheet(columns, cells, grid.rows), options, report)


def _typed_columns(
    grid: Grid, header: Line | None, names: list[str], options: ReadOptions, report: Report
) -> tuple[list[Column], list[list[Cell]], bool]:
    """The columns, less the empty ones, and whether the first has row names."""
    if grid.delimiter is not None:
        is_short = header is not None and lacks_first_name(grid, header, options, report)
        check_widths(grid, header.width + is_short if header else grid.widths[0], options, report)
        names = [""] * is_short + names
    names = (names + [""] * len(grid.columns))[: len(grid.columns)]
    kept = [place for place, name in enumerate(names) if name or not is_blank(grid.columns[place])]
    if not kept:
        raise _no_data(options)
    is_unnamed = kept[0] == 0 and not names[0]
    has_row_names = is_unnamed and (header is not None if options.row_names is None else options.row_names)
    if has_row_names:
        names[0] = "row_name"
        # Under a header of years, 1, 2, 3 are ages.
        if len(kept) > 1 and is_counter(grid.columns[0]) and not is_axis([names[at] for at in kept[1:]]):
            del kept[0]
    check_size(len(grid), len(kept))
    names = unique_names([names[place] for place in kept], report)
    raw = [grid.columns[place] for place in kept]
    source = grid.delimiter or "excel"
    if not datras.is_datras(names):
        return *read_values(names, raw, grid.rows, source, options, report), has_row_names
    report.reading["datras"] = True
    options = options.model_copy(
        update={"missing": options.missing or f"{datras.NO_VALUE},{DEFAULT_MISSING}"}
    )
    columns, cells = read_values(names, raw, grid.rows, source, options, report, datras.CODES)
    datras.add_lengths(columns, cells, raw, grid.rows, report)
    return columns, cells, has_row_names


def _locate_header(grid: Grid, options: ReadOptions) -> tuple[int | None, Shape]:
    at = bisect_left(grid.rows, options.header_row or 0)
    if options.header_row and grid.rows[at : at + 1] != [options.header_row]:
        raise UnreadableFileError(
            "header_row", f"Row {options.header_row} is empty, or lies beyond the last row, {grid.rows[-1]}."
        )
    lines = [grid.line(index) for index in range(at, min(at + _HEAD_ROWS, len(grid)))]
    if options.header_row is None:
        shape = shape_of(lines)
        found = find_header(lines, shape)
        if found is not None and options.first_row is not None and lines[found].number >= options.first_row:
            found = None
    else:
        found = 0 if options.header_row else None
    below = lines if found is None else lines[found + 1 :]
    return None if found is None else at + found, shape_of(below or lines)


def _names(grid: Grid, at: int) -> list[str]:
    """The header's names. One that is blank under a two-row header takes the name above it."""
    header = grid.line(at)
    names = [header.texts[0].removeprefix("# "), *header.texts[1:]]
    if at > 0 and not grid.follows_gap(at):
        above = grid.line(at - 1)
        if len(above.words) > 1 and above.width == header.width:
            return [name or upper for name, upper in zip(names, above.texts, strict=True)]
    return names


def _keep_data(grid: Grid, at: int | None, shape: Shape, options: ReadOptions, report: Report) -> None:
    """Cut the grid down to its rows of data, and say what went."""
    header = grid.line(at) if at is not None else None
    start = 0 if at is None else at + 1
    if options.first_row is not None:
        if header is not None and options.first_row <= header.number:
            raise UnreadableFileError(
                "first_row", f"The data must start below the header, row {header.number}."
            )
        start = bisect_left(grid.rows, options.first_row)
    elif header is None:
        while options.header_row is None and start < len(grid) - 1 and not grid.line(start).numbers:
            start += 1
    elif start < len(grid) - 1:
        line = grid.line(start)
        is_rule = not str(line).strip("-=:, ") and "---" in str(line)
        start += is_rule or (is_units_row(line, header) and bool(line.words & shape.numbers))
    if start >= len(grid):
        raise _no_data(options)
    stop = len(grid) if options.last_row is not None else end_of_data(grid, start, shape)
    within = interruptions(grid, start, stop, header)
    if options.last_row is None:
        check_none_below(grid, start, stop, header, shape, within, report)
    if at is not None and options.header_row is None and options.first_row is None:
        check_none_above(grid, at)
    if len(within) == stop - start:
        raise _no_data(options)
    above = [] if options.header_row is not None or options.first_row else range(at or 0)
    below_header = [] if options.first_row else range(0 if at is None else at + 1, start)
    for indices, what, advice in (
        (list(above), "above the header", "Set `header_row` if the column names are there."),
        (list(below_header), "before the data", "Set `first_row` to keep data."),
        (sorted(within), "as comments or repeated headers", "The rows around them form one table."),
        (list(range(stop, len(grid))), "as totals or footnotes", "Set `last_row` to keep data."),
    ):
        if indices:
            shown = [_shown(grid.line(index)) for index in indices[:5]]
            report.warn("rows_skipped", f"Left out {what}: {listed(shown, total=len(indices))}. {advice}")
    grid.keep(start, stop, within)


def _shown(line: Line) -> str:
    return f"row {line.number} ({quoted(line, 40)})"


def _no_data(options: ReadOptions) -> UnreadableFileError:
    for name in ("first_row", "last_row", "header_row"):
        if getattr(options, name):
            return UnreadableFileError(name, f"With this `{name}` no row of data is left.")
    return UnreadableFileError(
        "file", "The file has no rows of data. It needs column names, and rows below them."
    )
