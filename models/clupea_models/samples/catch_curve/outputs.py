"""The summary, tables, plots and answer of `catch-curve`."""

from collections.abc import Sequence

from clupea_models.common.estimates import estimate_outputs
from clupea_models.common.groups import GROUP, by_group, has_groups, verdict
from clupea_models.common.wording import rounded, with_interval
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Answer, Output, Result, Summary, TableSpec
from clupea_models.samples.catch_curve.scenario import CatchCurveScenario

_METHODS = {"regression": "regression", "weighted": "weighted regression", "chapman_robson": "Chapman-Robson"}
_ESTIMATES = [
    *(
        output
        for method, words in _METHODS.items()
        for output in (
            *estimate_outputs(f"z_{method}", "1/year", f"Total mortality by {words}.", f"Z by {words}"),
            Output(
                f"survival_{method}", "1", f"Share that survives a year, by {words}.", f"Survival by {words}"
            ),
        )
    ),
    Output(
        "dispersion", "1", "Chi-square of Chapman-Robson per degree of freedom; near 1 in a random sample."
    ),
    Output("r_squared", "1", "Share of the variance in log counts that the regression explains.", "R²"),
    Output("n_ages", "1", "Ages in the regression.", "Ages used"),
    Output("total_count", "fish", "Sum of the counts from the first to the last age."),
]
_POOLED = [
    *_ESTIMATES,
    Output("first_age", "year", "Youngest age used."),
    Output("last_age", "year", "Oldest age used."),
]
SUMMARY = [
    *_POOLED,
    Output("common_z_f", "1", "F statistic of one Z for all rows of `groups`.", "Test of equal Z, F"),
    Output("common_z_p", "1", "Its p-value; a small one says that Z differs.", "Test of equal Z, p"),
]
_KEYS = [
    GROUP,
    Output("year", "year", "Year of the catch."),
    Output("year_class", "year", "Year of the catch less the age."),
]
_CURVE = [
    Output("age", "year", "Age."),
    Output("count", "fish", "Fish, or the index given."),
    Output("log_count", "1", "Natural logarithm of the count.", "ln count"),
    Output("in_regression", "", "Whether this age is a point of the regression."),
    Output("log_count_regression", "1", "The regression line.", "ln count by regression"),
    Output("log_count_weighted", "1", "The weighted regression line.", "ln count by weighted regression"),
]
TABLES = [
    TableSpec("curve", "Counts by age, summed over groups and years, with the fitted lines.", _CURVE),
    TableSpec("groups", "The estimates of each group, year or year class.", [*_KEYS, *_ESTIMATES]),
    TableSpec("group_curves", "The curve of each group, year or year class.", [*_KEYS, *_CURVE]),
]
_LOG_COUNT = "Natural logarithm of the count"


def summary_for(scenario: CatchCurveScenario) -> Sequence[Output]:
    return SUMMARY if has_groups(scenario.catches) else _POOLED


def _curve_plot(summary: Summary, title: str = "Catch curve") -> Plot:
    def label(words: str, method: str) -> str:
        z = summary.get(f"z_{method}")
        return words if z is None else f"{words}, Z = {rounded(z)}"

    layers = [
        Layer("points", "curve", "age", "log_count", "Used", where={"in_regression": True}),
        Layer("points", "curve", "age", "log_count", "Left out", where={"in_regression": False}),
        Layer("line", "curve", "age", "log_count_regression", label("Regression", "regression")),
        Layer("dashed", "curve", "age", "log_count_weighted", label("Weighted", "weighted")),
    ]
    return Plot("curve", title, "Age", _LOG_COUNT, layers)


def _z_plot(key: str, series: str | None = None) -> Plot:
    low, high, label = "z_regression_low", "z_regression_high", key.replace("_", " ")
    title = f"Total mortality by {label}, with 95% intervals"
    layers = [Layer("points", "groups", key, "z_regression", "Regression", series, low=low, high=high)]
    if series is None:
        layers.append(Layer("points", "groups", key, "z_chapman_robson", "Chapman-Robson"))
    return Plot(f"z_by_{key}", title, label.capitalize(), "Total mortality Z", layers, zero_line=True)


_GROUP_CURVES = Plot(
    "group_curves",
    "Catch curves, with their regressions",
    "Age",
    _LOG_COUNT,
    [
        Layer("points", "group_curves", "age", "log_count", series="group"),
        Layer("line", "group_curves", "age", "log_count_regression", series="group"),
    ],
)
PLOTS = [_curve_plot({}), _GROUP_CURVES, _z_plot("group"), _z_plot("year"), _z_plot("year_class")]


def plots_for(scenario: CatchCurveScenario, summary: Summary) -> list[Plot]:
    is_grouped = has_groups(scenario.catches)
    pooled = _curve_plot(summary, "Catch curve of all groups together" if is_grouped else "Catch curve")
    if scenario.grouping != "pooled":
        return [pooled, _z_plot(scenario.grouping, "group" if is_grouped else None)]
    return [pooled, _GROUP_CURVES, _z_plot("group")] if is_grouped else [pooled]


def answer(scenario: CatchCurveScenario, result: Result) -> Answer:
    summary = result.summary
    ages = f"from age {summary['first_age']:g}"
    test = verdict(summary.get("common_z_p"), "Z")
    has_sparse_ages = any(each.code in ("thin_tail", "zero_counts") for each in result.warnings)
    method = "weighted" if has_sparse_ages and summary["z_weighted"] is not None else "regression"
    if has_groups(scenario.catches) and scenario.grouping == "pooled":
        each = by_group(result, lambda row: with_interval(row, f"z_{method}"))
        words = f"Total mortality Z a year {ages}, by {_METHODS[method]}. {each}{test}"
        return Answer(words, "group_curves", "groups")
    if summary["z_regression"] is None:
        return Answer(f"There is no regression: fewer than two ages {ages} have fish.", "curve", "curve")
    z = with_interval(summary, f"z_{method}", "a year")
    words = f"Total mortality Z {ages} is {z} by {_METHODS[method]}"
    if summary["z_chapman_robson"] is not None:
        words += f", and {with_interval(summary, 'z_chapman_robson')} by Chapman-Robson"
    if scenario.grouping == "pooled":
        return Answer(f"{words}.", "curve")
    apart = f"The table has each {scenario.grouping.replace('_', ' ')}."
    return Answer(f"{words}, with all years pooled. {apart}{test}", f"z_by_{scenario.grouping}", "groups")
