"""The summary, tables and plots of the cohort model."""

from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Output, TableSpec
from clupea_models.growth.cohort.scenario import Cohort

ELAPSED = Output("elapsed_years", "year", "Time since the start.")
YEAR = Output("year", "year", "Calendar year.")
AGE = Output("age", "year", "Age, where first_age is given.")
_MEAN = Output("mean_length_cm", "cm", "Mean length of the live fish.")
_SD = Output("sd_length_cm", "cm", "Standard deviation of their length, with divisor N.")
_MID_POINT = Output("length_cm", "cm", "Mid-point of the class.")


def _losses(period: str) -> list[Output]:
    return [
        Output("caught", "fish", f"Fish caught {period}."),
        Output("eaten", "fish", f"Fish eaten {period}."),
        Output("other_deaths", "fish", f"Fish lost to residual mortality {period}."),
        Output("catch_t", "t", f"Weight caught {period}."),
        Output("eaten_t", "t", f"Weight eaten {period}."),
    ]


_ALWAYS = [
    Output("final_mean_length_cm", "cm", "Mean length at the end."),
    Output("final_sd_length_cm", "cm", "Standard deviation of length at the end."),
    Output("final_mean_weight_g", "g", "Mean weight at the end."),
    Output("selection_effect_cm", "cm", "What size-selective mortality has added to the final mean length."),
    Output("true_k", "1/year", "K of the fish, averaged over the seasons."),
    Output("true_linf_cm", "cm", "Mean asymptote of the fish that started."),
    Output("chapman_k", "1/year", "Apparent K, from a Chapman plot of the yearly means."),
    Output("chapman_linf_cm", "cm", "Apparent asymptote, from the same plot."),
    Output("survivors", "fish", "Fish alive at the end."),
    *_losses("over the whole run"),
    Output("initial_count", "fish", "Fish at the start."),
    Output("initial_mean_length_cm", "cm", "Mean length at the start."),
    Output("reference_length_cm", "cm", "Start of the reference curve, as used."),
]
_WIDTH = Output("class_width_cm", "cm", "Width of the initial classes, as used; 0 if unknown.")
_L50 = Output("l50_cm", "cm", "Length at 50% retention, as used.")
_FIT = [
    Output("mean_length_rmse_cm", "cm", "Root mean square miss of the observed yearly mean lengths."),
    Output("mean_ks_distance", "1", "Mean over the observed years of the Kolmogorov-Smirnov distance."),
]
SUMMARY = [*_ALWAYS, _WIDTH, _L50, *_FIT]


def summary_for(cohort: Cohort) -> list[Output]:
    return [
        *_ALWAYS,
        *([_WIDTH] if cohort.initial.classes else []),
        *([_L50] if cohort.fishing else []),
        *(_FIT if cohort.observed else []),
    ]


_STATE = [
    AGE,
    _MEAN,
    _SD,
    Output("cv_length", "1", "Standard deviation over mean."),
    Output("mode_length_cm", "cm", "Mid-point of the fullest class; the peak itself for a normal start."),
    Output("unselected_mean_length_cm", "cm", "Mean length if mortality took no account of size."),
    Output("reference_length_cm", "cm", "The reference growth curve."),
    Output("mean_weight_g", "g", "Mean of the weights of the live fish."),
    Output("survivors", "fish", "Fish alive."),
    Output("biomass_t", "t", "Their weight."),
    *_losses("since the row before"),
]
TABLES = [
    TableSpec("years", "The cohort at the start and after each year.", [ELAPSED, YEAR, *_STATE]),
    TableSpec(
        "quarters",
        "The cohort at the start and after each quarter.",
        [ELAPSED, YEAR, Output("quarter", "quarter", "The calendar quarter that begins."), *_STATE],
    ),
    TableSpec(
        "growth",
        "True and apparent growth in the year that begins at each row.",
        [
            ELAPSED,
            YEAR,
            _MEAN,
            Output("apparent_growth_cm", "cm", "Gain in mean length."),
            Output("true_growth_cm", "cm", "Mean gain of the fish that live through the year."),
            Output("chapman_growth_cm", "cm", "Gain on the Chapman line."),
        ],
    ),
    TableSpec(
        "lengths",
        "The length distribution at the start and after each year.",
        [
            ELAPSED,
            YEAR,
            _MID_POINT,
            Output("class_width_cm", "cm", "Width of the class, which changes with growth."),
            Output("count", "fish", "Fish in the class."),
            Output("share", "1", "Their share of the live fish."),
            Output("relative_frequency", "1", "Their number over that of the fullest class."),
        ],
    ),
    TableSpec(
        "mortality",
        "Mortality at length by cause, averaged over the year that begins at each row.",
        [
            ELAPSED,
            YEAR,
            Output("length_cm", "cm", "Length."),
            Output("m1", "1/year", "Residual mortality."),
            Output("f", "1/year", "Fishing mortality at this length."),
            Output("m2", "1/year", "Predation mortality."),
            Output("z", "1/year", "Total mortality."),
        ],
    ),
    TableSpec(
        "observed",
        "Observed and simulated distributions in the same classes.",
        [
            YEAR,
            _MID_POINT,
            Output("observed_share", "1", "Share of the observed fish."),
            Output("simulated_share", "1", "Share of the simulated fish; the end classes hold the tails."),
        ],
    ),
    TableSpec(
        "fit",
        "How well each observed year is matched.",
        [
            YEAR,
            Output("count", "fish", "Fish observed."),
            Output("observed_mean_length_cm", "cm", "Their mean length."),
            _MEAN,
            Output("observed_sd_length_cm", "cm", "Standard deviation of the observed lengths."),
            _SD,
            Output("ks_distance", "1", "Widest gap between the cumulative distributions; 0 is a match."),
            Output("overlap", "1", "Share that the two distributions have in common; 1 is a match."),
        ],
    ),
]

