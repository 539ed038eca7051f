"""What a user must know before trusting a fit of growth to food."""

from collections.abc import Iterator

import numpy as np

from clupea_models.common.doubts import exceeds, outliers, outlying_cells, outlying_points, stray
from clupea_models.common.estimates import SIGNIFICANCE
from clupea_models.common.growth.fit import Fit
from clupea_models.common.wording import listed, unused_input
from clupea_models.core.result import Notice
from clupea_models.growth.food_growth_fit.fit import K_REMEDY, Candidate, Growth
from clupea_models.growth.food_growth_fit.response import Response
from clupea_models.growth.food_growth_fit.scenario import FoodGrowthFit
from clupea_models.growth.food_growth_fit.series import Food, Stock, Weights, mean_of_known

# Of ln weight; and of an increment, as a share of the usual one.
_NOTABLE_MISS, _NOTABLE_LEAP = 0.4, 0.1
_WRONG_SIGN = {
    "negative_slope": "Growth was faster when demand was high against food, the reverse of the model, so "
    "a, q and vh have no value. Try another food series, other ages or another period.",
    "intercept_not_positive": "The line's intercept is not positive, so unlimited food would give unlimited "
    "growth, and a, q and vh have no value. Look for an outlying year, or try a higher `k`.",
}
CONSTANT_FOOD = Notice(
    "constant_food", "No `food` was given, so it is 1 in every year: the fit is to stock density alone."
)
NOTHING_TO_EXPLAIN = Notice("nothing_to_explain", "The hindcast is exact even without the food term.")


def of_weights(scenario: FoodGrowthFit, weights: Weights) -> Iterator[Notice]:
    rows = scenario.weights
    if len(ages := rows["age"][~(rows["weight_g"] > 0)]):
        message = (
            f"{len(ages)} weight(s) of 0 or null are taken as unknown, at age(s) {listed(np.unique(ages))}."
        )
        yield Notice("unknown_weights", message)
    known = ~np.isnan(weights.weight_g)
    far = outlying_cells(np.log(weights.weight_g), _NOTABLE_MISS)
    far |= known & stray(np.where(known.any(axis=0), weights.ages, np.nan))
    if far.any():
        cells = [
            f"{weights.weight_g[year, age]:g} g at age {weights.ages[age]} in {weights.years[year]}"
            for year, age in np.argwhere(far)
        ]
        yield outliers(listed(cells), "A wrong weight spoils K, and the increments of two years.")


def of_plus_group(scenario: FoodGrowthFit, growth: Growth, oldest: int) -> Iterator[Notice]:
    """A plus group holds older fish too, so a cohort seems to leap as it enters one."""
    in_increments = oldest in growth.weights.ages
    in_k = scenario.k is None and (scenario.k_last_age is None or scenario.k_last_age >= oldest)
    if scenario.weights.labelled_plus()[scenario.weights["age"] == oldest].any() and (in_increments or in_k):
        sign = "is labelled as a plus group"
    elif in_increments and len(growth.weights.ages) > 2 and _leaps(growth):
        sign = "may be a plus group: fish seem to grow much faster into it than at other ages"
    else:
        return
    yield Notice(
        "possible_plus_group",
        f"Age {oldest} {sign}. Taken as one age, it inflates the increments and lowers a fitted K. To leave "
        f"it out, set increment_last_age to {oldest - 2} and k_last_age to {oldest - 1}.",
    )


def _leaps(growth: Growth) -> bool:
    younger = mean_of_known(growth.increments[:, :-2], axis=1)
    return exceeds(growth.increments[:, -2] - younger, _NOTABLE_LEAP * np.nanmean(growth.increment))


def of_outlying_years(growth: Growth, food: Food) -> Iterator[Notice]:
    used = growth.used(food)
    ratio, reciprocal = (growth.demand / food.amount)[used], 1 / growth.increment[used]
    if (far := outlying_points(ratio, reciprocal, _NOTABLE_LEAP * np.median(reciprocal))).any():
        years = listed(growth.weights.years[used][far])
        yield outliers(
            f"the growth of {years}", "It pulls a and q; `exclude_years` leaves it out of the line."
        )


def of_food(food: Food, p: float, fit: Response, density: Response) -> Iterator[Notice]:
    if not p < SIGNIFICANCE:
        test = "these years cannot tell the two apart" if np.isnan(p) else f"one-sided p = {p:.2g}"
        both = fit["r"], density["r"]
        compared = "" if np.isnan(both).any() else " r is {:.2f} with it and {:.2f} without.".format(*both)
        yield Notice(
            "food_adds_nothing",
            f'The series "{food.name}" explains no more than stock density alone ({test}).{compared} Do not '
            "read `p` as evidence for this food: leave it out, or try another.",
        )


