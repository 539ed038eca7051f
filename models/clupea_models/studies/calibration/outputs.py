"""The summary, tables, plots and answer of a calibration."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from clupea_models.common.columns import or_null
from clupea_models.common.wording import counted, listed, rounded
from clupea_models.core.result import Answer, Output
from clupea_models.core.scenario import Floats
from clupea_models.studies.calibration.fit import Fit
from clupea_models.studies.calibration.plots import SUMMARY, add_plots
from clupea_models.studies.calibration.scenario import KEYS
from clupea_models.studies.shared.report import INPUT, UNIT, Column, Report, amount, label
from clupea_models.studies.shared.search import Search
from clupea_models.studies.shared.search_outputs import add_estimates, add_evaluations, add_scenario
from clupea_models.studies.shared.subject import Subject, shared_unit
from clupea_models.studies.shared.tables import comparable

SUM_OF_SQUARES = Output("sum_of_squares", "1", "The weighted sum of squared residuals.")
_TARGET = Output("target", "1", "The target's place in the request, from 0.")
_QUANTITY = Output("quantity", "", "The summary value or column that was observed.")
_SCALE = Output("scale", "", "linear or log.")
_HELD_OUT = Output("held_out", "", "Whether it was left out of the fit.")
_COUNT = Output("n", "1", "Observations used.", "Observations")
MOST_IN_ANSWER = 4
SUMMARY_NAMES = (
    "sum_of_squares",
    "n",
    "degrees_of_freedom",
    "residual_sd",
    "held_out_n",
    "held_out_sum_of_squares",
    "evaluations",
    "failed_evaluations",
)
TABLE_NAMES = (
    "estimates",
    "correlations",
    "residuals",
    "fitted_scenario",
    "outputs",
    "evaluations",
    "scores",
    "draws",
)


def calibration_report(
    subject: Subject, search: Search, fit: Fit, draws: Floats | None, outputs: Sequence[str] | None
) -> Report:
    report, freedom = Report(subject), fit.precision.degrees_of_freedom
    report.value(SUM_OF_SQUARES, fit.squares)
    report.value(_COUNT, fit.observations.fitted)
    report.value(
        Output("degrees_of_freedom", "1", "Observations less the inputs that they determine."), freedom
    )
    scatter = "The standard deviation of a residual of weight 1, on the targets' scale."
    report.value(Output("residual_sd", "1", scatter), fit.precision.residual_sd if freedom else None)
    _add_estimates(report, fit)
    _add_residuals(report, fit)
    add_scenario(report, "fitted_scenario", fit.point, outputs)
    add_evaluations(report, search, [SUM_OF_SQUARES])
    tested = _add_scores(report, fit)
    if draws is not None:
        report.table(
            "draws",
            "Sets of inputs that the observations allow, for the `draws` of a Monte Carlo study.",
            [(variable.column, values) for variable, values in zip(subject.variables, draws.T, strict=True)],
        )
    add_plots(report, fit.observations.parts)
    report.answer = Answer(_estimates_in_words(subject, fit) + tested, table="estimates")
    return report


def _add_estimates(report: Report, fit: Fit) -> None:
    variables = report.subject.variables
    unit = shared_unit(variable.unit for variable in variables)
    errors = [
        (
            Output("value_se", unit, "Its standard error; none on a bound.", "Standard error"),
            fit.standard_errors,
        ),
        (
            Output("value_low", unit, "Its lower 95% confidence limit.", "Lower 95% limit"),
            fit.point - fit.margins,
        ),
        (
            Output("value_high", unit, "Its upper 95% confidence limit.", "Upper 95% limit"),
            fit.point + fit.margins,
        ),
    ]
    add_estimates(report, fit.bounds, fit.point, errors)
    if len(variables) > 1:
        report.rows(
            "correlations",
            "The correlation of each pair of estimates.",
            [INPUT, Output("other_input", "", "A later input."), Output("correlation", "1", "From -1 to 1.")],
            (
                [variables[i].name, variables[j].name, fit.precision.correlations[i, j]]
                for i, j in zip(*np.triu_indices(len(variables), 1), strict=True)
            ),
        )


def _add_residuals(report: Report, fit: Fit) -> None:
    observations = fit.observations
    parts, counts = observations.parts, [len(part.rows) for part in observations.parts]

    def by_part(values: Iterable[Any]) -> list[Any]:
        return [value for value, count in zip(values, counts, strict=True) for _ in range(count)]

    keys: list[Column] = []
    for place, name in enumerate(KEYS):
        columns = [
            part.column.by[place] if part.column and place < len(part.column.by) else None for part in parts
        ]
        if titles := dict.fromkeys(column.title for column in columns if column):
            values = [
                _shown(key[place]) if by else None
                for by, part in zip(columns, parts, strict=True)
                for key in part.keys
            ]
            keys.append((Output(name, "", "The observation's key.", " or ".join(titles)), values))
    low, high = fit.interval()
    report.table(
        "residuals",
        "Each observation beside the fitted model.",
        [
            (_TARGET, by_part(part.index for part in parts)),
            (
                Output("row", "1", "The observation's place in the target, from 0."),
                np.concatenate([part.rows for part in parts]),
            ),
            *keys,
            (
                Output("table", "", f"The model's table that was observed, or {SUMMARY}."),
                by_part(part.target.table or SUMMARY for part in parts),
            ),
            (_QUANTITY, by_part(part.quantity.name for part in parts)),
            (UNIT, by_part(part.quantity.unit for part in parts)),
            (_SCALE, by_part(part.target.scale for part in parts)),
            (Output("observed", "", "The observed value."), observations.observed),
            (Output("fitted", "", "The model's value at the estimates."), fit.modelled[observations.slots]),
            (
                Output(
                    "residual", "", "Observed less fitted, or on the log scale the logarithm of their ratio."
                ),
                observations.differences(fit.modelled),
            ),
            (Output("weight", "1", "The weight of the squared residual."), observations.weights),
            (Output("fitted_low", "", "The lower 95% confidence limit of `fitted`.", "Lower 95% limit"), low),
            (
                Output("fitted_high", "", "The upper 95% confidence limit of `fitted`.", "Upper 95% limit"),
                high,
            ),
            (_HELD_OUT, by_part(part.held_out for part in parts)),
            (
                Output("quantity_title", "", "The quantity's name for people.", "Quantity"),
                by_part(label(part.quantity) for part in parts),
            ),
        ],
    )


def _add_scores(report: Report, fit: Fit) -> str:
    """Returns what the answer says of the held-out observations."""
    observations, start = fit.observations, 0
    rows: list[list[Any]] = []
    differences = observations.differences(fit.modelled)
    misses = np.abs(fit.modelled[observations.slots] / observations.observed - 1)
    misses[np.isinf(misses)] = np.nan
    for part in observations.parts:
        own = slice(start, start := start + len(part.rows))
        bias, square = (np.average(differences[own] ** power, weights=part.weights) for power in (1, 2))
        about = [part.index, part.quantity.name, part.quantity.unit, part.target.scale, part.held_out]
        rows.append([*about, len(part.rows), bias, math.sqrt(square), misses[own].mean()])
    columns = [
        *(_TARGET, _QUANTITY, UNIT, _SCALE, _HELD_OUT, _COUNT),
        Output("mean_residual", "", "The weighted mean of `residual`."),
        Output("rmse", "", "The root of the weighted mean of its square.", "Root mean square error"),
        Output(
            "relative_error", "1", "The plain mean of |fitted / observed - 1|; none if an observation is 0."
        ),
    ]
    report.rows(
        "scores",
        "How well each target is met, with what was held out apart.",
        columns,
        sorted(rows, key=lambda row: row[0]),
    )
    held_out = slice(observations.fitted, None)
    if not (count := len(differences[held_out])):
        return ""
    squares = float(observations.weights[held_out] @ differences[held_out] ** 2)
    report.value(
        Output("held_out_n", "1", "Observations left out of the fit.", "Held-out observations"), count
    )
    report.value(
        Output(
            "held_out_sum_of_squares",
            "1",
            "Their weighted sum of squared residuals.",
            "Held-out sum of squares",
        ),
        or_null(squares),
    )
    if np.isnan(misses).any():
        return f" The table `scores` has the {counted(count, 'held-out observation')} apart."
    return (
        f" On average the model misses the {counted(count, 'held-out observation')} by "
        f"{rounded(100 * misses[held_out].mean(), 2)}%, and the others by "
        f"{rounded(100 * misses[: observations.fitted].mean(), 2)}%."
    )


def _estimates_in_words(subject: Subject, fit: Fit) -> str:
    estimates = []
    ends = fit.bounds.bounds_reached(fit.point)
    for variable, value, margin, end in zip(subject.variables, fit.point, fit.margins, ends, strict=True):
        interval = f"95% interval {rounded(value - margin)} to {rounded(value + margin)}"
        doubt = "on its bound" if end else "no interval" if math.isnan(margin) else interval
        estimates.append(f"{variable.title} = {amount(value, variable.unit)} ({doubt})")
    count = counted(fit.observations.fitted, "observation")
    return f"The best fit to {count} has {listed(estimates, MOST_IN_ANSWER)}."


def _shown(key: Any) -> Any:
    """Text that stands for a number is shown as that number, so that it plots in its place."""
    value = comparable(key) if isinstance(key, str) else key
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 2**53 else value
