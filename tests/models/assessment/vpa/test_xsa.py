import json

import numpy as np
import pytest

from clupea_models import ScenarioError, run
from clupea_models.assessment import simulated
from clupea_models.assessment.vpa import MODEL
from support.advice_reference import plain_xsa
from support.stocks import codes, matrix, message, simulate, with_indices

XSA = {"plateau_age": 4, "f_shrinkage_se": 1.5, "f_shrinkage_ages": 3}
POWER = XSA | {"power_up_to_age": 2, "taper_years": 20}
TUNED = with_indices(simulate()) | {"xsa": XSA, "retrospective_years": 0}


def tune(scenario=TUNED, keep=lambda row: True, **xsa):
    return run(
        "vpa", scenario | {"indices": list(filter(keep, scenario["indices"])), "xsa": scenario["xsa"] | xsa}
    )


def without_catch(scenario, *cells):
    rows = [
        row | {"catch_thousands": 0} if (row["year"], row["age"]) in cells else row
        for row in scenario["stock"]
    ]
    return scenario | {"stock": rows}


@pytest.mark.parametrize(("ages", "youngest"), [(8, 1), (7, 0), (6, 3)])
def test_exact_indices_recover_the_truth(ages, youngest):
    truth = simulate(ages=ages, youngest=youngest, noise=0)
    xsa = {"plateau_age": youngest + 2, "f_shrinkage_se": 1e6}
    result = run("vpa", with_indices(truth) | {"catch_equation": "exact", "xsa": xsa})
    assert matrix(result, "f")[:, :-1] == pytest.approx(truth["stock"]["f"][:, :-1], rel=1e-8)
    assert np.exp(result.tables["catchability"]["log_q"][:4]) == pytest.approx([4e-4, 7e-4, 1e-3, 1e-3])
    assert result.tables["residuals"]["residual"] == pytest.approx(0, abs=1e-8)
    assert result.summary["mohn_rho_ssb"] == pytest.approx(0, abs=1e-8)
    assert not result.warnings


def test_noisy_indices_recover_it_without_bias_or_false_alarms():
    truths = [simulate(seed) for seed in range(20)]
    results = [tune(TUNED | with_indices(truth)) for truth in truths]
    errors = [
        each.summary["ssb_t"] / truth["ssb"][-1] - 1 for each, truth in zip(results, truths, strict=True)
    ]
    assert abs(np.mean(errors)) < 0.06
    assert np.std(errors) < 0.12
    assert not any(each.warnings for each in results)


def test_the_example_is_near_its_truth():
    result = run("vpa", MODEL.examples[0].scenario)
    assert result.tables["years"]["ssb_t"] == pytest.approx(
        [row["ssb_t"] for row in simulated.TRUE_YEARS], rel=0.15
    )
    assert not result.warnings


@pytest.mark.parametrize("xsa", [XSA, POWER, POWER | {"minimum_se": 0, "f_shrinkage_se": 0.5}])
def test_it_agrees_with_plain_numpy_on_a_stock_with_gaps_and_zeros(xsa):
    """The zeros lie in the windows of F shrinkage, whose means must leave them out."""
    indices = [row for place, row in enumerate(TUNED["indices"]) if place % 11 and row["year"] != 2019]
    indices = [row for row in indices if row["fleet"] == "autumn" or row["year"] < 2022]
    scenario = without_catch(TUNED, (2021, 1), (2010, 5), (2024, 1)) | {"xsa": xsa, "indices": indices}
    result, (numbers, f) = run("vpa", scenario), plain_xsa(scenario)
    assert matrix(result, "numbers_thousands")[:, :-1] == pytest.approx(numbers, rel=1e-9)
    assert matrix(result, "f")[:, :-1] == pytest.approx(f, rel=1e-9, abs=0)


def test_passes_that_run_out_are_not_called_converged():
    cut, whole = tune(max_passes=10), tune()
    assert codes(cut) == {"not_converged"}
    assert whole.summary["passes"] > 30
    assert cut.summary["ssb_t"] != pytest.approx(whole.summary["ssb_t"], rel=1e-4)


def test_an_f_that_runs_away_is_stopped_and_a_younger_plus_group_is_suggested():
    """One stray old fish in a cohort makes its F huge, and shrinkage hands that on."""
    truth = simulate(0, ages=12)
    catch = truth["stock"]["catch_thousands"][:, 8:]
    catch[np.random.default_rng(0).random(catch.shape) < 0.4] = 0
    result = tune(TUNED | with_indices(truth), lambda row: row["age"] < 6, f_shrinkage_se=0.5)
    assert "plus_age of 9 or less" in message(result, "not_converged")
    assert 50 < np.nanmax(matrix(result, "f")) < 100


def test_a_stock_that_grows_until_the_catches_say_nothing_is_pointed_out():
    rising = [row | {"index": row["index"] * 1.5 ** max(row["year"] - 2010, 0)} for row in TUNED["indices"]]
    assert "light_fishing" in codes(tune(TUNED | {"indices": rising}))


