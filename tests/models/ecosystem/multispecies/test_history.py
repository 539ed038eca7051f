"""What an assessment gives: history, recruits at any age, and catches for F."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from clupea_models import ModelError, ScenarioError
from support.multispecies_runs import (
    AVERAGE,
    HINDCAST,
    MODEL,
    POND,
    column,
    everything,
    of,
    of_all,
    patched,
    run,
)

OWN = ["f", "selection", "m1", "recruits_millions", "recruit_weight_g"]
BARE = dict.fromkeys([*OWN, "initial_numbers_millions_from_age_1", "initial_weights_g_from_age_1"])
# Ages 2 to 4 in 2001 to 2003, as a VPA would give them.
ASSESSED = [
    {
        "year": year,
        "age": age,
        "f": 0.1 * age + (year - 2001) / 5,
        "m1": 0.6 / age,
        "numbers_millions": (year - 1990) * 12 / age,
        "weight_g": 4.0 * age,
    }
    for year in (2001, 2002, 2003)
    for age in (2, 3, 4)
]
ROACH = patched(POND, {"first_year": 2001, "years": 3}, of("roach", **BARE, history=ASSESSED))


def history(result, *columns, **where):
    rows = [row for row in result.tables["ages"].rows() if where.items() <= row.items()]
    return [{name: row[name] for name in ("species", "year", "age", *columns)} for row in rows]


def test_a_run_is_made_again_from_its_own_table_alone():
    whole = run(HINDCAST)
    rows = history(whole, "f", "numbers_millions", "weight_g")
    rows = [row | {"m1": HINDCAST["species"][row["species"]]["m1"]} for row in rows[::-1]]
    again = run(HINDCAST, of_all(**BARE), {"history": rows})
    assert everything(again) == everything(whole)
    assert again.warnings == []


def test_history_replaces_its_own_cell_and_no_multiplier_applies():
    cell = {"species": "cod", "year": 1977, "age": 3, "f": 0.9}
    usual, changed = (run(HINDCAST, of("cod", f_multiplier=2), patch) for patch in ({}, {"history": [cell]}))
    differs = column(usual, "ages", "f") != column(changed, "ages", "f")
    assert [row for row, kept in zip(history(changed, "f"), differs, strict=True) if kept] == [cell]
    assert changed.warnings == []


def test_recruits_enter_at_the_youngest_assessed_age_and_die_by_its_rates():
    result = run(ROACH)
    assert column(result, "ages", "age", year=2002).tolist() == [2, 3, 4]
    survivors = [66 * math.exp(-0.5), 44 * math.exp(-0.5) + 33 * math.exp(-0.55)]
    assert column(result, "ages", "numbers_millions", year=2002) == pytest.approx([72, *survivors])
    assert column(result, "stocks", "recruits_millions") == pytest.approx([66, 72, 78])
    assert column(result, "stocks", "biomass_t", year=2001) == pytest.approx([3 * 132 * 4])
    assert column(result, "final_state", "age").tolist() == [3, 4]
    assert "history" not in str(result.warnings)


def test_lists_start_at_age_0_whatever_the_recruits_age():
    lists = {
        "selection": [0, 0, 0.5, 1],
        "maturity": [0, 0, 0, 1],
        "initial_numbers_millions_from_age_1": [0, 0, 7],
        "initial_weights_g_from_age_1": [1, 1, 20],
    }
    result = run(POND, of("roach", recruit_age=2, **lists))
    assert column(result, "ages", "f").tolist() == [0.25, 0.5]
    assert column(result, "ages", "numbers_millions").tolist() == [10, 7]
    assert result.summary["roach_ssb_t"] == 140
    assert "enters as recruits" not in str(result.warnings)
    shifted = run(POND, of("roach", recruit_age=2, **lists | {"selection": [0.5, 1, 1, 1]}))
    assert "`species.roach.selection.1`" in shifted.warnings[-1].message


def test_a_restart_equals_a_new_run_from_that_year():
    restarted, new = run(ROACH, {"restart_years": [2003]}), run(ROACH, {"first_year": 2003, "years": 1})
    assert restarted.summary == new.summary != run(ROACH).summary


@pytest.mark.parametrize(
    ("patch", "words"),
    [
        ({"years": 1}, "5 of the 9 rows of roach in `species.roach.history`"),
        (of("roach", f=0.3, m1=0.2), "`species.roach.f`, `species.roach.m1`, because history"),
        (of("roach", catch_t=5), "`species.roach.catch_t`"),
        (
            of(
                "roach",
                history=[row | {"age": row["age"] - 1} for row in ASSESSED],
                m1=0.2,
                recruits_millions=9,
                recruit_weight_g=2,
            ),
            "set recruit_age",
        ),
        (of("roach", **POND["species"]["roach"], history=[{"year": 2001, "age": 0}]), "name those to take"),
    ],
)
def test_what_history_leaves_unused_is_named(patch, words):
    assert any(words in notice.message for notice in run(ROACH, patch).warnings)


@pytest.mark.parametrize(
    ("patch", "field", "words"),
    [
        ({"years": 4}, "species.roach.m1", "in year 2004"),
        (of("roach", m1=0.2, history=ASSESSED[:3] + ASSESSED[4:]), "species.roach.recruits_millions", "2002"),
        (
            of("roach", m1=0.2, history=ASSESSED[:1] + ASSESSED[2:]),
            "species.roach.initial_numbers_millions_from_age_1",
            "age 3",
        ),
        (
            of("roach", history=[*ASSESSED[:2], ASSESSED[2] | {"weight_g": 0}, *ASSESSED[3:]]),
            "species.roach.initial_weights_g_from_age_1",
            "age 4",
        ),
        (of("roach", history=ASSESSED + ASSESSED[:1]), "species.roach.history.9", "earlier row"),
        (of("roach", maturity=[0, 0, 1, 1]), "species.roach.history.2.age", "oldest age of roach is 3"),
        (of("roach", maturity=[0] * 5, recruit_age=5), "species.roach.recruit_age", "oldest age is 4"),
        ({"history": [ASSESSED[0] | {"species": "roach"}]}, "history.0.species", "Keep one"),
        ({"history": [ASSESSED[0] | {"species": "rudd"}]}, "history.0.species", "not a species"),
        ({"restart_years": [2002, 2004]}, "restart_years.1", "not a simulated year"),
    ],
)
def test_a_gap_or_a_clash_is_refused_by_name(patch, field, words):
    with pytest.raises(ScenarioError) as caught:
        MODEL.validate(patched(ROACH, patch))
    assert caught.value.errors[0]["field"] == field
    assert words in caught.value.errors[0]["message"]


def test_a_row_of_initial_state_at_the_recruits_age_is_not_added_to_them():
    state = [{"species": "sprat", "age": age, "numbers_millions": 500, "weight_g": 9} for age in range(8)]
    result = run(AVERAGE, {"initial_state": state})
    assert everything(result) == everything(run(AVERAGE, {"initial_state": state[1:]}))
    assert any("`initial_state.0`" in notice.message for notice in result.warnings)


def test_the_f_of_a_catch_solves_baranovs_equation():
    still = of("roach", growth={"assimilation": 0, "catabolism": 0}, catch_t=50)
    exact = brentq(lambda f: 80 * f / (f + 0.2) * (1 - math.exp(-f - 0.2)) - 50, 0, 10)
    assert column(run(POND, still), "ages", "f") == pytest.approx([exact], rel=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_the_catches_of_all_species_give_back_the_f_that_took_them(seed):
    rng, short = np.random.default_rng(seed), patched(AVERAGE, {"years": 3})
    names = list(AVERAGE["species"])
    fished = run(short, *(of(name, f=rng.choice([0, 1e-4, 0.2, 0.7, 1.5, 4], 3).tolist()) for name in names))
    catches = [of(name, catch_t=column(fished, "stocks", "catch_t", species=name).tolist()) for name in names]
    assert column(run(short, *catches), "ages", "f") == pytest.approx(column(fished, "ages", "f"), rel=1e-5)


def test_a_catch_out_of_reach_is_an_error_that_names_it():
    with pytest.raises(ModelError, match=r"In year 2 .* 9,000,000 t of species\.herring\.catch_t"):
        run(AVERAGE, {"years": 2}, of("herring", catch_t=[2e5, 9e6]), of("sprat", catch_t=1e5))
