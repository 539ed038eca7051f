"""The summary, tables, plots and answer of `growth-curve`."""

from collections.abc import Mapping
from itertools import combinations
from typing import Any

from clupea_models.common.estimates import USUAL_LEVEL
from clupea_models.common.groups import CHI_SQUARE_TEST, GROUP, by_group, verdict
from clupea_models.common.wording import with_interval
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Answer, Output, Result, Summary, TableSpec
from clupea_models.samples.growth_curve.scenario import SIZE_UNIT, GrowthCurve

_ESTIMATES = [
    Output("asymptote", SIZE_UNIT, "Asymptotic length or weight."),
    Output("k", "1/year", "Growth coefficient K.", "Growth coefficient K"),
    Output("t0", "year", "Age at which the curve has size 0.", "Age at size zero"),
]


def _of_each_parameter(**meanings: tuple[str, str]) -> list[Output]:
    return [
        Output(f"{each.name}_{suffix}", each.unit, meaning.format(each.name), f"{each.title}, {title}")
        for each in _ESTIMATES
        for suffix, (title, meaning) in meanings.items()
    ]


_FIT = [
    Output("n", "1", "Fish or means used.", "Observations"),
    *_ESTIMATES,
    *_of_each_parameter(se=("standard error", "Standard error of {}.")),
    *(
        Output(
            f"{a.name}_{b.name}_correlation",
            "1",
            f"Correlation of the estimates {a.name} and {b.name}.",
            f"Correlation of {a.name} and {b.name}".replace(" k", " K").replace("t0", "t₀"),
        )
        for a, b in combinations(_ESTIMATES, 2)
    ),
    Output(
        "rss",
        f"({SIZE_UNIT})^2",
        "Weighted residual sum of squares; of ln size if lognormal.",
        "Residual sum of squares",
    ),
    Output(
        "residual_sd",
        SIZE_UNIT,
        "Standard deviation of one fish about the curve; of ln size if lognormal.",
        "Scatter about the curve",
    ),
]
_PROFILE = _of_each_parameter(
    low=("lower limit", "Lower profile limit of {}; null if open."),
    high=("upper limit", "Upper profile limit of {}; null if open."),
)
_BOOTSTRAP = [
    Output("bootstrap_failed", "1", "Bootstrap samples that had no fit.", "Resamples without a fit"),
    *_of_each_parameter(
        bootstrap_se=(
            "bootstrap standard error",
            "Standard deviation of {} over the resamples that had a fit.",
        ),
        bootstrap_low=("lower bootstrap limit", "Lower bootstrap percentile of {}; null if open."),
        bootstrap_high=("upper bootstrap limit", "Upper bootstrap percentile of {}; null if open."),
    ),
]
SUMMARY = [*_FIT, *_PROFILE, *_BOOTSTRAP, *CHI_SQUARE_TEST]


def fit_outputs(scenario: GrowthCurve) -> list[Output]:
    profile = _PROFILE if scenario.profile_intervals else []
    return [*_FIT, *profile, *(_BOOTSTRAP if scenario.bootstrap_samples else [])]


def summary_for(scenario: GrowthCurve) -> list[Output]:
    return [*fit_outputs(scenario), *(CHI_SQUARE_TEST if scenario.is_grouped else [])]


