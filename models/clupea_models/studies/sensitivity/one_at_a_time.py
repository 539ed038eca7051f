"""Sensitivity about one scenario: each input down and up by a step, with the others held."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from clupea_models.core.documents import with_value
from clupea_models.core.errors import ScenarioError
from clupea_models.core.result import Notice, Output, Result
from clupea_models.core.scenario import Floats
from clupea_models.studies.sensitivity.notices import about_steps
from clupea_models.studies.sensitivity.outputs import add_effects
from clupea_models.studies.sensitivity.scenario import SensitivityRequest
from clupea_models.studies.shared.members import MemberStudy
from clupea_models.studies.shared.paths import scaled, why_unscalable
from clupea_models.studies.shared.subject import Subject, Variable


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
        values = {output: members.floats(output.name) for output in self.outputs}
        add_effects(report, values, self._step)
        report.warnings += about_steps(self.request, values)
        return report.result()


def _one_value(variable: Variable) -> float | None:
    first = variable.places[0].value
    same = all(place.value == first for place in variable.places)
    return first if same and isinstance(first, float) and not variable.is_factor else None
