import math

import numpy as np
import pytest

from clupea_models import ScenarioError, run
from clupea_models.assessment import simulated
from clupea_models.assessment.vpa import MODEL
from support.stocks import codes, matrix, message, simulate, with_terminal_f

TRUTH = simulate(years=12, ages=5)
GIVEN = with_terminal_f(TRUTH) | {"catch_equation": "exact"}


def changed(where, scenario=GIVEN, table="stock", **values):
    rows = [row | values if where.items() <= row.items() else row for row in scenario[table]]
    return scenario | {table: rows}


@pytest.mark.parametrize(("ages", "youngest"), [(8, 1), (6, 0), (4, 3), (2, 1)])
def test_the_exact_vpa_recovers_a_simulated_stock(ages, youngest):
    truth = simulate(ages=ages, youngest=youngest)
    result = run("vpa", with_terminal_f(truth) | {"catch_equation": "exact"})
    for name in ("numbers_thousands", "f"):
        assert matrix(result, name)[:, :-1] == pytest.approx(truth["stock"][name][:, :-1], rel=1e-12)
    assert not result.warnings


def test_the_example_recovers_its_true_spawning_stock():
    result = run("vpa", MODEL.examples[1].scenario)
    expected = [row["ssb_t"] for row in simulated.TRUE_YEARS]
    assert result.tables["years"]["ssb_t"] == pytest.approx(expected, rel=1e-4)
    assert expected == pytest.approx(simulate()["ssb"], rel=1e-4)


def test_popes_step_takes_the_catch_at_mid_year():
    numbers = matrix(run("vpa", GIVEN | {"catch_equation": "pope"}), "numbers_thousands")
    catch, m = (TRUTH["stock"][name][:-1, :3] for name in ("catch_thousands", "m"))
    assert numbers[:-1, :3] == pytest.approx(numbers[1:, 1:4] * np.exp(m) + catch * np.exp(m / 2), rel=1e-12)


def test_the_plus_group_has_its_own_m():
    row = run("vpa", changed({"age": 5}, m=0.6)).tables["ages"].rows()[-1]
    z = row["f"] + 0.6
    assert row["f"] == TRUTH["stock"]["f"][-1, -2]
    assert row["numbers_thousands"] * row["f"] / z * (1 - math.exp(-z)) == pytest.approx(
        row["catch_thousands"]
    )


@pytest.mark.parametrize("equation", ["pope", "exact"])
def test_zero_catch_is_an_f_of_exactly_zero(equation):
    result = run("vpa", changed({"year": 2015, "age": 2}, catch_thousands=0) | {"catch_equation": equation})
    assert matrix(result, "f")[2, 1] == 0
    assert not result.warnings


def test_zero_catch_at_the_edge_leaves_one_cohort_undetermined():
    result = run("vpa", changed({"year": 2020, "age": 4}, catch_thousands=0))
    unknown = [
        (row["year"], row["age"]) for row in result.tables["ages"].rows() if not row["numbers_thousands"]
    ]
    assert unknown == [(2017, 1), (2018, 2), (2019, 3), (2020, 4)]
    assert "born in 2016 " in message(result, "undetermined")
    assert [row["year"] for row in result.tables["years"].rows() if row["ssb_t"] is None] == [
        2018,
        2019,
        2020,
    ]
    assert matrix(result, "f")[7, 4] == matrix(result, "f")[7, 2] > 0


def test_a_younger_plus_group_sums_catches_and_weights_the_weights():
    scenario = with_terminal_f(simulate(years=12, ages=4)) | {"stock": GIVEN["stock"], "plus_age": 4}
    for age in (4, 5):
        scenario = changed({"year": 2013, "age": age}, scenario, catch_thousands=0)
    result, stock = run("vpa", scenario), TRUTH["stock"]
    assert matrix(result, "catch_thousands")[1:, 3] == pytest.approx(
        stock["catch_thousands"][1:, 3:].sum(axis=1)
    )
    for name in ("catch_weight_kg", "stock_weight_kg"):
        mean = np.average(stock[name][1:, 3:], axis=1, weights=stock["catch_thousands"][1:, 3:])
        assert matrix(result, name)[:, 3] == pytest.approx([stock[name][0, 3], *mean])
    assert matrix(result, "numbers_thousands")[0, 3] == 0
    assert matrix(result, "m")[:, 3] == pytest.approx(stock["m"][:, 3])


