"""What `forecast` returns and draws."""

from collections.abc import Sequence
from dataclasses import replace

from clupea_models.assessment.forecast.scenario import ForecastScenario
from clupea_models.assessment.quantities import (
    AGE,
    FBAR,
    RATES_AT_AGE,
    SSB,
    WEIGHTS_AT_AGE,
    YEAR,
    limit_guides,
)
from clupea_models.common.wording import rounded
from clupea_models.core.plot import Guide, Layer, Plot
from clupea_models.core.result import Answer, Output, Result, Summary, TableSpec

_OUTCOMES = [
    Output("catch_t", "t", "Catch in the advice year."),
    Output("fbar", "1/year", "Mean F in the advice year.", "Mean F"),
    Output("ssb_t", "t", "Spawning stock in the advice year."),
    Output(
        "ssb_after_t",
        "t",
        "Spawning stock a year later, if the same F goes on.",
        "Spawning stock a year later",
    ),
]
_ADVICE = [
    Output(f"advice_{each.name}", each.unit, f"{each.description} By the rule.", f"{each.title}, as advised")
    for each in _OUTCOMES
]
_ASSUMPTIONS = [
    Output("advice_year", "year", "The year that the options are for."),
    Output("intermediate_year", "year", "The year between the assessment and the advice."),
    Output("intermediate_fbar", "1/year", "Mean F in the intermediate year.", "Intermediate mean F"),
    Output("intermediate_catch_t", "t", "Catch in the intermediate year."),
    Output("intermediate_ssb_t", "t", "Spawning stock in the intermediate year."),
    Output("status_quo_fbar", "1/year", "Mean F over the years averaged.", "Recent mean F"),
    Output("recruits_thousands", "thousand", "Recruits in each year of the forecast.", "Assumed recruits"),
]
SUMMARY = [*_ADVICE, *_ASSUMPTIONS]


def summary_for(scenario: ForecastScenario) -> Sequence[Output]:
    return SUMMARY if scenario.rule else _ASSUMPTIONS


TABLES = [
    TableSpec(
        "options",
        "The catch options, in the order asked. One that no F meets is null.",
        [
            Output("basis", "", "What was asked."),
            *_OUTCOMES,
            Output(
                "ssb_change_percent", "%", "From the advice year to the next.", "Change in spawning stock"
            ),
            Output("catch_change_percent", "%", "Against the intermediate year's catch.", "Change in catch"),
        ],
    ),
    TableSpec("curve", "The advice year over a range of F.", _OUTCOMES),
    TableSpec(
        "years",
        "The assessment, and the forecast under the rule or, without one, at the recent mean F.",
        [YEAR, Output("forecast", "", "Whether the year is forecast."), SSB, FBAR],
    ),
    TableSpec(
        "ages",
        "What the forecast assumes at each age.",
        [
            AGE,
            Output(
                "intermediate_numbers_thousands", "thousand", "Fish at the start of the intermediate year."
            ),
            Output("advice_numbers_thousands", "thousand", "Fish at the start of the advice year."),
            *WEIGHTS_AT_AGE,
            *RATES_AT_AGE,
        ],
    ),
]


def _options_plot(name: str, title: str, x: Output, y: Output) -> Plot:
    layers = [
        Layer("line", "curve", x.name, y.name),
        Layer("points", "options", x.name, y.name, series="basis"),
    ]
    return Plot(name, title, x.description.rstrip("."), y.title, layers, y_from_zero=True)


PLOTS = [
    _options_plot("options", "What each catch leaves", _OUTCOMES[0], _OUTCOMES[3]),
    _options_plot("catch", "Catch at each F", _OUTCOMES[1], _OUTCOMES[0]),
    Plot(
        "ssb",
        "Spawning stock",
        "Year",
        "Spawning stock",
        [
            Layer("line", "years", "year", "ssb_t", "Assessed", where={"forecast": False}),
            Layer("points", "years", "year", "ssb_t", "Forecast", where={"forecast": True}),
        ],
        y_from_zero=True,
    ),
]


def plots_for(scenario: ForecastScenario, summary: Summary) -> Sequence[Plot]:
    options, catch, ssb = PLOTS
    if (rule := scenario.rule) is None:
        return [options, catch, replace(ssb, title="Spawning stock, forecast at the recent mean F")]
    limits = limit_guides(rule.b_lim_t, rule.b_trigger_t)
    tonnes = summary["advice_catch_t"]
    advised = [] if tonnes is None else [Guide("x", tonnes, f"Advice, {rounded(tonnes)} t")]
    return [
        replace(options, guides=limits + advised),
        replace(catch, guides=[Guide("x", rule.f_msy, "Fmsy")]),
        replace(ssb, title="Spawning stock, forecast under the advice rule", guides=limits),
    ]


def answer(scenario: ForecastScenario, result: Result) -> Answer:
    summary, year = result.summary, int(result.summary["advice_year"] or 0)

    def told(name: str) -> str:
        return rounded(summary[name] or 0)

    if summary["intermediate_fbar"] is None:
        return Answer(f"There is no forecast: the stock cannot give the catch assumed for {year - 1}.")
    words = (
        f"The options for {year} assume a catch of {told('intermediate_catch_t')} t in {year - 1}, at a "
        f"mean F of {told('intermediate_fbar')}."
    )
    if scenario.rule:
        catch = f"{told('advice_catch_t')} t, at a mean F of {told('advice_fbar')}"
        words = (
            f"For {year} the rule advises {catch if summary['advice_fbar'] else 'zero catch'}, which leaves "
            f"a spawning stock of {told('advice_ssb_after_t')} t in {year + 1}. {words}"
        )
    return Answer(words, "options", "options")
