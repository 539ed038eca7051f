"""From a scenario of `food-growth-projection` to its summary and tables."""

import numpy as np

from clupea_models.common.columns import with_nulls
from clupea_models.core.result import Columns, Outcome
from clupea_models.core.scenario import yearly
from clupea_models.growth.food_growth_projection import notices
from clupea_models.growth.food_growth_projection.equations import Paths, gain, growth_gain, project
from clupea_models.growth.food_growth_projection.scenario import FoodGrowthProjection

_CURVE_CHANGES = np.arange(-18, 11) / 20


def is_quick(scenario: FoodGrowthProjection) -> bool:
    return scenario.horizon <= 50 and len(scenario.stock) <= 30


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
    summary = with_nulls({name: values[-1] for name, values in by_year.items()})
    inputs = {"year": np.arange(1, years + 1), "density_change": density, "food_change": food}
    return Outcome(
        {"years": years, **summary},
        {
            "years": {**inputs, "relative_demand": paths.relative_demand[1], **by_year},
            "ages": lambda: _ages(paths, min(row.age for row in scenario.stock)),
            "density_curve": lambda: _density_curve(scenario),
        },
        [*notices.of_paths(paths, changed=bool(density.any() or food.any()))],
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