def of_stock(stock: Stock, weights: Weights) -> Iterator[Notice]:
    if not stock.weighed.all():
        yield Notice(
            "ages_without_weight",
            f"Demand leaves out age(s) {listed(stock.ages[~stock.weighed])}, which have numbers but never a "
            "weight. Add `weight_g` to `numbers` to count them.",
        )
    if (incomplete := np.isnan(stock.demand) & ~np.isnan(stock.numbers).all(axis=1)).any():
        yield Notice(
            "incomplete_demand",
            f"Demand is unknown in {listed(weights.years[incomplete])}, where an age lacks numbers or a "
            "weight. Fill in the gaps, or leave that age out of `numbers` in every year.",
        )


def of_k(curve: Fit, weights: Weights) -> Iterator[Notice]:
    yield Notice(
        "k_fitted",
        "K comes from weights averaged over years, which a trend in growth biases. The standard errors "
        "of a, q and vh take it as known, and a high r does not confirm it: rerun with other `k`.",
    )
    if curve.status != "ok" or not curve.standard_errors[1] <= curve.parameters[1] / 2:
        message = f"The mean weights say little about K, and a, q and vh depend on it. {K_REMEDY}"
        yield Notice("poorly_determined", message)
    known = ~np.isnan(weights.weight_g)
    if (patchy := known.any(axis=0) & (known.sum(axis=0) < known.any(axis=1).sum())).any():
        yield Notice(
            "unbalanced_ages",
            f"Age(s) {listed(weights.ages[patchy])} lack weights in some years, so the means behind K cover "
            f"different periods. If growth has changed, that can bias K badly. {K_REMEDY}",
        )


def of_response(fit: Response) -> Iterator[Notice]:
    if fit.status in _WRONG_SIGN:
        yield Notice(fit.status, _WRONG_SIGN[fit.status])
    if np.isnan(fit["r"]):
        yield Notice(
            "constant_growth", "The mean increment is the same in every year: r and p have no value."
        )
    if fit["p"] > SIGNIFICANCE:
        message = (
            f"The slope could be chance (p = {fit['p']:.2g}): these data show no effect of demand over food."
        )
        yield Notice("slope_not_significant", message)
    if fit.status == "ok" and np.isnan(fit["a_high"] + fit["q_high"]):
        yield Notice(
            "a_poorly_determined",
            "The interval of the intercept includes 0, so a and vh have no upper limit and q has no limits. "
            "Do not use them or the feeding levels on their own; only a times the feeding level is known.",
        )


def of_years(growth: Growth, food: Food) -> Iterator[Notice]:
    years, measured = growth.weights.years, ~np.isnan(growth.increment)
    ages = (~np.isnan(growth.increments)).sum(axis=1)
    left_out = "Left out of the regression, for"
    for code, which, message in [
        ("missing_weights", ~measured & (years < years[-1]), f"{left_out} want of a cohort weighed twice"),
        ("missing_food", measured & np.isnan(food.amount), f"{left_out} want of food"),
        ("missing_demand", measured & np.isnan(growth.demand), f"{left_out} want of demand"),
        ("increment_not_positive", growth.increment <= 0, f"{left_out} a mean increment of 0 or less"),
        (
            "incomplete_increments",
            measured & (ages < ages.max()),
            "Averaged over fewer ages than other years",
        ),
        (
            "food_filled",
            food.filled,
            "Filling in food with its mean can halve q; table `fits` has the fit without the filled years",
        ),
    ]:
        if which.any():
            yield Notice(code, f"{message}: {listed(years[which])}.")


def of_candidates(growth: Growth, candidates: list[Candidate], *, chosen_by_rank: bool) -> Iterator[Notice]:
    if len(candidates) > 1 and chosen_by_rank:
        yield Notice(
            "best_of_several",
            f'The results are for "{candidates[0].food.name}", the best of {len(candidates)} food series. '
            "Its p does not allow for that choice.",
        )
    if len({growth.used(each.food).tobytes() for each in candidates}) > 1:
        yield Notice(
            "unequal_food_years",
            "The food series cover different years. Each is fitted to its own, and ranked on those that all "
            "share if there are at least three.",
        )
    failed = [f'"{each.food.name}"' for each in candidates if each.response.status != "ok"]
    if failed and len(candidates) > 1:
        yield Notice("foods_without_fit", f"No a or q for {listed(failed)}: see `status` in table `foods`.")


def of_options(scenario: FoodGrowthFit, growth: Growth, foods: list[Food]) -> Iterator[Notice]:
    if scenario.missing_food == "mean" and not any(food.filled.any() for food in foods):
        yield from unused_input(["missing_food"], "no series has a gap to fill")
    if scenario.k is not None and (scenario.k_first_age, scenario.k_last_age) != (None, None):
        yield from unused_input(["k_first_age", "k_last_age"], "`k` is given")
    with_growth = growth.weights.years[~np.isnan(growth.increment)].tolist()
    if idle := sorted(set(scenario.exclude_years) - set(with_growth)):
        yield from unused_input(["exclude_years"], f"no increment starts from {listed(idle)}")
