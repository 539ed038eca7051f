"""Weights at age under changed density and food, against the same stock left alone (Horbowy 1997)."""

from dataclasses import dataclass

import numpy as np

from clupea_models.core.scenario import Floats
from clupea_models.growth.food_growth_fit.equations import feeding_level, food_demand, next_weight
from clupea_models.growth.food_growth_projection.scenario import FoodGrowthProjection

GAINS = ("normalised_increment_gain", "growth_gain", "weight_gain")
ROUNDING = 1e-9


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
    return np.where(growth_g[0] > ROUNDING * weight_g[0], gain(growth_g), np.nan)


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
