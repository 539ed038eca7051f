"""The routes that serve a result."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated

from anyio import to_thread
from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import StreamingResponse

from clupea.blocks import json_rows
from clupea.exports import text
from clupea.exports.drawing import draw
from clupea.exports.workbook import workbook
from clupea.processes.offload import Offloader
from clupea.runs import results
from clupea.runs.schemas import RunResult
from clupea.runs.store import RunStore
from clupea.runs.stored_tables import StoredTable
from clupea.web.replies import JSON, attachment, binary
from clupea.web.requests import provided, while_awaited
from clupea.web.schemas import RowRange, Rows

router = APIRouter(prefix="/v1/runs/{run_id}", tags=["results"])
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
SVG, PNG = "image/svg+xml", "image/png"
Range = Annotated[RowRange, Query()]


@router.get("/tables/{name}.csv", response_class=Response, responses=binary("text/csv", "The table."))
def get_table_csv(request: Request, run_id: str, name: str, rows: Range) -> Response:
    """A table as UTF-8 CSV. Text that a spreadsheet would take for a formula gets a leading apostrophe."""
    table = _table(request, run_id, name, rows)
    return _sent(text.csv_rows(table), [table], "text/csv", attachment(f"{name}-{run_id[:8]}.csv"))


@router.get("/tables/{name}", response_model=Rows)
def get_table(request: Request, run_id: str, name: str, rows: Range) -> Response:
    """A table as an array of row objects."""
    table = _table(request, run_id, name, rows)
    return _sent(json_rows(table.names, table.parts()), [table], JSON)


@router.get("/result", response_model=RunResult)
def get_result(request: Request, run_id: str) -> Response:
    """The summary, the warnings and every table."""
    store = provided(request, RunStore)
    run = results.successful(store, run_id)
    tables = results.all_tables(store, run)
    return _sent(text.json_result(run, tables), tables, JSON)


@router.get("/result.xlsx", response_class=Response, responses=binary(XLSX, "The workbook."))
async def get_workbook(request: Request, run_id: str) -> Response:
    """The summary, warnings, inputs and a sheet for each table."""
    store = provided(request, RunStore)
    run = await to_thread.run_sync(results.successful, store, run_id)
    tables = await to_thread.run_sync(results.all_tables, store, run)
    content = await while_awaited(request, provided(request, Offloader).run(workbook, run, tables))
    return Response(content, media_type=XLSX, headers=attachment(f"{run['model']}-{run_id[:8]}.xlsx"))


@router.get("/plots/{name}.svg", response_class=Response, responses=binary(SVG, "The plot."))
async def get_plot_svg(request: Request, run_id: str, name: str) -> Response:
    return await _plot(request, run_id, name, "svg", SVG)


@router.get("/plots/{name}.png", response_class=Response, responses=binary(PNG, "The plot."))
async def get_plot_png(request: Request, run_id: str, name: str) -> Response:
    return await _plot(request, run_id, name, "png", PNG)


def _table(request: Request, run_id: str, name: str, rows: RowRange) -> StoredTable:
    store = provided(request, RunStore)
    return results.table(store, results.successful(store, run_id), name, rows.offset, rows.limit)


def _sent(
    parts: Iterator[bytes],
    tables: Sequence[StoredTable],
    media_type: str,
    headers: Mapping[str, str] | None = None,
) -> Response:
    if all(len(table.blocks) <= 1 for table in tables):
        return Response(b"".join(parts), media_type=media_type, headers=headers)
    return StreamingResponse(parts, media_type=media_type, headers=headers)


async def _plot(request: Request, run_id: str, name: str, suffix: str, media_type: str) -> Response:
    store = provided(request, RunStore)
    run = await to_thread.run_sync(results.successful, store, run_id)
    plot = results.declared(run, "plot", name)
    tables = [
        await to_thread.run_sync(results.table, store, run, table)
        for table in {layer["table"] for layer in plot["layers"]}
    ]
    content = await while_awaited(request, provided(request, Offloader).run(draw, plot, tables, suffix))
    return Response(content, media_type=media_type, headers={"Cache-Control": "private, max-age=3600"})
