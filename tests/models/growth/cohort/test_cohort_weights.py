"""What the cohort takes from other fits, and gives to an assessment by age."""

import numpy as np
import pytest
from pytest import approx

from clupea_models import ScenarioError, run

ALIKE = {
    "initial": {"mean_cm": 14, "sd_cm": 0},
    "years": 3,
    "first_age": 1,
    "growth": {"k": 0.3, "winf_g": 0.003 * 32**3.25},
    "length_weight": {"a": 0.003, "b": 3.25},
}


def test_a_length_weight_relation_gives_the_asymptote_the_weights_and_the_catch():
    result = run("cohort", ALIKE | {"m1": 0, "fishing": {"f": 0.5, "l50_cm": 0, "selection_range_cm": 0}})
    time = np.linspace(0, 3, 30_001)
    weight = 0.003 * (32 - 18 * np.exp(-0.3 * time)) ** 3.25
    assert result.summary["final_mean_weight_g"] == approx(weight[-1])
    caught_g = np.trapezoid(0.5 * 1000 * np.exp(-0.5 * time) * weight, time)
    assert result.summary["catch_t"] == approx(caught_g / 1e6, rel=1e-4)
    assert not result.warnings
    assert [each.code for each in run("cohort", ALIKE | {"condition_factor": 0.01}).warnings] == [
        "unused_input"
    ]


def test_mortality_at_age_is_the_rates_where_size_plays_no_part():
    result = run(
        "cohort",
        ALIKE
        | {
            "fishing": {"f": [0.1, 0, 0.7], "l50_cm": 0, "selection_range_cm": 0},
            "predation": {"m2_by_quarter": [0.3] * 4, "exponent": 0, "reference_length_cm": 20},
        },
    )
    table = result.tables["mortality_at_age"]
    assert np.array([table[name] for name in ("age", "f", "m2", "z")]) == approx(
        np.array([[1, 2, 3], [0.1, 0, 0.7], [0.3] * 3, [0.6, 0.5, 1.2]])
    )


@pytest.mark.parametrize(
    ("growth", "field"),
    [({}, "linf_cm"), ({"linf_cm": 30, "winf_g": 200}, "linf_cm"), ({"winf_g": 1e12}, "winf_g")],
)
def test_the_asymptote_is_given_once_and_is_a_fish(growth, field):
    with pytest.raises(ScenarioError) as refusal:
        run("cohort", ALIKE | {"growth": {"k": 0.3, **growth}})
    assert refusal.value.errors[0]["field"] == f"growth.{field}"


def test_a_length_in_mm_is_named():
    classes = [{"length_cm": length, "count": 5} for length in (13, 14, 15, 16, 150)]
    warning = run("cohort", ALIKE | {"initial": {"classes": classes}}).warnings[0]
    assert (warning.code, "150 cm" in warning.message) == ("outliers", True)
