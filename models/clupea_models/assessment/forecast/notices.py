"""The warnings of `forecast`."""

import math
from collections.abc import Iterator

import numpy as np

from clupea_models.assessment.forecast.equations import ForecastYear
from clupea_models.assessment.forecast.scenario import USUAL_RECRUITMENT_YEARS, ForecastScenario
from clupea_models.assessment.recent_years import last, recent_notices
from clupea_models.assessment.stock import EXTREME_F, Stock
from clupea_models.assessment.yield_per_recruit.reference_points import HIGHEST_F
from clupea_models.common.wording import listed, rounded, unused_input
from clupea_models.core.result import Notice


def about_the_inputs(scenario: ForecastScenario, stock: Stock) -> Iterator[Notice]:
    yield from recent_notices(stock, scenario.average_years)
    recent = last(stock, scenario.recruitment_years)
    recruits = recent["numbers_thousands"][:, 0]
    if scenario.recruits_thousands is not None:
        if scenario.recruitment_years != USUAL_RECRUITMENT_YEARS:
            yield from unused_input(["recruitment_years"], "`recruits_thousands` is given")
    elif not (known := recruits > 0).all() or len(recruits) < scenario.recruitment_years:
        yield Notice(
            "few_recruits",
            f"The assumed recruitment is the mean of {listed(recent.years[known])} only, since the table "
            f"has no recruits above 0 for the rest of the last {scenario.recruitment_years} years. If that "
            "is no fair guess, give recruits_thousands.",
        )
    if np.isnan(recruits[-1]):
        yield Notice(
            "recruits_assumed",
            f"Age {stock.ages[0]} has no estimate in {stock.years[-1]}, and was given the assumed "
            "recruitment. If a survey tells more, fill it in.",
        )
    if (rule := scenario.rule) and (rule.b_lim_t or 0) > rule.b_trigger_t:
        yield Notice(
            "limit_above_trigger",
            "b_lim_t is above b_trigger_t, which lowers the advice. Check that the two have not changed "
            "places.",
        )


def about_the_targets(
    scenario: ForecastScenario,
    intermediate: ForecastYear,
    f: float,
    options: list[tuple[str, float]],
    advised: float,
) -> Iterator[Notice]:
    if math.isnan(f):
        yield Notice(
            "unreachable",
            "No F takes the intermediate catch: the stock can give "
            f"{rounded(intermediate.catch(HIGHEST_F))} t at most. Nothing was forecast. Check "
            "intermediate_catch_t, and that numbers are in thousands and weights in kg.",
        )
        return
    year = intermediate.following(f)
    if missed := [f'"{basis}"' for basis, each in options if math.isnan(each)]:
        yield Notice(
            "unreachable",
            f"No F meets {listed(missed)}, so those rows are null. Choose a catch below "
            f"{rounded(year.catch(HIGHEST_F))} t, or a spawning stock between "
            f"{rounded(year.ssb_after(HIGHEST_F))} and {rounded(year.ssb_after(0.0))} t.",
        )
    extreme = ["the intermediate year"] if f > EXTREME_F else []
    extreme += [f'"{basis}"' for basis, each in options if each > EXTREME_F and scenario.options]
    if extreme:
        yield Notice(
            "extreme_f",
            f"Mean F is above {EXTREME_F} for {listed(extreme)}. That takes nearly all fish of those ages, "
            "which a fleet can hardly do. Check the tonnes.",
        )
    if (rule := scenario.rule) and (left := year.ssb_after(advised)) < (rule.b_lim_t or 0) and not advised:
        yield Notice(
            "below_b_lim",
            f"Even with no fishing the spawning stock reaches only {rounded(left)} t, under Blim. The rule "
            "advises zero catch.",
        )
