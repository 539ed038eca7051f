"""The summary, tables, plots and answer of `length-weight`."""

from collections.abc import Mapping, Sequence
from typing import Any

from clupea_models.common.estimates import estimate_outputs
from clupea_models.common.groups import GROUP, by_group, has_groups, p_value, verdict
from clupea_models.common.wording import rounded, with_interval
from clupea_models.core.plot import Guide, Layer, Plot
from clupea_models.core.result import Answer, Output, Result, TableSpec
from clupea_models.samples.length_weight.scenario import LengthWeightScenario

_FIT = [
    Output("n", "fish", "Fish used.", "Fish"),
    *estimate_outputs("a", "g/cm^b", "a in W = a L^b, which gives the median weight.", "Coefficient a"),
    *estimate_outputs("b", "1", "b in W = a L^b.", "Exponent b"),
    Output(
        "a_b_correlation", "1", "Correlation of the estimates of ln a and b.", "Correlation of ln a and b"
    ),
    Output("isometry_p", "1", "Two-sided p-value against b = 3.", "Test of b = 3, p"),
    *estimate_outputs(
        "condition_factor", "g/cm^3", "Geometric mean of weight over length cubed: Fulton's K divided by 100."
    ),
    Output("residual_sd", "1", "Standard deviation of ln weight about the line.", "Scatter of ln weight"),
    Output("mean_weight_factor", "1", "Mean over median weight at a length.", "Mean over median weight"),
    Output("r_squared", "1", "Share of the variance in ln weight that the line explains.", "R²"),
]
SUMMARY = [
    *_FIT,
    Output("common_curve_f", "1", "F statistic of one a and b for all groups.", "Test of a common curve, F"),
    Output(
        "common_curve_p", "1", "Its p-value; a small one says that they differ.", "Test of a common curve, p"
    ),
]
_LENGTH = Output("length_cm", "cm", "Length.")
TABLES = [
    TableSpec("groups", "The relation of each group.", [GROUP, *_FIT]),
    TableSpec(
        "fitted",
        "Each fish beside the curve of its group.",
        [
            GROUP,
            _LENGTH,
            Output("weight_g", "g", "Observed weight."),
            Output("count", "fish", "Identical fish that the row stands for."),
            Output("fitted_weight_g", "g", "Weight on the curve."),
            Output("relative_condition", "1", "Observed over fitted weight."),
        ],
    ),
    TableSpec(
        "curve",
        "The curve of each group over the lengths sampled.",
        [
            GROUP,
            _LENGTH,
            Output("weight_g", "g", "Weight on the curve."),
            Output("weight_g_low", "g", "Lower end of the curve's 95% interval.", "Weight, lower limit"),
            Output("weight_g_high", "g", "Upper end of the curve's 95% interval.", "Weight, upper limit"),
        ],
    ),
]
_CURVE = [
    Layer("points", "fitted", "length_cm", "weight_g", "Observed", "group"),
    Layer("line", "curve", "length_cm", "weight_g", "Fitted", "group"),
    Layer(
        "band",
        "curve",
        "length_cm",
        "weight_g",
        "95% band",
        "group",
        low="weight_g_low",
        high="weight_g_high",
    ),
]
PLOTS = [
    Plot("curve", "Weight at length", "Length", "Weight", _CURVE, y_from_zero=True),
    Plot(
        "logarithms",
        "Weight at length, on log scales",
        "Length",
        "Weight",
        _CURVE[:2],
        log_x=True,
        log_y=True,
    ),
    Plot(
        "condition",
        "Relative condition",
        "Length",
        "Observed over fitted weight",
        [Layer("points", "fitted", "length_cm", "relative_condition", series="group")],
        guides=[Guide("y", 1, "On the curve")],
    ),
]


def summary_for(scenario: LengthWeightScenario) -> Sequence[Output]:
    return SUMMARY if has_groups(scenario.fish) else _FIT


def _relation(values: Mapping[str, Any]) -> str:
    if values["a"] is None:
        return "no relation"
    return f"a is {rounded(values['a'])} and b {with_interval(values, 'b')}"


def answer(scenario: LengthWeightScenario, result: Result) -> Answer:
    summary, form = result.summary, "Weight in g is a times length in cm to the power b"
    if has_groups(scenario.fish):
        test = verdict(summary["common_curve_p"], "weight at length")
        return Answer(f"{form}. {by_group(result, _relation)}{test}", "curve", "groups")
    condition = f"The condition factor is {with_interval(summary, 'condition_factor', 'g/cm³')}."
    if summary["a"] is None:
        return Answer(f"These lengths give no relation. {condition}", "curve")
    p = summary["isometry_p"]
    test = (
        ""
        if p is None
        else f", which {'differs' if p < 0.05 else 'does not clearly differ'} from 3 ({p_value(p)})"
    )
    return Answer(f"{form}, where {_relation(summary)}{test}. {condition}", "curve")
