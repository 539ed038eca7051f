"""A change in weight at age, split between food (Horbowy 1997) and predation (Beyer & Lassen 1994)."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np
from pydantic import model_validator

from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.core.result import Columns, Notice, Outcome, Summary
from clupea_models.core.scenario import Floats, Scenario, check_yearly, field
from clupea_models.growth.cohort.notices import input_cautions, run_cautions, unused
from clupea_models.growth.cohort.scenario import Cohort, Levels
from clupea_models.growth.cohort.simulation import Simulation

PAIRINGS = list(product(("before", "after"), repeat=2))
# A change below this share of the weight is rounding.
_NO_CHANGE = 1e-9


class Regime(Scenario):
    feeding_level: float = field(
        "Food eaten as a share of the most that a fish can eat. Only the ratio of the two regimes matters.",
        "1",
        ge=1e-4,
        le=1,
    )
    predation_level: Levels | None = field(
        "Replaces cohort.predation.level: one number, or one for each simulated year. Default: that level.",
        "1",
        default=None,
    )


class GrowthAttribution(Scenario):
    """One year class, grown from the same start under two regimes."""

    cohort: Cohort = field("A scenario of the cohort model, with the growth of the `before` regime.")
    before: Regime = field("The earlier regime.")
    after: Regime = field("The later regime.")

    @model_validator(mode="after")
    def _levels_fit_the_cohort(self) -> Self:
        check_yearly("before.predation_level", self.before.predation_level, self.cohort.years)
        check_yearly("after.predation_level", self.after.predation_level, self.cohort.years)
        if self.cohort.predation is None and self.before.predation_level != self.after.predation_level:
            raise ScenarioError.at(
                "cohort.predation",
                "The predation level changes, but the cohort has no predation for it to scale. "
                "Give cohort.predation, which predation-fit estimates.",
            )
        return self


def paired_cohort(scenario: GrowthAttribution, food: str, predation: str) -> Cohort:
    """The asymptotic length goes with the feeding level, while K stays (Beyer & Lassen 1994, Eq. 21)."""
    cohort = scenario.cohort
    ratio = getattr(scenario, food).feeding_level / scenario.before.feeding_level
    changes: dict[str, Scenario] = {
        "growth": cohort.growth.model_copy(update={"linf_cm": cohort.growth.linf_cm * ratio})
    }
    level = getattr(scenario, predation).predation_level
    if cohort.predation and level is not None:
        changes["predation"] = cohort.predation.model_copy(update={"level": level})
    return cohort.model_copy(update=changes)


@dataclass(frozen=True)
class _Course:
    """One pairing, at the start and after each year."""

    weight: Floats
    length: Floats
    survivors: Floats
    warnings: list[Notice]


def _course(scenario: GrowthAttribution, food: str, predation: str) -> _Course:
    run = Simulation(paired_cohort(scenario, food, predation))
    setting = f"With the food of `{food}` and the predation of `{predation}`:"
    hint = "" if food == "before" else " The asymptote is scaled by the ratio of the two feeding levels."
    try:
        warnings = [Notice(each.code, f"{setting} {each.message}") for each in run_cautions(run)]
    except ModelError as error:
        raise ModelError(f"{setting} {error}{hint}") from error
    return _Course(run.mean_weight[::4], run.mean_length[::4], run.survivors[::4], warnings)


def split_change(before: Floats, new_predation: Floats, new_food: Floats, after: Floats) -> dict[str, Floats]:
    """Each effect is the mean of its two one-factor differences, so neither cause is taken to come first."""
    change = after - before
    food = ((new_food - before) + (after - new_predation)) / 2
    predation = ((new_predation - before) + (after - new_food)) / 2
    divisor = np.where(np.abs(change) > _NO_CHANGE * before, change, np.nan)
    return {
        "weight_before_g": before,
        "weight_after_g": after,
        "change_g": change,
        "food_effect_g": food,
        "predation_effect_g": predation,
        # Adding zero turns -0.0 into 0.0.
        "food_share": food / divisor + 0.0,
        "predation_share": predation / divisor + 0.0,
        "interaction_g": (after - new_predation) - (new_food - before),
    }


def compute(scenario: GrowthAttribution) -> Outcome:
    cohort = scenario.cohort
    courses = [_course(scenario, food, predation) for food, predation in PAIRINGS]
    split = split_change(*(course.weight for course in courses))
    summary: Summary = {name: None if np.isnan(values[-1]) else values[-1] for name, values in split.items()}
    summary["linf_after_cm"] = paired_cohort(scenario, "after", "after").growth.linf_cm
    elapsed = np.arange(cohort.years + 1)
    times = {"elapsed_years": elapsed, "year": cohort.first_year + elapsed}
    ages = {} if cohort.first_age is None else {"age": cohort.first_age + elapsed}

    def pairings() -> Columns:
        return {
            **{name: values.repeat(len(PAIRINGS)) for name, values in (times | ages).items()},
            "food": [food for food, _ in PAIRINGS] * len(elapsed),
            "predation": [predation for _, predation in PAIRINGS] * len(elapsed),
            "mean_weight_g": np.column_stack([course.weight for course in courses]).ravel(),
            "mean_length_cm": np.column_stack([course.length for course in courses]).ravel(),
            "survivors": np.column_stack([course.survivors for course in courses]).ravel(),
        }

    first_of_each = {each.code: each for course in reversed(courses) for each in course.warnings}
    warnings = [*input_cautions(cohort), *_unused_inputs(scenario), *first_of_each.values()]
    if summary["food_share"] is None:
        warnings.append(Notice("no_change", "The final weight does not change, so there are no shares."))
    elif split["food_effect_g"][-1] * split["predation_effect_g"][-1] < 0:
        warnings.append(
            Notice(
                "opposing_effects",
                "Food and predation pull the final weight in opposite directions, so the shares lie outside "
                "0 to 1. Read the effects in grams.",
            )
        )
    return Outcome(summary, {"years": {**times, **ages, **split}, "pairings": pairings}, warnings)


def _unused_inputs(scenario: GrowthAttribution) -> Iterator[Notice]:
    cohort, levels = scenario.cohort, [scenario.before.predation_level, scenario.after.predation_level]
    if cohort.observed:
        yield unused("cohort.observed", "only the cohort model compares length distributions")
    if cohort.sheppard_correction:
        yield unused("cohort.sheppard_correction", "no standard deviation is reported")
    if cohort.initial.classes and cohort.initial.class_width_cm:
        yield unused("cohort.initial.class_width_cm", "weights are taken at the mid-points")
    if cohort.growth.model == "contractive" and cohort.growth.reference_length_cm:
        yield unused("cohort.growth.reference_length_cm", "all fish share one asymptote")
    if cohort.predation is None:
        if levels[0] is not None:
            yield unused("predation_level", "the cohort has no predation")
    elif None not in levels and cohort.predation.level not in [1, *levels]:
        yield unused("cohort.predation.level", "both regimes replace it")
