"""The summary, tables, plots and answer of `maturity`."""

from collections.abc import Mapping
from typing import Any

from clupea_models.common.estimates import estimate_outputs
from clupea_models.common.groups import CHI_SQUARE_TEST, GROUP, by_group, has_groups, quoted, verdict
from clupea_models.common.wording import rounded, with_interval
from clupea_models.core.plot import Guide, Layer, Plot
from clupea_models.core.result import Answer, Output, Result, Summary, TableSpec
from clupea_models.samples.maturity.scenario import MaturityScenario

# The names of the points at which 50% and 95% are mature.
POINTS = {"length": ("length_50_cm", "length_95_cm"), "age": ("age_50", "age_95")}
_UNITS = {"length": "cm", "age": "year"}
_SLOPE_UNIT = "1/cm or 1/year"


def _fit(*measures: str) -> list[Output]:
    return [
        Output("n", "fish", "Fish used.", "Fish"),
        Output("n_mature", "fish", "Those of them that are mature.", "Mature fish"),
        *(
            output
            for by in measures
            for name, percent in zip(POINTS[by], (50, 95), strict=True)
            for output in estimate_outputs(
                name,
                _UNITS[by],
                f"{by.capitalize()} at which {percent}% are mature.",
                f"{by.capitalize()} at {percent}% maturity",
            )
        ),
        *estimate_outputs("slope", _SLOPE_UNIT, "Rise in the log odds of being mature, per cm or per year."),
    ]


SUMMARY = [*_fit(*POINTS), *CHI_SQUARE_TEST]
_SHARES = [
    GROUP,
    Output("length_cm", "cm", "Length."),
    Output("age", "year", "Age."),
    Output("maturity", "1", "Share of the fish that are mature.", "Share mature"),
    Output("maturity_low", "1", "Lower end of its 95% interval.", "Share mature, lower limit"),
    Output("maturity_high", "1", "Upper end of its 95% interval.", "Share mature, upper limit"),
]
TABLES = [
    TableSpec("groups", "The fit of each group.", [GROUP, *_fit(*POINTS)]),
    TableSpec("ogive", "The fitted share at whole ages or round lengths, for `yield-per-recruit`.", _SHARES),
    TableSpec(
        "observed",
        "The observed share at each length or age; where those are many, at the mean of each of 20 classes.",
        [*_SHARES, Output("count", "fish", "Fish staged.")],
    ),
    TableSpec("curve", "The ogive in fine steps over the range sampled.", _SHARES),
    TableSpec(
        "stages",
        "How each stage was counted.",
        [
            Output("stage", "", "Maturity stage."),
            Output("count", "fish", "Fish of this stage."),
            Output("mean_length_cm", "cm", "Their mean length."),
            Output("mean_age", "year", "Their mean age."),
            Output("mature", "", "Whether they count as mature."),
        ],
    ),
]


def summary_for(scenario: MaturityScenario) -> list[Output]:
    return [*_fit(scenario.by), *(CHI_SQUARE_TEST if has_groups(scenario.fish) else [])]


def units_for(scenario: MaturityScenario) -> dict[str, str]:
    return {_SLOPE_UNIT: f"1/{_UNITS[scenario.by]}"}


def _plot(by: str, column: str, guides: list[Guide]) -> Plot:
    layers = [
        Layer("points", "observed", column, "maturity", "Observed", "group"),
        Layer("line", "curve", column, "maturity", "Fitted", "group"),
        Layer(
            "band", "curve", column, "maturity", "95% band", "group", low="maturity_low", high="maturity_high"
        ),
    ]
    return Plot("ogive", f"Maturity by {by}", by.capitalize(), "Share mature", layers, guides=guides)


PLOTS = [_plot("length", "length_cm", [])]


def plots_for(scenario: MaturityScenario, summary: Summary) -> list[Plot]:
    half = summary[POINTS[scenario.by][0]]
    is_marked = half is not None and not has_groups(scenario.fish)
    guide = Guide("x", half, f"50% at {rounded(half)}") if half and is_marked else Guide("y", 0.5, "50%")
    return [_plot(scenario.by, scenario.column, [guide])]


def answer(scenario: MaturityScenario, result: Result) -> Answer:
    def half(values: Mapping[str, Any]) -> str:
        return with_interval(values, POINTS[scenario.by][0], "cm" if scenario.by == "length" else "years")

    stages = result.tables["stages"]
    immature = stages["stage"][~stages["mature"]].tolist()
    reading = f" Counted as immature: {quoted(immature) or 'no stage'}."
    if has_groups(scenario.fish):
        test = verdict(result.summary["common_curve_p"], "maturity")
        words = f"{scenario.by.capitalize()} at which half are mature. {by_group(result, half)}{test}"
        return Answer(words + reading, "ogive", "groups")
    if result.summary[POINTS[scenario.by][0]] is None:
        return Answer(
            f"These fish give no {scenario.by} at which half are mature.{reading}", "ogive", "stages"
        )
    return Answer(f"Half of the fish are mature at {half(result.summary)}.{reading}", "ogive", "ogive")
