"""The summary, tables and plots of `predation-fit`."""

from clupea_models.common.estimates import estimate_outputs
from clupea_models.common.wording import rounded, with_interval
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Answer, Output, Result, TableSpec
from clupea_models.growth.cohort.outputs import YEAR
from clupea_models.growth.predation_fit.scenario import PredationFit

_RATIO = "The predator/prey weight ratio goes as this power of"
_ROWS = Output("n", "1", "Rows used.", "Rows used")
_QUARTER = Output("quarter", "quarter", "Calendar quarter.")
_ALWAYS = [
    *estimate_outputs("exponent", "1", "Power of length by which predation falls.", "Power of length"),
    Output(
        "r_squared",
        "1",
        "Share of the variance of ln m2 that year, quarter and weight explain.",
        "Variance explained",
    ),
    Output(
        "residual_sd", "1", "Standard deviation of the residuals of ln m2.", "Residual standard deviation"
    ),
    _ROWS,
    Output("first_year", "year", "The year whose level is 1."),
    Output("reference_length_cm", "cm", "Length to which the quarters' mortalities apply."),
    Output(
        "allometric_exponent",
        "1",
        "The exponent when year and quarter are ignored.",
        "Power of length, from weight alone",
    ),
    Output(
        "allometric_exponent_se",
        "1",
        "Standard error of allometric_exponent.",
        "Power of length, from weight alone, standard error",
    ),
    Output(
        "allometric_m2",
        "1/year",
        "That fit's mortality at the reference length.",
        "Mortality, from weight alone",
    ),
    Output(
        "allometric_r_squared",
        "1",
        "Share of the variance of ln m2 that weight alone explains.",
        "Variance explained by weight alone",
    ),
    Output("ratio_prey_weight_exponent", "1", f"{_RATIO} prey weight.", "Size ratio, power of prey weight"),
    Output(
        "ratio_predator_weight_exponent",
        "1",
        f"{_RATIO} predator weight.",
        "Size ratio, power of predator weight",
    ),
    Output(
        "ratio_predator_length_exponent",
        "1",
        f"{_RATIO} predator length.",
        "Size ratio, power of predator length",
    ),
]
SUMMARY = [
    *_ALWAYS,
    Output("predator_slope", "1/t", "Rise in level for each tonne of predator."),
    Output("predator_slope_se", "1/t", "Standard error of predator_slope."),
    Output("predator_intercept", "1", "Level with no predator; near 0 if the two are proportional."),
    Output(
        "predator_r_squared",
        "1",
        "Share of the variance of the levels that the predator explains.",
        "Variance explained by the predator",
    ),
]
TABLES = [
    TableSpec(
        "years",
        "The year factors: `level` fills cohort's predation.level.",
        [
            YEAR,
            *estimate_outputs(
                "level", "1", "Predation at a given size, relative to the first year.", "Level of predation"
            ),
            _ROWS,
            Output("predator_biomass_t", "t", "Biomass of the predator."),
            Output("predator_level", "1", "Level on the line through the predator series."),
        ],
    ),
    TableSpec(
        "quarters",
        "The quarter factors: `m2` fills cohort's predation.m2_by_quarter.",
        [
            _QUARTER,
            *estimate_outputs(
                "m2",
                "1/year",
                "Mortality at the reference length in the first year.",
                "Predation mortality M2",
            ),
            _ROWS,
        ],
    ),
    TableSpec(
        "effects",
        "Analysis of variance: each term dropped in turn from the full model.",
        [
            Output("term", "", "quarter, weight or year."),
            Output("degrees_of_freedom", "1", "Parameters of the term."),
            Output("sum_of_squares", "1", "Rise in the residual sum of squares without it."),
            Output("f_ratio", "1", "F statistic; null for an exact fit.", "F statistic"),
            Output("p", "1", "Chance of so large a statistic if the term had no effect.", "p-value"),
        ],
    ),
    TableSpec(
        "residuals",
        "Each row used, with its fitted values.",
        [
            YEAR,
            _QUARTER,
            Output("weight_g", "g", "Weight of the prey."),
            Output("m2", "1/year", "Observed mortality.", "Predation mortality M2"),
            Output("fitted_m2", "1/year", "Fitted from year, quarter and weight.", "Fitted mortality"),
            Output("residual", "1", "ln(observed / fitted)."),
            Output(
                "adjusted_m2",
                "1/year",
                "Observed, moved to the first year and an average quarter.",
                "Adjusted mortality",
            ),
            Output("adjusted_fitted_m2", "1/year", "Fitted, moved likewise.", "Adjusted fitted mortality"),
            Output("allometric_m2", "1/year", "Fitted from weight alone.", "Mortality, from weight alone"),
        ],
    ),
]


def _against_weight(name: str, title: str, observed: str, fitted: str) -> Plot:
    layers = [
        Layer("points", "residuals", "weight_g", observed, "Observed"),
        Layer("line", "residuals", "weight_g", fitted, "Fitted"),
    ]
    return Plot(name, title, "Weight", "Predation mortality", layers, log_x=True, log_y=True)


PLOTS = [
    _against_weight(
        "size", "Predation at size, adjusted for year and quarter", "adjusted_m2", "adjusted_fitted_m2"
    ),
    _against_weight("allometric", "Predation at size, as observed", "m2", "allometric_m2"),
    Plot(
        "levels",
        "Predation by year, with 95% intervals",
        "Year",
        "Level",
        [Layer("points", "years", "year", "level", low="level_low", high="level_high")],
        y_from_zero=True,
    ),
    Plot(
        "quarters",
        "Predation by quarter, with 95% intervals",
        "Quarter",
        "Mortality at the reference length",
        [Layer("bars", "quarters", "quarter", "m2", low="m2_low", high="m2_high")],
    ),
    Plot(
        "predators",
        "Predation against predator biomass",
        "Predator biomass",
        "Level",
        [
            Layer("points", "years", "predator_biomass_t", "level", "Years"),
            Layer("line", "years", "predator_biomass_t", "predator_level", "Fitted"),
        ],
        y_from_zero=True,
    ),
    Plot(
        "residuals",
        "Residuals",
        "Weight",
        "ln(observed / fitted)",
        [Layer("points", "residuals", "weight_g", "residual")],
        log_x=True,
        zero_line=True,
    ),
]


def summary_for(scenario: PredationFit) -> list[Output]:
    return SUMMARY if scenario.predators else _ALWAYS


def answer(scenario: PredationFit, result: Result) -> Answer:
    words = f"Predation falls as length to the power {with_interval(result.summary, 'exponent')}."
    years, levels = result.tables["years"]["year"], result.tables["years"]["level"]
    if len(years) > 1:
        words += f" At a given size, that of {years[-1]} is {rounded(levels[-1])} times that of {years[0]}."
    return Answer(words, "size", "years")
