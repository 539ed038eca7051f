"""The summary, tables, plots and answer of an optimisation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from clupea_models.common.wording import listed
from clupea_models.core.plot import Guide, Layer, Plot
from clupea_models.core.result import Answer, Output
from clupea_models.core.scenario import Floats
from clupea_models.studies.optimisation.local_search import Goal
from clupea_models.studies.optimisation.scenario import OptimisationRequest
from clupea_models.studies.shared.bounds import SearchBounds
from clupea_models.studies.shared.report import OUTPUT, UNIT, Report, amount
from clupea_models.studies.shared.search import Search
from clupea_models.studies.shared.search_outputs import (
    EVALUATION,
    add_estimates,
    add_evaluations,
    add_scenario,
)
from clupea_models.studies.shared.subject import Subject, shared_unit

FEASIBLE = Output("feasible", "", "Whether the run meets every constraint.")
# A constraint binds if it is within this fraction of its limit.
BINDING = 1e-4
MOST_IN_ANSWER = 6
SUMMARY_NAMES = ("objective", "evaluations", "failed_evaluations")
TABLE_NAMES = ("estimates", "best_scenario", "outputs", "constraints", "evaluations")


@dataclass(frozen=True)
class Best:
    """The best run, or if none is feasible the closest."""

    point: Floats
    # Of `outputs`, which have the objective first. Each constraint has its place among them.
    values: Floats
    outputs: Sequence[Output]
    places: Sequence[int]
    goal: Goal

    @property
    def is_feasible(self) -> bool:
        return not self.goal.shortfall(self.values)


def optimisation_report(
    subject: Subject, request: OptimisationRequest, search: Search, bounds: SearchBounds, best: Best
) -> Report:
    report, objective = Report(subject), best.outputs[0]
    reached = Output(
        "objective", objective.unit, f"The best value of {objective.name}.", f"{objective.title}, at best"
    )
    report.value(reached, best.values[0] if best.is_feasible else None)
    add_estimates(report, bounds, best.point if best.is_feasible else None)
    if best.is_feasible:
        add_scenario(report, "best_scenario", best.point, request.outputs)
    binding = _add_constraints(report, request, best)
    feasible = [None if scores is None else not best.goal.shortfall(scores) for scores in search.scores]
    add_evaluations(report, search, list(map(subject.column, best.outputs)), [(FEASIBLE, feasible)])
    plot = _add_plots(report, best, is_constrained=bool(request.constraints))
    if not best.is_feasible:
        report.answer = Answer("No inputs were found that meet every constraint.", plot, "constraints")
        return report
    inputs = [
        f"{variable.title} = {amount(value, variable.unit)}{' (on its bound)' if end else ''}"
        for variable, value, end in zip(
            subject.variables, best.point, bounds.bounds_reached(best.point), strict=True
        )
    ]
    words = (
        f"The best inputs found are {listed(inputs, MOST_IN_ANSWER)}. {objective.title} is then at its "
        f"{'greatest' if request.maximise else 'least'}, {amount(best.values[0], objective.unit)}."
    )
    report.answer = Answer(
        words + (f" On the limit: {listed(binding)}." if binding else ""), plot, "estimates"
    )
    return report


def _add_constraints(report: Report, request: OptimisationRequest, best: Best) -> list[str]:
    """Returns those that bind, in words."""
    rows, binding = [], []
    for place, each in zip(best.places, request.constraints, strict=True):
        value, output = float(best.values[place]), best.outputs[place]
        low, high = (math.nan if limit is None else limit for limit in (each.min, each.max))
        met = not (value < low or value > high)
        binds = met and any(abs(value - end) <= BINDING * best.goal.scale(place, end) for end in (low, high))
        rows.append([output.name, output.unit, value, low, high, met, binds])
        binding += [f"{output.title} = {amount(value, output.unit)}"] if binds else []
    unit = shared_unit(best.outputs[place].unit for place in best.places)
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
    return binding


def _add_plots(report: Report, best: Best, *, is_constrained: bool) -> str | None:
    """Returns the name of the first input's plot."""
    objective = report.subject.column(best.outputs[0])
    kinds = (("Meets the constraints" if is_constrained else "", True), ("Breaks a constraint", False))
    top = Guide("y", float(best.values[0]), f"Best: {amount(best.values[0], objective.unit)}")

    def add(name: str, across: Output, *guides: Guide) -> str | None:
        layers = [
            Layer("points", "evaluations", across.name, objective.name, text, where={FEASIBLE.name: feasible})
            for text, feasible in kinds
        ]
        title, marks = (
            f"{objective.title} in each run of the search",
            [*guides, top] if best.is_feasible else [],
        )
        return report.plot(Plot(name, title, across.title, objective.title, layers, guides=marks))

    add("search", EVALUATION)
    names = [
        add(f"by_{each.name}", each.column, Guide("x", value, f"Best input: {amount(value, each.unit)}"))
        for each, value in zip(report.subject.variables, best.point.tolist(), strict=True)
    ]
    return names[0]
