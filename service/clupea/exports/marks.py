"""The marks of one layer of a plot."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from clupea.exports.charts import RUN, Columns, in_words, shown, subset
from clupea.exports.palette import COLOURS, Palette, keys_of
from clupea_models.common.units import labelled
from clupea_models.core.plot import Layer
from clupea_models.core.titles import title_of

MAX_SERIES = 60
MAX_BARS = 40
# In square points.
LARGEST_BUBBLE = 220
# Starts the labels that belong in the legend; matplotlib's own rule would hide a name such as "_north".
IN_LEGEND = "\u200b"


def draw_layer(axes: Axes, layer: Layer, rows: Columns, palette: Palette, units: Mapping[str, str]) -> None:
    if layer.mark == "contour":
        _contour(axes, layer, rows, units)
        return
    if layer.mark == "bubbles":
        _bubbles(axes, layer, rows, palette.largest_z)
        return
    keys, name_of = keys_of(layer, rows), shown if layer.series == RUN else in_words
    if len(keys) > MAX_SERIES:
        _note(axes, f"the first {MAX_SERIES} of {len(keys)} series")
        keys = keys[:MAX_SERIES]
    places = _named_places(axes, layer, rows)
    if unplaced := sum(
        x is None and y is not None for x, y in zip(rows[layer.x], rows.get(layer.y, ()), strict=False)
    ):
        _note(axes, f"not drawn: {unplaced} without {layer.x}")
    stacked: dict[float, float] = {}
    for key in keys:
        own = subset(rows, {layer.series or "": key[1]}) if key[0] == "series" else rows
        text = f"{layer.label} {name_of(key[1])}".strip() if key[0] == "series" else layer.label
        look = palette.look(layer, key)
        style = {"color": look.colour, "label": IN_LEGEND + text if text else None}
        x = _floats([places.get(value) for value in own[layer.x]] if places else own[layer.x])
        order = np.argsort(x, kind="stable")[: np.count_nonzero(~np.isnan(x))]
        y, low, high = (
            _floats(own[name])[order] if name in own else np.full(len(order), np.nan)
            for name in (layer.y, layer.low or "", layer.high or "")
        )
        x = x[order]
        if not len(x):
            continue
        if layer.mark in ("line", "dashed"):
            # A value between two gaps would not be seen without a marker.
            known = np.pad(~np.isnan(y), 1)
            alone = (known[1:-1] & ~known[:-2] & ~known[2:]).tolist()
            marker = look.marker if any(alone) else ""
            axes.plot(x, y, linestyle=look.dashes, marker=marker, markevery=alone, zorder=3, **style)
        elif layer.mark == "band":
            axes.fill_between(x, low, high, alpha=0.22, linewidth=0, **style)
        elif layer.mark == "area":
            base = np.array([stacked.get(place, 0.0) for place in x])
            stacked.update(zip(x, base + np.nan_to_num(y), strict=True))
            if len(x) == 1:
                axes.bar(x, np.nan_to_num(y), bottom=base, edgecolor="white", linewidth=0.4, **style)
            else:
                axes.fill_between(x, base, base + np.nan_to_num(y), edgecolor="white", linewidth=0.4, **style)
        elif layer.mark == "points":
            size, alpha = (
                (2, 0.25) if palette.points > 3000 else (3.5, 0.5) if palette.points > 200 else (5, 0.9)
            )
            axes.plot(x, y, look.marker, markersize=size, alpha=alpha, rasterized=len(x) > 3000, **style)
            _error_bars(axes, layer, x, low, high, look.colour)
        else:
            gaps = np.diff(np.arange(len(places)) if places else sorted(set(rows[layer.x]) - {None}))
            width = 0.85 * (gaps.min() if len(gaps) else 1) / len(palette.bars)
            turn = palette.bars.index(key) if key in palette.bars else 0
            x = x + width * (turn - (len(palette.bars) - 1) / 2)
            (axes.bar if layer.mark == "bars" else axes.barh)(x, y, width, alpha=0.8, **style)
            _error_bars(axes, layer, x, low, high, "#222222")


def _floats(values: Sequence[Any]) -> NDArray[np.float64]:
    return np.array(values, dtype=float)


def _named_places(axes: Axes, layer: Layer, rows: Columns) -> dict[Any, int]:
    """Positions for an axis of names, labelled; empty for an axis of numbers."""
    sideways = layer.mark == "horizontal_bars"
    if not sideways and not any(isinstance(value, str | bool) for value in rows[layer.x]):
        return {}
    names = [name for name in dict.fromkeys(rows[layer.x]) if name is not None]
    if len(names) > MAX_BARS:
        _note(axes, f"the first {MAX_BARS} of {len(names)}")
        names = names[:MAX_BARS]
    labels = [in_words(name) for name in names]
    if sideways:
        axes.set_yticks(range(len(names)), labels)
        axes.yaxis.set_inverted(True)
    elif sum(map(len, labels)) > 30:
        axes.set_xticks(range(len(names)), labels, rotation=30, ha="right")
    else:
        axes.set_xticks(range(len(names)), labels)
    if layer.mark == "points":
        axes.set_xlim(-0.5, len(names) - 0.5)
    return {name: place for place, name in enumerate(names)}


def _error_bars(axes: Axes, layer: Layer, x: Any, low: Any, high: Any, colour: Any) -> None:
    if not np.isnan(low + high).all():
        lines = axes.hlines if layer.mark == "horizontal_bars" else axes.vlines
        lines(x, low, high, color=colour, linewidth=1)


def _contour(axes: Axes, layer: Layer, rows: Columns, units: Mapping[str, str]) -> None:
    assert layer.z is not None
    xs, across = np.unique(_floats(rows[layer.x]), return_inverse=True)
    ys, down = np.unique(_floats(rows[layer.y]), return_inverse=True)
    grid = np.full((len(ys), len(xs)), np.nan)
    grid[down, across] = _floats(rows[layer.z])
    if np.isnan(grid).all():
        return
    filled: Any
    if min(grid.shape) < 2 or np.nanmin(grid) == np.nanmax(grid):
        filled = axes.scatter(xs[across], ys[down], c=grid[down, across], cmap="viridis")
    else:
        filled = axes.contourf(xs, ys, grid, levels=12, cmap="viridis")
        axes.contour(filled, colors="white", linewidths=0.4)
    label = labelled(layer.label or title_of(layer.z), units.get(layer.z, ""))
    axes.figure.colorbar(filled, ax=axes, label=label, format="%.7g")


def _bubbles(axes: Axes, layer: Layer, rows: Columns, largest: float) -> None:
    x, y, z = (_floats(rows[name or ""]) for name in (layer.x, layer.y, layer.z))
    area, key = LARGEST_BUBBLE / largest, float(f"{largest / 2:.1g}")
    for sign, fill, edge in ((1, COLOURS[0], COLOURS[0]), (-1, "none", COLOURS[1])):
        style: dict[str, Any] = {"facecolors": fill, "edgecolors": edge, "alpha": 0.8}
        own = sign * z > 0
        axes.scatter(x[own], y[own], area * np.abs(z[own]), **style)
        axes.scatter([], [], area * key, label=f"{IN_LEGEND}{layer.label} {sign * key:+g}", **style)
    axes.margins(y=0.08)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def _note(axes: Axes, text: str) -> None:
    axes.text(1, 1, text, transform=axes.transAxes, ha="right", va="top", fontsize=8)
