"""The routes that serve a result."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated

from anyio import to_thread
from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import StreamingResponse

from clupea.blocks import json_rows
from clupea.exports import actions, text
from clupea.exports.drawing import draw_runs
from clupea.exports.schemas import Compared, PlotOptions
from clupea.exports.workbook import SHOWN_PLOTS, comparison_workbook, workbook
from clupea.processes.offload import Offloader
from clupea.runs import results
from clupea.runs.schemas import RunResult
from clupea.runs.store import OPEN, RunStore
from clupea.runs.stored_tables import StoredTable
from clupea.web.replies import JSON, attachment, binary
from clupea.web.requests import provided, while_awaited
from clupea.web.schemas import RowRange, Rows

router = APIRouter(prefix="/v1/runs/{run_id}", tags=["results"])
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
SVG, PNG, PDF = "image/svg+xml", "image/png", "application/pdf"
Options = Annotated[PlotOptions, Query()]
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
async def get_workbook(request: Request, run_id: str, query: Annotated[Compared, Query()]) -> Response:
    """The answer, summary, warnings, inputs and a sheet for each table; or several runs side by side."""
    store, offloader = provided(request, RunStore), provided(request, Offloader)
    runs = await to_thread.run_sync(actions.comparable, store, [run_id, *query.others])
    run = next(iter(runs.values()))
    if len(runs) == 1:
        made = offloader.run(workbook, run, await to_thread.run_sync(results.all_tables, store, run))
    else:
        names = actions.shared_plots(list(runs.values()))[:SHOWN_PLOTS]
        plots = [await to_thread.run_sync(actions.drawables, store, runs, name) for name in names]
        made = offloader.run(comparison_workbook, runs, plots)
    content = await while_awaited(request, made)
    return Response(content, media_type=XLSX, headers=attachment(f"{run['model']}-{run_id[:8]}.xlsx"))


@router.get("/plots/{name}.svg", response_class=Response, responses=binary(SVG, "The plot."))
async def get_plot_svg(request: Request, run_id: str, name: str, options: Options) -> Response:
    return await _plot(request, run_id, name, options, "svg", SVG)


@router.get("/plots/{name}.png", response_class=Response, responses=binary(PNG, "The plot."))
async def get_plot_png(request: Request, run_id: str, name: str, options: Options) -> Response:
    return await _plot(request, run_id, name, options, "png", PNG)


@router.get("/plots/{name}.pdf", response_class=Response, responses=binary(PDF, "The plot."))
async def get_plot_pdf(request: Request, run_id: str, name: str, options: Options) -> Response:
    return await _plot(request, run_id, name, options, "pdf", PDF)


def _table(request: Request, run_id: str, name: str, rows: RowRange) -> StoredTable:
    store = provided(request, RunStore)
    return results.table(store, results.with_tables(store, run_id), name, rows.offset, rows.limit)


def _sent(
    parts: Iterator[bytes],
    tables: Sequence[StoredTable],
    media_type: str,
    headers: Mapping[str, str] | None = None,
) -> Response:
    if all(len(table.blocks) <= 1 for table in tables):
        return Response(b"".join(parts), media_type=media_type, headers=headers)
    return StreamingResponse(parts, media_type=media_type, headers=headers)


async def _plot(
    request: Request, run_id: str, name: str, options: PlotOptions, suffix: str, media_type: str
) -> Response:
    store = provided(request, RunStore)
    runs = await to_thread.run_sync(actions.comparable, store, [run_id, *options.others])
    drawables = await to_thread.run_sync(actions.drawables, store, runs, name)
    drawn = provided(request, Offloader).run(draw_runs, drawables, suffix, options)
    content = await while_awaited(request, drawn)
    # An overlay's legend has the runs' labels, which may change, as may an unfinished workflow's diagram.
    caching = (
        "no-cache"
        if options.others or next(iter(runs.values()))["status"] in OPEN
        else "private, max-age=3600"
    )
    return Response(content, media_type=media_type, headers={"Cache-Control": caching})
