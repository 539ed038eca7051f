"""Horbowy's (1997) reciprocal of Eq. 3: 1 / increment = 1 / a + (q / a) demand / food."""

from dataclasses import dataclass

import numpy as np

from clupea_models.common.regression import NO_VARIATION, fit_line
from clupea_models.core.scenario import Floats
from clupea_models.growth.food_growth_fit.equations import anabolism

MIN_YEARS = 3


@dataclass(frozen=True)
class Response:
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


def fit_response(demand_over_food: Floats, increment: Floats, k: float) -> Response:
    y, n = 1 / increment, len(increment)
    if n < MIN_YEARS:
        return Response("too_few_years", n)
    # Increments that differ by rounding alone must not give a slope, of either sign.
    varies = np.ptp(y) > NO_VARIATION * y.max()
    line = fit_line(demand_over_food, y if varies else np.full(n, y.mean()))
    if line is None:
        return Response("constant_conditions", n)
    intercept, slope = line.intercept.value, line.slope.value
    of_line = {
        "intercept": intercept,
        "intercept_se": line.intercept.se,
        "slope": slope,
        "slope_se": line.slope.se,
    }
    if varies:
        of_line |= {"r": line.r, "r_squared": line.r**2, "p": line.p_value}
    if slope < 0 or intercept <= 1e-12 * y.mean():
        return Response("negative_slope" if slope < 0 else "intercept_not_positive", n, **of_line)
    a, q = 1 / intercept, slope / intercept
    # How each estimate moves with the line's two independent errors, of its height and of its slope.
    of_slope = np.array([0, 1 / np.linalg.norm(demand_over_food - line.mean_x)])
    of_intercept = np.array([1 / np.sqrt(n), 0]) - line.mean_x * of_slope
    of_a, of_q = -(a**2) * of_intercept, a * (of_slope - q * of_intercept)
    a_se = a**2 * line.intercept.se
    return Response(
        "ok",
        n,
        **of_line,
        a=a,
        a_se=a_se,
        q=q,
        q_se=line.centre.se * np.sqrt(n) * np.hypot(*of_q),
        vh=anabolism(a, k),
        vh_se=anabolism(a_se, k),
        a_q_correlation=np.clip((of_a / np.hypot(*of_a)) @ (of_q / np.hypot(*of_q)), -1, 1),
    )
