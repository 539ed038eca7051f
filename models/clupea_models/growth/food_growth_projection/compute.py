"""Weights at age under changed density and food, against the same stock left alone."""

from dataclasses import dataclass

import numpy as np

from clupea_models.core.result import Columns, Notice, Outcome
from clupea_models.core.scenario import Floats, yearly
from clupea_models.growth.food_growth_fit.equations import feeding_level, food_demand, next_weight
from clupea_models.growth.food_growth_projection.scenario import FoodGrowthProjection

GAINS = ("normalised_increment_gain", "growth_gain", "weight_gain")
_CURVE_CHANGES = np.arange(-18, 11) / 20
_STEADY_WITHIN = 0.25
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Paths:
    """Arrays over (path, year) and (path, year, age). Path 0 is the baseline; weights start at year 0."""

    numbers: Floats
    relative_demand: Floats
    feeding_level: Floats
    weight_g: Floats

    @property
    def growth_g(self) -> Floats:
        """Grams grown in the year by the fish that reach each age above the youngest."""
        return self.weight_g[:, 1:, 1:] - self.weight_g[:, :-1, :-1]

    def mean(self, by_age: Floats) -> Floats:
        """Over the fish that grew, which are those of every age but the oldest at the start of the year."""
        return np.asarray(by_age @ (self.numbers[:-1] / self.numbers[:-1].sum()))

    def gains(self) -> dict[str, Floats]:
        weight_g = self.mean(self.weight_g[:, 1:, 1:])
        gains = gain(self.feeding_level), growth_gain(self.mean(self.growth_g), weight_g), gain(weight_g)
        return dict(zip(GAINS, gains, strict=True))


def gain(measure: Floats) -> Floats:
    """Each changed path against the baseline."""
    return np.asarray(measure[1:] / measure[0] - 1)


def growth_gain(growth_g: Floats, weight_g: Floats) -> Floats:
    """No value where the baseline does not grow, rounding apart."""
    return np.where(growth_g[0] > _ROUNDING * weight_g[0], gain(growth_g), np.nan)


def project(scenario: FoodGrowthProjection, density_change: Floats, food_change: Floats) -> Paths:
    """The changes have a row a path and a column a year. The baseline is put before them."""
    stock = sorted(scenario.stock, key=lambda row: row.age)
    numbers, start_g = np.array([(row.numbers, row.weight_g) for row in stock], dtype=float).T
    demand, food = (1 + np.pad(change, ((1, 0), (0, 0))) for change in (density_change, food_change))
    paths, years = demand.shape
    weight_g = np.tile(start_g, (paths, years + 1, 1))
    level = np.empty_like(demand)
    # With demand and food relative to those given, this q returns the given feeding level.
    q = 1 / scenario.feeding_level - 1
    start_demand = food_demand(numbers, start_g)
    for year in range(years):
        if scenario.feedback:
            demand[:, year] *= food_demand(numbers, weight_g[:, year]) / start_demand
        level[:, year] = feeding_level(q, demand[:, year] / food[:, year])
        increment = scenario.a * level[:, year, None]
        weight_g[:, year + 1, 1:] = next_weight(weight_g[:, year, :-1], increment, scenario.k)
    return Paths(numbers, demand, level, weight_g)


def compute(scenario: FoodGrowthProjection) -> Outcome:
    years = scenario.horizon
    density, food = yearly(scenario.density_change, years), yearly(scenario.food_change, years)
    paths = project(scenario, density[None], food[None])
    mean_weight_g = paths.mean(paths.weight_g[:, 1:, 1:])
    by_year = {
        "feeding_level": paths.feeding_level[1],
        "baseline_feeding_level": paths.feeding_level[0],
        "normalised_increment": scenario.a * paths.feeding_level[1],
        "mean_weight_g": mean_weight_g[1],
        "baseline_mean_weight_g": mean_weight_g[0],
        **{name: values[0] for name, values in paths.gains().items()},
    }
    summary = {name: None if np.isnan(values[-1]) else values[-1] for name, values in by_year.items()}
    inputs = {"year": np.arange(1, years + 1), "density_change": density, "food_change": food}
    return Outcome(
        {"years": years, **summary},
        {
            "years": {**inputs, "relative_demand": paths.relative_demand[1], **by_year},
            "ages": lambda: _ages(paths, min(row.age for row in scenario.stock)),
            "density_curve": lambda: _density_curve(scenario),
        },
        _warnings(paths, changed=bool(density.any() or food.any())),
    )


def _ages(paths: Paths, youngest: int) -> Columns:
    weight_g = paths.weight_g
    growth_g = np.pad(paths.growth_g, ((0, 0), (1, 0), (1, 0)), constant_values=np.nan)
    year, age = np.indices(weight_g.shape[1:])
    grids = {
        "year": year,
        "age": age + youngest,
        "weight_g": weight_g[1],
        "baseline_weight_g": weight_g[0],
        "growth_g": growth_g[1],
        "baseline_growth_g": growth_g[0],
        "growth_gain": growth_gain(growth_g, weight_g),
        "weight_gain": gain(weight_g),
    }
    return {name: grid.ravel() for name, grid in grids.items()}


def _density_curve(scenario: FoodGrowthProjection) -> Columns:
    """Horbowy's (1997) Figure 6: the first year's gain at unchanged food."""
    changes = _CURVE_CHANGES[:, None]
    gains = project(scenario, changes, np.zeros_like(changes)).gains()
    return {"density_change": _CURVE_CHANGES, **{name: values[:, 0] for name, values in gains.items()}}


def _warnings(paths: Paths, *, changed: bool) -> list[Notice]:
    warnings = []
    baseline = paths.weight_g[0]
    if not changed:
        warnings.append(Notice("no_change", "Every gain is 0: set `density_change` or `food_change`."))
    if (drift := np.abs(baseline / baseline[0] - 1).max()) > _STEADY_WITHIN:
        message = (
            f"Even with no change a weight at age moves by {100 * drift:.3g}%, so `k`, `a` and "
            "`feeding_level` do not describe the weights given. Check that they belong together and that "
            "weights are in grams."
        )
        warnings.append(Notice("baseline_not_steady", message))
    if (paths.growth_g[0] <= _ROUNDING * baseline[1:, 1:]).any():
        message = (
            "Some fish do not gain weight in the baseline. `growth_gain` is null where there is no growth."
        )
        warnings.append(Notice("baseline_without_growth", message))
    return warnings
