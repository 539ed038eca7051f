"""A straight line by least squares, with the uncertainty of its two coefficients."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri, stdtr, stdtrit

from clupea_models.core.result import Output, Summary
from clupea_models.core.scenario import Floats

_UPPER_TAIL = 0.975


@dataclass(frozen=True)
class Estimate:
    """NaN where unknown. Without degrees of freedom the interval is the normal one."""

    value: float = math.nan
    se: float = math.nan
    degrees_of_freedom: int | None = None

    def named(self, name: str) -> dict[str, float]:
        half = self.se * critical_value(self.degrees_of_freedom)
        return {
            name: self.value,
            f"{name}_se": self.se,
            f"{name}_low": self.value - half,
            f"{name}_high": self.value + half,
        }


def critical_value(degrees_of_freedom: int | None) -> float:
    """Standard errors from an estimate to either end of its 95% interval."""
    return float(stdtrit(degrees_of_freedom, _UPPER_TAIL) if degrees_of_freedom else ndtri(_UPPER_TAIL))


def estimate_outputs(name: str, unit: str, description: str) -> list[Output]:
    return [
        Output(name, unit, description),
        Output(f"{name}_se", unit, f"Standard error of `{name}`."),
        Output(f"{name}_low", unit, f"Lower end of the 95% interval of `{name}`."),
        Output(f"{name}_high", unit, f"Upper end of the 95% interval of `{name}`."),
    ]


def with_nulls(values: dict[str, float]) -> Summary:
    return {name: None if math.isnan(value) else value for name, value in values.items()}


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
        slope = self.slope
        if slope.se == 0:
            return float(slope.value == 0)
        return 2 * float(stdtr(slope.degrees_of_freedom or math.nan, -abs(slope.value) / slope.se))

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
