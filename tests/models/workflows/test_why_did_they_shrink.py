import math

from pytest import approx

from clupea_models import run
from clupea_models.workflows.examples.why_did_they_shrink import EXAMPLE
from support.workflows import column, run_workflow


def test_the_split_equals_the_same_runs_joined_by_hand():
    steps = run_workflow(EXAMPLE.scenario)
    food, predation = steps["food"], steps["predation"]
    feeding, levels = column(food, "years", "feeding_level"), column(predation, "years", "level")
    k, a = food.summary["k"], food.summary["a"]
    cohort = {
        "years": 3,
        "initial": {"mean_cm": 15.8, "sd_cm": 1.5},
        "growth": {"k": k, "linf_cm": a * feeding[0] / (1 - math.exp(-k)) / 0.006 ** (1 / 3)},
        "predation": {
            "exponent": predation.summary["exponent"],
            "reference_length_cm": 25,
            "m2_by_quarter": column(predation, "quarters", "m2"),
        },
    }
    before = {"feeding_level": feeding[0], "predation_level": 1}
    after = {"feeding_level": sum(feeding[2:5]) / 3, "predation_level": levels[2:5]}
    by_hand = run("growth-attribution", {"cohort": cohort, "before": before, "after": after})
    assert steps["split"].summary == approx(by_hand.summary)
    assert [by_hand.summary[name] for name in ("food_effect_g", "predation_effect_g")] == approx(
        [-24, -3], abs=0.5
    )
