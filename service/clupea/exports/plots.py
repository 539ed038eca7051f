"""Draws a stored plot description from stored tables, and from nothing else."""

import io
import math
import textwrap
import warnings
from collections.abc import Mapping
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator

from clupea.exports.diagram import diagram
from clupea.exports.marks import IN_LEGEND, Columns, Palette, distinct, draw_layer, shown, subset
from clupea_models.core.plot import Layer, Plot

MAX_PANELS = 12
MAX_LEGEND_ENTRIES = 24
Units = Mapping[str, Mapping[str, str]]

_STYLE: Any = {
    # Users' names are text, never mathematics.
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "clupea",
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
}


def render(description: Mapping[str, Any], tables: Mapping[str, Columns], units: Units, suffix: str) -> bytes:
    """The plot as an SVG or PNG file. It changes matplotlib's global style, so keep it to one thread."""
    plot = Plot(**{**description, "layers": [Layer(**layer) for layer in description["layers"]]})
    is_workflow = description["layers"][0]["mark"] == "cards"
    file = io.BytesIO()
    with mpl.rc_context(_STYLE), warnings.catch_warnings(), np.errstate(all="ignore"):
        # A missing glyph or a crowded layout still leaves a useful figure.
        warnings.simplefilter("ignore")
        metadata = {"Date": None, "Creator": None} if suffix == "svg" else {"Software": None}
        figure = diagram(tables) if is_workflow else _figure(plot, tables, units)
        figure.savefig(file, format=suffix, dpi=130, metadata=metadata)
    return file.getvalue()


def _figure(plot: Plot, tables: Mapping[str, Columns], units: Units) -> Figure:
    layers = [(layer, subset(tables[layer.table], layer.where)) for layer in plot.layers]
    key = plot.panels or ""
    every_panel = distinct(value for _, columns in layers for value in columns.get(key, ()))
    panels = _spread(every_panel) or [None]
    across = 1 if len(panels) == 1 else 2 if len(panels) in (2, 4) else 3
    down = math.ceil(len(panels) / across)
    figure = Figure(figsize=(8, 4.8) if across == 1 else (10, 1.4 + 2.5 * down), layout="constrained")
    palette = Palette(layers)
    for place, panel in enumerate(panels, 1):
        axes = figure.add_subplot(down, across, place)
        for layer, columns in layers:
            rows = subset(columns, {key: panel}) if key in columns and every_panel else columns
            draw_layer(axes, layer, rows, palette, units[layer.table])
        if every_panel:
            name = shown(panel) if isinstance(panel, str) else f"{key.replace('_', ' ')} {shown(panel)}"
            axes.set_title(name, fontsize=10)
        _finish_axes(axes, plot, layers)
    omitted = f" ({len(panels)} of {len(every_panel)} panels)" if len(panels) < len(every_panel) else ""
    _label(figure, plot, units, omitted, single=len(panels) == 1)
    return figure


def _spread(panels: list[Any]) -> list[Any]:
    """As many panels as fit, the first and the last among them."""
    picks = np.linspace(0, len(panels) - 1, min(len(panels), MAX_PANELS)).round().astype(int)
    return [panels[index] for index in picks]


def _finish_axes(axes: Axes, plot: Plot, layers: list[tuple[Layer, Columns]]) -> None:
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
    if axes.dataLim.x1 >= 1e4 or axes.dataLim.x0 <= -1e4:
        axes.tick_params(axis="x", labelrotation=30)


def _in_full(value: float) -> str:
    rounded = round(value, 14) + 0
    return (
        f"{rounded:,.10g}".replace(",", " ")
        if abs(value) >= 1e4
        else np.format_float_positional(rounded, 10, trim="-")
    )


def _as_power(value: float) -> str:
    return np.format_float_scientific(value, 8, trim="-", exp_digits=1).replace("+", "") if value else "0"


def _label(figure: Figure, plot: Plot, units: Units, omitted: str, *, single: bool) -> None:
    first = plot.layers[0]
    x_label = _with_unit(plot.x_label, units[first.table].get(first.x, ""))
    y_label = _with_unit(plot.y_label, units[first.table].get(first.y, ""))
    if first.mark == "horizontal_bars":
        x_label, y_label = y_label, x_label
    title = textwrap.fill(plot.title + omitted, 66 if single else 90)
    if single:
        axes = figure.axes[0]
        axes.set(xlabel=x_label, ylabel=textwrap.fill(y_label, 52))
        axes.set_title("\n".join(filter(None, [title, axes.get_title()])), fontsize=12)
    else:
        figure.suptitle(title, fontsize=12)
        figure.supxlabel(x_label, fontsize=10)
        figure.supylabel(textwrap.fill(y_label, 52), fontsize=10)
    marks: list[Any] = [
        mark for axes in figure.axes for mark in (*axes.lines, *axes.collections, *axes.containers)
    ]
    entries = {mark.get_label(): mark for mark in marks if str(mark.get_label()).startswith(IN_LEGEND)}
    listed = list(entries.items())
    listed = listed[:: math.ceil(len(listed) / MAX_LEGEND_ENTRIES) or 1]
    if listed:
        labels = [textwrap.fill(str(label)[1:], 24) for label, _ in listed]
        figure.legend([mark for _, mark in listed], labels, loc="outside right center", fontsize=9)


def _with_unit(label: str, unit: str) -> str:
    return label if unit in ("", "1") or unit.lower() == label.lower() else f"{label} ({unit})"
