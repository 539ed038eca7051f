"""One catch curve with its three estimates, and what stood in their way."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import chdtrc

from clupea_models.common.regression import NO_LINE, Line, fit_line
from clupea_models.core.rows import Mask
from clupea_models.core.scenario import Floats
from clupea_models.samples.catch_curve import equations
from clupea_models.samples.catch_curve.catches import AgeRange
from clupea_models.samples.catch_curve.equations import ChapmanRobson


@dataclass(frozen=True)
class Curve:
    age: Floats
    count: Floats
    ages: AgeRange
    in_regression: Mask
    regression: Line
    weighted: Line
    chapman_robson: ChapmanRobson
    # The codes of the warnings that this curve calls for.
    problems: set[str]

    @property
    def z(self) -> float:
        return -self.regression.slope.value

    def refitted(self, **limits: float) -> "Curve":
        return fit_curve(self.age, self.count, replace(self.ages, **limits), are_counts=False)

    def estimates(self) -> dict[str, float]:
        values: dict[str, float] = {}
        for method, line in (("regression", self.regression), ("weighted", self.weighted)):
            values |= replace(line.slope, value=0.0 - line.slope.value).named(f"z_{method}")
            values[f"survival_{method}"] = float(np.exp(line.slope.value))
        return values | {
            **self.chapman_robson.z.named("z_chapman_robson"),
            "survival_chapman_robson": self.chapman_robson.survival,
            "dispersion": self.chapman_robson.dispersion,
            "r_squared": self.regression.r**2,
            "n_ages": int(self.in_regression.sum()),
            "total_count": float(np.nansum(self.count[self.ages.holds(self.age)])),
        }


def fit_curve(age: Floats, count: Floats, ages: AgeRange, are_counts: bool) -> Curve:
    """Ages are sorted, and a missing count is NaN."""
    chosen = ages.holds(age)
    single = chosen & (age < ages.plus)
    used = single & (count > 0)
    problems = set()
    if (count[single] == 0).any():
        problems.add("zero_counts")
    if np.isnan(count[chosen]).any():
        problems.add("missing_counts")
    if (np.diff(age[chosen]) > 1.5).any():
        problems.add("absent_ages")
    log_count = np.log(count[used])
    regression, weighted = fit_line(age[used], log_count), None
    if regression is None:
        problems.add("too_few_ages")
    else:
        weights = equations.age_weights(regression, age[used])
        weighted = fit_line(age[used], log_count, weights)
        # Among counts of fish, that sparse ages get no weight is the point of the method.
        if weighted is None or not (are_counts or weights.all()):
            problems.add("weights_not_positive")
    robson = ChapmanRobson()
    if are_counts:
        robson = _chapman_robson(age[chosen], count[chosen], ages.plus, problems)
    curve = Curve(age, count, ages, used, regression or NO_LINE, weighted or NO_LINE, robson, problems)
    estimates = (curve.regression.slope, curve.weighted.slope, robson.z)
    if any(math.isnan(each.se) and not math.isnan(each.value) for each in estimates):
        problems.add("no_standard_error")
    if curve.regression.slope.value > 0 or curve.weighted.slope.value > 0 or robson.z.value < 0:
        problems.add("negative_z")
    return curve


def _chapman_robson(age: Floats, count: Floats, plus_age: float, problems: set[str]) -> ChapmanRobson:
    known = np.flatnonzero(~np.isnan(count))
    if len(known) < 2:
        problems.add("no_chapman_robson")
        return ChapmanRobson()
    age, count = age[known[0] : known[-1] + 1], count[known[0] : known[-1] + 1]
    years = age - age[0]
    whole_years = np.allclose(years, years.round(), rtol=0, atol=1e-6) and np.diff(years).min() > 0.5
    if not whole_years or np.isnan(count).any() or np.count_nonzero(count) < 2:
        problems.add("no_chapman_robson")
        return ChapmanRobson()
    by_year = np.bincount(years.round().astype(int), count).astype(float)
    pooled = age[-1] == plus_age
    z, survival = equations.with_plus_group(by_year) if pooled else equations.with_all_ages(by_year)
    if not pooled and equations.is_cut_short(by_year):
        problems.add("truncated_ages")
    if len(by_year) < 3 or survival >= 1:
        return ChapmanRobson(z, survival)
    chi_square, freedom = equations.chi_square(by_year, survival, pooled)
    if chdtrc(freedom, chi_square) < 0.01:
        problems.add("overdispersed")
    return ChapmanRobson(z, survival, chi_square / freedom)
