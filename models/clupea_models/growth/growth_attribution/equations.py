"""A change in weight at age, split between food (Horbowy 1997) and predation (Beyer & Lassen 1994)."""

import numpy as np

from clupea_models.core.scenario import Floats, Scenario
from clupea_models.growth.cohort.scenario import Cohort
from clupea_models.growth.growth_attribution.scenario import GrowthAttribution

# A change below this share of the weight is rounding.
_NO_CHANGE = 1e-9


def paired_cohort(scenario: GrowthAttribution, food: str, predation: str) -> Cohort:
    """The asymptotic length goes with the feeding level, while K stays (Beyer & Lassen 1994, Eq. 21)."""
    cohort = scenario.cohort
    ratio = float(np.mean(getattr(scenario, food).feeding_level) / np.mean(scenario.before.feeding_level))
    changes: dict[str, Scenario] = {
        "growth": cohort.growth.model_copy(update={"linf_cm": cohort.linf_cm * ratio, "winf_g": None})
    }
    level = getattr(scenario, predation).predation_level
    if cohort.predation and level is not None:
        changes["predation"] = cohort.predation.model_copy(update={"level": level})
    return cohort.model_copy(update=changes)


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
