"""The summary, tables and plots of `cpue-assessment`."""

from dataclasses import replace

from clupea_models.assessment.cpue_assessment.scenario import CpueScenario
from clupea_models.common.estimates import estimate_outputs
from clupea_models.common.wording import rounded, with_interval
from clupea_models.core.plot import Guide, Layer, Plot
from clupea_models.core.result import Answer, Output, Result, Summary, TableSpec

YEAR = Output("year", "year", "First year of the season.")
AGE = Output("age", "year", "Age.")
YEAR_CLASS = Output("year_class", "year", "Year less age.")
INDEX = Output("index", "index unit", "Abundance: fish per hour from `seasons`, or else as given.")

_CATCHES = [
    Output("catch_t", "t", "Catch of the standard fleet.", "Catch of the standard fleet"),
    Output("effort_h", "h", "Effort of the standard fleet.", "Effort of the standard fleet"),
    Output("total_catch_t", "t", "Catch of all fleets.", "Catch of all fleets"),
    Output("number_per_kg", "1/kg", "Fish in one kg of the catch.", "Fish in a kg"),
    Output("cpue_kg_h", "kg/h", "Catch per unit effort of the standard fleet.", "Catch per unit effort"),
    Output("total_effort_h", "h", "Effort of all fleets, in hours of the standard fleet."),
]
SUMMARY = [
    *estimate_outputs("m", "1/year", "Natural mortality: Z at no effort.", "Natural mortality M"),
    *estimate_outputs("catchability", "1/year per effort unit", "Rise of Z with effort."),
    Output("r", "1", "Correlation of Z with effort.", "Correlation r"),
    Output(
        "p_value", "1", "Two-sided probability of so steep a slope if Z does not depend on effort.", "p-value"
    ),
    Output("n", "1", "Points with both Z and effort.", "Values used"),
    Output(
        "mean_z", "1/year", "Mean total mortality over the years that have one.", "Mean total mortality Z"
    ),
    Output("first_full_age", "year", "Youngest age in Z.", "First fully selected age"),
    Output("recruit_age", "year", "Age at which year-class strength is stated.", "Age of recruits"),
]
TABLES = [
    TableSpec(
        "seasons",
        "Catch per unit effort and total effort.",
        [YEAR, *_CATCHES],
    ),
    TableSpec(
        "parts",
        "The same for each part of a season.",
        [YEAR, Output("part", "", "Part of the season."), *_CATCHES],
    ),
    TableSpec("indices", "Abundance at age.", [YEAR, AGE, YEAR_CLASS, INDEX]),
    TableSpec(
        "mortality",
        "Mortality from the season before to this one.",
        [
            YEAR,
            Output("z", "1/year", "Total mortality, computed or given.", "Total mortality Z"),
            Output("filled", "", "Whether Z was computed as the yearly mean across a gap.", "Across a gap"),
            Output("z_from_indices", "1/year", "The computed Z, also where a given one replaces it."),
            Output("effort", "effort unit", "The total effort paired with this Z: hours, or as given."),
            Output("f", "1/year", "Z less `assumed_m`, or else less the estimated M.", "Fishing mortality F"),
            Output("f_from_effort", "1/year", "Catchability times effort."),
        ],
    ),
    TableSpec(
        "regression",
        "The line of Z on effort, from no effort to the highest.",
        [
            Output("effort", "effort unit", "Total effort."),
            Output("z", "1/year", "Z on the line.", "Total mortality Z"),
            Output(
                "z_low", "1/year", "Lower end of the line's 95% interval.", "Total mortality Z, lower limit"
            ),
            Output(
                "z_high", "1/year", "Upper end of the line's 95% interval.", "Total mortality Z, upper limit"
            ),
        ],
    ),
    TableSpec(
        "back_calculations",
        "The strength of each year class, as seen from each older age.",
        [
            YEAR_CLASS,
            AGE,
            INDEX,
            Output("summed_z", "1", "Sum of Z over the years since recruitment."),
            Output("strength", "index unit", "Abundance at the recruit age that this index implies."),
        ],
    ),
    TableSpec(
        "year_classes",
        "Year-class strength beside the index observed at the recruit age.",
        [
            YEAR_CLASS,
            Output("strength", "index unit", "Mean of the back-calculations, or the strength given."),
            Output("observed_index", "index unit", "Index at the recruit age."),
            Output("n", "1", "Number of back-calculations.", "Values used"),
            Output("zeros_skipped", "1", "Indices of zero left out of the mean."),
        ],
    ),
    TableSpec(
        "periods",
        "Mean strength of the year classes in the catch, from the earliest period on.",
        [
            Output("period", "", "Name of the period."),
            Output("first_year", "year", "First year."),
            Output("last_year", "year", "Last year."),
            Output("first_age", "year", "Youngest age counted."),
            Output("last_age", "year", "Oldest age counted."),
            Output("strength", "index unit", "Mean strength over the pairs of year and age."),
            Output("relative_strength", "1", "Strength over that of the earliest period."),
            Output("n", "1", "Pairs of year and age in the mean.", "Values used"),
            Output("n_missing", "1", "Pairs whose year class has no strength.", "Values missing"),
        ],
    ),
]

