"""Sensitivity about one scenario: each input down and up by a step, with the others held."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from clupea_models.core.documents import with_value
from clupea_models.core.errors import ScenarioError
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Notice, Output, Result
from clupea_models.core.scenario import Floats
from clupea_models.studies.sensitivity.scenario import SensitivityRequest
from clupea_models.studies.shared.members import MemberStudy
from clupea_models.studies.shared.paths import scaled, why_unscalable
from clupea_models.studies.shared.report import INPUT, OUTPUT, UNIT, Report, label
from clupea_models.studies.shared.subject import Subject, Variable, shared_unit


class OneAtATime(MemberStudy):
    """The first member is the scenario as given. Then each input is scaled by 1 - step and 1 + step."""

    def __init__(self, subject: Subject, request: SensitivityRequest) -> None:
        self._step = request.step
        self.request = subject.stored(request)
        for index, variable in enumerate(subject.variables):
            if fault := why_unscalable(variable.places):
                raise ScenarioError.at(f"inputs.{index}.paths", fault)
        super().__init__(
            subject, subject.chosen_outputs(request.outputs), 1 + 2 * len(request.inputs), "inputs"
        )

    def _factors(self) -> Floats:
        """A row for each input and a column for each member."""
        moves = np.kron(np.eye(len(self.subject.variables)), [-self._step, self._step])
        return 1 + np.pad(moves, ((0, 0), (1, 0)))

    def documents(self, start: int, stop: int) -> Iterator[dict[str, Any]]:
        for factors in self._factors().T[start:stop].tolist():
            document = self.subject.base
            for variable, factor in zip(self.subject.variables, factors, strict=True):
                for place in variable.places if factor != 1 else ():
                    document = with_value(document, place.path, scaled(place.value, factor))
            yield document

    def input_column(self, variable: Variable) -> Output:
        if _one_value(variable) is None:
            return replace(variable, is_factor=True).column
        return variable.column

    def input_warnings(self) -> list[Notice]:
        # Lists are scaled here, never replaced.
        return []

    def conclude(self, chunks: Iterable[Any], state: Any, seconds: float, slots: int = 1) -> Result:
        members = self.gather(chunks)
        inputs = [
            factors * (_one_value(variable) or 1)
            for variable, factors in zip(self.subject.variables, self._factors(), strict=True)
        ]
        report = self.report(members, inputs, " An effect that needs one of them is empty and unranked.")
        indices: list[list[Any]] = []
        ranking: list[list[Any]] = []
        for output in self.outputs:
            self._add_output(report, output, members.floats(output.name), indices, ranking)
        unit = shared_unit(output.unit for output in self.outputs)
        rank = Output("rank", "1", "1 for the input with the largest effect on this output.")
        report.rows(
            "indices",
            "The effect of each input on each output.",
            [
                *(OUTPUT, INPUT, rank, UNIT),
                Output("base", unit, "The output in the scenario as given."),
                Output("decreased", unit, "The output with the input multiplied by 1 - step."),
                Output("increased", unit, "The output with the input multiplied by 1 + step."),
                Output("effect", unit, "The mean size of the two changes from base."),
                Output("elasticity", "1", "The relative change in the output per relative change of input."),
            ],
            indices,
        )
        report.rows(
            "ranking",
            "Both changes of each output, with the strongest input first.",
            [
                *(OUTPUT, INPUT, rank),
                Output("step", "", "The move of the input."),
                UNIT,
                Output("change", "", "The output less its base value."),
                Output("relative_change", "1", "The change over the size of the base value."),
            ],
            ranking,
        )
        report.warnings += self.request.unused()
        if zeros := [output.name for output in self.outputs if members.floats(output.name)[0] == 0]:
            report.warn("zero_base", f"There is no relative change of a zero: {', '.join(zeros)}.")
        return report.result()

    def _add_output(
        self, report: Report, output: Output, values: Floats, indices: list[Any], ranking: list[Any]
    ) -> None:
        base, moved = float(values[0]), values[1:].reshape(-1, 2)
        changes = moved - base
        effects = np.abs(changes).mean(axis=1)
        ranks = [None if np.isnan(effect) else 1 + int((effects > effect).sum()) for effect in effects]
        names = [variable.name for variable in self.subject.variables]
        for name, rank, (down, up), effect in zip(names, ranks, moved.tolist(), effects, strict=True):
            elasticity = (up - down) / (base or math.nan) / (2 * self._step)
            indices.append([output.name, name, rank, output.unit, base, down, up, effect, elasticity])
        for index in np.argsort(-effects, kind="stable"):
            for way, change in zip(("down", "up"), changes[index].tolist(), strict=True):
                step, relative = f"{way} {100 * self._step:g}%", change / (abs(base) or math.nan)
                ranking.append([output.name, names[index], ranks[index], step, output.unit, change, relative])
        layer = Layer(
            "horizontal_bars", "ranking", "input", "change", "Input", "step", {"output": output.name}
        )
        title = f"Sensitivity of {output.name}, which is {base:,.6g} as given"
        report.plot(Plot(output.name, title, "Input", f"Change in {label(output)}", [layer], zero_line=True))


def _one_value(variable: Variable) -> float | None:
    first = variable.places[0].value
    same = all(place.value == first for place in variable.places)
    return first if same and isinstance(first, float) and not variable.is_factor else None
