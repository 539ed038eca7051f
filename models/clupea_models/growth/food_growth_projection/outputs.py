"""The summary, tables and plots of `food-growth-projection`."""

from clupea_models.common.wording import counted, rounded
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Answer, Output, Result, TableSpec
from clupea_models.growth.food_growth_projection.scenario import FoodGrowthProjection

_GROWTH_GAIN = Output(
    "growth_gain", "1", "Gain in the grams grown during the year, over the baseline.", "Gain in growth"
)
_WEIGHT_GAIN = Output(
    "weight_gain", "1", "Gain in weight at the end of the year, over the baseline.", "Gain in weight"
)
_GAINS = [
    Output(
        "normalised_increment_gain",
        "1",
        "Gain in the normalised increment, over the baseline.",
        "Gain in normalised increment",
    ),
    _GROWTH_GAIN,
    _WEIGHT_GAIN,
]
_OF_A_YEAR = [
    *_GAINS,
    Output("feeding_level", "1", "Feeding level during the year."),
    Output("baseline_feeding_level", "1", "The same at unchanged density and food."),
    Output("normalised_increment", "g^(1/3)", "a times the feeding level."),
    Output("mean_weight_g", "g", "Mean weight at the end of the year of the fish that grew in it."),
    Output("baseline_mean_weight_g", "g", "The same at unchanged density and food."),
]
SUMMARY = [Output("years", "year", "Years projected; the other values are of the last."), *_OF_A_YEAR]
_YEAR = Output("year", "year", "Year of the projection.")
_DENSITY_CHANGE = Output("density_change", "1", "Change in numbers.", "Change in density")
TABLES = [
    TableSpec(
        "years",
        "Each year's conditions and gains. The summary is the last row.",
        [
            _YEAR,
            _DENSITY_CHANGE,
            Output("food_change", "1", "Change in food.", "Change in food"),
            Output("relative_demand", "1", "Food demand over that of the stock as given."),
            *_OF_A_YEAR,
        ],
    ),
    TableSpec(
        "ages",
        "Weights at the end of each year, by the age reached. Year 0 is the stock as given.",
        [
            _YEAR,
            Output("age", "year", "Age."),
            Output("weight_g", "g", "Weight."),
            Output("baseline_weight_g", "g", "The same at unchanged density and food."),
            Output("growth_g", "g", "Grams grown during the year."),
            Output("baseline_growth_g", "g", "The same at unchanged density and food."),
            _GROWTH_GAIN,
            _WEIGHT_GAIN,
        ],
    ),
    TableSpec(
        "density_curve",
        "The first year's gains over a range of density changes, at unchanged food.",
        [_DENSITY_CHANGE, *_GAINS],
    ),
]


def _gain_lines(table: str, x: str) -> list[Layer]:
    labels = ("Normalised increment", "Grams grown", "Weight")
    return [Layer("line", table, x, gain.name, label) for gain, label in zip(_GAINS, labels, strict=True)]


PLOTS = [
    Plot(
        "gains",
        "Gain over the baseline",
        "Year",
        "Gain, as a fraction",
        _gain_lines("years", "year"),
        zero_line=True,
    ),
    Plot(
        "weights",
        "Weight at age (dashed: baseline)",
        "Year",
        "Weight",
        [
            Layer("dashed", "ages", "year", "baseline_weight_g", "Age", "age"),
            Layer("line", "ages", "year", "weight_g", "Age", "age"),
        ],
    ),
    Plot(
        "density-curve",
        "The first year's gain against the change in density",
        "Change in density, as a fraction",
        "Gain, as a fraction",
        _gain_lines("density_curve", "density_change"),
        zero_line=True,
    ),
]


def answer(scenario: FoodGrowthProjection, result: Result) -> Answer:
    names = ("mean_weight_g", "baseline_mean_weight_g", "weight_gain")
    weight, baseline, gain = (result.summary[name] or 0 for name in names)
    words = (
        f"After {counted(scenario.horizon, 'year')} the mean weight is {rounded(weight)} g, against "
        f"{rounded(baseline)} g at unchanged density and food: a change of {gain:+.1%}."
    )
    return Answer(words, "weights", "years")