PLOTS = [
    Plot(
        "z_on_effort",
        "Total mortality against effort",
        "Total effort",
        "Total mortality Z",
        [
            Layer(
                "band",
                "regression",
                "effort",
                "z",
                "Regression, with 95% interval",
                low="z_low",
                high="z_high",
            ),
            Layer("line", "regression", "effort", "z", "Regression, with 95% interval"),
            Layer("points", "mortality", "effort", "z", "Years", where={"filled": False}),
            Layer("points", "mortality", "effort", "z", "Years in a gap", where={"filled": True}),
        ],
        zero_line=True,
    ),
    Plot(
        "mortality",
        "Mortality by year",
        "Year",
        "Mortality",
        [
            Layer("line", "mortality", "year", "z", "Z"),
            Layer("line", "mortality", "year", "f", "F = Z − M"),
            Layer("dashed", "mortality", "year", "f_from_effort", "F from effort"),
            Layer("points", "mortality", "year", "z", "Z across a gap", where={"filled": True}),
        ],
        zero_line=True,
    ),
    Plot(
        "year_classes",
        "Year-class strength",
        "Year class",
        "Abundance at the recruit age",
        [
            Layer("bars", "year_classes", "year_class", "strength", "Strength"),
            Layer("points", "year_classes", "year_class", "observed_index", "Observed index"),
        ],
        y_from_zero=True,
    ),
    Plot(
        "cpue",
        "Catch per unit effort",
        "Year",
        "Catch per unit effort",
        [
            Layer("line", "seasons", "year", "cpue_kg_h", "Season"),
            Layer("points", "parts", "year", "cpue_kg_h", series="part"),
        ],
        y_from_zero=True,
    ),
    Plot(
        "catch",
        "Catches",
        "Year",
        "Catch",
        [
            Layer("line", "seasons", "year", "total_catch_t", "All fleets"),
            Layer("line", "seasons", "year", "catch_t", "Standard fleet"),
        ],
        y_from_zero=True,
    ),
]


def plots_for(scenario: CpueScenario, summary: Summary) -> list[Plot]:
    plots = {plot.name: plot for plot in PLOTS}
    if (m := summary["m"]) is not None:
        plots["z_on_effort"] = replace(plots["z_on_effort"], guides=[Guide("y", m, f"M = {rounded(m)}")])
    if any(row.part for row in scenario.seasons or ()):
        # A part with little effort can be far above the rest.
        plots["cpue"] = replace(plots["cpue"], log_y=True, y_from_zero=False)
    return list(plots.values())


def answer(scenario: CpueScenario, result: Result) -> Answer:
    if (z := result.summary["mean_z"]) is None:
        return Answer("No year has a total mortality: see the warnings.", table="indices")
    words = f"Total mortality Z averages {rounded(z)} a year."
    if result.summary["m"] is None:
        return Answer(f"{words} There is no estimate of natural mortality.", "mortality", "mortality")
    words += f" Natural mortality M is {with_interval(result.summary, 'm')}."
    return Answer(words, "z_on_effort", "mortality")
