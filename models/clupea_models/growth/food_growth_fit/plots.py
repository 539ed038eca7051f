"""The plots of `food-growth-fit`."""

from dataclasses import replace

from clupea_models.core.plot import Guide, Layer, Plot
from clupea_models.core.result import Summary
from clupea_models.growth.food_growth_fit.scenario import FoodGrowthFit

_LINE = ("years", "demand_over_food", "reciprocal_increment")
PLOTS = [
    Plot(
        "regression",
        "Growth against demand over food",
        "Demand over food",
        "1 / mean increment",
        [
            Layer("points", *_LINE, "Years used", where={"used": True, "food_filled": False}),
            Layer("line", "years", "demand_over_food", "fitted_reciprocal_increment", "Fitted"),
            Layer("points", *_LINE, "Food filled in", where={"used": True, "food_filled": True}),
            Layer("points", *_LINE, "Excluded", where={"excluded": True}),
        ],
    ),
    Plot(
        "weights",
        "Weight at age",
        "Year",
        "Weight",
        [Layer("line", "hindcast", "year", "weight_g", "Age", "age")],
    ),
    Plot(
        "increments",
        "Mean normalised increment",
        "Year",
        "Increment",
        [
            Layer("points", "years", "year", "normalised_increment", "Observed"),
            Layer("line", "years", "year", "fitted_normalised_increment", "Fitted"),
        ],
    ),
    Plot(
        "feeding-level",
        "Feeding level",
        "Year",
        "Feeding level",
        [Layer("line", "years", "year", "feeding_level")],
        y_from_zero=True,
    ),
    Plot(
        "hindcast",
        "Hindcast of weight at age",
        "Year",
        "Weight",
        [
            Layer("points", "hindcast", "year", "weight_g", "Observed"),
            Layer("line", "hindcast", "year", "modelled_weight_g", "Density and food"),
            Layer("dashed", "hindcast", "year", "density_weight_g", "Density alone"),
            Layer("dashed", "hindcast", "year", "no_food_weight_g", "Constant growth"),
        ],
        panels="age",
    ),
    Plot(
        "foods",
        "Candidate food series",
        "Food",
        "Correlation r",
        [Layer("horizontal_bars", "foods", "food", "ranking_r")],
        zero_line=True,
    ),
    Plot(
        "mean-weights",
        "The curve that gave K",
        "Age",
        "Weight",
        [
            Layer("points", "mean_weights", "age", "weight_g", "Mean over years"),
            Layer("line", "mean_weights", "age", "fitted_weight_g", "Fitted"),
        ],
    ),
]


def plots_for(scenario: FoodGrowthFit, summary: Summary) -> list[Plot]:
    guides = [] if (r := summary["density_r"]) is None else [Guide("y", r, "Density alone")]
    return [replace(plot, guides=guides) if plot.name == "foods" else plot for plot in PLOTS]
