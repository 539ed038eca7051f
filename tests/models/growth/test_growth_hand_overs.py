"""Other models' results go into the growth models by reference, with no arithmetic between."""

import math

from pytest import approx

from clupea_models import run
from clupea_models.assessment.vpa import MODEL as VPA
from support.workflows import column, run_workflow


def step(model, example=None, **scenario):
    return {"model": model, "scenario": scenario, **({"example": example} if example else {})}


def summary(name, *outputs):
    return {output: {"step": name, "summary": output} for output in outputs}


def test_a_weight_curve_and_a_length_weight_relation_fill_a_cohort():
    weights = [{"age": age, "size": 0.25 * (-math.expm1(-0.4 * age)) ** 3} for age in range(1, 9)]
    cohort = step(
        "cohort",
        years=60,
        initial={"mean_cm": 10, "sd_cm": 0},
        m1=0,
        growth={"winf_g": {"step": "fit", "summary": "asymptote"}, **summary("fit", "k")},
        length_weight=summary("weight", "a", "b"),
    )
    fit = step("growth-curve", observations=weights, measure="weight", size_unit="kg")
    steps = run_workflow({"steps": {"fit": fit, "weight": step("length-weight", "survey"), "cohort": cohort}})
    final, relation = steps["cohort"].summary, steps["weight"].summary
    assert final["final_mean_weight_g"] == approx(250)
    assert relation["a"] * final["final_mean_length_cm"] ** relation["b"] == approx(250)


def test_one_year_of_a_fit_starts_a_projection():
    year = {"year": 1990}
    projection = step(
        "food-growth-projection",
        **summary("fit", "k", "a"),
        feeding_level={"step": "fit", "table": "years", "column": "feeding_level", "where": year},
        stock={"step": "fit", "table": "stock", "where": year},
        years=1,
    )
    steps = run_workflow({"steps": {"fit": step("food-growth-fit", "invented-herring"), "next": projection}})
    observed = column(steps["fit"], "stock", "weight_g", year=1991)
    # The invented weights have errors of up to 2%.
    assert column(steps["next"], "ages", "weight_g", year=1) == approx(observed, rel=0.04)


def test_a_multispecies_run_feeds_both_fits():
    herring = {"step": "sea", "table": "ages", "where": {"species": "herring", "age": {"min": 1, "max": 7}}}
    steps = run_workflow(
        {
            "steps": {
                "sea": step("multispecies", "baltic-1974-1984"),
                "food": step(
                    "food-growth-fit",
                    weights=herring,
                    numbers=herring | {"columns": {"numbers": "numbers_millions"}},
                ),
                "predation": step(
                    "predation-fit", observations=herring | {"columns": {"weight_g": "mean_weight_g"}}
                ),
            }
        }
    )
    rows = [
        row for row in steps["sea"].tables["ages"] if row["species"] == "herring" and 1 <= row["age"] <= 7
    ]
    demand = sum(row["numbers_millions"] * row["weight_g"] ** (2 / 3) for row in rows if row["year"] == 1980)
    assert column(steps["food"], "years", "demand", year=1980) == approx([demand])
    observations = [{"year": row["year"], "weight_g": row["mean_weight_g"], "m2": row["m2"]} for row in rows]
    assert steps["predation"].summary == approx(run("predation-fit", {"observations": observations}).summary)
    assert steps["predation"].summary["exponent"] > 0


def test_a_vpa_gives_weights_in_grams_and_numbers():
    ages = {"step": "vpa", "table": "ages"}
    fit = step(
        "food-growth-fit",
        weights=ages | {"columns": {"weight_g": "stock_weight_kg"}},
        numbers=ages | {"columns": {"numbers": "numbers_thousands"}},
    )
    steps = run_workflow({"steps": {"vpa": step("vpa", VPA.examples[0].name), "fit": fit}})
    last = column(steps["fit"], "years", "year")[-1]
    rows = [row for row in steps["vpa"].tables["ages"] if row["year"] == last]
    demand = sum(row["numbers_thousands"] * (1000 * row["stock_weight_kg"]) ** (2 / 3) for row in rows)
    assert column(steps["fit"], "years", "demand")[-1] == approx(demand)
