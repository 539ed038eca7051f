"""A plot as data: which columns of which tables go where. It is stored with a run and drawn later."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

Mark = Literal["line", "dashed", "points", "bars", "horizontal_bars", "area", "band", "contour", "bubbles"]


@dataclass(frozen=True)
class Layer:
    """One set of marks. Nothing is summed or averaged: what is drawn stands in the table.

    `area` stacks its series. `horizontal_bars` lists `x` down the side, in the table's order, with bars
    of length `y`. `band` fills from `low` to `high` and ignores `y`; on points and bars these two are
    error bars. `contour` draws `z` over a full grid of `x` and `y`, and `bubbles` as areas, filled where
    it is positive.
    """

    mark: Mark
    table: str
    x: str
    y: str
    # The legend's text. With `series`, it goes before each value ("Age" gives "Age 3").
    label: str = ""
    # A column whose values each get a colour; the same value has the same colour in every layer.
    series: str | None = None
    where: Mapping[str, str | float | bool] = field(default_factory=dict)
    low: str | None = None
    high: str | None = None
    z: str | None = None


@dataclass(frozen=True)
class Guide:
    """A labelled line across the plot at one value of an axis, such as a threshold or an optimum."""

    axis: Literal["x", "y"]
    value: float
    label: str


@dataclass(frozen=True)
class Plot:
    """The axis labels hold no unit: that of the first layer's column is added.

    A layer whose table or values are absent from a result is left out, and so is a plot with no layer left.
    """

    name: str
    title: str
    x_label: str
    y_label: str
    layers: Sequence[Layer]
    # A column whose values each get a panel.
    panels: str | None = None
    log_x: bool = False
    log_y: bool = False
    y_from_zero: bool = False
    zero_line: bool = False
    guides: Sequence[Guide] = ()
