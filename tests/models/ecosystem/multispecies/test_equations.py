"""Against closed forms, balances, and a separate implementation."""

import math
from functools import partial

import numpy as np
import pytest
from scipy.integrate import quad

from clupea_models.ecosystem.multispecies.exponential import decay
from support.multispecies_reference import Reference, adaptive
from support.multispecies_runs import (
    AVERAGE,
    HINDCAST,
    NO_COD,
    POND,
    column,
    everything,
    of,
    of_all,
    patched,
    run,
)


def lake(seed):
    """Four invented species that all eat one another, with switching that meets its floor or its ceilings."""
    rng = np.random.default_rng(seed)
    ages = {"pike": 6, "perch": 4, "Smelt": 2, "vendace 2": 3}
    foods = {"worms": 0.5, "fleas": 0.01, "snails": 2.0}

    def species(count):
        return {
            "growth": {
                "assimilation": 0.3,
                "max_intake": rng.uniform(8, 20),
                "catabolism": rng.uniform(0.3, 1.5),
            },
            "m1": rng.uniform(0.1, 0.4, count).tolist(),
            "half_saturation_g": rng.uniform(30, 300, count).tolist(),
            "prey": {
                prey: {
                    "log_weight_ratio": rng.uniform(2, 6),
                    "size_selectivity": rng.uniform(0.02, 0.6),
                    "vulnerability": float(rng.choice([0.2, 0.7, 1])),
                }
                for prey in [*ages, *foods]
            },
            "initial_numbers_millions_from_age_1": rng.uniform(1, 9, count - 1).tolist(),
            "initial_weights_g_from_age_1": (20.0 * np.arange(1, count) ** 2).tolist(),
            "recruits_millions": rng.uniform(5, 30, 3).tolist(),
            "recruit_weight_g": rng.uniform(1, 6, 3).tolist(),
            "f": rng.uniform(0, 0.8, 3).tolist(),
            "f_multiplier": rng.uniform(0.5, 2, 3).tolist(),
            "selection": rng.uniform(0, 1, count).tolist(),
        }

    def food(weight):
        biomass, pattern = rng.uniform(300, 3000, 3), rng.permutation(np.linspace(0.2, 1.8, 12))
        return {
            "biomass_t": biomass.tolist(),
            "individual_weight_g": weight,
            "monthly_pattern": pattern.tolist(),
        }

    return {
        "years": 3,
        "steps_per_month": 16,
        "species": {name: species(count) for name, count in ages.items()},
        "food": {name: food(weight) for name, weight in foods.items()},
        "starvation": {"enabled": True, "b1": 1.2, "b2": 0.4, "u": 1.5, "interval_months": 2},
        "prey_switching": {
            "predator": "pike",
            "preferred": "perch",
            "alternative": "vendace 2",
            "fallback": ["worms", "Smelt"],
            "preferred_curve": {"amplitude": 2, "midpoint": 1, "offset": [0, 1.5, 8][seed]},
            "fallback_curve": {"amplitude": 2, "midpoint": 1, "offset": [3, 0.5, -1][seed]},
            "fallback_max": 1.4,
        },
    }


@pytest.mark.parametrize("scenario", [HINDCAST, lake(0), lake(1), lake(2)])
def test_a_separate_implementation_with_another_solver_agrees(scenario):
    ages = run(scenario).tables["ages"]
    for name, values in Reference(scenario).run(partial(adaptive, rtol=1e-8)).items():
        np.testing.assert_allclose(ages[name], values.ravel(), rtol=1e-5, atol=1e-12, err_msg=name)


@pytest.mark.parametrize(("f", "tolerance"), [(0.5, 1e-6), (30, 1e-4), (900, 1e-4)])
def test_one_species_of_one_age_follows_the_closed_form(f, tolerance):
    level, z = 900 / (900 + 300), f + 0.2
    limit = 0.4 * 20 * level / 0.9

    def weight(time):
        return (limit + (2 - limit) * math.exp(-0.9 * time / 3)) ** 3

    result = run(POND, of("roach", f=f))
    catch = quad(lambda time: f * 10 * math.exp(-z * time) * weight(time), 0, 1, points=[0.01])[0]
    assert result.summary["roach_catch_t"] == pytest.approx(catch, rel=tolerance)
    assert result.summary["roach_feeding_level"] == pytest.approx(level, rel=1e-12)
    baranov = 10 * f / z * (1 - math.exp(-z))
    assert column(result, "ages", "catch_millions") == pytest.approx([baranov], rel=tolerance)
    assert result.tables["final_state"].rows() == [
        {
            "species": "roach",
            "age": 0,
            "numbers_millions": pytest.approx(10 * math.exp(-z), rel=1e-10),
            "weight_g": pytest.approx(weight(1), rel=1e-7),
        }
    ]


def test_a_plus_group_keeps_its_survivors_and_a_last_age_does_not():
    pooled = run(POND, {"years": 60})
    assert column(pooled, "ages", "numbers_millions")[-1] == pytest.approx(10 / (1 - math.exp(-0.7)))
    assert pooled.summary["equilibrium_gap"] < 1e-12
    three_ages = of("roach", initial_numbers_millions_from_age_1=[0, 0], initial_weights_g_from_age_1=[1, 1])
    ended = run(POND, {"years": 5}, three_ages, of("roach", plus_group=False))
    assert column(ended, "ages", "numbers_millions", year=5) == pytest.approx(
        10 * np.exp(-0.7 * np.arange(3))
    )