def test_a_fleet_outside_the_taper_changes_nothing():
    ended = tune(keep=lambda row: row["fleet"] == "autumn" or row["year"] < 2004, **POWER)
    assert ended.summary == tune(keep=lambda row: row["fleet"] == "autumn", **POWER).summary
    assert "from: spring." in message(ended, "fleet_unused")
    assert [row["log_q"] for row in ended.tables["catchability"].rows() if row["fleet"] == "spring"] == [
        None
    ] * 7


@pytest.mark.parametrize(
    ("keep", "silent"),
    [
        (lambda row: row["age"] != 2 or row["year"] == 2020, [2]),
        (lambda row: row["age"] != 4, [5, 6, 7]),
    ],
)
def test_one_year_has_no_say_nor_ages_above_a_plateau_that_is_lacking(keep, silent):
    result = tune(keep=lambda row: row["fleet"] == "autumn" or keep(row))
    without = tune(keep=lambda row: row["fleet"] == "autumn" or (keep(row) and row["age"] not in silent))
    assert result.summary == without.summary
    assert f"spring at age {silent[0]}" in message(result, "index_unused")


@pytest.mark.parametrize("years", [4, 5])
def test_the_power_model_needs_five_years(years):
    result = tune(keep=lambda row: row["age"] > 1 or row["year"] > 2024 - years, power_up_to_age=1)
    assert (result.tables["catchability"].rows()[0]["power"] is None) == (years == 4)
    assert ("power_not_fitted" in codes(result)) == (years == 4)


def test_the_power_model_finds_the_power():
    truth = simulate(noise=0)
    for index in truth["indices"].values():
        index[:, 0] *= truth["stock"]["numbers_thousands"][:, 0] ** 0.5
    scenario = TUNED | with_indices(truth) | {"catch_equation": "exact"}
    result = tune(scenario, power_up_to_age=1, population_shrinkage=False, f_shrinkage_se=1e6)
    assert result.tables["catchability"]["power"][0] == pytest.approx(1.5)


def test_indices_outside_the_stock_are_named_and_change_nothing():
    row = TUNED["indices"][0]
    outside = [row | {"age": 8}, row | {"age": 0}, row | {"year": 2025}, row | {"age": "3+", "fleet": "wide"}]
    scenario = MODEL.validate(TUNED | {"indices": TUNED["indices"] + outside})
    result = MODEL.run(MODEL.validate(json.loads(scenario.model_dump_json())))
    assert result.summary == tune().summary
    assert "spring at age 0, spring at age 8, spring in 2025, wide at age 3+" in message(
        result, "indices_left_out"
    )


def test_a_cohort_with_neither_catch_nor_index_is_null_and_spoils_no_other():
    def keep(row):
        return (row["year"], row["age"]) != (2024, 1)

    result = tune(without_catch(TUNED, (2024, 1)), keep)
    assert result.summary["recruits_thousands"] is None
    assert "born in 2023 " in message(result, "undetermined")
    assert result.summary["ssb_t"] == pytest.approx(tune(keep=keep).summary["ssb_t"], rel=1e-9)


def test_the_survivors_are_the_weighted_mean_of_their_sources():
    result = tune(**POWER)
    table, last = result.tables["survivors"], result.tables["ages"].rows()[-8:-1]
    place = table["age"] - 1
    assert np.bincount(place, table["share"]) == pytest.approx(1)
    combined = np.exp(np.bincount(place, table["share"] * np.log(table["estimate_thousands"])))
    assert combined == pytest.approx(
        [row["numbers_thousands"] * np.exp(-row["f"] - row["m"]) for row in last]
    )
    assert set(table["age"][table["source"] == "Population shrinkage"]) == {1, 2}


def test_mohns_rho_is_that_of_separate_runs_on_shorter_data():
    result = tune(TUNED | {"retrospective_years": 2}, **POWER)
    shorter = [
        tune(TUNED | {"stock": [row for row in TUNED["stock"] if row["year"] <= last]}, **POWER).summary
        for last in (2022, 2023)
    ]
    for name, column in (("ssb", "ssb_t"), ("fbar", "fbar"), ("recruits", "recruits_thousands")):
        revisions = np.array([each[column] for each in shorter]) / result.tables["years"][column][-3:-1] - 1
        assert result.summary[f"mohn_rho_{name}"] == pytest.approx(revisions.mean())


def test_surveys_that_fade_show_in_the_retrospective():
    drifting = [
        row | {"index": row["index"] * 0.85 ** max(row["year"] - 2016, 0)} for row in TUNED["indices"]
    ]
    assert "retrospective_bias" in codes(tune(TUNED | {"indices": drifting, "retrospective_years": 5}))


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"xsa": {"power_up_to_age": 7}}, "xsa.power_up_to_age"),
        ({"xsa": {"plateau_age": 0}}, "xsa.plateau_age"),
        ({"retrospective_years": 28}, "retrospective_years"),
        ({"indices": [{"year": 95, "age": 2, "index": 4}]}, "indices"),
        ({"indices": TUNED["indices"][:1] * 2}, "indices.1"),
        ({"indices": [TUNED["indices"][0] | {"start": 0.9}]}, "indices.0.end"),
    ],
)
def test_refusals_name_the_field(changes, field):
    with pytest.raises(ScenarioError) as refusal:
        MODEL.validate(TUNED | changes)
    assert refusal.value.errors[0]["field"] == field
