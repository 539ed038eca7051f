"""What `vpa` returns and draws."""

from collections.abc import Sequence

from clupea_models.assessment.quantities import (
    AGE,
    BIOLOGY_AT_AGE,
    FBAR,
    RATES_AT_AGE,
    RECRUITS,
    SSB,
    WEIGHTS_AT_AGE,
    YEAR,
)
from clupea_models.assessment.vpa.scenario import VpaScenario
from clupea_models.common.wording import rounded
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Answer, Output, Result, TableSpec

# Each Mohn's rho, with the column of `years` that it is about.
REVISED = {"mohn_rho_ssb": "ssb_t", "mohn_rho_fbar": "fbar", "mohn_rho_recruits": "recruits_thousands"}
PANELS = {
    "catch_t": "Catch (t)",
    "recruits_thousands": "Recruits (thousands)",
    "fbar": "Mean F (per year)",
    "ssb_t": "Spawning stock (t)",
}
_TRACKED = [SSB, FBAR, RECRUITS]
_BY_YEAR = [
    *_TRACKED,
    Output("biomass_t", "t", "Biomass of all ages on 1 January."),
    Output("catch_t", "t", "The sum of products: numbers caught times their weights."),
]
_FLEET = Output("fleet", "", "Name of the survey or fleet.")
_ALWAYS = [
    Output("year", "year", "The last year, which the next five values are of.", "Last year"),
    *_BY_YEAR,
    Output("recruit_age", "year", "The youngest age."),
    Output("plus_age", "year", "Age of the plus group.", "Age of the plus group"),
    Output("fbar_min_age", "year", "Youngest age in Fbar, for the next step.", "Mean F from age"),
    Output("fbar_max_age", "year", "Oldest age in Fbar.", "Mean F to age"),
]
_PASSES = Output("passes", "1", "Passes that XSA made.")
_RHOS = [
    Output(
        name,
        "1",
        f"Mean relative excess of the last `{each.name}` of a shorter fit over that year's in the full one.",
        f"Mohn's rho: {each.title[0].lower()}{each.title[1:]}",
    )
    for name, each in zip(REVISED, _TRACKED, strict=True)
]
SUMMARY = [*_ALWAYS, _PASSES, *_RHOS]


def summary_for(scenario: VpaScenario) -> Sequence[Output]:
    return _ALWAYS if scenario.indices is None else SUMMARY if scenario.peels else [*_ALWAYS, _PASSES]


