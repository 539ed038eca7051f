"""Results of the sample models go into other models by reference, with no arithmetic between."""

import math

import pytest

from support.workflows import run_workflow


def step(model, example=None, **scenario):
    return {"model": model, "scenario": scenario, **({"example": example} if example else {})}


def test_growth_in_mm_and_a_condition_factor_fill_a_cohort():
    lengths = [{"age": age, "size": 300 * -math.expm1(-0.4 * (age + 0.5))} for age in range(1, 9)]
    cohort = step(
        "cohort",
        years=3,
        m1=0.2,
        initial={
            "mean_cm": {"step": "fit", "table": "ages", "column": "fitted", "where": {"age": 1}},
            "sd_cm": 0,
        },
        growth={"linf_cm": {"step": "fit", "summary": "asymptote"}, "k": {"step": "fit", "summary": "k"}},
        condition_factor={"step": "weight", "summary": "condition_factor"},
    )
    fit = step("growth-curve", observations=lengths, size_unit="mm")
    steps = run_workflow({"steps": {"fit": fit, "weight": step("length-weight", "survey"), "cohort": cohort}})
    last, length = steps["cohort"].tables["years"][-1], lengths[3]["size"] / 10
    assert last["mean_length_cm"] == pytest.approx(length)
    assert last["mean_weight_g"] == pytest.approx(steps["weight"].summary["condition_factor"] * length**3)


def test_keys_by_year_give_the_age_composition_of_an_assessment():
    counts = {2001: (400, 200, 100, 50), 2002: (400, 200, 100, 50), 2003: (450, 200, 100, 0)}
    fish = [
        {"group": year, "length_cm": 10 + 5 * age, **more}
        for year, own in counts.items()
        for age, count in enumerate(own, 1)
        if count
        for more in ({"age": age, "count": 10}, {"count": count - 10})
    ]
    assessment = step(
        "cpue-assessment",
        seasons=[{"year": year, "catch_t": 10, "effort_h": 100, "number_per_kg": 7.5} for year in counts],
        age_composition={"step": "key", "table": "age_composition", "columns": {"year": "group"}},
        plus_group=False,
        first_full_age=1,
    )
    by_year = step(
        "catch-curve", catches={"step": "key", "table": "ages", "columns": {"year": "group"}}, grouping="year"
    )
    steps = run_workflow(
        {"steps": {"key": step("age-length-key", fish=fish), "cpue": assessment, "z": by_year}}
    )
    assert [row["index"] for row in steps["cpue"].tables["indices"]] == pytest.approx(
        sum(counts.values(), ())
    )
    assert steps["z"].tables["groups"][0]["z_regression"] == pytest.approx(math.log(2))


def test_an_assessments_indices_give_a_catch_curve():
    indices = [
        {"year": y, "age": a, "index": 900 * math.exp(-0.4 * a)} for y in (1, 2, 3) for a in range(1, 7)
    ]
    curve = step("catch-curve", catches={"step": "cpue", "table": "indices", "columns": {"count": "index"}})
    steps = run_workflow({"steps": {"cpue": step("cpue-assessment", indices=indices), "z": curve}})
    assert steps["z"].summary["z_regression"] == pytest.approx(0.4)


def test_an_ogive_by_age_gives_the_spawners_of_a_table():
    ages = [{"age": age, "weight_g": 100 * age, "selection": 1} for age in range(1, 7)]
    spawning = step(
        "yield-per-recruit", m=0.3, ages=ages, plus_group=False, maturity={"step": "ogive", "table": "ogive"}
    )
    steps = run_workflow({"steps": {"ogive": step("maturity", "by-age"), "yield": spawning}})
    half, slope = (steps["ogive"].summary[name] for name in ("age_50", "slope"))
    expected = sum(
        100 * a * math.exp(-0.3 * (a - 1)) / (1 + math.exp(-slope * (a - half))) for a in range(1, 7)
    )
    assert steps["yield"].summary["unfished_spawning_biomass_per_recruit_g"] == pytest.approx(expected)
