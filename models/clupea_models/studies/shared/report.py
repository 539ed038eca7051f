"""A study's result, declared as it is built, since its columns depend on the request."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from numpy.typing import NDArray

from clupea_models.core.plot import Plot
from clupea_models.core.result import Columns, Notice, Outcome, Output, Result, TableSpec, checked_result

Column = tuple[Output, NDArray[Any] | Sequence[Any]]
MAX_PLOTS = 60
OUTPUT = Output("output", "", "The name of a summary value of the model.")
INPUT = Output("input", "", "The name of an input of the study.")
UNIT = Output("unit", "", "The unit of this row's values.")


class Report:
    def __init__(self) -> None:
        self.warnings: list[Notice] = []
        self._summary: dict[Output, float | None] = {}
        self._specs: list[TableSpec] = []
        self._tables: dict[str, Columns] = {}
        self._plots: dict[str, Plot] = {}

    def value(self, output: Output, value: float | None) -> None:
        self._summary[output] = value

    def table(self, name: str, description: str, columns: Sequence[Column]) -> None:
        self._specs.append(TableSpec(name, description, [output for output, _ in columns]))
        self._tables[name] = {output.name: values for output, values in columns}

    def rows(
        self, name: str, description: str, columns: Sequence[Output], rows: Iterable[Sequence[Any]]
    ) -> None:
        values = list(zip(*rows, strict=True)) or [()] * len(columns)
        self.table(name, description, list(zip(columns, values, strict=True)))

    def plot(self, plot: Plot) -> None:
        """Adds a plot, with its name made fit for an address: it may come from a user's own words."""
        name = stem = re.sub(r"[^a-z0-9_]+", "-", plot.name.lower())[:60]
        while name in self._plots:
            name = f"{stem}-{len(self._plots)}" if name == stem else f"{name}-2"
        if len(self._plots) < MAX_PLOTS:
            self._plots[name] = replace(plot, name=name)

    def warn(self, code: str, message: str) -> None:
        self.warnings.append(Notice(code, message))

    def result(self) -> Result:
        summary = {output.name: value for output, value in self._summary.items()}
        outcome = Outcome(summary, self._tables, self.warnings)
        return checked_result(outcome, list(self._summary), self._specs, list(self._plots.values()))


def label(output: Output) -> str:
    """For the axis of a column that holds several quantities, and so has no unit of its own."""
    return output.name if output.unit in ("", "1", output.name) else f"{output.name} ({output.unit})"
