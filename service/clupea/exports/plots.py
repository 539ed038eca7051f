"""Draws a stored plot description from stored tables, and from nothing else."""

import io
import math
import textwrap
import warnings
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator

from clupea.exports.charts import Chart, Columns, panel_name, subset
from clupea.exports.diagram import diagram
from clupea.exports.marks import IN_LEGEND, draw_layer
from clupea.exports.palette import Palette, distinct
from clupea.exports.schemas import Size
from clupea_models.common.units import labelled
from clupea_models.core.plot import Layer, Plot

MAX_PANELS = 12
MAX_LEGEND_ENTRIES = 24
_CM_AN_INCH = 2.54
# Below this width in inches, as on a phone or in one column of a journal, the legend goes under the plot.
_NARROW = 6.5
_GUIDE_DASHES: tuple[Any, ...] = ("--", ":", "-.", (0, (8, 2, 1, 2, 1, 2)))
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_NO_METADATA = {
    "svg": {"Date": None, "Creator": None},
    "png": {"Software": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}

_STYLE: Any = {
    # Users' names are text, never mathematics.
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "clupea",
    # TrueType, since journals refuse the default Type 3.
    "pdf.fonttype": 42,
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
}


def render(chart: Chart, suffix: str, size: Size) -> bytes:
    """The plot as a file. It changes matplotlib's global style, so keep it to one thread."""
    file, is_workflow = io.BytesIO(), str(chart.plot.layers[0].mark) == "cards"
    with mpl.rc_context(_STYLE), warnings.catch_warnings(), np.errstate(all="ignore"):
        # A missing glyph or a crowded layout still leaves a useful figure.
        warnings.simplefilter("ignore")
        figure = diagram(chart.tables) if is_workflow else _figure(chart, size)
        figure.savefig(file, format=suffix, dpi=size.dpi, metadata=_NO_METADATA[suffix])
    return file.getvalue()


def _figure(chart: Chart, size: Size) -> Figure:
    plot = chart.plot
    layers = [(layer, chart.rows(layer)) for layer in plot.layers]
    key = plot.panels or ""
    every_panel = distinct(value for _, columns in layers for value in columns.get(key, ()))
    panels = _spread(every_panel) or [None]
    width = size.width_cm / _CM_AN_INCH if size.width_cm else 8 if len(panels) == 1 else 10
    across = min(1 if len(panels) == 1 else 2 if len(panels) in (2, 4) else 3, max(1, int(width / 2.4)))
    down = math.ceil(len(panels) / across)
    height = max(0.6 * width, 3.3) if len(panels) == 1 else 1.4 + min(2.5, 0.55 * width) * down
    figure = Figure(figsize=(width, height), layout="constrained")
    palette, grid = Palette(layers, chart.colours), []
    for place, panel in enumerate(panels, 1):
        axes = figure.add_subplot(down, across, place)
        grid.append(axes)
        for layer, columns in layers:
            rows = subset(columns, {key: panel}) if key in columns and every_panel else columns
            draw_layer(axes, layer, rows, palette, chart.units[layer.table])
        if every_panel:
            axes.set_title(textwrap.fill(panel_name(key, panel), int(11 * width / across)), fontsize=10)
        _draw_guides(axes, plot)
    if chart.shares_scale:
        _share_scales(grid, [str(panel).partition(": ")[2] for panel in panels])
    for axes in grid:
        _finish_axes(axes, plot, layers, width / across)
    omitted = f" ({len(panels)} of {len(every_panel)} panels)" if len(panels) < len(every_panel) else ""
    _label(figure, chart, omitted, single=len(panels) == 1)
    _add_legend(figure)
    if size.height_cm:
        figure.set_figheight(size.height_cm / _CM_AN_INCH)
    return figure


def _spread(panels: list[Any]) -> list[Any]:
    """As many panels as fit, the first and the last among them."""
    picks = np.linspace(0, len(panels) - 1, min(len(panels), MAX_PANELS)).round().astype(int)
    return [panels[index] for index in picks]


def _draw_guides(axes: Axes, plot: Plot) -> None:
    sideways = plot.layers[0].mark == "horizontal_bars"
    for turn, guide in enumerate(plot.guides):
        line = axes.axvline if (guide.axis == "x") != sideways else axes.axhline
        dashes = _GUIDE_DASHES[turn % len(_GUIDE_DASHES)]
        line(guide.value, color="#333333", linewidth=1.1, linestyle=dashes, label=IN_LEGEND + guide.label)


def _share_scales(grid: list[Axes], subjects: list[str]) -> None:
    """Panels that show one subject in different runs get the same limits."""
    for axes, subject in zip(grid, subjects, strict=True):
        for other, its_subject in zip(grid, subjects, strict=True):
            if its_subject == subject and np.isfinite(other.dataLim.get_points()).all():
                axes.update_datalim(other.dataLim.get_points())
        axes.autoscale_view()


def _finish_axes(axes: Axes, plot: Plot, layers: list[tuple[Layer, Columns]], inches: float) -> None:
    sideways = plot.layers[0].mark == "horizontal_bars"
    along, values = (axes.yaxis, axes.xaxis) if sideways else (axes.xaxis, axes.yaxis)
    positions = [value for layer, columns in layers for value in columns[layer.x] if value is not None]
    named = sideways or any(isinstance(value, str | bool) for value in positions)
    if plot.log_x and not named and axes.dataLim.x1 > 0:
        axes.set_xscale("log")
    elif not named and all(isinstance(value, int) for value in positions):
        along.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    if plot.log_y and not sideways and axes.dataLim.y1 > 0:
        axes.set_yscale("log")
    elif plot.y_from_zero and not sideways and axes.dataLim.y0 >= 0:
        axes.set_ylim(0, axes.dataLim.y1 * 1.05 or 1)
    if plot.zero_line:
        (axes.axvline if sideways else axes.axhline)(0, color="#555555", linewidth=0.8, zorder=1)
    # matplotlib's own labels need mathematics, or put a factor in a corner where it is overlooked.
    for axis in (values,) if named else (along, values):
        low, high = sorted(axis.get_view_interval())
        is_log = axis.get_scale() == "log"
        in_powers = not 1e-4 < max(-low, high) < 1e8 or (is_log and low < 1e-5)
        label = _as_power if in_powers else _in_full
        axis.set_major_formatter(FuncFormatter(lambda value, _, label=label: label(value)))
        if is_log and high < 50 * low:
            axis.set_minor_locator(LogLocator(subs=(2, 3, 5)))
            axis.set_minor_formatter(axis.get_major_formatter())
        elif is_log:
            axis.set_minor_formatter("")
    if axes.dataLim.x1 >= (1e4 if inches > 3 else 1e3) or axes.dataLim.x0 <= -1e4:
        axes.tick_params(axis="x", labelrotation=30)


def _in_full(value: float) -> str:
    rounded = round(value, 14) + 0
    return (
        f"{rounded:,.10g}".replace(",", " ")
        if abs(value) >= 1e4
        else np.format_float_positional(rounded, 10, trim="-")
    )


def _as_power(value: float) -> str:
    digits, _, power = np.format_float_scientific(value, 8, trim="-").partition("e")
    return f"{digits}×10{str(int(power)).translate(_RAISED)}".removeprefix("1×") if value else "0"


def _label(figure: Figure, chart: Chart, omitted: str, *, single: bool) -> None:
    plot, first = chart.plot, chart.plot.layers[0]
    x_label = labelled(plot.x_label, chart.units[first.table].get(first.x, ""))
    y_label = labelled(plot.y_label, chart.units[first.table].get(first.y, ""))
    if first.mark == "horizontal_bars":
        x_label, y_label = y_label, x_label
    width, height = figure.get_size_inches()
    x_label, y_label = textwrap.fill(x_label, int(10 * width)), textwrap.fill(y_label, int(10 * height))
    figure.suptitle(textwrap.fill(plot.title + omitted, int(10 * width)), fontsize=12)
    if single:
        figure.axes[0].set(xlabel=x_label, ylabel=y_label)
        return
    # The figure's own x label would lie under a legend at its foot.
    for axes in figure.axes if width < _NARROW else ():
        if (place := axes.get_subplotspec()) and place.is_last_row():
            axes.set_xlabel(x_label)
    if width >= _NARROW:
        figure.supxlabel(x_label, fontsize=10)
    figure.supylabel(y_label, fontsize=10)


def _add_legend(figure: Figure) -> None:
    marks: list[Any] = [
        mark for axes in figure.axes for mark in (*axes.lines, *axes.collections, *axes.containers)
    ]
    # Marks with one label, such as a series' points and its curve, make one entry.
    entries: dict[str, dict[Any, Any]] = {}
    for mark in marks:
        if (label := str(mark.get_label())).startswith(IN_LEGEND) and label[1:]:
            kind = (type(mark), mark.get_linestyle() == "None") if isinstance(mark, Line2D) else type(mark)
            entries.setdefault(label[1:], {})[kind] = mark
    listed = list(entries.items())[:: math.ceil(len(entries) / MAX_LEGEND_ENTRIES) or 1]
    if not listed:
        return
    handles: list[Any] = [tuple(kinds.values()) for _, kinds in listed]
    width, height = figure.get_size_inches()
    if width >= _NARROW:
        labels = [textwrap.fill(label, 24) for label, _ in listed]
        figure.legend(handles, labels, loc="outside right center", fontsize=9)
        return
    labels = [textwrap.fill(label, int(11 * width)) for label, _ in listed]
    columns = max(1, int(13 * width / (8 + max(len(label) for label, _ in listed))))
    figure.legend(handles, labels, loc="outside lower center", ncols=columns, fontsize=9)
    figure.set_figheight(height + 0.2 * sum(label.count("\n") + 1 for label in labels) / columns)
