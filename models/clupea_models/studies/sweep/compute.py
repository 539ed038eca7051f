"""Every combination of the values of some inputs."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from clupea_models.core.documents import with_value
from clupea_models.core.errors import ScenarioError
from clupea_models.core.model import Model
from clupea_models.core.result import Result
from clupea_models.core.validation import validate
from clupea_models.studies.shared.members import MemberStudy
from clupea_models.studies.shared.paths import not_continuous
from clupea_models.studies.shared.subject import Subject
from clupea_models.studies.sweep.outputs import add_plots, answer
from clupea_models.studies.sweep.scenario import SweepInput, SweepRequest

MAX_OPTIONS_TRIED = 64
_JSON_TYPES = {
    bool: {"boolean"},
    int: {"number", "integer"},
    float: {"number", "integer"},
    str: {"string"},
    type(None): {"null"},
}


class Sweep(MemberStudy):
    def __init__(self, model: Model[Any], document: dict[str, Any]) -> None:
        request = validate(SweepRequest, document)
        subject = Subject(model, request)
        self.request = subject.stored(request)
        _check_types(subject, request.inputs)
        subject.add_outputs_at(islice(_trials(request.inputs), MAX_OPTIONS_TRIED))
        sizes = [len(each.values) for each in request.inputs]
        super().__init__(subject, subject.chosen_outputs(request.outputs), math.prod(sizes), "inputs")
        self._axes = [
            (each.values, math.prod(sizes[index + 1 :])) for index, each in enumerate(request.inputs)
        ]

    def documents(self, start: int, stop: int) -> Iterator[dict[str, Any]]:
        for member in range(start, stop):
            yield self.subject.document(
                [values[member // stride % len(values)] for values, stride in self._axes]
            )

    def conclude(self, chunks: Iterable[Any], state: Any, seconds: float, slots: int = 1) -> Result:
        member = np.arange(self.members)
        inputs = [
            np.array(values, dtype=None if each.is_numeric else object)[member // stride % len(values)]
            for each, (values, stride) in zip(self.request.inputs, self._axes, strict=True)
        ]
        members = self.gather(chunks)
        report = self.report(members, inputs)
        plots = add_plots(report, self.request.inputs, self.outputs)
        report.answer = answer(self.subject, members, inputs, dict(zip(self.outputs, plots, strict=True)))
        return report.result()


def _check_types(subject: Subject, inputs: Sequence[SweepInput]) -> None:
    """One wrong value fails one member; values that are all of the wrong type are a wrong request."""
    for index, (variable, each) in enumerate(zip(subject.variables, inputs, strict=True)):
        given = {name for kind in set(map(type, each.values)) for name in _JSON_TYPES.get(kind, {"number"})}
        if variable.is_factor and not each.is_numeric:
            raise ScenarioError.at(f"inputs.{index}.values", "A factor takes only numbers.")
        for place in () if variable.is_factor else variable.places:
            if place.types and not place.types - {"array", "object", "null"}:
                raise ScenarioError.at(f"inputs.{index}.paths", not_continuous(place))
            if place.types and not place.types & given:
                takes = " or ".join(sorted(place.types - {"array", "null"}))
                raise ScenarioError.at(f"inputs.{index}.values", f"{place} takes values of type {takes}.")


def _trials(inputs: Sequence[SweepInput]) -> Iterator[list[Any]]:
    """The first member, then each input alone at its extremes or at each of its options."""
    first = [each.values[0] for each in inputs]
    yield first
    for index, each in enumerate(inputs):
        for value in (min(each.values), max(each.values)) if each.is_numeric else each.values:
            yield with_value(first, (index,), value)
