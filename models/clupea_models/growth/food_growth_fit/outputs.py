"""The summary, tables and answer of `food-growth-fit`."""

from clupea_models.common.estimates import SIGNIFICANCE, estimate_outputs
from clupea_models.core.result import Answer, Output, Result, TableSpec
from clupea_models.growth.food_growth_fit.scenario import DEMAND_UNIT, FOOD_UNIT, FoodGrowthFit

REGRESSION = [
    *estimate_outputs(
        "a", "g^(1/3)", "Normalised increment at unlimited food.", "Increment at unlimited food, a"
    ),
    *estimate_outputs(
        "q", "food/demand", "Food over demand at which the feeding level is one half.", "Half-saturation, q"
    ),
    *estimate_outputs(
        "vh", "g^(1/3)/year", "Coefficient of anabolism at unlimited food.", "Anabolism at unlimited food, vh"
    ),
    Output("a_q_correlation", "1", "Correlation of the estimates a and q.", "Correlation of a and q"),
    Output("r", "1", "Correlation of the reciprocal mean increment with demand over food.", "Correlation r"),
    Output(
        "r_squared",
        "1",
        "Share of the variance of the reciprocal increment that the line explains.",
        "Variance explained",
    ),
    Output("p", "1", "Two-sided p-value of the slope.", "p-value"),
    Output("n", "1", "Years in the regression.", "Years used"),
    *estimate_outputs("intercept", "g^(-1/3)", "Intercept of the line, 1 / a."),
    *estimate_outputs("slope", "g^(-1/3) food/demand", "Slope of the line, q / a."),
]
_OF_FITTED_K = [
    Output("k_se", "1/year", "Standard error of the fitted K.", "Growth coefficient K, standard error"),
    Output(
        "asymptote_g",
        "g",
        "Asymptotic weight of the curve that gave K, which is at average feeding.",
        "Asymptotic weight",
    ),
]
_FOOD_P = Output(
    "food_p",
    "1",
    "One-sided p-value of demand over food, added to the regression on demand.",
    "p-value of food",
)
SUMMARY = [
    Output("k", "1/year", "Growth coefficient K, given or fitted.", "Growth coefficient K"),
    *_OF_FITTED_K,
    *REGRESSION,
    Output("density_r", "1", "The r of the same years with constant food.", "Correlation with density alone"),
    _FOOD_P,
    Output("mean_feeding_level", "1", "Mean feeding level of the years in the regression."),
    Output("hindcast_relative_error", "1", "Mean absolute relative error of the modelled weights."),
    Output(
        "hindcast_variance_g2", "g^2", "Mean squared error of the modelled weights.", "Hindcast squared error"
    ),
    Output(
        "density_relative_error",
        "1",
        "The relative error with constant food.",
        "Relative error from density alone",
    ),
    Output(
        "density_variance_g2",
        "g^2",
        "The squared error with constant food.",
        "Squared error from density alone",
    ),
    Output(
        "no_food_relative_error",
        "1",
        "The relative error with neither density nor food.",
        "Relative error at constant growth",
    ),
    Output(
        "no_food_variance_g2",
        "g^2",
        "The squared error with neither density nor food.",
        "Squared error at constant growth",
    ),
    Output(
        "hindcast_variance_explained",
        "1",
        "Share of that squared error which density and food together remove.",
    ),
]


def summary_for(scenario: FoodGrowthFit) -> list[Output]:
    absent = [*([] if scenario.k is None else _OF_FITTED_K), *([] if scenario.has_food else [_FOOD_P])]
    return [output for output in SUMMARY if output not in absent]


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
            Output("ages", "1", "Cohorts weighed in this year and the next.", "Cohorts"),
            Output("normalised_increment", "g^(1/3)", "Mean normalised increment of those cohorts."),
            Output("fitted_normalised_increment", "g^(1/3)", "a times the feeding level."),
            Output("reciprocal_increment", "g^(-1/3)", "Reciprocal of the mean increment."),
            Output("fitted_reciprocal_increment", "g^(-1/3)", "The regression line."),
            Output("feeding_level", "1", "Intake as a share of that at unlimited food."),
            Output("asymptote_g", "g", "Weight that fish would approach at that level.", "Asymptotic weight"),
            Output("used", "", "Whether the year is in the regression."),
            Output("excluded", "", "Whether it is in `exclude_years`."),
            Output(
                "food_filled",
                "",
                "Whether its food is the mean of the series, not an observation.",
                "Food filled in",
            ),
        ],
    ),
    TableSpec(
        "increments",
        "Normalised increments, by the year and age from which they start.",
        [_YEAR, _AGE, Output("normalised_increment", "g^(1/3)", "Normalised increment.")],
    ),
    TableSpec(
        "fits",
        "The reported fit; and the same with the excluded years, without the filled ones, or without food.",
        [
            Output("fit", "", "reported, with_excluded_years, without_filled_years or density_alone."),
            _STATUS,
            *REGRESSION,
        ],
    ),
    TableSpec(
        "foods",
        "The candidate food series, best first.",
        [
            Output("rank", "1", "Place by `ranking_r`."),
            Output("food", "", "Name of the series."),
            Output("reported", "", "Whether the summary and the other tables are for this series."),
            Output(
                "ranking_r",
                "1",
                "r over the years that all series share, or its own if under three.",
                "Correlation over shared years",
            ),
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
            Output("modelled_weight_g", "g", "Modelled from density and food."),
            Output("density_weight_g", "g", "Modelled with constant food.", "Weight from density alone"),
            Output(
                "no_food_weight_g", "g", "Modelled with one constant increment.", "Weight at constant growth"
            ),
        ],
    ),
    TableSpec(
        "stock",
        "The fish behind the demand. One year of it, or the mean of all, is a projection's `stock`.",
        [
            _YEAR,
            _AGE,
            Output("numbers", "any count unit", "Fish."),
            Output("weight_g", "g", "Their mean weight."),
        ],
    ),
    TableSpec(
        "mean_weights",
        "The weights to which K was fitted.",
        [_AGE, Output("weight_g", "g", "Mean over years."), Output("fitted_weight_g", "g", "The curve.")],
    ),
]


def answer(scenario: FoodGrowthFit, result: Result) -> Answer:
    r, p, density_r = (result.summary[name] for name in ("r", "p", "density_r"))
    cause = "demand over food" if scenario.has_food else "stock density"
    if r is None or p is None:
        return Answer("Growth is the same in every year, so there is nothing to explain.", "regression")
    trend = "shows no clear effect of" if p > SIGNIFICANCE else "falls with" if r > 0 else "rises with"
    words = f"Growth {trend} {cause} (r = {r:.2f}, p = {p:.2g})."
    if scenario.has_food and density_r is not None:
        adds = (chance := result.summary["food_p"]) is not None and chance < SIGNIFICANCE
        words += f" Density alone gives r = {density_r:.2f}; food adds {'to that' if adds else 'nothing'}."
    return Answer(words, "regression", "foods" if scenario.foods else "fits")
