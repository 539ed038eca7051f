"""Horbowy's (1997) reciprocal of Eq. 3: 1 / increment = 1 / a + (q / a) demand / food."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr

from clupea_models.core.scenario import Floats
from clupea_models.growth.food_growth_fit.equations import anabolism

MIN_YEARS = 3


@dataclass(frozen=True)
class Regression:
    """NaN marks what the years do not give. A line of the wrong sign keeps r and p, but has no a or q."""

    status: str
    n: int
    intercept: float = np.nan
    intercept_se: float = np.nan
    slope: float = np.nan
    slope_se: float = np.nan
    r: float = np.nan
    r_squared: float = np.nan
    p: float = np.nan
    a: float = np.nan
    a_se: float = np.nan
    q: float = np.nan
    q_se: float = np.nan
    vh: float = np.nan
    vh_se: float = np.nan
    a_q_correlation: float = np.nan


def regress(demand_over_food: Floats, increment: Floats, k: float) -> Regression:
    x, y, n = demand_over_food, 1 / increment, len(increment)
    if n < MIN_YEARS:
        return Regression("too_few_years", n)
    if np.ptp(x) <= 1e-9 * x.max():
        return Regression("constant_conditions", n)
    across = x - x.mean()
    # Increments that differ by rounding alone must not give a slope, of either sign.
    up = y - y.mean() if np.ptp(y) > 1e-9 * y.max() else np.zeros(n)
    spread = np.linalg.norm(across)
    slope = (across / spread) @ up / spread
    intercept = y.mean() - slope * x.mean()
    scatter = np.linalg.norm(up - slope * across) / np.sqrt(n - 2)
    r = np.clip(slope * spread / np.linalg.norm(up), -1, 1)
    # Each estimate's response to the two independent errors: of the line's height and of its slope.
    of_intercept = np.array([1 / np.sqrt(n), -x.mean() / spread])
    of_slope = np.array([0, 1 / spread])
    line = {
        "intercept": intercept,
        "intercept_se": scatter * np.hypot(*of_intercept),
        "slope": slope,
        "slope_se": scatter / spread,
        "r": r,
        "r_squared": r**2,
        "p": 2 * stdtr(n - 2, -abs(slope) * spread / scatter),
    }
    if slope < 0 or intercept <= 1e-12 * y.mean():
        return Regression("negative_slope" if slope < 0 else "intercept_not_positive", n, **line)
    a, q = 1 / intercept, slope / intercept
    of_a, of_q = -(a**2) * of_intercept, a * (of_slope - q * of_intercept)
    a_se = scatter * np.hypot(*of_a)
    return Regression(
        "ok",
        n,
        **line,
        a=a,
        a_se=a_se,
        q=q,
        q_se=scatter * np.hypot(*of_q),
        vh=anabolism(a, k),
        vh_se=anabolism(a_se, k),
        a_q_correlation=np.clip((of_a / np.hypot(*of_a)) @ (of_q / np.hypot(*of_q)), -1, 1),
    )
