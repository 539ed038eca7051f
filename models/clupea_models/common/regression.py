"""A straight line by least squares, with the uncertainty of its two coefficients."""

import math
from dataclasses import dataclass

import numpy as np

from clupea_models.common.estimates import Estimate
from clupea_models.core.scenario import Floats


@dataclass(frozen=True)
class Line:
    mean_x: float
    # The line's height at `mean_x`, where its error is independent of the slope's.
    centre: Estimate
    slope: Estimate
    r: float

    @property
    def intercept(self) -> Estimate:
        height, se = self.at(np.zeros(1))
        return Estimate(float(height[0]), float(se[0]), self.slope.degrees_of_freedom)

    @property
    def p_value(self) -> float:
        """Two-sided, against a slope of zero."""
        return self.slope.p_value()

    def at(self, x: Floats) -> tuple[Floats, Floats]:
        """The line's height and its standard error."""
        offset = x - self.mean_x
        return self.centre.value + self.slope.value * offset, np.hypot(self.centre.se, self.slope.se * offset)


def fit_line(x: Floats, y: Floats, weights: Floats | None = None) -> Line | None:
    """None unless x varies. Points of weight zero do not count; two points leave no standard errors."""
    weights = np.ones(len(x)) if weights is None else weights
    x, y, weights = x[weights > 0], y[weights > 0], weights[weights > 0]
    if len(x) < 2 or not np.ptp(x) > 1e-9 * np.abs(x).max():
        return None
    weights = weights / weights.sum()
    mean_x, mean_y, span = float(weights @ x), float(y[0] + weights @ (y - y[0])), float(np.ptp(x))
    # In units of its own span, x can be squared whatever unit it came in.
    dx, dy = (x - mean_x) / span, y - mean_y
    sxx, sxy, syy = weights @ dx**2, weights @ (dx * dy), weights @ dy**2
    slope, freedom = sxy / sxx, len(x) - 2
    variance = weights @ (dy - slope * dx) ** 2 / freedom if freedom else math.nan
    return Line(
        mean_x,
        Estimate(mean_y, math.sqrt(variance), freedom),
        Estimate(float(slope / span), float(np.sqrt(variance / sxx) / span), freedom),
        float(np.clip(sxy / np.sqrt(sxx * syy), -1, 1)) if syy else 0.0,
    )


NO_LINE = Line(math.nan, Estimate(), Estimate(), math.nan)
