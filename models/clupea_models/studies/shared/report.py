"""A study's result, declared as it is built, since its columns depend on the request."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from numpy.typing import NDArray

from clupea_models.common.units import kind_of, printed
from clupea_models.common.wording import rounded
from clupea_models.core.plot import Plot
from clupea_models.core.result import (
    Answer,
    Columns,
    Notice,
    Outcome,
    Output,
    Result,
    TableSpec,
    checked_result,
)
from clupea_models.studies.shared.subject import Subject

Column = tuple[Output, NDArray[Any] | Sequence[Any]]
MAX_PLOTS = 60
OUTPUT = Output("output", "", "The name of a summary value of the model.", "Output's code")
INPUT = Output("input", "", "The name of an input of the study.", "Input's code")
OUTPUT_TITLE = Output("output_title", "", "The output's name for people.", "Output")
INPUT_TITLE = Output("input_title", "", "The input's name for people.", "Input")
UNIT = Output("unit", "", "The unit of this row's values.")


class Report:
    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.answer: Answer | None = None
        self.warnings: list[Notice] = []
        self._summary: dict[Output, float | None] = {}
        self._specs: list[TableSpec] = []
        self._tables: dict[str, Columns] = {}
        self._plots: dict[str, Plot] = {}

    def value(self, output: Output, value: float | None) -> None:
        self._summary[output] = value

    def table(self, name: str, description: str, columns: Sequence[Column]) -> None:
        columns = [*columns, *self._titles(columns)]
        self._specs.append(TableSpec(name, description, [output for output, _ in columns]))
        self._tables[name] = {output.name: values for output, values in columns}

    def _titles(self, columns: Sequence[Column]) -> Iterator[Column]:
        """Beside the names of inputs and outputs, which are for programs, stand their titles."""
        for column, names in columns:
            if column is INPUT:
                titles = {variable.name: variable.title for variable in self.subject.variables}
                yield INPUT_TITLE, [titles[name] for name in names]
            elif column is OUTPUT:
                yield OUTPUT_TITLE, [self.subject.outputs[name].title for name in names]

    def rows(
        self, name: str, description: str, columns: Sequence[Output], rows: Iterable[Sequence[Any]]
    ) -> None:
        values = list(zip(*rows, strict=True)) or [()] * len(columns)
        self.table(name, description, list(zip(columns, values, strict=True)))

    def plot(self, plot: Plot) -> str | None:
        """Adds a plot, with its name made fit for an address: it may come from a user's own words."""
        name = stem = re.sub(r"[^a-z0-9_]+", "-", plot.name.lower())[:60]
        while name in self._plots:
            name = f"{stem}-{len(self._plots)}" if name == stem else f"{name}-2"
        if len(self._plots) == MAX_PLOTS:
            return None
        self._plots[name] = replace(plot, name=name)
        return name

    def warn(self, code: str, message: str) -> None:
        self.warnings.append(Notice(code, message))

    def result(self) -> Result:
        summary = {output.name: value for output, value in self._summary.items()}
        outcome = Outcome(summary, self._tables, self.warnings)
        answer, plots = self.answer, list(self._plots.values())
        return checked_result(
            outcome, list(self._summary), self._specs, plots, (lambda _: answer) if answer else None
        )


def label(output: Output) -> str:
    """For the axis of a column that holds several quantities, and so has no unit of its own."""
    unit = printed(output.unit)
    return output.title if unit.lower() in ("", output.title.lower()) else f"{output.title} ({unit})"


def amount(value: float, unit: str) -> str:
    """As it is written in a sentence."""
    return with_unit(rounded(value), unit)


def with_unit(number: str, unit: str) -> str:
    return f"{number} {printed(unit) if kind_of(unit) else ''}".strip()
