"""What other models hand to yield per recruit, and tables that would mislead it."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from clupea_models import ScenarioError, run

GROWTH = {"k": 0.3, "t0": -0.4, "m": 0.25, "recruit_age": 1, "capture_age": 2.3, "f": 0.4}
LENGTHS = GROWTH | {"linf_cm": 45, "length_weight": {"a": 0.007, "b": 3.1}}
ROWS = [
    {"age": age, "weight_g": 100 * age, "selection": min(age / 3, 1), "maturity": min(age / 4, 1)}
    for age in range(1, 7)
]
TABLE = {"m": 0.2, "ages": ROWS, "f": 0.4}


def result_of(base, **changes):
    return run("yield-per-recruit", base | changes)


def codes(result):
    return [warning.code for warning in result.warnings]


def length(age):
    return 45 * (1 - math.exp(-0.3 * (age + 0.4)))


def test_a_length_fit_and_a_length_weight_relation_give_the_curve_in_weight():
    by_hand = result_of(GROWTH, winf_g=0.007 * 45**3.1, weight_exponent=3.1)
    assert result_of(LENGTHS).summary == pytest.approx(by_hand.summary, rel=1e-12)
    assert codes(result_of(LENGTHS)) == []


@pytest.mark.parametrize(
    ("by", "places", "place_at"), [("age", [1, 2.5, 4, 6], float), ("length_cm", [10, 24, 31, 50], length)]
)
def test_an_ogive_agrees_with_numerical_integration(by, places, place_at):
    shares = [0, 0.3, 0.9, 1]

    def spawners(age):
        alive = math.exp(-0.25 * (age - 1) - 0.4 * max(age - 2.3, 0))
        return alive * 0.007 * length(age) ** 3.1 * np.interp(place_at(age), places, shares)

    ogive = [{by: place, "maturity": share} for place, share in zip(places, shares, strict=True)]
    result = result_of(LENGTHS, maturity=ogive[::-1])
    expected = quad(spawners, 1, 60, points=[2.3, 2.5, 4, 6], limit=500, epsrel=1e-9)[0]
    assert result.summary["spawning_biomass_per_recruit_g"] == pytest.approx(expected, rel=1e-8)
    assert codes(result) == []


def test_an_ogive_by_age_fills_the_table():
    bare = [row | {"maturity": None} for row in ROWS]
    ogive = [{"age": 0, "maturity": 0}, {"age": 4, "maturity": 1}]
    assert result_of(TABLE, ages=bare, maturity=ogive).summary == pytest.approx(result_of(TABLE).summary)
    assert codes(result_of(TABLE, maturity=ogive)) == ["unused_input"]


def test_an_ogive_that_stops_half_way_is_pointed_out():
    ogive = [{"age": 3, "maturity": 0.6}, {"age": 5, "maturity": 1}]
    assert codes(result_of(LENGTHS, maturity=ogive)) == ["ogive_cut_short"]


def test_an_anchor_averages_the_years_of_its_period():
    yearly = result_of(LENGTHS, anchor={"z": [-0.2, 0.7, 1.0], "catch_t": [50, 150]})
    assert yearly.summary == pytest.approx(result_of(LENGTHS, anchor={"f": 0.25, "catch_t": 100}).summary)


def test_a_total_mortality_stands_for_f():
    assert result_of(LENGTHS, f=None, z=0.65).summary == pytest.approx(result_of(LENGTHS).summary)


def test_actual_catches_stand_beside_those_of_the_transition():
    step = {"from_f": 0.1, "to_f": 0.5, "years": 3, "observed_catch_t": [7, 5]}
    rows = result_of(TABLE, transition=step).tables["transition"].rows()
    assert [row["observed_catch_t"] for row in rows] == [7, 5, None]


def test_catch_weights_shares_before_spawning_and_a_mean_f():
    more = {"catch_weight_g": 700, "f_before_spawning": 0.1, "m_before_spawning": 0.5}
    alive, caught, spawners = 1.0, 0.0, 0.0
    for row in ROWS + [ROWS[-1]] * 100:
        fishing = 0.4 * row["selection"] / 0.5
        spawners += alive * math.exp(-0.1 * fishing - 0.1) * row["maturity"] * row["weight_g"]
        dead = alive * (1 - math.exp(-fishing - 0.2))
        caught += dead * fishing / (fishing + 0.2) * 700
        alive -= dead
    result = result_of(TABLE, ages=[row | more for row in ROWS], fbar_ages={"min": 1, "max": 2})
    assert result.summary["yield_per_recruit_g"] == pytest.approx(caught)
    assert result.summary["spawning_biomass_per_recruit_g"] == pytest.approx(spawners)
    assert "selection_not_scaled" not in codes(result)


@pytest.mark.parametrize("rest", [{"maturity": 0}, {"maturity": 0, "m": 0}, {"m": 0.2}])
def test_rows_of_zeros_do_not_become_the_plus_group(rest):
    padding = [{"age": age, "weight_g": 0, "selection": 0} | rest for age in (8, 7)]
    result = result_of(TABLE, ages=padding + ROWS)
    assert result.summary == result_of(TABLE).summary
    assert result.summary["f01"] == pytest.approx(0.218108394)
    assert codes(result) == ["empty_ages"]
    assert "age 7, 8" in result.warnings[0].message


def test_a_weight_of_zero_among_the_old_is_pointed_out_but_not_among_the_young():
    assert "zero_weight" in codes(result_of(TABLE, ages=[*ROWS[:-1], ROWS[-1] | {"weight_g": 0}]))
    assert codes(result_of(TABLE, ages=[ROWS[0] | {"weight_g": 0}, *ROWS[1:]])) == []


@pytest.mark.parametrize(
    ("scenario", "field"),
    [
        (LENGTHS | {"z": 0.6}, "z"),
        (LENGTHS | {"f": None, "z": 0.2}, "z"),
        (LENGTHS | {"winf_g": 900}, "winf_g"),
        (LENGTHS | {"length_weight": None}, "winf_g"),
        (LENGTHS | {"linf_cm": None}, "linf_cm"),
        (TABLE | {"maturity": [{"length_cm": 20, "maturity": 1}]}, "maturity"),
        (LENGTHS | {"maturity": [{"age": 2, "maturity": 0}, {"maturity": 1}]}, "maturity.1.age"),
        (LENGTHS | {"maturity": [{"age": 2, "maturity": 0}] * 2}, "maturity.1"),
        (LENGTHS | {"anchor": {"f": [0.1, -0.3], "catch_t": 5}}, "anchor.f"),
        (TABLE | {"fbar_ages": {"min": 3, "max": 9}}, "fbar_ages"),
    ],
)
def test_refusals_name_the_field(scenario, field):
    with pytest.raises(ScenarioError) as refusal:
        result_of(scenario)
    assert refusal.value.errors[0]["field"] == field
