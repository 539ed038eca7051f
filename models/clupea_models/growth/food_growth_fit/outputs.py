"""The summary, tables and plots of `food-growth-fit`."""

from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Output, TableSpec
from clupea_models.growth.food_growth_fit.scenario import DEMAND_UNIT, FOOD_UNIT, FoodGrowthFit


def _with_error(name: str, unit: str, description: str) -> list[Output]:
    return [
        Output(name, unit, description),
        Output(f"{name}_se", unit, f"Standard error of {name}, given K."),
    ]


REGRESSION = [
    *_with_error("a", "g^(1/3)", "Normalised increment at unlimited food."),
    *_with_error("q", "food/demand", "Food over demand at which the feeding level is one half."),
    *_with_error("vh", "g^(1/3)/year", "Coefficient of anabolism at unlimited food."),
    Output("a_q_correlation", "1", "Correlation of the estimates a and q."),
    Output("r", "1", "Correlation of the reciprocal mean increment with demand over food."),
    Output("r_squared", "1", "Share of the variance of the reciprocal increment that the line explains."),
    Output("p", "1", "Two-sided p-value of the slope."),
    Output("n", "1", "Years in the regression."),
    *_with_error("intercept", "g^(-1/3)", "Intercept of the line, 1 / a."),
    *_with_error("slope", "g^(-1/3) food/demand", "Slope of the line, q / a."),
]
_OF_FITTED_K = [
    Output("k_se", "1/year", "Standard error of the fitted K."),
    Output("asymptote_g", "g", "Asymptotic weight of the curve that gave K, which is at average feeding."),
]
SUMMARY = [
    Output("k", "1/year", "Growth coefficient K, given or fitted."),
    *_OF_FITTED_K,
    *REGRESSION,
    Output("mean_feeding_level", "1", "Mean feeding level of the years in the regression."),
    Output("hindcast_relative_error", "1", "Mean absolute relative error of the modelled weights."),
    Output("hindcast_variance_g2", "g^2", "Mean squared error of the modelled weights."),
    Output("no_food_relative_error", "1", "Mean absolute relative error without the food term."),
    Output("no_food_variance_g2", "g^2", "Mean squared error without the food term."),
    Output("hindcast_variance_explained", "1", "Share of that squared error which the food term removes."),
]


def summary_for(scenario: FoodGrowthFit) -> list[Output]:
    return [output for output in SUMMARY if scenario.k is None or output not in _OF_FITTED_K]


_YEAR = Output("year", "year", "Year.")
_AGE = Output("age", "year", "Age.")
_STATUS = Output(
    "status", "", "ok, negative_slope, intercept_not_positive, too_few_years or constant_conditions."
)
TABLES = [
    TableSpec(
        "years",
        "The conditions of each year, and growth from it into the next.",
        [
            _YEAR,
            Output("food", FOOD_UNIT, "Food."),
            Output("demand", DEMAND_UNIT, "Food demand of the stock."),
            Output("demand_over_food", "units of the data", "Demand over food."),
            Output("ages", "1", "Cohorts weighed in this year and the next."),
            Output("normalised_increment", "g^(1/3)", "Mean normalised increment of those cohorts."),
            Output("fitted_normalised_increment", "g^(1/3)", "a times the feeding level."),
            Output("reciprocal_increment", "g^(-1/3)", "Reciprocal of the mean increment."),
            Output("fitted_reciprocal_increment", "g^(-1/3)", "The regression line."),
            Output("feeding_level", "1", "Intake as a share of that at unlimited food."),
            Output("used", "", "Whether the year is in the regression."),
            Output("excluded", "", "Whether it is in `exclude_years`."),
            Output("food_filled", "", "Whether its food is the mean of the series, not an observation."),
        ],
    ),
    TableSpec(
        "increments",
        "Normalised increments, by the year and age from which they start.",
        [_YEAR, _AGE, Output("normalised_increment", "g^(1/3)", "Normalised increment.")],
    ),
    TableSpec(
        "fits",
        "The reported fit, and the same with the excluded years or without the filled ones.",
        [Output("fit", "", "reported, with_excluded_years or without_filled_years."), _STATUS, *REGRESSION],
    ),
    TableSpec(
        "foods",
        "The candidate food series, best first.",
        [
            Output("rank", "1", "Place by `ranking_r`."),
            Output("food", "", "Name of the series."),
            Output("reported", "", "Whether the summary and the other tables are for this series."),
            Output("ranking_r", "1", "r over the years that all series share, or its own if under three."),
            _STATUS,
            *REGRESSION,
        ],
    ),
    TableSpec(
        "hindcast",
        "Observed and modelled weights. A weight from which a cohort starts is not modelled.",
        [
            _YEAR,
            _AGE,
            Output("weight_g", "g", "Observed weight."),
            Output("modelled_weight_g", "g", "Modelled with the food term."),
            Output("no_food_weight_g", "g", "Modelled with one constant increment."),
        ],
    ),
    TableSpec(
        "mean_weights",
        "The weights to which K was fitted.",
        [_AGE, Output("weight_g", "g", "Mean over years."), Output("fitted_weight_g", "g", "The curve.")],
    ),
]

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
            Layer("line", "hindcast", "year", "modelled_weight_g", "With the food term"),
            Layer("dashed", "hindcast", "year", "no_food_weight_g", "Without the food term"),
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
