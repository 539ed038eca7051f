"""The summary, tables, plots and answer of `age-length-key`."""

from collections.abc import Mapping
from typing import Any

from clupea_models.common.estimates import estimate_outputs
from clupea_models.common.groups import GROUP, by_group, has_groups
from clupea_models.common.wording import rounded
from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Answer, Output, Result, Summary, TableSpec
from clupea_models.samples.age_length_key.scenario import KeyScenario

_SAMPLE = [
    Output("n", "fish", "Measured fish in the classes that have aged fish.", "Fish shared out"),
    Output("n_aged", "fish", "Aged fish.", "Fish aged"),
    Output("n_left_out", "fish", "Measured fish in the classes that have none.", "Fish left out"),
    Output("mean_age", "year", "Mean age of the fish shared out."),
    Output("mean_length_cm", "cm", "Their mean length."),
]
_WEIGHED = [
    Output("mean_weight_g", "g", "Their mean weight, by the length-weight relation."),
    Output("number_per_kg", "1/kg", "Fish in one kg.", "Number per kg"),
]
_CAUGHT = [Output("catch_thousands", "thousand", "Fish in the whole catch.", "Catch in numbers")]
SUMMARY = [*_SAMPLE, *_WEIGHED, *_CAUGHT]
_AGE = Output("age", "year", "Age.")
_AGED = Output("aged", "fish", "Aged fish.")
_CLASS = [
    Output("from_cm", "cm", "Lower end of the length class.", "Class from"),
    Output("length_cm", "cm", "Mid-point of the length class."),
]
TABLES = [
    TableSpec(
        "ages",
        "Numbers and sizes at each age that was found.",
        [
            GROUP,
            _AGE,
            _AGED,
            *estimate_outputs("count", "fish", "Measured fish of this age."),
            *estimate_outputs("share", "1", "Their share of the group's fish."),
            *estimate_outputs("mean_length_cm", "cm", "Their mean length. One aged fish gives it no error."),
            Output("mean_weight_g", "g", "Their mean weight, by the length-weight relation."),
            *estimate_outputs(
                "catch_thousands", "thousand", "Fish of this age in the catch.", "Catch in numbers"
            ),
        ],
    ),
    TableSpec("groups", "The totals and means of each group.", [GROUP, *SUMMARY]),
    TableSpec(
        "age_composition",
        "The shares again, with every age in every group, for `cpue-assessment`.",
        [GROUP, _AGE, Output("percent", "%", "Share of the group's fish; 0 for an age not found in it.")],
    ),
    TableSpec(
        "key",
        "The key: the ages in each length class that has aged fish.",
        [
            GROUP,
            *_CLASS,
            _AGE,
            _AGED,
            Output("share", "1", "Share of this age among the aged fish of the class."),
            Output("count", "fish", "Measured fish of the class that the key gives this age."),
        ],
    ),
    TableSpec(
        "lengths",
        "The fish of each length class.",
        [GROUP, *_CLASS, Output("count", "fish", "Measured fish."), _AGED],
    ),
]


def summary_for(scenario: KeyScenario) -> list[Output]:
    return [*_SAMPLE, *(_WEIGHED if scenario.length_weight else []), *(_CAUGHT if scenario.has_catch else [])]


def _at_age(name: str, title: str, label: str, column: str, *, as_bars: bool) -> Plot:
    layer = Layer(
        "bars" if as_bars else "points",
        "ages",
        "age",
        column,
        series="group",
        low=f"{column}_low",
        high=f"{column}_high",
    )
    return Plot(name, f"{title}, with 95% intervals", "Age", label, [layer], y_from_zero=True)


def _plots(panels: str | None) -> list[Plot]:
    measured = Layer("bars", "lengths", "length_cm", "count", "Measured")
    return [
        _at_age("ages", "Age composition", "Share of the fish", "share", as_bars=True),
        _at_age("mean_lengths", "Mean length at age", "Length", "mean_length_cm", as_bars=False),
        _at_age("catch", "Catch at age", "Catch", "catch_thousands", as_bars=True),
        Plot(
            "key",
            "The measured fish, shared out by age",
            "Length",
            "Number",
            [Layer("area", "key", "length_cm", "count", "Age", "age")],
            panels,
            y_from_zero=True,
        ),
        Plot(
            "lengths",
            "Fish measured and aged",
            "Length",
            "Number",
            [measured, Layer("points", "lengths", "length_cm", "aged", "Aged")],
            panels,
        ),
    ]


PLOTS = _plots(None)


def plots_for(scenario: KeyScenario, summary: Summary) -> list[Plot]:
    return _plots("group") if has_groups(scenario.fish) else PLOTS


def _means(values: Mapping[str, Any]) -> str:
    if values["mean_age"] is None:
        return "no aged fish"
    return f"mean age {rounded(values['mean_age'])} years and length {rounded(values['mean_length_cm'])} cm"


def answer(scenario: KeyScenario, result: Result) -> Answer:
    summary, age, share = result.summary, result.tables["ages"]["age"], result.tables["ages"]["share"]
    words = (
        f"Of {summary['n']:,.0f} measured fish, {summary['n_aged']:,.0f} were aged. The key shares them out "
        f"among ages {age.min():g} to {age.max():g}"
    )
    if has_groups(scenario.fish):
        words += f". {by_group(result, _means)}"
    else:
        words += f", with {_means(summary)}. Age {age[share.argmax()]:g} leads, with {share.max():.0%}."
    if (catch := summary.get("catch_thousands")) is not None:
        words += f" The catch holds {rounded(1000 * catch)} fish."
    return Answer(words, "ages", "ages")
