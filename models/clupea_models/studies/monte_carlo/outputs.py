"""The tables, plots and answer of a Monte Carlo study."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from clupea_models.common.wording import counted, rounded
from clupea_models.core.plot import Guide, Layer, Plot
from clupea_models.core.result import Answer, Output
from clupea_models.studies.monte_carlo.sampling import Sampler
from clupea_models.studies.monte_carlo.scenario import MAX_BANDS, Threshold
from clupea_models.studies.monte_carlo.statistics import (
    COUNT,
    histogram,
    statistic_columns,
    statistics,
    wilson_interval,
)
from clupea_models.studies.shared.distributions import BLOCK, rows_in_blocks
from clupea_models.studies.shared.members import MEMBER, Members, is_constant
from clupea_models.studies.shared.report import INPUT, OUTPUT, UNIT, Report, amount, label
from clupea_models.studies.shared.subject import shared_unit

MAX_YEARLY_ROWS = 100_000
MOST_IN_ANSWER = 2
SUMMARY_NAMES = ("members", "failed_members")
TABLE_NAMES = (
    "members",
    "statistics",
    "probabilities",
    "histograms",
    "yearly_inputs",
    *(f"band_{number}" for number in range(1, MAX_BANDS + 1)),
)


class Risk(NamedTuple):
    threshold: Threshold
    probability: float
    low: float
    high: float


def add_statistics(
    report: Report, members: Members, outputs: Sequence[Output], quantiles: Sequence[float]
) -> None:
    report.rows(
        "statistics",
        "The spread of each output over the simulations.",
        [OUTPUT, UNIT, *statistic_columns(quantiles, shared_unit(output.unit for output in outputs))],
        ([each.name, each.unit, *statistics(members.floats(each.name), quantiles)] for each in outputs),
    )


def add_probabilities(report: Report, members: Members, thresholds: Sequence[Threshold]) -> list[Risk]:
    rows, risks, outputs = [], [], report.subject.outputs
    for threshold in thresholds:
        values = members.floats(threshold.output)
        above = math.nan if threshold.above is None else threshold.above
        below = math.nan if threshold.below is None else threshold.below
        known = ~np.isnan(values)
        count, hits = int(known.sum()), int((known & ~(values <= above) & ~(values >= below)).sum())
        estimate = [hits / count, *wilson_interval(hits, count)] if count else [math.nan] * 3
        extremes = [hits / len(values), (hits + len(values) - count) / len(values)]
        rows.append(
            [threshold.output, outputs[threshold.output].unit, above, below, count, *estimate, *extremes]
        )
        risks.append(Risk(threshold, *estimate))
    unit = shared_unit(outputs[each.output].unit for each in thresholds)
    columns = [
        OUTPUT,
        UNIT,
        Output("above", unit, "The output is above this value."),
        Output("below", unit, "The output is below this value."),
        COUNT,
        Output("probability", "1", "The share of those simulations in which it is so."),
        Output("probability_low", "1", "The lower 95% confidence limit.", "Lower 95% limit"),
        Output("probability_high", "1", "The upper 95% confidence limit.", "Upper 95% limit"),
        Output("probability_min", "1", "The share of all, if it is so in none without a value.", "At least"),
        Output("probability_max", "1", "The share of all, if it is so in all without a value.", "At most"),
    ]
    if rows:
        report.rows("probabilities", "How often an output passes each threshold.", columns, rows)
    return risks


def add_histograms(
    report: Report, members: Members, outputs: Sequence[Output], thresholds: Sequence[Threshold]
) -> dict[str, str | None]:
    """Returns the name of each output's plot."""
    report.rows(
        "histograms",
        "The simulations by class of each output.",
        [OUTPUT, UNIT, Output("value", "", "The middle of the class."), COUNT],
        ([o.name, o.unit, *each] for o in outputs for each in histogram(members.floats(o.name))),
    )
    plots = {}
    for output in outputs:
        layer = Layer("bars", "histograms", "value", "members", where={"output": output.name})
        own = (
            limit for each in thresholds if each.output == output.name for limit in (each.above, each.below)
        )
        guides = [
            Guide("x", limit, f"Threshold: {amount(limit, output.unit)}")
            for limit in dict.fromkeys(own)
            if limit is not None
        ]
        title = f"{output.title} in {counted(len(members.errors), 'simulation')}"
        plots[output.name] = report.plot(
            Plot(output.name, title, label(output), "Simulations", [layer], guides=guides)
        )
    return plots


def add_yearly_inputs(report: Report, sampler: Sampler, members: int) -> None:
    if not any(sampler.years):
        return
    shown = min(members, max(MAX_YEARLY_ROWS // sum(sampler.years), 1))
    year = Output("year_number", "1", "The simulated year, from 1.")
    report.rows(
        "yearly_inputs",
        f"What was drawn for each year of the first {counted(shown, 'simulation')}.",
        [MEMBER, INPUT, year, UNIT, Output("value", "", "The value drawn.")],
        (
            [member, variable.name, number, variable.unit, value]
            for member, row in enumerate(rows_in_blocks(sampler.block, BLOCK, 0, shown), 1)
            for variable, values in zip(report.subject.variables, row, strict=True)
            if isinstance(values, list)
            for number, value in enumerate(values, 1)
        ),
    )


def answer(
    members: Members, outputs: Sequence[Output], risks: Sequence[Risk], plots: Mapping[str, str | None]
) -> Answer:
    """It leads with what has a threshold, and then with what varies."""
    at_risk = {risk.threshold.output: risk for risk in reversed(risks)}
    known = {output: members.known(output.name) for output in outputs}
    telling = [output for output in outputs if len(known[output])]
    telling.sort(key=lambda output: (output.name not in at_risk, is_constant(known[output])))
    if not telling:
        return Answer("No simulation gave a value.", table="members")
    sentences = []
    for output in telling[:MOST_IN_ANSWER]:
        low, median, high = np.quantile(known[output], [0.05, 0.5, 0.95])
        count = counted(len(known[output]), "simulation")
        count += "" if len(known[output]) == len(members.errors) else " with a value"
        sentences.append(
            f"{output.title} has a median of {amount(median, output.unit)}, and 90% of the {count} lie "
            f"between {rounded(low)} and {amount(high, output.unit)}."
        )
        if risk := at_risk.get(output.name):
            sentences.append(_in_words(risk, output.unit))
    return Answer(" ".join(sentences), plots[telling[0].name], "statistics")


def _in_words(risk: Risk, unit: str) -> str:
    limits = (("above", risk.threshold.above), ("below", risk.threshold.below))
    event = " and ".join(f"{side} {amount(limit, unit)}" for side, limit in limits if limit is not None)
    share, low, high = (f"{100 * each:.3g}" for each in (risk.probability, risk.low, risk.high))
    return f"It is {event} in {share}% of them (95% interval {low} to {high}%)."
