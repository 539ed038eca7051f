"""ln W = ln a + b ln L by least squares, in cm and g."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from clupea_models.common.estimates import Estimate, FTest, critical_value, f_test
from clupea_models.common.regression import NO_LINE, Line, regress
from clupea_models.core.scenario import Floats

# Less scatter in ln W than this is the rounding of exact values.
LEAST_SCATTER = 1e-9


@dataclass(frozen=True)
class Relation:
    """Each row stands for `count` fish. With one length only, the line is NaN."""

    log_length: Floats
    count: Floats
    line: Line
    residuals: Floats
    log_condition: Estimate

    @property
    def n(self) -> int:
        return int(self.count.sum())

    @property
    def squares(self) -> float:
        return float(self.count @ self.residuals**2)

    @property
    def residual_sd(self) -> float:
        return math.sqrt(self.squares / (self.n - 2)) if self.n > 2 else math.nan

    @property
    def robust_slope_se(self) -> float:
        """White's standard error of b, which allows for unequal scatter."""
        offset = self.log_length - self.line.mean_x
        return float(np.sqrt(self.count @ (offset * self.residuals) ** 2) / (self.count @ offset**2))

    def band(self, length: Floats) -> tuple[Floats, Floats, Floats]:
        """The median weight, and the limits of its 95% interval."""
        height, se = self.line.at(np.log(length))
        margin = se * critical_value(self.n - 2)
        return antilog(height), antilog(height - margin), antilog(height + margin)


def fit_relation(length: Floats, weight: Floats, count: Floats) -> Relation:
    x, y, n = np.log(length), np.log(weight), int(count.sum())
    condition = _mean(y - 3 * x, count)
    fit = regress(x[:, None], y, weights=count)
    if fit is None:
        return Relation(x, count, NO_LINE, np.full(len(x), math.nan), condition)
    variance = fit.squares / (n - 2) if n > 2 else math.nan
    line = Line(
        float(fit.centres[0, 0]),
        Estimate(float(fit.heights[0]), math.sqrt(variance / n), n - 2),
        Estimate(float(fit.slopes[0]), math.sqrt(variance * fit.inverse[0, 0]), n - 2),
        math.sqrt(fit.r_squared),
    )
    return Relation(x, count, line, fit.residuals, condition)


def _mean(values: Floats, count: Floats) -> Estimate:
    n, mean = int(count.sum()), float(np.average(values, weights=count))
    return Estimate(mean, math.sqrt(count @ (values - mean) ** 2 / n / (n - 1)) if n > 1 else math.nan, n - 1)


def antilog(values: float | Floats) -> Floats:
    """NaN beyond the range of numbers, where a line through nearly equal lengths can lead."""
    return np.exp(np.where(np.abs(values) < 600, values, math.nan))


def from_logarithm(estimate: Estimate, name: str) -> dict[str, float]:
    """As `Estimate.named`, for the quantity whose logarithm was estimated."""
    values = {key: float(antilog(value)) for key, value in estimate.named(name).items()}
    return values | {f"{name}_se": values[name] * estimate.se}


def common_relation_test(together: Relation, groups: Sequence[Relation]) -> FTest:
    """One line for all of these groups, against a line for each."""
    n, squares = together.n, sum(each.squares for each in groups)
    if squares < n * LEAST_SCATTER**2:
        return FTest()
    return f_test(together.squares, squares, 2 * len(groups) - 2, n - 2 * len(groups))
