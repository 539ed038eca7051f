"""The warnings of `growth-attribution`, beside those of its four cohorts."""

from collections.abc import Iterator

from clupea_models.common.wording import unused_input
from clupea_models.core.result import Notice, Summary
from clupea_models.growth.growth_attribution.scenario import GrowthAttribution


def of_split(summary: Summary) -> Iterator[Notice]:
    if (share := summary["food_share"]) is None:
        yield Notice("no_change", "The final weight does not change, so there are no shares.")
    elif share * (summary["predation_share"] or 0) < 0:
        yield Notice(
            "opposing_effects",
            "Food and predation pull the final weight in opposite directions, so the shares lie outside "
            "0 to 1. Read the effects in grams.",
        )


def of_inputs(scenario: GrowthAttribution) -> Iterator[Notice]:
    cohort, levels = scenario.cohort, [scenario.before.predation_level, scenario.after.predation_level]
    if cohort.observed:
        yield from unused_input(["cohort.observed"], "only the cohort model compares length distributions")
    if cohort.sheppard_correction:
        yield from unused_input(["cohort.sheppard_correction"], "no standard deviation is reported")
    if cohort.initial.classes and cohort.initial.class_width_cm:
        yield from unused_input(["cohort.initial.class_width_cm"], "weights are taken at the mid-points")
    if cohort.growth.model == "contractive" and cohort.growth.reference_length_cm:
        yield from unused_input(["cohort.growth.reference_length_cm"], "all fish share one asymptote")
    if cohort.predation is None:
        if levels[0] is not None:
            yield from unused_input(["predation_level"], "the cohort has no predation")
    elif None not in levels and cohort.predation.level not in [1, *levels]:
        yield from unused_input(["cohort.predation.level"], "both regimes replace it")
