"""Between the multispecies model and others, with no arithmetic outside the references."""

import numpy as np
from pytest import approx

from support.multispecies_runs import AVERAGE, POND, of, patched
from support.workflows import column, run_workflow

STOCK = {"step": "sea", "table": "stocks", "where": {"species": "roach"}}
UNSET = dict.fromkeys(["f", "m1", "recruits_millions", "recruit_weight_g"])


def test_food_growth_fit_finds_the_constants_of_a_stock_with_competitors():
    rng, years = np.random.default_rng(1), 30
    roach = of(
        "roach",
        half_saturation_t=None,
        competitors={"roach": 2},
        recruits_millions=rng.uniform(4, 16, years).tolist(),
        initial_numbers_millions_from_age_1=[5, 3, 2, 1, 0.5],
        initial_weights_g_from_age_1=[20, 35, 50, 65, 80],
        plus_group=False,
    )
    food = {"food": {"midges": {"biomass_t": rng.uniform(300, 1500, years).tolist()}}}
    sea = patched(POND, roach, food, {"years": years, "competition": {"enabled": True}})
    fit = {
        "weights": STOCK | {"table": "ages"},
        "conditions": STOCK | {"columns": {"food": "food_t"}},
        "k": 0.3,
    }
    steps = run_workflow(
        {
            "steps": {
                "sea": {"model": "multispecies", "scenario": sea},
                "fit": {"model": "food-growth-fit", "scenario": fit},
            }
        }
    )
    # The fit holds demand at its mean within a year, while the simulation lets it move.
    assert [steps["fit"].summary[name] for name in ("q", "vh")] == approx([2, 0.4 * 20], rel=0.04)


def test_predation_fit_sets_the_level_of_m2_against_the_cod():
    sprat = {
        "step": "sea",
        "table": "ages",
        "where": {"species": "sprat"},
        "columns": {"weight_g": "mean_weight_g"},
    }
    fit = {"observations": sprat, "predators": STOCK | {"where": {"species": "cod"}}}
    sea = {"model": "multispecies", "example": "baltic-1974-1984"}
    steps = run_workflow({"steps": {"sea": sea, "fit": {"model": "predation-fit", "scenario": fit}}})
    level = column(steps["fit"], "years", "level")
    assert np.corrcoef(level, column(steps["sea"], "stocks", "m2", species="sprat"))[0, 1] > 0.8
    assert "unused_input" not in steps["fit"].warnings


def test_the_history_of_a_vpa_gives_its_numbers_back():
    columns = {"f": "f", "m1": "m", "numbers_millions": "numbers_thousands", "weight_g": "stock_weight_kg"}
    vpa = {"model": "vpa", "example": "simulated-xsa", "scenario": {"retrospective_years": 0}}
    years = column(run_workflow({"steps": {"vpa": vpa}})["vpa"], "years", "year")
    roach = of("roach", **UNSET, history={"step": "vpa", "table": "ages", "columns": columns})
    sea = patched(
        POND, roach, {"first_year": years[0], "years": len(years), "starvation": {"enabled": False}}
    )
    steps = run_workflow({"steps": {"vpa": vpa, "sea": {"model": "multispecies", "scenario": sea}}})
    true_ages = column(steps["vpa"], "ages", "age", year=years[0])[:-1]
    for age in true_ages:
        assessed = np.array(column(steps["vpa"], "ages", "numbers_thousands", age=age)) / 1000
        assert column(steps["sea"], "ages", "numbers_millions", age=age) == approx(assessed, rel=1e-6)


def test_a_curve_of_stock_recruitment_gives_recruits_in_millions():
    cod = STOCK | {"where": {"species": "cod"}, "columns": {"recruits_thousands": "recruits_millions"}}
    ricker = {"curve": "ricker", "a": 6, "b": 2e-6}
    fitted = {
        name: {"step": "fit", "table": "curves", "column": name, "where": {"curve": "ricker"}}
        for name in "ab"
    }
    steps = run_workflow(
        {
            "steps": {
                "sea": {
                    "model": "multispecies",
                    "scenario": patched(AVERAGE, of("cod", f=1.2, recruitment=ricker)),
                },
                "fit": {"model": "stock-recruitment", "scenario": {"years": cod, "recruit_age": 0}},
                "again": {
                    "model": "multispecies",
                    "scenario": patched(AVERAGE, of("cod", f=1.2, recruitment=ricker | fitted)),
                },
            }
        }
    )
    assert steps["again"].summary == approx(steps["sea"].summary, rel=1e-6)
