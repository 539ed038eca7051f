"""What a run returns, and how its outputs are declared."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clupea_models.core.errors import ModelError
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.titles import title_of

# Arrays or lists of equal length. NaN and None both mean "no value".
Columns = Mapping[str, NDArray[Any] | Sequence[Any]]
Summary = dict[str, float | None]


@dataclass(frozen=True)
class Output:
    """A summary value or a table column. The unit is "1" for a pure number and "" for text or a switch."""

    name: str
    unit: str
    description: str
    # For people, and without the unit. Give one unless the name is plain words.
    title: str = ""

    def __post_init__(self) -> None:
        if not self.title:
            object.__setattr__(self, "title", title_of(self.name))


@dataclass(frozen=True)
class TableSpec:
    name: str
    description: str
    columns: Sequence[Output]


@dataclass(frozen=True)
class Notice:
    """A warning: a `code` for programs and a `message` for people."""

    code: str
    message: str


@dataclass(frozen=True)
class Answer:
    """What a result opens with: a sentence or two, a plot (else the first) and a table (else none)."""

    words: str
    plot: str | None = None
    table: str | None = None


class Table(dict[str, NDArray[Any]]):
    """Columns by name, so `pandas.DataFrame(table)` works. `units` has the unit of each."""

    def __init__(self, spec: TableSpec, columns: Columns) -> None:
        declared = [column for column in spec.columns if column.name in columns]
        super().__init__({column.name: _array(columns[column.name]) for column in declared})
        if len(declared) != len(columns) or len(set(map(len, self.values()))) > 1:
            raise AssertionError(f"Table {spec.name} has an undeclared column, or columns of unequal length")
        for name, values in self.items():
            if values.dtype.kind == "f" and np.count_nonzero(np.isinf(values)):
                raise overflow(f"{spec.name}.{name}")
        self.spec = TableSpec(spec.name, spec.description, declared)

    @property
    def units(self) -> dict[str, str]:
        return {column.name: column.unit for column in self.spec.columns}

    def rows(self) -> list[dict[str, Any]]:
        """One dict a row, with None where there is no value."""
        return [dict(zip(self, row, strict=True)) for row in zip(*map(cells, self.values()), strict=True)]


class Tables(Mapping[str, Table]):
    """Tables in their declared order. One given as a function is built when first read."""

    def __init__(
        self, specs: Sequence[TableSpec], given: Mapping[str, Columns | Callable[[], Columns]]
    ) -> None:
        self._specs = {spec.name: spec for spec in specs if spec.name in given}
        if len(self._specs) != len(given):
            raise AssertionError(f"Undeclared tables: {given.keys() - self._specs.keys()}")
        self._given = given
        self._built: dict[str, Table] = {}

    def __getitem__(self, name: str) -> Table:
        if name not in self._built:
            columns = self._given[name]
            if callable(columns):
                with np.errstate(all="ignore"):
                    columns = columns()
            self._built[name] = Table(self._specs[name], columns)
        return self._built[name]

    def __contains__(self, name: object) -> bool:
        return name in self._specs

    def __iter__(self) -> Iterator[str]:
        return iter(self._specs)

    def __len__(self) -> int:
        return len(self._specs)

    def __repr__(self) -> str:
        return f"Tables({', '.join(self._specs)})"


@dataclass(frozen=True)
class Outcome:
    """What a model's function returns. It may leave out declared tables, and columns of them."""

    summary: Mapping[str, float | None]
    tables: Mapping[str, Columns | Callable[[], Columns]] = field(default_factory=dict)
    warnings: Sequence[Notice] = ()


@dataclass(frozen=True)
class Result:
    """The checked outcome of a run: `summary`, `tables` and `warnings`."""

    summary: Summary
    tables: Mapping[str, Table]
    warnings: list[Notice]
    _outputs: Sequence[Output] = field(default=(), repr=False)
    # Only a stored run needs these two, so a study's members never pay for them.
    _plots: Sequence[Plot] | Callable[[], Sequence[Plot]] = field(default=(), repr=False, compare=False)
    _answer: "Callable[[Result], Answer] | None" = field(default=None, repr=False, compare=False)


def checked_result(
    outcome: Outcome,
    outputs: Sequence[Output],
    tables: Sequence[TableSpec],
    plots: Sequence[Plot] | Callable[[], Sequence[Plot]],
    answer: Callable[[Result], Answer] | None = None,
) -> Result:
    """Hold an outcome to its declaration: exactly the declared summary, and every number finite."""
    if outcome.summary.keys() != {output.name for output in outputs}:
        differing = outcome.summary.keys() ^ {output.name for output in outputs}
        raise AssertionError(f"The summary and its declaration differ in {sorted(differing)}")
    summary: Summary = {}
    for output in outputs:
        value = outcome.summary[output.name]
        if value is not None and not math.isfinite(value):
            raise overflow(output.name)
        summary[output.name] = value.item() if isinstance(value, np.generic) else value
    return Result(summary, Tables(tables, outcome.tables), list(outcome.warnings), outputs, plots, answer)


def summary_outputs(result: Result) -> Sequence[Output]:
    return result._outputs


def answer_of(result: Result) -> Answer | None:
    return result._answer(result) if result._answer else None


def drawable_plots(result: Result) -> list[Plot]:
    """The declared plots, less the layers for which this result has no values."""
    plots, tables = [], dict(result.tables)
    for plot in result._plots() if callable(result._plots) else result._plots:
        layers = [
            layer
            for layer in plot.layers
            if layer.table in tables and _has_values(layer, tables[layer.table])
        ]
        if layers:
            plots.append(
                plot if len(layers) == len(plot.layers) else Plot(**{**vars(plot), "layers": layers})
            )
    return plots


def overflow(name: str) -> ModelError:
    return ModelError(
        f"The calculation of {name} left the range of numbers. Some input is probably far too large or "
        "too small: check the units."
    )


def cells(values: NDArray[Any]) -> list[Any]:
    """A column as Python values, with None where there is no value."""
    listed: list[Any] = values.tolist()
    if values.dtype.kind == "O" or (values.dtype.kind == "f" and np.count_nonzero(np.isnan(values))):
        return [
            None if cell != cell else cell.item() if isinstance(cell, np.generic) else cell for cell in listed
        ]
    return listed


def _array(values: NDArray[Any] | Sequence[Any]) -> NDArray[Any]:
    if isinstance(values, np.ndarray):
        return values
    kinds = set(map(type, values))
    # Left to itself, numpy turns numbers beside text into text, and switches beside numbers into numbers.
    if any(issubclass(kind, str) for kind in kinds) or (bool in kinds and len(kinds) > 1):
        return np.array(values, dtype=object)
    return np.array(values, dtype=float if any(issubclass(kind, float) for kind in kinds) else None)


def _has_values(layer: Layer, table: Table) -> bool:
    xs, ys = table.get(layer.x), table.get(layer.z or (layer.mark == "band" and layer.low) or layer.y)
    if xs is None or ys is None:
        return False
    rows: Iterable[int] = range(len(xs))
    for name, wanted in layer.where.items():
        rows = filter(partial(_holds, table[name], wanted), rows) if name in table else ()
    # Row by row, as the first nearly always settles it.
    for row in rows:
        x, y = xs.item(row), ys.item(row)
        if x is not None and y is not None and x == x and y == y:
            return True
    return False


def _holds(column: NDArray[Any], wanted: Any, row: int) -> bool:
    return bool(column.item(row) == wanted)
