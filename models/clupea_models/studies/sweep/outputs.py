"""The plots and the answer of a sweep."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clupea_models.common.wording import counted, listed
from clupea_models.core.plot import Layer, Mark, Plot
from clupea_models.core.result import Answer, Output
from clupea_models.studies.shared.members import Members, is_constant
from clupea_models.studies.shared.report import Report, amount, label, with_unit
from clupea_models.studies.shared.subject import Subject
from clupea_models.studies.sweep.scenario import SweepInput

# More lines than this tangle, so they give way to contours.
MAX_LINES = 8
MOST_IN_ANSWER = 4
SUMMARY_NAMES = ("members", "failed_members")
TABLE_NAMES = ("members",)


def add_plots(report: Report, inputs: Sequence[SweepInput], outputs: Sequence[Output]) -> list[str | None]:
    # The horizontal axis goes to the numbers with the most values.
    varied = [each for each in inputs if len(each.values) > 1] or list(inputs[:1])
    varied.sort(key=lambda each: (not each.is_numeric, -len(each.values)))
    columns = {variable.name: variable.column for variable in report.subject.variables}
    return [report.plot(_plot(report.subject.column(output), varied, columns)) for output in outputs]


def _plot(output: Output, varied: Sequence[SweepInput], columns: Mapping[str, Output]) -> Plot:
    across, series, panels = [*(each.name for each in varied), "", ""][:3]
    mark: Mark = "points" if len(varied) > 3 else "line" if varied[0].is_numeric else "bars"
    if mark == "line" and series and varied[1].is_numeric and len(varied[1].values) > MAX_LINES:
        layer, y_label = (
            Layer("contour", "members", across, series, output.title, z=output.name),
            columns[series].title,
        )
    else:
        legend = f"{label(columns[series])}:" if series else ""
        layer, y_label = Layer(mark, "members", across, output.name, legend, series or None), output.title
    return Plot(output.name, output.title, columns[across].title, y_label, [layer], panels or None)


def answer(
    subject: Subject, members: Members, inputs: Sequence[NDArray[Any]], plots: Mapping[Output, str | None]
) -> Answer:
    """The range of the first output that varies."""
    given = [output for output in plots if len(members.known(output.name))]
    if not given:
        return Answer("No simulation gave a value.", table="members")
    output = min(given, key=lambda output: is_constant(members.known(output.name)))
    values, known = members.floats(output.name), members.known(output.name)

    def at(member: np.intp) -> str:
        settings = (
            f"{variable.title} = {_shown(column.item(member), variable.unit)}"
            for variable, column in zip(subject.variables, inputs, strict=True)
        )
        return f"{amount(values[member], output.unit)} ({listed(settings, MOST_IN_ANSWER)})"

    count = counted(len(known), "simulation") + ("" if len(known) == len(values) else " with a value")
    if is_constant(known):
        words = f"{output.title} is {amount(known[0], output.unit)} in the {count}."
    else:
        least, most = at(np.nanargmin(values)), at(np.nanargmax(values))
        words = f"{output.title} runs from {least} to {most} in the {count}."
    return Answer(words, plots[output], "members")


def _shown(value: Any, unit: str) -> str:
    if isinstance(value, bool) or value is None:
        return json.dumps(value)
    return (
        value
        if isinstance(value, str)
        else with_unit(f"{value:,.10g}" if abs(value) >= 1e4 else f"{value:g}", unit)
    )
