"""A plot with its numbers, ready to draw: of one run, or of several laid over each other."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from clupea.runs.storage_format import plot_from
from clupea_models.common.units import conversion
from clupea_models.core.errors import ScenarioError
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.titles import title_of

Columns = Mapping[str, Sequence[Any]]
# Columns that an overlay adds. No declared name has a space.
RUN, _PANEL = "the run", "the panel"
_CODE_NAME = re.compile(r"[a-z]{2,}(_[a-z0-9]+)+")


@dataclass(frozen=True)
class Chart:
    """`tables` and `units` are by table, then by column."""

    plot: Plot
    tables: Mapping[str, Columns]
    units: Mapping[str, Mapping[str, str]]
    colours: Mapping[str, int] = field(default_factory=dict)
    shares_scale: bool = False

    @classmethod
    def of(
        cls, stored: Mapping[str, Any], tables: Mapping[str, Columns], units: Mapping[str, Mapping[str, str]]
    ) -> "Chart":
        return cls(plot_from(stored), tables, units, stored.get("colours", {}))

    def rows(self, layer: Layer) -> Columns:
        return subset(self.tables[layer.table], layer.where)


def subset(columns: Columns, where: Mapping[str, Any]) -> Columns:
    for name, wanted in where.items():
        kept = [index for index, value in enumerate(columns[name]) if value == wanted]
        columns = {column: [values[index] for index in kept] for column, values in columns.items()}
    return columns


def shown(value: Any) -> str:
    if value is None or isinstance(value, bool):
        return str(value).lower()
    text = f"{value:.6g}" if isinstance(value, float) else str(value)
    return "".join(letter if letter.isprintable() else " " for letter in text[:60])


def in_words(value: Any) -> str:
    """As `shown`, but that a name such as deposit_feeders gets its spaces."""
    text = shown(value)
    return text.replace("_", " ") if _CODE_NAME.fullmatch(text) else text


def panel_name(column: str, value: Any) -> str:
    return in_words(value) if isinstance(value, str) else f"{title_of(column)} {shown(value)}"


def overlay(charts: Mapping[str, Chart]) -> Chart:
    """The same plot of several named runs. Each run gets a colour, and each series a panel.

    Stacks, contours and bubbles would hide one another, and a plot with both series and panels has no room
    left. There each run gets its own panels, on one scale.
    """
    first = next(iter(charts.values()))
    side_by_side = any(
        layer.mark in ("area", "contour", "bubbles")
        or (chart.plot.panels and layer.series in chart.tables[layer.table])
        for chart in charts.values()
        for layer in chart.plot.layers
    )
    layers: list[Layer] = []
    tables, units = {}, {}
    for name, chart in charts.items():
        for layer in chart.plot.layers:
            rows, key = _in_units_of(first, chart, layer), str(len(layers))
            by = chart.plot.panels if side_by_side or chart.plot.panels else layer.series
            height = len(rows[layer.x])
            panels = [panel_name(by, value) for value in rows[by]] if by and by in rows else None
            if side_by_side:
                panels = [f"{name}: {panel}" for panel in panels] if panels else [name] * height
                layers.append(replace(layer, table=key, where={}))
            else:
                # With a series of numbers the label only said what they are, as the panels now do.
                is_prefix = (
                    by == layer.series and panels and layer.label.casefold() == title_of(by or "").casefold()
                )
                label = "" if is_prefix or not layer.label else f"{layer.label}:"
                layers.append(replace(layer, table=key, where={}, series=RUN, label=label))
            tables[key] = {**rows, RUN: [name] * height, **({_PANEL: panels} if panels else {})}
            units[key] = first.units.get(layer.table, chart.units[layer.table])
    guides = [
        guide for guide in first.plot.guides if all(guide in each.plot.guides for each in charts.values())
    ]
    plot = replace(first.plot, layers=layers, panels=_PANEL, guides=guides)
    return Chart(plot, tables, units, first.colours if side_by_side else {}, shares_scale=side_by_side)


def _in_units_of(first: Chart, chart: Chart, layer: Layer) -> Columns:
    rows = dict(chart.rows(layer))
    for name in rows.keys() & {layer.x, layer.y, layer.low, layer.high, layer.z}:
        given, wanted = chart.units[layer.table].get(name), first.units.get(layer.table, {}).get(name)
        factor = conversion(given, wanted)
        if factor is None:
            raise ScenarioError.at("with", f"One run has {name} in {given} and another in {wanted}.")
        if factor != 1:
            rows[name] = [value and value * factor for value in rows[name]]
    return rows
