"""The summary, tables and answer of the cohort model."""

from clupea_models.common.wording import counted, rounded
from clupea_models.core.result import Answer, Output, Result, TableSpec
from clupea_models.growth.cohort.scenario import Cohort

ELAPSED = Output("elapsed_years", "year", "Time since the start.", "Time since the start")
YEAR = Output("year", "year", "Calendar year.")
AGE = Output("age", "year", "Age, where first_age is given.")
_MEAN = Output("mean_length_cm", "cm", "Mean length of the live fish.")
_SD = Output(
    "sd_length_cm",
    "cm",
    "Standard deviation of their length, with divisor N.",
    "Standard deviation of length",
)
_MID_POINT = Output("length_cm", "cm", "Mid-point of the class.")


def _losses(period: str) -> list[Output]:
    return [
        Output("caught", "fish", f"Fish caught {period}.", "Fish caught"),
        Output("eaten", "fish", f"Fish eaten {period}.", "Fish eaten"),
        Output("other_deaths", "fish", f"Fish lost to residual mortality {period}."),
        Output("catch_t", "t", f"Weight caught {period}.", "Weight caught"),
        Output("eaten_t", "t", f"Weight eaten {period}.", "Weight eaten"),
    ]


_ALWAYS = [
    Output("final_mean_length_cm", "cm", "Mean length at the end."),
    Output(
        "final_sd_length_cm",
        "cm",
        "Standard deviation of length at the end.",
        "Final standard deviation of length",
    ),
    Output("final_mean_weight_g", "g", "Mean weight at the end."),
    Output("selection_effect_cm", "cm", "What size-selective mortality has added to the final mean length."),
    Output("true_k", "1/year", "K of the fish, averaged over the seasons.", "True K"),
    Output("true_linf_cm", "cm", "Mean asymptote of the fish that started.", "True asymptotic length"),
    Output("chapman_k", "1/year", "Apparent K, from a Chapman plot of the yearly means.", "Apparent K"),
    Output("chapman_linf_cm", "cm", "Apparent asymptote, from the same plot.", "Apparent asymptotic length"),
    Output("survivors", "fish", "Fish alive at the end."),
    *_losses("over the whole run"),
    Output("initial_count", "fish", "Fish at the start.", "Fish at the start"),
    Output("initial_mean_length_cm", "cm", "Mean length at the start."),
    Output("reference_length_cm", "cm", "Start of the reference curve, as used."),
]
_WIDTH = Output("class_width_cm", "cm", "Width of the initial classes, as used; 0 if unknown.")
_L50 = Output("l50_cm", "cm", "Length at 50% retention, as used.", "Length at 50% retention")
_FIT = [
    Output(
        "mean_length_rmse_cm",
        "cm",
        "Root mean square miss of the observed yearly mean lengths.",
        "Miss of the mean lengths",
    ),
    Output(
        "mean_ks_distance",
        "1",
        "Mean over the observed years of the Kolmogorov-Smirnov distance.",
        "Mean Kolmogorov-Smirnov distance",
    ),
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
    Output("cv_length", "1", "Standard deviation over mean.", "Coefficient of variation of length"),
    Output(
        "mode_length_cm",
        "cm",
        "Mid-point of the fullest class; the peak itself for a normal start.",
        "Modal length",
    ),
    Output("unselected_mean_length_cm", "cm", "Mean length if mortality took no account of size."),
    Output("reference_length_cm", "cm", "The reference growth curve."),
    Output("mean_weight_g", "g", "Mean of the weights of the live fish."),
    Output("survivors", "fish", "Fish alive."),
    Output("biomass_t", "t", "Their weight."),
    *_losses("since the row before"),
]
_RATES = [
    Output("f", "1/year", "Fishing mortality.", "Fishing mortality F"),
    Output("m2", "1/year", "Predation mortality.", "Predation mortality M2"),
    Output("z", "1/year", "Total mortality.", "Total mortality Z"),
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
            Output("chapman_growth_cm", "cm", "Gain on the Chapman line.", "Growth on the Chapman line"),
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
            Output("count", "fish", "Fish in the class.", "Number of fish"),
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
            Output("m1", "1/year", "Residual mortality.", "Residual mortality M1"),
            *_RATES,
        ],
    ),
    TableSpec(
        "mortality_at_age",
        "Mortality of the year class as a whole, in the year that begins at each row.",
        [ELAPSED, YEAR, AGE, *_RATES],
    ),
    TableSpec(
        "observed",
        "Observed and simulated shares in the survey's classes. A simulated class is spread over its width.",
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
            Output("count", "fish", "Fish observed.", "Number of fish"),
            Output("observed_mean_length_cm", "cm", "Their mean length."),
            _MEAN,
            Output(
                "observed_sd_length_cm",
                "cm",
                "Standard deviation of the observed lengths.",
                "Observed standard deviation of length",
            ),
            _SD,
            Output(
                "ks_distance",
                "1",
                "Widest gap between the cumulative distributions; 0 is a match.",
                "Kolmogorov-Smirnov distance",
            ),
            Output("overlap", "1", "Share that the two distributions have in common; 1 is a match."),
        ],
    ),
]


def answer(cohort: Cohort, result: Result) -> Answer:
    value = {name: number or 0.0 for name, number in result.summary.items()}
    length, weight = rounded(value["final_mean_length_cm"]), rounded(value["final_mean_weight_g"])
    effect = value["selection_effect_cm"]
    words = (
        f"After {counted(cohort.years, 'year')} the survivors average {length} cm and {weight} g. "
        f"Selection by size has made them {abs(effect):.2f} cm {'shorter' if effect < 0 else 'longer'}."
    )
    if apparent := value["chapman_k"]:
        words += f" Samples would show a K of {rounded(apparent)}, for a true {rounded(value['true_k'])}."
    return Answer(words, "mean-length", "years")