_AGE = Output("age", "year", "Age.")
_CURVE = [
    _AGE,
    Output("size", SIZE_UNIT, "Size on the curve."),
    Output("size_low", SIZE_UNIT, "Lower confidence limit of the curve at this age.", "Size, lower limit"),
    Output("size_high", SIZE_UNIT, "Upper confidence limit of the curve at this age.", "Size, upper limit"),
]
_ROOT_UNIT = "length, or cube root of weight"
TABLES = [
    TableSpec(
        "groups",
        "The fit of each group.",
        [
            GROUP,
            Output("status", "", "ok, poorly_determined, no_asymptote or too_few_ages."),
            *_FIT,
            *_PROFILE,
            *_BOOTSTRAP,
        ],
    ),
    TableSpec(
        "fitted",
        "Each observation beside the curve of its group, in order of age and size.",
        [
            GROUP,
            _AGE,
            Output("size", SIZE_UNIT, "Observed size."),
            Output("count", "fish", "Identical observations that the row stands for."),
            Output("sample_size", "fish", "Fish behind each of them."),
            Output("fitted", SIZE_UNIT, "Size on the curve."),
            Output("residual", SIZE_UNIT, "Observed less fitted size."),
            Output("standardised_residual", "1", "Residual on the scale of the errors, over its s.d."),
        ],
    ),
    TableSpec(
        "ages",
        "The mean size at each age.",
        [
            GROUP,
            _AGE,
            Output("fish", "fish", "Fish measured."),
            Output("mean_size", SIZE_UNIT, "Their mean size."),
            Output("fitted", SIZE_UNIT, "Size on the curve."),
        ],
    ),
    TableSpec("curve", "The curve of each group over the ages sampled.", [GROUP, *_CURVE]),
    TableSpec("common_curve", "The one curve fitted to all groups together.", _CURVE),
    TableSpec(
        "pairs",
        "The points of the Ford-Walford and Chapman lines.",
        [
            GROUP,
            _AGE,
            Output("size", _ROOT_UNIT, "Mean size at this age."),
            Output("next_size", _ROOT_UNIT, "Mean size one year older."),
            Output("fitted_next_size", _ROOT_UNIT, "The Ford-Walford line."),
            Output("gain", _ROOT_UNIT, "Gain in mean size over the year."),
            Output("fitted_gain", _ROOT_UNIT, "The Chapman line."),
        ],
    ),
    TableSpec(
        "bootstrap",
        "The estimates from each bootstrap sample; null where it had no fit.",
        [GROUP, Output("sample", "1", "Number of the sample."), *_ESTIMATES],
    ),
]


def units_for(scenario: GrowthCurve) -> dict[str, str]:
    if scenario.size_unit is None:
        return {}
    root = scenario.size_unit if scenario.measure == "length" else _ROOT_UNIT
    of_logarithms = {"residual_sd": "1", "rss": "1"} if scenario.is_lognormal else {}
    return {SIZE_UNIT: scenario.size_unit, _ROOT_UNIT: root, **of_logarithms}


def _plots(size: str, level: float) -> list[Plot]:
    root = "cube root of weight" if size == "weight" else size

    def line_plot(name: str, title: str, label: str, column: str) -> Plot:
        points = Layer("points", "pairs", "size", column, "Observed", "group")
        line = Layer("line", "pairs", "size", f"fitted_{column}", "Fitted", "group")
        return Plot(name, title, f"Mean {root}", label, [points, line])

    fitted, band = Layer("line", "curve", "age", "size", "Fitted", "group"), f"{level * 100:g}% band"
    return [
        Plot(
            "curve",
            "Von Bertalanffy growth curve",
            "Age",
            size.capitalize(),
            [
                Layer("points", "fitted", "age", "size", "Observed", "group"),
                fitted,
                Layer("band", "curve", "age", "size", band, "group", low="size_low", high="size_high"),
                Layer("dashed", "common_curve", "age", "size", "All groups together"),
            ],
        ),
        Plot(
            "means",
            f"Mean {size} at age",
            "Age",
            size.capitalize(),
            [Layer("points", "ages", "age", "mean_size", "Observed", "group"), fitted],
        ),
        Plot(
            "residuals",
            "Residuals about the curve",
            "Age",
            "Standardised residual",
            [Layer("points", "fitted", "age", "standardised_residual", series="group")],
            zero_line=True,
        ),
        line_plot("ford-walford", "Ford-Walford plot", f"Mean {root} a year later", "next_size"),
        line_plot("chapman", "Chapman plot", "Yearly gain", "gain"),
        Plot(
            "bootstrap",
            "Bootstrap estimates",
            "Growth coefficient K",
            f"Asymptotic {size}",
            [Layer("points", "bootstrap", "k", "asymptote", series="group")],
        ),
    ]


PLOTS = _plots("size", USUAL_LEVEL)


def plots_for(scenario: GrowthCurve, summary: Summary) -> list[Plot]:
    return _plots(scenario.measure, scenario.confidence_level)


def answer(scenario: GrowthCurve, result: Result) -> Answer:
    def curve(values: Mapping[str, Any]) -> str:
        if values["k"] is None:
            return "no curve"
        asymptote = with_interval(values, "asymptote", scenario.size_unit or "", scenario.confidence_level)
        k = with_interval(values, "k", "a year", scenario.confidence_level)
        return f"asymptotic {scenario.measure} {asymptote} and K {k}"

    if scenario.is_grouped:
        test = verdict(result.summary["common_curve_p"], "growth")
        return Answer(by_group(result, curve) + test, "curve", "groups")
    if result.summary["k"] is None:
        return Answer("No von Bertalanffy curve fits these fish best, so there are no estimates.", "curve")
    return Answer(f"The fitted curve has {curve(result.summary)}.", "curve")
