"""The four pairings of food and predation, and from them the summary and tables."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from clupea_models.common.columns import with_nulls
from clupea_models.core.errors import ModelError
from clupea_models.core.result import Columns, Notice, Outcome
from clupea_models.core.scenario import Floats
from clupea_models.growth.cohort import notices as cohort_notices
from clupea_models.growth.cohort.compute import is_quick as cohort_is_quick
from clupea_models.growth.cohort.simulation import Simulation
from clupea_models.growth.growth_attribution import notices
from clupea_models.growth.growth_attribution.equations import paired_cohort, split_change
from clupea_models.growth.growth_attribution.scenario import GrowthAttribution

PAIRINGS = list(product(("before", "after"), repeat=2))


def is_quick(scenario: GrowthAttribution) -> bool:
    # The predation level has no bearing on the number of steps.
    return all(cohort_is_quick(paired_cohort(scenario, *pairing)) for pairing in (PAIRINGS[0], PAIRINGS[-1]))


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
        warnings = [Notice(each.code, f"{setting} {each.message}") for each in cohort_notices.of_run(run)]
    except ModelError as error:
        raise ModelError(f"{setting} {error}{hint}") from error
    return _Course(run.mean_weight[::4], run.mean_length[::4], run.survivors[::4], warnings)


def compute(scenario: GrowthAttribution) -> Outcome:
    cohort = scenario.cohort
    courses = [_course(scenario, food, predation) for food, predation in PAIRINGS]
    split = split_change(*(course.weight for course in courses))
    summary = with_nulls({name: values[-1] for name, values in split.items()})
    summary["linf_after_cm"] = paired_cohort(scenario, "after", "after").linf_cm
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
    warnings = [
        *cohort_notices.of_inputs(cohort),
        *notices.of_inputs(scenario),
        *first_of_each.values(),
        *notices.of_split(summary),
    ]
    return Outcome(summary, {"years": {**times, **ages, **split}, "pairings": pairings}, warnings)