@pytest.mark.parametrize("nothing", [0, None])
def test_padding_does_not_become_the_plus_group(nothing):
    empty = dict.fromkeys(("catch_thousands", "catch_weight_kg", "stock_weight_kg"), nothing)
    padding = [row | empty | {"age": 6} for row in GIVEN["stock"] if row["age"] == 5]
    result = run("vpa", GIVEN | {"stock": GIVEN["stock"] + padding})
    assert result.summary == run("vpa", GIVEN).summary
    assert codes(result) == {"empty_ages"}


def test_catches_in_the_wrong_unit_show_in_the_sum_of_products():
    tonnes = (TRUTH["stock"]["catch_thousands"] * TRUTH["stock"]["catch_weight_kg"]).sum(axis=1)
    reported = GIVEN | {
        "stock": [row | {"reported_catch_t": 1.1 * tonnes[row["year"] - 2013]} for row in GIVEN["stock"]]
    }
    assert not run("vpa", reported).warnings
    wrong = run("vpa", changed({"year": 2016}, reported, reported_catch_t=tonnes[3] / 1000))
    assert "1,000 times the reported tonnes in 2016." in message(wrong, "sum_of_products")


@pytest.mark.parametrize(
    ("scenario", "code", "place"),
    [
        (changed({"age": 5}, catch_thousands=0), "empty_ages", "age 5"),
        (changed({"year": 2018}, catch_thousands=0), "year_without_catch", "2018"),
        (changed({"year": 2014, "age": 3}, stock_weight_kg=0), "zero_weight", "age 3 in 2014"),
        (changed({"year": 2014, "age": 3}, catch_thousands=1e8), "extreme_f", "age 3 in 2014"),
        (GIVEN | {"xsa": {}}, "unused_input", "xsa"),
        (
            GIVEN | {"terminal_f": [{"year": 2014, "age": 1, "f": 1}, *GIVEN["terminal_f"]]},
            "unused_input",
            "row 1",
        ),
    ],
)
def test_warnings_name_the_place(scenario, code, place):
    assert place in message(run("vpa", scenario), code)


@pytest.mark.parametrize(
    ("scenario", "field", "words"),
    [
        (changed({"year": 2016}, catch_thousands=None), "stock", "no catch_thousands for 2016."),
        (changed({"year": 2016, "age": 2}, m=None), "stock", "no m for age 2 in 2016."),
        (changed({"year": 2013, "age": 2}, catch_thousands=-1), "stock.1.catch_thousands", "-1"),
        (GIVEN | {"stock": [row for row in GIVEN["stock"] if row["year"] != 2019]}, "stock", "row for 2019."),
        (GIVEN | {"stock": [row for row in GIVEN["stock"] if row["age"] != 2]}, "stock", "row for age 2."),
        (GIVEN | {"stock": GIVEN["stock"] + GIVEN["stock"][:1]}, "stock.60", "year 2013, age 1"),
        (changed({"year": 2013, "age": 3}, age="3+"), "stock.2.age", "3+"),
        (
            changed({"age": 1}, changed({}, reported_catch_t=9), reported_catch_t=5),
            "stock.0.reported_catch_t",
            "whole",
        ),
        (GIVEN | {"terminal_f": GIVEN["terminal_f"][1:]}, "terminal_f", "age 4 in 2013"),
        (GIVEN | {"terminal_f": None}, "indices", "terminal_f"),
        (GIVEN | {"fbar_ages": {"min": 2, "max": 6}}, "fbar_ages", "1 to 5"),
        (GIVEN | {"plus_age": 7}, "plus_age", "at most 5"),
    ],
)
def test_refusals_name_the_place(scenario, field, words):
    with pytest.raises(ScenarioError) as refusal:
        MODEL.validate(scenario)
    assert refusal.value.errors[0]["field"] == field
    assert words in refusal.value.errors[0]["message"]
