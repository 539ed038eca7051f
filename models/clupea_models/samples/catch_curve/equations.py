"""Total mortality from the fall of numbers with age in one catch."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from clupea_models.common.estimates import Estimate, FTest, f_test
from clupea_models.common.regression import Line, regress
from clupea_models.core.scenario import Floats

# With these shares of the fish beyond the last age, Chapman-Robson is about 5% and 35% too high.
_TRUNCATED_SHARES = (0.01, 0.1)
# A whole sample may by chance lack this many of its oldest fish.
_FISH_MISSED_BY_CHANCE = 3
_FEWEST_EXPECTED = 5


@dataclass(frozen=True)
class ChapmanRobson:
    z: Estimate = field(default_factory=Estimate)
    survival: float = math.nan
    dispersion: float = math.nan


def age_weights(line: Line, age: Floats) -> Floats:
    """Maceina & Bettoli (1998) weight each age by its log count on the unweighted line."""
    log_count = line.at(age)[0]
    return np.where(log_count > 1e-12, log_count, 0)


def common_z_test(curves: Sequence[tuple[Floats, Floats, Floats]]) -> FTest:
    """Parallel lines against a slope for each curve, given as ages, log counts and weights above 0."""
    separate = [regress(age[:, None], log_count, weights=weights) for age, log_count, weights in curves]
    if len(curves) < 2 or None in separate:
        return FTest()
    age, log_count, weights = map(np.concatenate, zip(*curves, strict=True))
    curve = np.repeat(np.arange(len(curves)), [len(each[0]) for each in curves])
    parallel = regress(age[:, None], log_count, curve, weights)
    squares = sum(each.squares for each in separate if each)
    if parallel is None or squares < 1e-20:
        return FTest()
    return f_test(parallel.squares, squares, len(curves) - 1, len(age) - 2 * len(curves))


def _fish_and_years(count: Floats) -> tuple[float, float]:
    return float(count.sum()), float(count @ np.arange(len(count)))


def is_cut_short(count: Floats) -> bool:
    """Whether the fish are older on average than in a curve that loses a notable share beyond the last age.

    Chapman-Robson's own survival cannot judge this, since the cut is what makes it too low.
    """
    fish, years = _fish_and_years(count)
    share = float(np.clip(_FISH_MISSED_BY_CHANCE / fish, *_TRUNCATED_SHARES))
    survival = share ** (1 / len(count))
    return bool(years / fish > survival / (1 - survival) - len(count) * share / (1 - share))


def with_all_ages(count: Floats) -> tuple[Estimate, float]:
    """Chapman & Robson (1960), with the bias correction of Hoenig et al. (1983).

    Equations 1 and 2 of Smith et al. (2012).
    """
    fish, years = _fish_and_years(count)
    bias = (fish - 1) * (fish - 2) / (fish * (years + 1) * (fish + years - 1))
    z = math.log1p((fish - 1) / years) - bias
    return Estimate(z, abs(math.expm1(-z)) / math.sqrt(fish * math.exp(-z))), years / (fish + years - 1)


def with_plus_group(count: Floats) -> tuple[Estimate, float]:
    """Maximum likelihood when the oldest fish are known only to have reached the last age."""
    fish, years = _fish_and_years(count)
    z = math.log1p(float(count[:-1].sum()) / years)
    survival = math.exp(-z)
    information = fish * survival * -math.expm1(-z * (len(count) - 1))
    return Estimate(z, -math.expm1(-z) / math.sqrt(information)), survival


def chi_square(count: Floats, survival: float, pooled: bool) -> tuple[float, int]:
    """Pearson's statistic against numbers that fall by the same share each year, and its freedom.

    The oldest ages are joined until five fish are expected, or one old fish would decide the test.
    """
    shares = survival ** np.arange(len(count), dtype=float)
    if pooled:
        shares[-1] /= 1 - survival
    expected = np.maximum(count.sum() * shares / shares.sum(), 1e-200)
    starts = np.arange(max(int((expected[::-1].cumsum() >= _FEWEST_EXPECTED).sum()), 3))
    count, expected = np.add.reduceat(count, starts), np.add.reduceat(expected, starts)
    return float(((count - expected) ** 2 / expected).sum()), len(starts) - 2
