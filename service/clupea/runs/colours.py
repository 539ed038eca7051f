"""One colour for each name in all the plots of a run, so that cod is not blue here and orange there."""

from collections.abc import Mapping, Sequence
from itertools import count, islice

from clupea_models.core.plot import Plot
from clupea_models.core.result import Table

# A plot with more names than this cannot be read by its colours anyway.
_MOST_NAMES = 24


def colours_of(plots: Sequence[Plot], tables: Mapping[str, Table]) -> list[dict[str, int]]:
    """For each plot, its names in lower case with the number of their colour. No two in a plot share one."""
    if not any(layer.series for plot in plots for layer in plot.layers):
        return [{} for _ in plots]
    named = [_names(plot, tables) for plot in plots]
    colours: dict[str, int] = {}
    for name in dict.fromkeys(name for names in named for name in names):
        taken = {colours.get(other) for names in named if name in names for other in names}
        colours[name] = next(colour for colour in count() if colour not in taken)
    return [{name: colours[name] for name in names} for names in named]


def _names(plot: Plot, tables: Mapping[str, Table]) -> list[str]:
    names: dict[object, None] = {}
    for layer in plot.layers:
        table = tables[layer.table]
        if layer.series and layer.series in table and table[layer.series].dtype.kind in "OU":
            names.update(dict.fromkeys(table[layer.series].tolist()))
    return [name.casefold() for name in islice(names, _MOST_NAMES) if isinstance(name, str)]
