"""The stages of `food-growth-fit`: K, the increments, and a regression for each food."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from clupea_models.common.growth.equations import Form
from clupea_models.common.growth.fit import Estimator, Fit, fit_curve
from clupea_models.common.growth.sample import Sample
from clupea_models.common.growth.search import NO_OPTIMUM, Shape
from clupea_models.core.errors import ModelError
from clupea_models.core.rows import Mask
from clupea_models.core.scenario import Floats
from clupea_models.growth.food_growth_fit.equations import normalised_increment
from clupea_models.growth.food_growth_fit.response import MIN_YEARS, Response, fit_response
from clupea_models.growth.food_growth_fit.series import Food, Weights, mean_of_known

K_REMEDY = "Give `k`, or choose other ages with `k_first_age` and `k_last_age`."


def fit_k(weights: Weights) -> Fit:
    """By least squares in grams, on weights averaged over the years."""
    seen = ~np.isnan(weights.weight_g).all(axis=0)
    ages = weights.ages[seen]
    if len(ages) < 3:
        raise ModelError(f"Fitting K needs weights at three ages, and there are {len(ages)}. {K_REMEDY}")
    once = np.ones(len(ages))
    sample = Sample(ages.astype(float), mean_of_known(weights.weight_g[:, seen], axis=0), once, once)
    fit = fit_curve(sample, Estimator(Form(power=3), {}))
    if fit.shape != Shape.CURVE:
        raise ModelError(f"K cannot be fitted to the mean weights. {NO_OPTIMUM[fit.shape]} {K_REMEDY}")
    return fit


@dataclass(frozen=True)
class Growth:
    """What is observed in each year, whichever food explains it."""

    weights: Weights
    k: float
    demand: Floats
    excluded: Mask

    @cached_property
    def increments(self) -> Floats:
        """By starting year and age, along cohorts; NaN unless both weights are known."""
        weight_g = self.weights.weight_g
        increments = np.full_like(weight_g, np.nan)
        increments[:-1, :-1] = normalised_increment(weight_g[:-1, :-1], weight_g[1:, 1:], self.k)
        return increments

    @cached_property
    def increment(self) -> Floats:
        return mean_of_known(self.increments, axis=1)

    def complete(self, food: Food) -> Mask:
        return (self.increment > 0) & ~np.isnan(self.demand / food.amount)

    def used(self, food: Food) -> Mask:
        return self.complete(food) & ~self.excluded

    def response(self, food: Food, years: Mask) -> Response:
        return fit_response((self.demand / food.amount)[years], self.increment[years], self.k)

    def density_response(self, food: Food) -> Response:
        """Over the same years, with constant food."""
        used = self.used(food)
        return fit_response(self.demand[used], self.increment[used], self.k)

    def variants(self, food: Food) -> dict[str, Response]:
        """The reported fit, and the same with each doubtful set of years put back or taken out."""
        used, complete = self.used(food), self.complete(food)
        years = {"reported": used}
        if (complete & self.excluded).any():
            years["with_excluded_years"] = complete
        if (used & food.filled).any():
            years["without_filled_years"] = used & ~food.filled
        return {name: self.response(food, kept) for name, kept in years.items()}


@dataclass(frozen=True)
class Candidate:
    food: Food
    response: Response
    ranking_r: float


def ranked(growth: Growth, foods: list[Food]) -> list[Candidate]:
    """By r, highest first; over the years that all share, if there are enough of those."""
    own = [growth.response(food, growth.used(food)) for food in foods]
    fitted = [growth.used(food) for food, fit in zip(foods, own, strict=True) if not np.isnan(fit["slope"])]
    shared = np.logical_and.reduce([~growth.excluded, *fitted])
    candidates = [
        Candidate(food, fit, growth.response(food, shared)["r"])
        if shared.sum() >= MIN_YEARS and not np.isnan(fit["slope"])
        else Candidate(food, fit, fit["r"])
        for food, fit in zip(foods, own, strict=True)
    ]
    return sorted(candidates, key=lambda each: -np.nan_to_num(each.ranking_r, nan=-2))


def check_solvable(growth: Growth, candidate: Candidate) -> None:
    if candidate.response.status == "constant_conditions":
        raise ModelError(
            "Demand over food is the same in every year used, so its effect on growth cannot be estimated. "
            "Add years in which the stock or its food differs."
        )
    if candidate.response.status == "too_few_years":
        grew = growth.increment > 0
        raise ModelError(
            f"The regression needs {MIN_YEARS} years and has {candidate.response.n}. "
            f"{(~np.isnan(growth.increment)).sum()} year(s) have a cohort weighed again a year later at the "
            f"chosen ages, {grew.sum()} with a positive mean increment. Of those, "
            f"{(grew & np.isnan(candidate.food.amount)).sum()} lack food, "
            f"{(grew & np.isnan(growth.demand)).sum()} lack demand (from `numbers`, it needs every age with "
            f"its weight) and {(grew & growth.excluded).sum()} are excluded. Add years or fill the gaps."
        )
