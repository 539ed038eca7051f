"""Horbowy's (1997) reciprocal of Eq. 3: 1 / increment = 1 / a + (q / a) demand / food."""

import math
from dataclasses import dataclass, field

import numpy as np

from clupea_models.common.estimates import critical_value
from clupea_models.common.regression import NO_LINE, NO_VARIATION, Line, fit_line, regress
from clupea_models.core.scenario import Floats
from clupea_models.growth.food_growth_fit.equations import anabolism

MIN_YEARS = 3


@dataclass(frozen=True)
class Response:
    """NaN marks what the years do not give. A line of the wrong sign keeps r and p, but has no a or q."""

    status: str
    n: int
    line: Line = NO_LINE
    # By the names of the outputs.
    values: dict[str, float] = field(default_factory=dict)

    def __getitem__(self, name: str) -> float:
        return self.n if name == "n" else self.values.get(name, math.nan)

    def increment(self, demand_over_food: Floats) -> Floats:
        """On the line, whatever its sign."""
        reciprocal = self.line.at(demand_over_food)[0]
        return np.where(reciprocal > 0, 1 / reciprocal, np.nan)


def fit_response(demand_over_food: Floats, increment: Floats, k: float) -> Response:
    y, n = 1 / increment, len(increment)
    if n < MIN_YEARS:
        return Response("too_few_years", n)
    # Increments that differ by rounding alone must not give a slope, of either sign.
    varies = np.ptp(y) > NO_VARIATION * y.max()
    line = fit_line(demand_over_food, y if varies else np.full(n, y.mean()))
    if line is None:
        return Response("constant_conditions", n)
    values = line.intercept.named("intercept") | line.slope.named("slope")
    if varies:
        values |= {"r": line.r, "r_squared": line.r**2, "p": line.p_value}
    if line.slope.value < 0:
        return Response("negative_slope", n, line, values)
    if line.intercept.value <= 1e-12 * y.mean():
        return Response("intercept_not_positive", n, line, values)
    return Response("ok", n, line, values | _parameters(line, demand_over_food, k))


def _parameters(line: Line, demand_over_food: Floats, k: float) -> dict[str, float]:
    """Standard errors are by the delta method. Intervals are exact, and far from symmetric (Fieller)."""
    intercept, n = line.intercept.named("of"), len(demand_over_food)
    a, q = 1 / intercept["of"], line.slope.value / intercept["of"]
    # How each estimate moves with the line's two independent errors, of its height and of its slope.
    of_slope = np.array([0, 1 / np.linalg.norm(demand_over_food - line.mean_x)])
    of_intercept = np.array([1 / np.sqrt(n), 0]) - line.mean_x * of_slope
    of_a, of_q = -a * of_intercept, a * (of_slope - q * of_intercept)
    scatter = line.centre.se * math.sqrt(n)
    of_a_values = {
        "": a,
        "_se": a**2 * intercept["of_se"],
        "_low": 1 / intercept["of_high"],
        "_high": 1 / intercept["of_low"] if intercept["of_low"] > 0 else math.nan,
    }
    # A limit lies at q + d, where d is as large as the critical error of (slope - (q + d) intercept) a.
    reach = (critical_value(n - 2) * scatter) ** 2
    room, lean = 1 - reach * (of_a @ of_a), reach * (of_a @ of_q)
    half = math.sqrt(lean**2 + room * reach * (of_q @ of_q)) if room > 0 else math.nan
    return {
        **{f"a{end}": value for end, value in of_a_values.items()},
        **{f"vh{end}": anabolism(value, k) for end, value in of_a_values.items()},
        "q": q,
        "q_se": scatter * np.hypot(*of_q),
        "q_low": q + (lean - half) / room,
        "q_high": q + (lean + half) / room,
        "a_q_correlation": np.clip((of_a / np.hypot(*of_a)) @ (of_q / np.hypot(*of_q)), -1, 1),
    }


def chance_of_food(demand: Floats, food: Floats, increment: Floats) -> float:
    """One-sided p of demand over food, added to the regression on demand. NaN where it cannot be judged."""
    y, ratio = increment.min() / increment, demand / food
    varying = [
        column / column.max() for column in (demand, ratio) if np.ptp(column) > NO_VARIATION * column.max()
    ]
    fit = regress(np.column_stack(varying), y)
    without = regress(np.column_stack(varying)[:, :-1], y)
    if not (fit and without and without.squares > len(y) * NO_VARIATION**2):
        return math.nan
    slope = fit.slope(-1)
    return slope.p_value() / 2 if slope.value > 0 else 1 - slope.p_value() / 2
