"""The colour, marker and dashes of each series of a plot."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count, product
from typing import Any

import matplotlib as mpl

from clupea.exports.charts import RUN, Columns
from clupea_models.core.plot import Layer

# ("series", a value of that column), or ("label", the label of a layer without one).
Key = tuple[str, Any]
# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MARKERS = "os^Dv<>"
DASHES = ("-", "-.", ":")
BROKEN = ("--", ":", "-.")


@dataclass(frozen=True)
class Look:
    colour: Any
    marker: str = "o"
    dashes: str = "-"


class Palette:
    """`fixed` has the colours that the run's other plots give to names."""

    def __init__(self, layers: Sequence[tuple[Layer, Columns]], fixed: Mapping[str, int]) -> None:
        keyed = [(layer, key) for layer, rows in layers for key in keys_of(layer, rows)]
        keys = list(dict.fromkeys(key for _, key in keyed))
        # Bars of every layer stand side by side, in this order.
        self.bars = list(dict.fromkeys(key for layer, key in keyed if layer.mark.endswith("bars")))
        # All series of a plot have points of one size, or the larger sample would look the smaller.
        self.points = sum(len(rows[layer.x]) for layer, rows in layers if layer.mark == "points")
        # Bubbles have one scale in all panels.
        sizes = (z for layer, rows in layers if layer.mark == "bubbles" for z in rows[layer.z or ""])
        self.largest_z: float = max((abs(z) for z in sizes if z), default=1.0)
        graded = [key for key in keys if isinstance(key[1], int | float)]
        graded = graded if len(graded) > len(COLOURS) else []
        self._looks = {
            key: Look(mpl.colormaps["viridis"](0.9 * place / (len(graded) - 1)))
            for place, key in enumerate(graded)
        }
        given = {key: fixed.get(str(key[1]).casefold()) for key in keys if key not in self._looks}
        taken = set(given.values())
        free = (place for place in count() if place not in taken)
        for key, place in given.items():
            # Two names that differ only in case must not share a colour.
            is_own = place is not None and _look(place) not in self._looks.values()
            self._looks[key] = _look(place if place is not None and is_own else next(free))
        self._labels: dict[tuple[str, Key], list[str]] = {}
        for layer, key in keyed:
            self._labels.setdefault((layer.mark, key), []).append(layer.label)
        # A band has the colour of the line that it surrounds.
        plain = [(layer, key) for layer, key in keyed if key[0] == "label"]
        for (band, key), (line, its_key) in product(plain, repeat=2):
            is_same = (band.table, band.y, band.where) == (line.table, line.y, line.where)
            if is_same and (band.mark, line.mark) == ("band", "line"):
                self._looks[key] = self._looks[its_key]

    def look(self, layer: Layer, key: Key) -> Look:
        """Several lines or sets of points of one series keep its colour, and differ in dashes or markers."""
        look = self._looks.get(key, Look(COLOURS[0]))
        labels = list(dict.fromkeys(self._labels.get((layer.mark, key), [layer.label])))
        turn = labels.index(layer.label)
        if layer.mark == "dashed":
            return replace(look, dashes=BROKEN[turn % len(BROKEN)])
        if key == ("label", ""):
            # No legend would explain its dashes.
            return replace(look, dashes=DASHES[0])
        if len(labels) > 1 or layer.series == RUN:
            look = replace(look, marker=MARKERS[turn % len(MARKERS)])
        return replace(look, dashes=DASHES[turn % len(DASHES)]) if turn else look


def _look(place: int) -> Look:
    lap, colour = divmod(place, len(COLOURS))
    return Look(COLOURS[colour], MARKERS[(colour + lap) % len(MARKERS)], DASHES[lap % len(DASHES)])


def keys_of(layer: Layer, rows: Columns) -> list[Key]:
    values = distinct(rows.get(layer.series or "", ()))
    return [("series", value) for value in values] or [("label", layer.label)]


def distinct(values: Iterable[Any]) -> list[Any]:
    """Numbers in rising order, anything else in the order of the table, and null last unless it is alone."""
    present = dict.fromkeys(values)
    found = [value for value in present if value is not None]
    if all(isinstance(value, int | float) for value in found):
        found.sort()
    return [*found, None] if found and None in present else found
