"""The summary, tables and plots of `growth-attribution`."""

from clupea_models.common.wording import counted, rounded
from clupea_models.core.plot import Layer, Mark, Plot
from clupea_models.core.result import Answer, Output, Result, TableSpec
from clupea_models.growth.cohort.outputs import AGE, ELAPSED, YEAR
from clupea_models.growth.growth_attribution.scenario import GrowthAttribution


def _split(when: str) -> list[Output]:
    return [
        Output("weight_before_g", "g", f"Mean weight {when} under the earlier regime."),
        Output("weight_after_g", "g", f"Mean weight {when} under the later regime."),
        Output("change_g", "g", "After less before: the sum of the two effects.", "Change in weight"),
        Output("food_effect_g", "g", "The part of the change that is due to food."),
        Output("predation_effect_g", "g", "The part that is due to size-selective predation."),
        Output("food_share", "1", "Food effect over change; null where there is no change.", "Share of food"),
        Output(
            "predation_share",
            "1",
            "Predation effect over change; null where there is no change.",
            "Share of predation",
        ),
        Output("interaction_g", "g", "What the causes do only together. Each effect holds half of it."),
    ]


def _pairing(food: str, predation: str, label: str) -> Layer:
    where = {"food": food, "predation": predation}
    mark: Mark = "line" if food == predation else "dashed"
    return Layer(mark, "pairings", "elapsed_years", "mean_weight_g", label, where=where)


_TIME = "Time since the start"
SUMMARY = [
    *_split("at the end"),
    Output(
        "linf_after_cm",
        "cm",
        "Reference asymptote with the later food.",
        "Asymptotic length with the later food",
    ),
]
TABLES = [
    TableSpec(
        "years",
        "The split at the start and after each year.",
        [ELAPSED, YEAR, AGE, *_split("at this time")],
    ),
    TableSpec(
        "pairings",
        "The four runs behind the split.",
        [
            ELAPSED,
            YEAR,
            AGE,
            Output("food", "", "The regime whose food is used: before or after."),
            Output("predation", "", "The regime whose predation is used: before or after."),
            Output("mean_weight_g", "g", "Mean weight of the live fish."),
            Output("mean_length_cm", "cm", "Their mean length."),
            Output("survivors", "fish", "Their number."),
        ],
    ),
]
PLOTS = [
    Plot(
        "effects",
        "The change in weight, by cause",
        _TIME,
        "Change in mean weight",
        [
            Layer("dashed", "years", "elapsed_years", "food_effect_g", "Food"),
            Layer("dashed", "years", "elapsed_years", "predation_effect_g", "Predation"),
            Layer("line", "years", "elapsed_years", "change_g", "Both"),
        ],
        zero_line=True,
    ),
    Plot(
        "weights",
        "Weight under each pairing of food and predation",
        _TIME,
        "Mean weight",
        [
            _pairing("before", "before", "Before"),
            _pairing("before", "after", "Only predation changes"),
            _pairing("after", "before", "Only food changes"),
            _pairing("after", "after", "After"),
        ],
        y_from_zero=True,
    ),
]


def answer(scenario: GrowthAttribution, result: Result) -> Answer:
    names = ("weight_before_g", "weight_after_g", "food_effect_g", "predation_effect_g")
    before, after, food, predation = (rounded(round(result.summary[name] or 0, 9) + 0) for name in names)
    words = (
        f"After {counted(scenario.cohort.years, 'year')} the fish weigh {after} g under the later regime, "
        f"against {before} g under the earlier. Food changes their weight by {food} g, and predation by "
        f"{predation} g."
    )
    return Answer(words, "effects", "years")
