"""The summary, tables and plots of `growth-curve`."""

from itertools import combinations

from clupea_models.common.groups import GROUP
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Output, TableSpec
from clupea_models.samples.growth_curve.scenario import SIZE_UNIT, GrowthCurve

_ESTIMATES = [
    Output("asymptote", SIZE_UNIT, "Asymptotic length or weight."),
    Output("k", "1/year", "Growth coefficient K."),
    Output("t0", "year", "Age at which the curve has size 0."),
]


def _of_each_parameter(**meanings: str) -> list[Output]:
    return [
        Output(f"{each.name}_{suffix}", each.unit, meaning.format(each.name))
        for each in _ESTIMATES
        for suffix, meaning in meanings.items()
    ]


_FIT = [
    Output("n", "1", "Fish or means used."),
    *_ESTIMATES,
    *_of_each_parameter(se="Standard error of {}."),
    *(
        Output(f"{a.name}_{b.name}_correlation", "1", f"Correlation of the estimates {a.name} and {b.name}.")
        for a, b in combinations(_ESTIMATES, 2)
    ),
    Output("rss", f"({SIZE_UNIT})^2", "Weighted residual sum of squares; of ln size if lognormal."),
    Output(
        "residual_sd", SIZE_UNIT, "Standard deviation of one fish about the curve; of ln size if lognormal."
    ),
]
_PROFILE = _of_each_parameter(
    low="Lower profile limit of {}; null if open.", high="Upper profile limit of {}; null if open."
)
_BOOTSTRAP = [
    Output("bootstrap_failed", "1", "Bootstrap samples that had no fit."),
    *_of_each_parameter(
        bootstrap_se="Standard deviation of {} over the bootstrap samples that had a fit.",
        bootstrap_low="Lower bootstrap percentile of {}; null if open.",
        bootstrap_high="Upper bootstrap percentile of {}; null if open.",
    ),
]
_TEST = [
    Output("common_curve_chi_square", "1", "Likelihood-ratio statistic of one curve for all groups."),
    Output("common_curve_df", "1", "Degrees of freedom of that statistic."),
    Output("common_curve_p", "1", "Its p-value; a small one says that the groups grow differently."),
]
SUMMARY = [*_FIT, *_PROFILE, *_BOOTSTRAP, *_TEST]


def fit_outputs(scenario: GrowthCurve) -> list[Output]:
    profile = _PROFILE if scenario.profile_intervals else []
    return [*_FIT, *profile, *(_BOOTSTRAP if scenario.bootstrap_samples else [])]


def summary_for(scenario: GrowthCurve) -> list[Output]:
    return [*fit_outputs(scenario), *(_TEST if scenario.is_grouped else [])]


_AGE = Output("age", "year", "Age.")
_CURVE = [
    _AGE,
    Output("size", SIZE_UNIT, "Size on the curve."),
    Output("size_low", SIZE_UNIT, "Lower confidence limit of the curve at this age."),
    Output("size_high", SIZE_UNIT, "Upper confidence limit of the curve at this age."),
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
        "Each observation beside the curve of its group.",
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


def _line_plot(name: str, title: str, label: str, column: str) -> Plot:
    points = Layer("points", "pairs", "size", column, "Observed", "group")
    line = Layer("line", "pairs", "size", f"fitted_{column}", "Fitted", "group")
    return Plot(name, title, "Mean size", label, [points, line])


PLOTS = [
    Plot(
        "curve",
        "Von Bertalanffy growth curve",
        "Age",
        "Size",
        [
            Layer("points", "fitted", "age", "size", "Observed", "group"),
            Layer("line", "curve", "age", "size", "Fitted", "group"),
            Layer(
                "band", "curve", "age", "size", "Confidence band", "group", low="size_low", high="size_high"
            ),
            Layer("dashed", "common_curve", "age", "size", "Common curve"),
        ],
    ),
    Plot(
        "means",
        "Mean size at age",
        "Age",
        "Size",
        [
            Layer("points", "ages", "age", "mean_size", "Observed", "group"),
            Layer("line", "curve", "age", "size", "Fitted", "group"),
        ],
    ),
    Plot(
        "residuals",
        "Residuals about the curve",
        "Age",
        "Standardised residual",
        [Layer("points", "fitted", "age", "standardised_residual", series="group")],
        zero_line=True,
    ),
    _line_plot("ford-walford", "Ford-Walford plot", "Size a year later", "next_size"),
    _line_plot("chapman", "Chapman plot", "Yearly gain", "gain"),
    Plot(
        "bootstrap",
        "Bootstrap estimates",
        "K",
        "Asymptote",
        [Layer("points", "bootstrap", "k", "asymptote", series="group")],
    ),
]
