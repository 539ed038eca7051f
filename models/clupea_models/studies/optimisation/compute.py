"""The inputs that give the best value of one output, within bounds and under constraints on others."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from clupea_models.core.errors import ModelError
from clupea_models.core.model import Model
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Output, Result
from clupea_models.core.scenario import Floats
from clupea_models.core.validation import validate
from clupea_models.studies.optimisation.local_search import Goal, climb, feel_around
from clupea_models.studies.optimisation.scenario import OptimisationRequest
from clupea_models.studies.shared.report import OUTPUT, UNIT, Report
from clupea_models.studies.shared.search import EVALUATION, Search, SearchStudy
from clupea_models.studies.shared.subject import Subject, shared_unit

FEASIBLE = Output("feasible", "", "Whether the run meets every constraint.")
# A constraint binds if it is within this fraction of its limit.
BINDING = 1e-4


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
        report = Report()
        self._add_answer(report, search, goal, point, values)
        self._add_constraints(report, goal, values)
        feasible = [None if scores is None else not goal.shortfall(scores) for scores in search.scores]
        search.add_to(report, list(map(self.subject.column, self._outputs)), [(FEASIBLE, feasible)])
        self._add_plots(report)
        changes = np.abs(slopes) * step * self.bounds.size(point)[:, None]
        idle = [(row <= 1e-13 * np.abs(values)).all() for row in changes]
        if names := [
            variable.name for variable, flat in zip(self.subject.variables, idle, strict=True) if flat
        ]:
            report.warn(
                "no_effect",
                f"Near the best point, no objective or constraint changes with {', '.join(names)}, "
                "so other values do as well.",
            )
        return report.result()

    def _inspect(self, search: Search, point: Floats) -> Floats:
        values = search.evaluate(point)
        assert values is not None
        return np.vstack([values, self.bounds.jacobian(search.evaluate, point, values, self.request.step).T])

    def _add_answer(self, report: Report, search: Search, goal: Goal, point: Floats, values: Floats) -> None:
        objective, feasible = self._outputs[0], not goal.shortfall(values)
        best = Output("objective", objective.unit, f"The best value of {objective.name}.")
        report.value(best, values[0] if feasible else None)
        self.bounds.add_estimates(report, point if feasible else None)
        if feasible:
            search.add_scenario(report, "best_scenario", point, self.request.outputs)
            return
        reached = ", ".join(f"{self._outputs[i].name} = {values[i]:.6g}" for i in dict.fromkeys(self._places))
        report.warn(
            "infeasible",
            f"No point was found that meets every constraint. The closest, {search.describe(point)}, gives "
            f"{reached}. Relax a constraint, or widen the bounds.",
        )

    def _add_constraints(self, report: Report, goal: Goal, values: Floats) -> None:
        rows = []
        for place, each in zip(self._places, self.request.constraints, strict=True):
            value, output = float(values[place]), self._outputs[place]
            low, high = (math.nan if limit is None else limit for limit in (each.min, each.max))
            met = not (value < low or value > high)
            binds = any(abs(value - limit) <= BINDING * goal.scale(place, limit) for limit in (low, high))
            rows.append([output.name, output.unit, value, low, high, met, met and binds])
        unit = shared_unit(self._outputs[place].unit for place in self._places)
        columns = [
            OUTPUT,
            UNIT,
            Output("value", unit, "Its value at the best point or, if none is feasible, at the closest."),
            Output("min", unit, "The least allowed."),
            Output("max", unit, "The most allowed."),
            Output("met", "", "Whether the constraint holds."),
            Output("binding", "", "Whether the value lies on a limit."),
        ]
        if rows:
            report.rows("constraints", "How each constraint stands.", columns, rows)

    def _add_plots(self, report: Report) -> None:
        objective = self.subject.column(self._outputs[0]).name
        views = [("search", EVALUATION.name)] + [(f"by_{v.name}", v.name) for v in self.subject.variables]
        for name, across in views:
            layers = [
                Layer("points", "evaluations", across, objective, text, where={FEASIBLE.name: feasible})
                for text, feasible in (("Feasible", True), ("Breaks a constraint", False))
            ]
            report.plot(Plot(name, f"{objective} in each run of the search", across, objective, layers))
