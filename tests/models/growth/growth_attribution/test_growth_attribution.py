import numpy as np
import pytest
from pytest import approx

from clupea_models.core.documents import merge_patch
from clupea_models.core.errors import ScenarioError
from clupea_models.growth import cohort
from clupea_models.growth.growth_attribution import MODEL

EXAMPLE = MODEL.examples[0].scenario


def run(**patch):
    return MODEL.run(MODEL.validate(merge_patch(EXAMPLE, patch)))


def codes(result):
    return [warning.code for warning in result.warnings]


def test_the_example_draws_no_warning():
    assert not run().warnings


def test_effects_are_the_means_of_differences_between_cohort_runs():
    def weights(linf, level):
        document = merge_patch(
            EXAMPLE["cohort"], {"growth": {"linf_cm": linf}, "predation": {"level": level}}
        )
        return cohort.MODEL.run(cohort.MODEL.validate(document)).tables["years"]["mean_weight_g"]

    years = run().tables["years"]
    food = np.mean([weights(28.8, level) - weights(32, level) for level in (1, 0.0333)], axis=0)
    predation = np.mean([weights(linf, 0.0333) - weights(linf, 1) for linf in (32, 28.8)], axis=0)
    assert years["food_effect_g"] == approx(food)
    assert years["predation_effect_g"] == approx(predation)
    assert (years["food_share"] + years["predation_share"])[1:] == approx(1)


def test_identical_fish_follow_the_closed_form_and_feel_no_selection():
    years = run(cohort={"initial": {"sd_cm": 0}}).tables["years"]
    assert years["weight_after_g"] == approx(0.006 * (28.8 - 14.8 * np.exp(-0.3 * np.arange(6))) ** 3)
    assert not years["predation_effect_g"].any()


def test_each_effect_is_zero_when_its_cause_does_not_change():
    assert not run(after={"feeding_level": 0.5}).tables["years"]["food_effect_g"].any()
    assert not run(after={"predation_level": [1] * 5}).tables["years"]["predation_effect_g"].any()
    unchanged = run(after={"feeding_level": 0.5, "predation_level": None})
    assert unchanged.summary["food_share"] is None
    assert codes(unchanged) == ["no_change"]


def test_swapping_the_regimes_flips_the_signs():
    back = run(cohort={"growth": {"linf_cm": 28.8}}, before=EXAMPLE["after"], after=EXAMPLE["before"]).summary
    forth = run().summary
    for name in ("food_effect_g", "predation_effect_g"):
        assert back[name] == approx(-forth[name])


@pytest.mark.parametrize(
    ("patch", "code"),
    [
        ({"after": {"feeding_level": 0.55}}, "opposing_effects"),
        ({"after": {"feeding_level": 0.2}}, "shrinking_fish"),
        ({"cohort": {"predation": {"level": 0.4}}}, "unused_input"),
        ({"cohort": {"sheppard_correction": True}}, "unused_input"),
        ({"cohort": {"predation": None}, "after": {"predation_level": 1}}, "unused_input"),
    ],
)
def test_warnings(patch, code):
    assert codes(run(**patch)) == [code]


@pytest.mark.parametrize(
    ("patch", "field"),
    [
        ({"cohort": {"predation": None}}, "cohort.predation"),
        ({"after": {"predation_level": [1, 1]}}, "after.predation_level"),
        ({"before": {"feeding_level": 0}}, "before.feeding_level"),
        ({"cohort": {"m1": [0.2]}}, "cohort.m1"),
    ],
)
def test_refusals(patch, field):
    with pytest.raises(ScenarioError) as refusal:
        run(**patch)
    assert refusal.value.errors[0]["field"] == field
