"""A run as an Excel workbook: summary, warnings, inputs, its tables, provenance and the answer."""

import io
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import orjson
from xlsxwriter import Workbook

from clupea.exports.drawing import Drawable, draw, draw_runs
from clupea.exports.schemas import Size
from clupea.exports.sheets import Row, add_answer, add_sheet
from clupea.runs.answers import parameters, titled
from clupea.runs.comparison import differing_inputs, summaries
from clupea.runs.stored_tables import StoredTable, main_first, outputs_of
from clupea_models.common.units import labelled, printed
from clupea_models.core.errors import dotted

SHOWN_PLOTS = 3
SHOWN_ROWS = 60


def workbook(run: dict[str, Any], tables: Sequence[StoredTable]) -> bytes:
    file = io.BytesIO()
    summary, outputs = orjson.loads(run["summary"] or "{}"), outputs_of(run)["summary"]
    with Workbook(file, {"constant_memory": True}) as book:
        add_sheet(
            book,
            "summary",
            ("name", "value", "unit", "description"),
            ((each["name"], summary[each["name"]], each["unit"], each["description"]) for each in outputs),
            (32, 16, 14, 100),
        )
        warnings = ((each["code"], each["message"]) for each in orjson.loads(run["warnings"]))
        add_sheet(book, "warnings", ("code", "message"), warnings, (28, 140))
        add_sheet(book, "inputs", ("path", "value"), _flattened("", orjson.loads(run["scenario"])), (48, 36))
        for table in tables:
            # One header row, so that R and pandas read the sheet as it is.
            header = [_with_unit(column) for column in table.columns]
            add_sheet(book, table.name, header, table.rows(), [max(12, len(name) + 2) for name in header])
        add_sheet(book, "provenance", ("name", "value"), _provenance(run), (28, 70))
        _add_answer(book, run, tables)
    return file.getvalue()


def comparison_workbook(runs: Mapping[str, dict[str, Any]], plots: Sequence[Mapping[str, Drawable]]) -> bytes:
    """Runs side by side, by their names."""
    file, records, widths = io.BytesIO(), list(runs.values()), [20] * len(runs)
    rows = summaries(records)
    inputs = [(path, *map(_in_a_cell, values)) for path, values in differing_inputs(records)]
    with Workbook(file, {"constant_memory": True}) as book:
        add_sheet(
            book,
            "summary",
            ("name", "unit", *runs),
            ((each["name"], each["unit"], *values) for each, values in rows),
            (32, 14, *widths),
        )
        warnings = (
            (name, each["code"], each["message"])
            for name, run in runs.items()
            for each in orjson.loads(run["warnings"])
        )
        add_sheet(book, "warnings", ("run", "code", "message"), warnings, (20, 28, 140))
        add_sheet(book, "inputs", ("path", *runs), inputs, (48, *widths))
        provenance = ((name, *row) for name, run in runs.items() for row in _provenance(run))
        add_sheet(book, "provenance", ("run", "name", "value"), provenance, (20, 28, 70))
        words = [
            f"{name}: {answer['words']}"
            for name, run in runs.items()
            if (answer := outputs_of(run)["answer"])
        ]
        results = [
            ("Result", *runs),
            *((labelled(titled(each), each["unit"]), *values) for each, values in rows),
        ]
        changed = [("Input that differs", *runs), *inputs[:SHOWN_ROWS]]
        add_answer(book, words, [changed, results], (draw_runs(plot, "png", Size()) for plot in plots))
    return file.getvalue()


def _add_answer(book: Any, run: dict[str, Any], tables: Sequence[StoredTable]) -> None:
    answer = outputs_of(run)["answer"] or {}
    words = [answer["words"]] if answer else []
    words += [f"Warning: {each['message']}" for each in orjson.loads(run["warnings"])[:SHOWN_ROWS]]
    shown: list[list[Row]] = [
        [[labelled(titled(each), each["unit"]) for each in table.columns], *table.rows()]
        for table in tables
        if table.name == answer.get("table") and table.row_count <= SHOWN_ROWS
    ]
    if not shown and (rows := parameters(outputs_of(run)["summary"], orjson.loads(run["summary"] or "{}"))):
        header = ("Result", "Estimate", "Standard error", "Lower limit", "Upper limit", "Unit")
        shown = [
            [
                header,
                *((row.title, row.estimate, row.se, row.low, row.high, printed(row.unit)) for row in rows),
            ]
        ]
    add_answer(
        book, words, shown, (draw(plot, tables, "png") for plot in main_first(outputs_of(run))[:SHOWN_PLOTS])
    )


def _in_a_cell(value: Any) -> Any:
    return orjson.dumps(value).decode() if isinstance(value, dict | list) else value


def _with_unit(column: dict[str, str]) -> str:
    name, unit = column["name"], column["unit"]
    return name if unit in ("", "1", name) else f"{name} ({unit})"


def _provenance(run: dict[str, Any]) -> Iterator[Row]:
    for name in ("id", "label", "kind", "model", "model_version", "created_by"):
        yield name, run[name]
    yield "finished_at", run["finished_at"] and run["finished_at"].isoformat(timespec="seconds")
    yield from _flattened("tags", orjson.loads(run["tags"]))
    yield from _flattened("", orjson.loads(run["provenance"]))


def _flattened(path: str, value: Any) -> Iterator[Row]:
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _flattened(dotted(path, key), inner)
    else:
        yield path, value
