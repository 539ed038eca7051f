"""The inputs that give the best value of one output, within bounds and under constraints on others."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from clupea_models.core.errors import ModelError
from clupea_models.core.model import Model
from clupea_models.core.result import Result
from clupea_models.core.scenario import Floats
from clupea_models.core.validation import validate
from clupea_models.studies.optimisation.local_search import Goal, climb, feel_around
from clupea_models.studies.optimisation.notices import about_feasibility, about_idle_inputs
from clupea_models.studies.optimisation.outputs import FEASIBLE, Best, optimisation_report
from clupea_models.studies.optimisation.scenario import OptimisationRequest
from clupea_models.studies.shared.search import Search
from clupea_models.studies.shared.search_study import SearchStudy
from clupea_models.studies.shared.subject import Subject


class Optimisation(SearchStudy):
    def __init__(self, model: Model[Any], document: dict[str, Any]) -> None:
        request = validate(OptimisationRequest, document)
        subject = Subject(model, request)
        super().__init__(subject, request, [FEASIBLE.name])
        self.request = subject.stored(request)
        direction = "maximise" if request.maximise else "minimise"
        outputs = [subject.output(direction, request.maximise or request.minimise or "")]
        outputs += [
            subject.output(f"constraints.{i}.output", c.output) for i, c in enumerate(request.constraints)
        ]
        # The objective comes first.
        self._outputs = list(dict.fromkeys(outputs))
        self._places = [self._outputs.index(output) for output in outputs[1:]]

    def measure(self, result: Result) -> tuple[Floats, Sequence[float]]:
        values = []
        for output in self._outputs:
            if (value := result.summary.get(output.name)) is None:
                raise ModelError(
                    " ".join([f"There is no {output.name}.", *(w.message for w in result.warnings)])
                )
            values.append(value)
        return np.array(values, dtype=float), values

    def solve(self, search: Search) -> Result:
        screened, step = search.screen(self.bounds), self.request.step
        limits = [
            (place, sign, limit)
            for place, each in zip(self._places, self.request.constraints, strict=True)
            for sign, limit in ((1, each.min), (-1, each.max))
            if limit is not None
        ]
        goal = Goal(-1 if self.request.maximise else 1, limits, np.array(list(screened.values())))
        for run in sorted(screened, key=lambda run: goal.merit(screened[run]))[: self.request.starts]:
            search.stage(climb, search, self.bounds, goal, np.array(search.points[run]), step)
        search.stage(feel_around, search, self.bounds, goal, search.best(goal.merit), step)
        search.stage(climb, search, self.bounds, goal, search.best(goal.merit), step / 100)
        search.stage(search.evaluate, self.bounds.snapped(search.best(goal.merit)), limited=False)
        point = search.best(goal.merit)
        found = search.stage(self._inspect, search, point, limited=False)
        assert found is not None
        values, *slopes = found.reshape(len(point) + 1, -1)
        best = Best(point, values, self._outputs, self._places, goal)
        report = optimisation_report(self.subject, self.request, search, self.bounds, best)
        changes = np.abs(slopes) * step * self.bounds.size(point)[:, None]
        report.warnings += [
            *about_feasibility(search, best),
            *about_idle_inputs(self.subject, changes, values),
        ]
        return report.result()

    def _inspect(self, search: Search, point: Floats) -> Floats:
        search.expect(self.bounds.neighbours(point, self.request.step))
        values = search.evaluate(point)
        assert values is not None
        return np.vstack([values, self.bounds.jacobian(search.evaluate, point, values, self.request.step).T])
