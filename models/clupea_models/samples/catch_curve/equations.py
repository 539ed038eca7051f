"""Total mortality from the fall of numbers with age in one catch."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtrc

from clupea_models.common.estimates import Estimate
from clupea_models.common.regression import NO_LINE, Line, fit_line
from clupea_models.core.scenario import Floats

# With these shares of the fish beyond the last age, Chapman-Robson is about 5% and 35% too high.
_TRUNCATED_SHARES = (0.01, 0.1)
# A whole sample may by chance lack this many of its oldest fish.
_FISH_MISSED_BY_CHANCE = 3


@dataclass(frozen=True)
class ChapmanRobson:
    z: Estimate = field(default_factory=Estimate)
    survival: float = math.nan
    dispersion: float = math.nan


@dataclass(frozen=True)
class CurveFit:
    in_regression: NDArray[np.bool_]
    regression: Line
    weighted: Line
    chapman_robson: ChapmanRobson
    total: float
    # The codes of the warnings that this curve calls for.
    problems: set[str]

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
            "total_count": self.total,
        }


def fit_curve(
    age: Floats, count: Floats, first_age: float, last_age: float, plus_age: float, are_counts: bool
) -> CurveFit:
    """Ages are sorted, a missing count is NaN, and `plus_age` is infinite without a plus group."""
    chosen = (age >= first_age) & (age <= last_age)
    single = chosen & (age < plus_age)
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
        # Maceina & Bettoli (1998) weight each age by its log count on the unweighted line.
        weights = regression.at(age[used])[0]
        weighted = fit_line(age[used], log_count, np.where(weights > 1e-12, weights, 0))
        if (weights <= 1e-12).any():
            problems.add("weights_not_positive")
    robson = ChapmanRobson()
    if are_counts:
        robson = _chapman_robson(age[chosen], count[chosen], plus_age, problems)
    fit = CurveFit(
        used, regression or NO_LINE, weighted or NO_LINE, robson, float(np.nansum(count[chosen])), problems
    )
    estimates = (fit.regression.slope, fit.weighted.slope, robson.z)
    if any(math.isnan(each.se) and not math.isnan(each.value) for each in estimates):
        problems.add("no_standard_error")
    if fit.regression.slope.value > 0 or fit.weighted.slope.value > 0 or robson.z.value < 0:
        problems.add("negative_z")
    return fit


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
    z, survival = _with_plus_group(by_year) if pooled else _with_all_ages(by_year)
    if not pooled and _is_cut_short(by_year):
        problems.add("truncated_ages")
    freedom = len(by_year) - 2
    if freedom < 1 or survival >= 1:
        return ChapmanRobson(z, survival)
    chi_square = _chi_square(by_year, survival, pooled)
    if chdtrc(freedom, chi_square) < 0.01:
        problems.add("overdispersed")
    return ChapmanRobson(z, survival, chi_square / freedom)


def _fish_and_years(count: Floats) -> tuple[float, float]:
    return float(count.sum()), float(count @ np.arange(len(count)))


def _is_cut_short(count: Floats) -> bool:
    """Whether the fish are older on average than in a curve that loses a notable share beyond the last age.

    Chapman-Robson's own survival cannot judge this, since the cut is what makes it too low.
    """
    fish, years = _fish_and_years(count)
    share = float(np.clip(_FISH_MISSED_BY_CHANCE / fish, *_TRUNCATED_SHARES))
    survival = share ** (1 / len(count))
    return bool(years / fish > survival / (1 - survival) - len(count) * share / (1 - share))


def _with_all_ages(count: Floats) -> tuple[Estimate, float]:
    """Chapman & Robson (1960), with the bias correction of Hoenig et al. (1983).

    Equations 1 and 2 of Smith et al. (2012).
    """
    fish, years = _fish_and_years(count)
    bias = (fish - 1) * (fish - 2) / (fish * (years + 1) * (fish + years - 1))
    z = math.log1p((fish - 1) / years) - bias
    return Estimate(z, abs(math.expm1(-z)) / math.sqrt(fish * math.exp(-z))), years / (fish + years - 1)


def _with_plus_group(count: Floats) -> tuple[Estimate, float]:
    """Maximum likelihood when the oldest fish are known only to have reached the last age."""
    fish, years = _fish_and_years(count)
    z = math.log1p(float(count[:-1].sum()) / years)
    survival = math.exp(-z)
    information = fish * survival * -math.expm1(-z * (len(count) - 1))
    return Estimate(z, -math.expm1(-z) / math.sqrt(information)), survival


def _chi_square(count: Floats, survival: float, pooled: bool) -> float:
    """Pearson's statistic against numbers that fall by the same share each year."""
    shares = survival ** np.arange(len(count), dtype=float)
    if pooled:
        shares[-1] /= 1 - survival
    expected = np.maximum(count.sum() * shares / shares.sum(), 1e-200)
    return float(((count - expected) ** 2 / expected).sum())
