"""What `yield-per-recruit` returns and draws."""

from collections.abc import Sequence
from functools import cache

from clupea_models.assessment.yield_per_recruit.scenario import YieldScenario
from clupea_models.common.wording import rounded
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Answer, Output, Result, TableSpec

F = Output(
    "f",
    "1/year",
    "Fishing mortality of fully selected fish, or the mean over `fbar_ages`.",
    "Fishing mortality",
)
YIELD = Output("yield_per_recruit_g", "g", "Yearly catch in weight over the yearly number of recruits.")
CATCH = Output("catch_t", "t", "Yearly catch, scaled through the anchor.")
BIOMASS = Output("biomass_per_recruit_g", "g", "Biomass of all recruited fish, per yearly recruit.")
SPAWNERS = [
    Output("spawning_biomass_per_recruit_g", "g", "Biomass of mature fish, per yearly recruit."),
    Output("spawning_share", "1", "Spawning biomass over its unfished level."),
]
CAPTURE_AGE = Output("capture_age", "year", "Age at first capture.", "Age at first capture")


_POINTS = {"f01": "F0.1", "f_max": "Fmax", "f_spawning_share": "F at the spawning share"}


def _point(name: str, description: str, anchored: bool) -> list[Output]:
    words = _POINTS[name]
    outputs = [
        Output(name, "1/year", description, words),
        Output(
            f"{name}_yield_per_recruit_g",
            "g",
            f"Yield per recruit at {words}.",
            f"Yield per recruit, {words}",
        ),
        Output(
            f"{name}_catch_t", "t", f"Sustainable yearly catch at {words}.", f"Sustainable catch, {words}"
        ),
    ]
    return outputs if anchored else outputs[:2]


@cache
def _summary(grows: bool, matures: bool, anchored: bool, has_f: bool) -> Sequence[Output]:
    outputs = _point("f01", "F at which the curve's slope is a tenth of that at F = 0.", anchored)
    outputs += _point("f_max", "F of the highest yield per recruit.", anchored)
    if matures:
        description = "F that leaves the chosen share of the unfished spawning biomass per recruit."
        outputs += _point("f_spawning_share", description, anchored)
    if has_f:
        at_f = [YIELD, *([CATCH] if anchored else []), BIOMASS, *(SPAWNERS if matures else [])]
        outputs += [
            Output(
                each.name, each.unit, f"{each.description} At the given `f`.", f"{each.title} at the given F"
            )
            for each in at_f
        ]
    outputs.append(Output("unfished_biomass_per_recruit_g", "g", "Biomass per recruit at F = 0."))
    if matures:
        outputs.append(
            Output("unfished_spawning_biomass_per_recruit_g", "g", "Spawning biomass per recruit at F = 0.")
        )
    if anchored:
        description = "Yearly recruits that the anchor implies, times the recruitment multiplier."
        outputs.append(Output("recruits_millions", "million fish", description))
    outputs.append(Output("recruit_age", "year", "Age at which recruits are counted."))
    return (*outputs, CAPTURE_AGE) if grows else tuple(outputs)


def summary_for(scenario: YieldScenario) -> Sequence[Output]:
    return _summary(
        scenario.ages is None,
        scenario.has_maturity,
        scenario.anchor is not None,
        scenario.given_f is not None,
    )


SUMMARY = _summary(True, True, True, True)
TABLES = [
    TableSpec("curve", "The equilibrium at each F.", [F, YIELD, CATCH, BIOMASS, *SPAWNERS]),
    TableSpec(
        "reference_points",
        "The reference points of the summary.",
        [
            Output("name", "", "Name in the summary."),
            F,
            YIELD,
            CATCH,
            Output("within_curve", "", "Whether it lies within the F of `curve`, and so is plotted."),
        ],
    ),
    TableSpec(
        "transition",
        "The catch in each year after the step in F.",
        [
            Output("year", "year", "Year after the step; the first is 1."),
            YIELD,
            CATCH,
            Output("observed_catch_t", "t", "The actual catch, where given."),
            Output("relative_catch", "1", "Catch over the old equilibrium catch."),
            Output("equilibrium_relative_catch", "1", "The new equilibrium catch over the old."),
        ],
    ),
    TableSpec("isopleths", "The equilibrium by age at first capture and F.", [CAPTURE_AGE, F, YIELD, CATCH]),
]


def _curve_plot(name: str, title: str, y_label: str, column: str) -> Plot:
    layers = [Layer("line", "curve", "f", column)]
    for point, label in _POINTS.items():
        where: dict[str, str | bool] = {"name": point, "within_curve": True}
        layers.append(Layer("points", "reference_points", "f", column, label, where=where))
    return Plot(name, title, "Fishing mortality F", y_label, layers, y_from_zero=True)


PLOTS = [
    _curve_plot("yield", "Yield per recruit", "Yield per recruit", "yield_per_recruit_g"),
    _curve_plot("catch", "Sustainable catch", "Yearly catch", "catch_t"),
    Plot(
        "biomass",
        "Biomass per recruit",
        "Fishing mortality F",
        "Biomass per recruit",
        [
            Layer("line", "curve", "f", "biomass_per_recruit_g", "All recruited fish"),
            Layer("dashed", "curve", "f", "spawning_biomass_per_recruit_g", "Spawners"),
        ],
        y_from_zero=True,
    ),
    Plot(
        "transition",
        "Catch after a step in F",
        "Time after the step",
        "Catch over the old equilibrium catch",
        [
            Layer("bars", "transition", "year", "relative_catch", "Catch"),
            Layer("dashed", "transition", "year", "equilibrium_relative_catch", "New equilibrium"),
        ],
        y_from_zero=True,
    ),
    Plot(
        "transition_catch",
        "Tonnes caught after a step in F",
        "Time after the step",
        "Yearly catch",
        [
            Layer("line", "transition", "year", "catch_t", "Expected"),
            Layer("points", "transition", "year", "observed_catch_t", "Actual"),
        ],
        y_from_zero=True,
    ),
    Plot(
        "isopleths",
        "Yield per recruit by F and age at first capture",
        "Fishing mortality F",
        "Age at first capture",
        [Layer("contour", "isopleths", "f", "capture_age", "Yield per recruit", z="yield_per_recruit_g")],
    ),
]


def answer(scenario: YieldScenario, result: Result) -> Answer:
    summary, sentences = result.summary, []
    column, unit = ("catch_t", "t a year") if scenario.anchor else ("yield_per_recruit_g", "g per recruit")
    if scenario.given_f is not None:
        sentences.append(
            f"F = {scenario.given_f:.3g} yields {rounded(summary[column] or 0)} {unit} in the long term."
        )
    for name in ("f01", "f_max"):
        if (f := summary[name]) is None:
            sentences.append(f"The curve has no {_POINTS[name]}.")
        else:
            amount = rounded(summary[f"{name}_{column}"] or 0)
            sentences.append(f"{_POINTS[name]} is {rounded(f)}, and yields {amount} {unit}.")
    if (f := summary.get("f_spawning_share")) is not None:
        sentences.append(
            f"F = {rounded(f)} leaves {100 * scenario.spawning_share:g}% of the unfished spawners."
        )
    return Answer(" ".join(sentences), "catch" if scenario.anchor else "yield")