PLOTS = [
    Plot(
        "mean-length",
        "Apparent and true growth",
        "Year",
        "Mean length",
        [
            Layer("line", "years", "year", "mean_length_cm", "Live fish"),
            Layer("dashed", "years", "year", "unselected_mean_length_cm", "Without size selection"),
            Layer("dashed", "years", "year", "reference_length_cm", "Reference curve"),
            Layer("points", "fit", "year", "observed_mean_length_cm", "Observed"),
        ],
    ),
    Plot(
        "spread",
        "Spread of length",
        "Year",
        "Standard deviation",
        [
            Layer("line", "years", "year", "sd_length_cm", "Simulated"),
            Layer("points", "fit", "year", "observed_sd_length_cm", "Observed"),
        ],
        y_from_zero=True,
    ),
    Plot(
        "lengths",
        "Length distribution in each year",
        "Length",
        "Relative frequency",
        [Layer("line", "lengths", "length_cm", "relative_frequency", "Year", series="year")],
        y_from_zero=True,
    ),
    Plot(
        "observed",
        "Observed and simulated lengths",
        "Length",
        "Share of fish",
        [
            Layer("bars", "observed", "length_cm", "observed_share", "Observed"),
            Layer("line", "observed", "length_cm", "simulated_share", "Simulated"),
        ],
        panels="year",
    ),
    Plot(
        "mortality",
        "Mortality at length in the first year",
        "Length",
        "Mortality",
        [
            Layer("line", "mortality", "length_cm", "z", "Total", where={"elapsed_years": 0}),
            Layer("dashed", "mortality", "length_cm", "m2", "Predation", where={"elapsed_years": 0}),
            Layer("dashed", "mortality", "length_cm", "f", "Fishing", where={"elapsed_years": 0}),
            Layer("dashed", "mortality", "length_cm", "m1", "Residual", where={"elapsed_years": 0}),
        ],
        y_from_zero=True,
    ),
    Plot(
        "total-mortality",
        "Total mortality at length in each year",
        "Length",
        "Mortality",
        [Layer("line", "mortality", "length_cm", "z", "Year", series="year")],
        y_from_zero=True,
    ),
    Plot(
        "chapman",
        "Chapman plot",
        "Mean length at the start of the year",
        "Gain in a year",
        [
            Layer("points", "growth", "mean_length_cm", "apparent_growth_cm", "Apparent"),
            Layer("line", "growth", "mean_length_cm", "chapman_growth_cm", "Chapman line"),
            Layer("dashed", "growth", "mean_length_cm", "true_growth_cm", "True"),
        ],
    ),
    Plot(
        "losses",
        "Deaths in each quarter, by cause",
        "Time since the start",
        "Deaths in the past quarter",
        [
            Layer("line", "quarters", "elapsed_years", "eaten", "Eaten"),
            Layer("line", "quarters", "elapsed_years", "caught", "Caught"),
            Layer("line", "quarters", "elapsed_years", "other_deaths", "Other"),
        ],
        y_from_zero=True,
    ),
]