TABLES = [
    TableSpec(
        "years",
        "The stock summary, which `stock-recruitment` takes.",
        [
            YEAR,
            *_BY_YEAR,
            Output("reported_catch_t", "t", "The catch as reported."),
            Output("sum_of_products_ratio", "1", "`catch_t` over the reported catch."),
        ],
    ),
    TableSpec(
        "ages",
        "The stock by year and age, which `forecast` and `reference-points` take.",
        [
            YEAR,
            AGE,
            Output("numbers_thousands", "thousand", "Fish on 1 January."),
            Output("f", "1/year", "Fishing mortality.", "Fishing mortality"),
            Output("catch_thousands", "thousand", "Fish caught."),
            *WEIGHTS_AT_AGE,
            *BIOLOGY_AT_AGE,
        ],
    ),
    TableSpec(
        "recent_ages",
        "Means over the last three years, which `yield-per-recruit` takes as its `ages`.",
        [
            AGE,
            Output("weight_g", "g", "Mean weight of a fish in the stock.", "Stock weight"),
            Output("catch_weight_g", "g", "Mean weight of a fish in the catch."),
            *RATES_AT_AGE,
        ],
    ),
    TableSpec(
        "catchability",
        "How each fleet's index at an age follows the numbers.",
        [
            _FLEET,
            AGE,
            Output("log_q", "1", "Log catchability; in the power model, the intercept.", "Log catchability"),
            Output("power", "1", "In the power model, the slope of the log index on the log numbers."),
            Output(
                "prediction_se",
                "1",
                "Standard error of the log numbers that a typical index predicts, before `minimum_se`.",
            ),
            Output("n", "1", "Years with an index inside the taper.", "Years"),
            Output("used", "", "Whether these indices have a say in the survivors."),
        ],
    ),
    TableSpec(
        "residuals",
        "Each index against the stock.",
        [
            _FLEET,
            YEAR,
            AGE,
            Output("index", "index unit", "The index as given."),
            Output("residual", "1", "Log of the index over the expected one; null outside the taper."),
            Output("year_weight", "1", "The year's weight in the taper."),
        ],
    ),
    TableSpec(
        "survivors",
        "Who has a say in the survivors at the end of the last year.",
        [
            Output("age", "year", "Age in the last year."),
            Output("source", "", "A fleet, or a kind of shrinkage."),
            Output("share", "1", "This source's share of the weight.", "Share of the weight"),
            Output("estimate_thousands", "thousand", "The survivors by this source alone."),
            Output("survivors_thousands", "thousand", "The survivors by all sources."),
        ],
    ),
    TableSpec(
        "retrospective",
        "The assessment as it would have been with fewer years, and the full one.",
        [Output("last_year", "year", "Last year of the data."), YEAR, *_TRACKED],
    ),
    TableSpec(
        "panels",
        "Four columns of `years`, one under the other, for the plot of the stock summary.",
        [
            Output("panel", "", "The quantity and its unit."),
            YEAR,
            Output("value", "", "In the unit of `panel`."),
        ],
    ),
]

PLOTS = [
    Plot(
        "summary",
        "Stock summary",
        "Year",
        "",
        [
            Layer("bars" if place < 2 else "line", "panels", "year", "value", where={"panel": panel})
            for place, panel in enumerate(PANELS.values())
        ],
        panels="panel",
        y_from_zero=True,
    ),
    Plot(
        "f_at_age",
        "Fishing mortality by year and age",
        "Year",
        "Age",
        [Layer("contour", "ages", "year", "age", "Fishing mortality", z="f")],
    ),
    Plot(
        "residuals",
        "Residuals: log of observed over expected index",
        "Year",
        "Age",
        [Layer("bubbles", "residuals", "year", "age", "Residual", z="residual")],
        panels="fleet",
    ),
    Plot(
        "survivors",
        "Weight of each fleet in the last year's survivors",
        "Age",
        "Share of the weight",
        [Layer("bars", "survivors", "age", "share", series="source")],
        y_from_zero=True,
    ),
    *(
        Plot(
            name.replace("mohn_rho", "retrospective"),
            f"{each.title} as assessed with fewer years",
            "Year",
            each.title,
            [Layer("line", "retrospective", "year", each.name, "Data to", series="last_year")],
            y_from_zero=True,
        )
        for name, each in zip(REVISED, _TRACKED, strict=True)
    ),
    Plot(
        "sum_of_products",
        "Numbers times weights, against the reported catch",
        "Year",
        "Sum of products over reported tonnes",
        [Layer("line", "years", "year", "sum_of_products_ratio")],
        y_from_zero=True,
    ),
]


def answer(scenario: VpaScenario, result: Result) -> Answer:
    summary = result.summary

    def told(name: str, unit: str = "") -> str:
        return "has no estimate" if (value := summary[name]) is None else f"was {rounded(value)}{unit}"

    words = (
        f"In {summary['year']} the spawning stock {told('ssb_t', ' t')}, and mean F at {scenario.fbar_ages} "
        f"{told('fbar')}."
    )
    if any(warning.code == "not_converged" for warning in result.warnings):
        words += " XSA did not converge, so do not rely on these values."
    elif (rho := summary.get("mohn_rho_ssb")) is not None:
        words += f" Mohn's rho of the spawning stock is {rho:.2f}."
    return Answer(words, "summary", "years")
