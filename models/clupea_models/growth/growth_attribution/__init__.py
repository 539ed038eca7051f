"""The declaration of `growth-attribution`."""

from clupea_models.core.model import Example, Model
from clupea_models.core.plot import Layer, Mark, Plot
from clupea_models.core.result import Output, TableSpec
from clupea_models.growth.cohort import is_quick as cohort_is_quick
from clupea_models.growth.cohort.examples import section_4_2
from clupea_models.growth.cohort.outputs import AGE, ELAPSED, YEAR
from clupea_models.growth.growth_attribution.compute import (
    PAIRINGS,
    GrowthAttribution,
    compute,
    paired_cohort,
)


def _split(when: str) -> list[Output]:
    return [
        Output("weight_before_g", "g", f"Mean weight {when} under the earlier regime."),
        Output("weight_after_g", "g", f"Mean weight {when} under the later regime."),
        Output("change_g", "g", "After less before: the sum of the two effects."),
        Output("food_effect_g", "g", "The part of the change that is due to food."),
        Output("predation_effect_g", "g", "The part that is due to size-selective predation."),
        Output("food_share", "1", "Food effect over change; null where there is no change."),
        Output("predation_share", "1", "Predation effect over change; null where there is no change."),
        Output("interaction_g", "g", "What the causes do only together. Each effect holds half of it."),
    ]


def _pairing(food: str, predation: str, label: str) -> Layer:
    where = {"food": food, "predation": predation}
    mark: Mark = "line" if food == predation else "dashed"
    return Layer(mark, "pairings", "elapsed_years", "mean_weight_g", label, where=where)


def _is_quick(scenario: GrowthAttribution) -> bool:
    # The predation level has no bearing on the number of steps.
    return all(cohort_is_quick(paired_cohort(scenario, *pairing)) for pairing in (PAIRINGS[0], PAIRINGS[-1]))


_TIME = "Time since the start"
MODEL = Model(
    id="growth-attribution",
    title="Food or predation: why weight at age changed",
    description="Splits the change in weight at age between two regimes into a food effect and a predation "
    "effect, by joining Horbowy (1997) to Beyer & Lassen (1994).",
    version="1",
    scenario=GrowthAttribution,
    compute=compute,
    summary=[
        *_split("at the end"),
        Output("linf_after_cm", "cm", "Reference asymptote with the later food."),
    ],
    tables=[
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
    ],
    plots=[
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
    ],
    examples=[
        Example(
            "less-food-fewer-cod",
            "The herring of section 4.2 of Beyer & Lassen (1994), with their published fall in predation "
            "from 1982 to 1992. The feeding levels are invented.",
            {
                "cohort": section_4_2(sd_cm=1.5),
                "before": {"feeding_level": 0.5, "predation_level": 1},
                "after": {"feeding_level": 0.45, "predation_level": 0.0333},
            },
        )
    ],
    is_quick=_is_quick,
)
