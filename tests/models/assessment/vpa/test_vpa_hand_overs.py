"""The table `ages` in the models of the papers, by reference."""

import pytest

from support.workflows import column, run_workflow

ASSESSMENT = {"model": "vpa", "example": "simulated-terminal-f"}


def ages(**columns):
    return {"step": "assessment", "table": "ages", "columns": columns}


def test_the_weights_give_the_growth_that_was_simulated():
    scenario = {"weights": ages(weight_g="stock_weight_kg"), "numbers": ages(numbers="numbers_thousands")}
    steps = {"assessment": ASSESSMENT, "growth": {"model": "food-growth-fit", "scenario": scenario}}
    growth = run_workflow({"steps": steps})["growth"].summary
    assert (growth["asymptote_g"], growth["k"]) == pytest.approx((1400, 0.32), rel=0.05)


def test_a_species_alone_with_the_assessments_history_repeats_its_numbers():
    history = ages(f="f", m1="m", numbers_millions="numbers_thousands", weight_g="stock_weight_kg")
    unused = (
        "initial_numbers_millions_from_age_1",
        "initial_weights_g_from_age_1",
        "recruits_millions",
        "recruit_weight_g",
    )
    scenario = {
        "first_year": 1995,
        "years": 30,
        "starvation": {"enabled": False},
        "species": {"cod": {"present": False}, "herring": dict.fromkeys(unused) | {"history": history}},
    }
    sea = {"model": "multispecies", "example": "baltic-average", "scenario": scenario}
    steps = run_workflow({"steps": {"assessment": ASSESSMENT, "sea": sea}})
    thousands = column(steps["assessment"], "ages", "numbers_thousands", year=2024)
    millions = column(steps["sea"], "ages", "numbers_millions", year=2024, species="herring")[-8:]
    assert [1000 * each for each in millions] == pytest.approx(thousands, rel=1e-4)
