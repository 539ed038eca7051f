import math

import numpy as np
import pytest

from clupea_models import ScenarioError, run
from support.stocks import assessed, codes, message, simulate

TRUTH = simulate()
ASSESSED = assessed(TRUTH)


def forecast(**inputs):
    return run("forecast", ASSESSED | inputs)


def changed(where, **values):
    return [row | values if where.items() <= row.items() else row for row in ASSESSED["ages"]]


def by_hand(fbars):
    """Catch and spawning stock in each year after the last, fish by fish."""
    stock = TRUTH["stock"]
    mean = {name: values[-3:].mean(axis=0) for name, values in stock.items()}
    recruits = math.prod(stock["numbers_thousands"][-10:, 0]) ** 0.1
    left, years = stock["numbers_thousands"][-1] * np.exp(-stock["f"][-1] - stock["m"][-1]), []
    for fbar in fbars:
        numbers, f, m = (
            np.r_[recruits, left[:-2], left[-2:].sum()],
            fbar * mean["f"] / mean["f"][2:6].mean(),
            mean["m"],
        )
        left = numbers * np.exp(-f - m)
        spawners = numbers * np.exp(-0.2 * f - 0.25 * m) * mean["maturity"]
        years.append(
            (((numbers - left) * f / (f + m)) @ mean["catch_weight_kg"], spawners @ mean["stock_weight_kg"])
        )
    return years


def test_it_follows_the_cohorts_and_each_kind_of_option_gives_the_same_year():
    before, (catch, ssb), (_, after) = by_hand([0.5, 0.27, 0.27])
    options = [{"fbar": 0.27}, {"catch_t": catch, "basis": "Plan"}, {"ssb_after_t": after}]
    result = forecast(intermediate_catch_t=before[0], options=options)
    assert (result.summary["intermediate_fbar"], result.summary["intermediate_ssb_t"]) == pytest.approx(
        (0.5, before[1])
    )
    for row in result.tables["options"].rows():
        assert list(row.values())[1:] == pytest.approx(
            [catch, 0.27, ssb, after, 100 * (after / ssb - 1), 100 * (catch / before[0] - 1)], rel=1e-9
        )
    assert list(result.tables["options"]["basis"][:2]) == ["F = 0.27", "Plan"]
    assert not result.warnings


def test_without_a_catch_f_stays_at_its_recent_mean():
    status_quo = TRUTH["stock"]["f"][-3:, 2:6].mean()
    result = forecast()
    assert result.summary["intermediate_fbar"] == pytest.approx(status_quo)
    assert result.tables["options"]["fbar"] == pytest.approx([0, status_quo / 2, status_quo])
    expected = [*TRUTH["ssb"], *(ssb for _, ssb in by_hand([status_quo] * 3))]
    assert result.tables["years"]["ssb_t"] == pytest.approx(expected)


def test_the_rule_in_each_of_its_four_parts():
    def advice(trigger, limit):
        result = forecast(rule={"f_msy": 0.3, "b_trigger_t": trigger, "b_lim_t": limit})
        return result.summary, codes(result)

    healthy, warnings = advice(1000, 500)
    assert (healthy["advice_fbar"], warnings) == (0.3, set())
    trigger = 1.5 * healthy["advice_ssb_t"]
    low, _ = advice(trigger, 500)
    assert low["advice_ssb_t"] > healthy["advice_ssb_t"]
    assert low["advice_fbar"] == pytest.approx(0.3 * low["advice_ssb_t"] / trigger, rel=1e-10)
    limited, warnings = advice(trigger, 1.05 * low["advice_ssb_after_t"])
    assert limited["advice_ssb_after_t"] == pytest.approx(1.05 * low["advice_ssb_after_t"], rel=1e-10)
    assert not warnings
    closed, warnings = advice(2e7, 1e7)
    assert (closed["advice_fbar"], closed["advice_catch_t"], warnings) == (0, 0, {"below_b_lim"})


def test_a_target_out_of_reach_is_null_and_no_capped_f():
    result = forecast(options=[{"catch_t": 5e7}, {"catch_t": 0}, {"ssb_after_t": 5e7}, {"ssb_after_t": 0}])
    rows = result.tables["options"].rows()
    assert [row["fbar"] for row in rows] == [None, 0, None, None]
    assert set(rows[0].values()) == {"Catch = 50,000,000 t", None}
    assert codes(result) == {"unreachable"}


def test_an_intermediate_catch_out_of_reach_leaves_nothing():
    result = forecast(intermediate_catch_t=5e7, options=[{"fbar": 0}], rule={"f_msy": 0.3, "b_trigger_t": 1})
    assert {result.summary[name] for name in ("intermediate_fbar", "advice_fbar", "advice_catch_t")} == {None}
    assert set(result.tables["options"].rows()[0].values()) == {"F = 0", None}
    assert codes(result) == {"unreachable"}


def test_given_recruits_replace_the_mean():
    ages = forecast(recruits_thousands=7).tables["ages"].rows()
    assert ages[0]["intermediate_numbers_thousands"] == ages[0]["advice_numbers_thousands"] == 7


def test_padding_does_not_become_the_plus_group():
    empty = dict.fromkeys(
        ("numbers_thousands", "f", "catch_thousands", "catch_weight_kg", "stock_weight_kg"), 0
    )
    result = forecast(ages=ASSESSED["ages"] + [row | empty | {"age": 9} for row in ASSESSED["ages"][::8]])
    assert result.summary == forecast().summary
    assert codes(result) == {"empty_ages"}


@pytest.mark.parametrize(
    ("inputs", "code", "words"),
    [
        ({"ages": changed({"year": 2024, "age": 1}, numbers_thousands=None)}, "recruits_assumed", "2024"),
        ({"ages": changed({"year": 2023, "age": 8}, stock_weight_kg=0)}, "zero_weight", "age 8 in 2023"),
        ({"ages": changed({}, catch_thousands=3)}, "catch_mismatch", "thousands"),
        ({"ages": ASSESSED["ages"][-16:]}, "few_years", "2 years"),
        ({"ages": ASSESSED["ages"][-24:]}, "few_recruits", "2022, 2023, 2024"),
        ({"options": [{"fbar": 4}]}, "extreme_f", "F = 4"),
        ({"rule": {"f_msy": 0.3, "b_trigger_t": 5, "b_lim_t": 7}}, "limit_above_trigger", "b_lim_t"),
    ],
)
def test_warnings(inputs, code, words):
    assert words in message(forecast(**inputs), code)


@pytest.mark.parametrize(
    ("inputs", "field", "words"),
    [
        ({"options": [{"fbar": 0.1, "catch_t": 4}]}, "options.0", "exactly one"),
        ({"ages": changed({"year": 2024, "age": 3}, numbers_thousands=None)}, "ages", "age 3"),
        ({"ages": changed({"year": 2023, "age": 3}, f=None)}, "ages", "age 3 in 2023"),
        ({"ages": changed({}, f=0)}, "average_years", "no selection"),
        ({"ages": ASSESSED["ages"][:-1]}, "ages", "age 8 in 2024"),
    ],
)
def test_refusals_name_the_place(inputs, field, words):
    with pytest.raises(ScenarioError) as refusal:
        forecast(**inputs)
    assert refusal.value.errors[0]["field"] == field
    assert words in refusal.value.errors[0]["message"]