def test_the_equilibrium_gap_is_the_change_over_the_last_year():
    short, longer = (run(AVERAGE, {"years": years}, NO_COD) for years in (2, 3))
    gaps = []
    for name in ("herring", "sprat"):
        before, after = (
            column(longer, "ages", "numbers_millions", species=name, year=year)[1:]
            * column(longer, "ages", "weight_g", species=name, year=year)[1:]
            for year in (2, 3)
        )
        gaps.append(abs(after - before).sum() / max(before.sum(), after.sum()))
    assert short.summary["equilibrium_gap"] == pytest.approx(max(gaps))
    assert "not_at_equilibrium" in {notice.code for notice in short.warnings}


@pytest.mark.parametrize(
    ("starvation", "rate"),
    [
        ({}, -12 * math.log(1 - 0.5 * (1 / 12 / 0.1) ** 2)),
        ({"interval_months": 0.5, "u": 3}, -24 * math.log(1 - 0.5 * (1 / 24 / 0.1) ** 3)),
        ({"interval_months": 3}, -4 * math.log(1e-12)),
        ({"b1": 0.5}, -12 * math.log(1e-12)),
        ({"enabled": False}, 0),
    ],
)
@pytest.mark.parametrize("steps", [1, 5])
def test_starvation_without_food_depends_on_its_interval_and_not_on_the_step(starvation, rate, steps):
    result = run(
        POND, {"food": {"midges": {"biomass_t": 0}}, "starvation": starvation, "steps_per_month": steps}
    )
    assert column(result, "ages", "starvation") == pytest.approx([rate])
    survivors = column(result, "final_state", "numbers_millions")
    assert np.log(survivors / 10) == pytest.approx([-0.7 - rate])
    assert column(result, "final_state", "weight_g") == pytest.approx([8 * math.exp(-0.9)])


@pytest.mark.parametrize("scenario", [HINDCAST, lake(1), patched(AVERAGE, of_all(f=20))])
def test_biomass_eaten_equals_biomass_lost_and_food_taken(scenario):
    result = run(scenario)
    for name in scenario["species"]:
        for table in ("consumption", "consumption_by_age"):
            for role, total in (("prey", "eaten_t"), ("predator", "consumed_t")):
                flows = column(result, table, "eaten_t", **{role: name}).reshape(scenario["years"], -1)
                assert flows.sum(axis=1) == pytest.approx(
                    column(result, "stocks", total, species=name), rel=1e-12
                )
        shares = column(result, "consumption", "diet_share", predator=name).reshape(scenario["years"], -1)
        assert shares.sum(axis=1) == pytest.approx(1)


def test_numbers_fall_by_the_sum_of_the_reported_mortalities():
    sprat = partial(column, run(HINDCAST), "ages", species="sprat")
    z = 0.15 + sum(sprat(name, age=0) for name in ("f", "m2", "starvation"))
    survivors = sprat("numbers_millions", age=0) * np.exp(-z)
    assert sprat("numbers_millions", age=1)[1:] == pytest.approx(survivors[:-1], rel=1e-12)


def test_without_competition_half_saturation_is_its_mean_with_competition():
    on, off = run(HINDCAST), run(HINDCAST, {"competition": {"enabled": False}})
    means = partial(column, on, "half_saturation", "half_saturation_t")
    assert column(off, "half_saturation", "half_saturation_t") == pytest.approx(means(), rel=1e-12)
    given = [of(name, half_saturation_t=means(species=name).tolist()) for name in HINDCAST["species"]]
    assert everything(run(HINDCAST, {"competition": {"enabled": False}}, *given)) == everything(off)
    assert off.summary != on.summary
    alone = run(POND, of("roach", half_saturation_t=None, half_saturation_g=30))
    mean_numbers = 10 * (1 - math.exp(-0.7)) / 0.7
    assert column(alone, "half_saturation", "half_saturation_t") == pytest.approx([30 * mean_numbers])


def test_switching_off_leaves_every_factor_at_one():
    flat = {"amplitude": 0, "offset": 1}
    level = run(HINDCAST, {"prey_switching": {"preferred_curve": flat, "fallback_curve": flat}})
    assert column(level, "switching", "switching_index") == pytest.approx(1, rel=1e-12)
    assert everything(run(HINDCAST, {"prey_switching": {"enabled": False}})) == everything(level, "switching")
    assert everything(run(HINDCAST, {"prey_switching": None})) == everything(level, "switching")


def test_an_absent_species_keeps_rows_of_zeros_and_acts_as_if_deleted():
    absent, deleted = run(AVERAGE, NO_COD), run(AVERAGE, {"species": {"cod": None}, "prey_switching": None})
    assert deleted.summary.items() <= absent.summary.items()
    for name, table in absent.tables.items():
        key = "species" if "species" in table else "predator"
        for values in (
            column(absent, name, each, **{key: "cod"}) for each in table if table[each].dtype == float
        ):
            assert len(values) > 0
            assert not values.any()


def test_names_and_their_order_change_nothing():
    renamed = {"cod": "torsk", "herring": "śledź", "sprat": "<Brisling>", "benthos": "z", "zooplankton": "a"}

    def rename(node):
        if isinstance(node, dict):
            return {renamed.get(key, key): rename(value) for key, value in reversed(node.items())}
        return [rename(each) for each in node] if isinstance(node, list) else renamed.get(node, node)

    usual, other = run(HINDCAST), run(rename(HINDCAST))
    for name in HINDCAST["species"]:
        assert other.summary[f"{renamed[name]}_catch_t"] == pytest.approx(
            usual.summary[f"{name}_catch_t"], rel=1e-10
        )
    keys = [tuple(row.values())[:4] for row in other.tables["consumption_by_age"].rows()]
    assert keys == sorted(keys)


def test_the_vectorisable_exponential_matches_the_library():
    for x in np.linspace(0, 100, 1001):
        assert decay(x) == pytest.approx(math.exp(-x), rel=3e-13, abs=0)
    assert (decay(0.0), decay(1e9)) == (1, 0)
