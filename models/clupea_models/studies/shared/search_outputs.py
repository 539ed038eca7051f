"""What every search reports: its runs, and the scenario at its answer."""

import json
import math
from collections.abc import Sequence

import numpy as np

from clupea_models.common.wording import listed
from clupea_models.core.result import Output, summary_outputs
from clupea_models.core.scenario import Floats
from clupea_models.studies.shared.bounds import SearchBounds
from clupea_models.studies.shared.members import ERROR
from clupea_models.studies.shared.report import INPUT, OUTPUT, UNIT, Column, Report
from clupea_models.studies.shared.search import Search
from clupea_models.studies.shared.subject import shared_unit

EVALUATION = Output("evaluation", "1", "The run's number, from 1.", "Run")


def add_evaluations(
    report: Report, search: Search, scores: Sequence[Output], further: Sequence[Column] = ()
) -> None:
    failed = [index for index, error in enumerate(search.errors) if error is not None]
    report.value(Output("evaluations", "1", "Runs of the model.", "Runs"), len(search.points))
    report.value(Output("failed_evaluations", "1", "Runs that failed.", "Failed runs"), len(failed))
    scored = np.array([found or [math.nan] * len(scores) for found in search.scores])
    report.table(
        "evaluations",
        "Every run that the search made.",
        [
            (EVALUATION, np.arange(1, len(search.points) + 1)),
            *zip(
                (each.column for each in report.subject.variables), np.transpose(search.points), strict=True
            ),
            *zip(scores, scored.T, strict=True),
            *further,
            (ERROR, search.errors),
        ],
    )
    if failed:
        report.warn(
            "members_failed",
            f"{len(failed)} of {len(search.points)} runs failed, and the search went round them. The table "
            f"evaluations has each reason. At {search.describe(search.points[failed[0]])}: "
            f"{search.errors[failed[0]]}",
        )
    report.warnings += report.subject.replaced_lists()
    if search.spent:
        report.warn(
            "not_converged",
            f"The search stopped at its limit of {search.limit} runs, and this is the best point so far. "
            "Raise max_evaluations, or narrow the bounds.",
        )


def add_scenario(report: Report, table: str, point: Floats, outputs: Sequence[str] | None) -> None:
    """Adds the scenario at a point that is known to work, with its summary and warnings."""
    scenario = report.subject.model.validate(report.subject.document(point.tolist()))
    result = report.subject.model.run(scenario)
    columns = [
        Output("model", "", "The id of the model."),
        Output("scenario", "", "The whole scenario, as JSON text."),
    ]
    text = json.dumps(scenario.model_dump(mode="json"), separators=(",", ":"), ensure_ascii=False)
    report.rows(
        table, "The scenario at the estimates, ready to run.", columns, [[report.subject.model.id, text]]
    )
    given = {each.name: each for each in summary_outputs(result)}
    report.subject.outputs |= given
    chosen = [report.subject.outputs[name] for name in outputs or given]
    report.rows(
        "outputs",
        "The model's summary at the estimates.",
        [OUTPUT, UNIT, Output("value", "", "The summary value.")],
        ([each.name, each.unit, result.summary.get(each.name)] for each in chosen),
    )
    for notice in result.warnings:
        report.warn("model_warned", f"At the estimates the model warns {notice.code}: {notice.message}")


def add_estimates(
    report: Report, bounds: SearchBounds, point: Floats | None, errors: Sequence[Column] = ()
) -> None:
    variables = report.subject.variables
    unit = shared_unit(variable.unit for variable in variables)
    reached = [None] * len(bounds.low) if point is None else bounds.bounds_reached(point)
    report.table(
        "estimates",
        "The value found for each input.",
        [
            (INPUT, [variable.name for variable in variables]),
            (UNIT, [variable.unit for variable in variables]),
            (
                Output("value", unit, "The estimate.", "Estimate"),
                np.full(len(bounds.low), np.nan) if point is None else point,
            ),
            *errors,
            (Output("low", unit, "The lower bound of the search.", "Lower bound"), bounds.low),
            (Output("high", unit, "The upper bound of the search.", "Upper bound"), bounds.high),
            (Output("at_bound", "", "low or high, if the estimate lies on that bound."), reached),
        ],
    )
    if held := [f"{v.name} ({end})" for v, end in zip(variables, reached, strict=True) if end]:
        report.warn(
            "at_bound",
            f"Estimates lie on their bounds: {listed(held)}. The bound set each of them; widen it "
            "unless it is a real limit.",
        )
