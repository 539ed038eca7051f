import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from clupea_models.assessment.cpue_assessment import MODEL
from clupea_models.assessment.cpue_assessment.examples import AS_PRINTED, FROM_INDICES, FROM_SEASONS
from clupea_models.core.errors import ModelError, ScenarioError

M, CATCHABILITY = 0.2, 1e-5
YEARS = range(2000, 2012)
RANDOM = np.random.default_rng(4)
EFFORT = dict(zip(YEARS, RANDOM.uniform(1e4, 8e4, 12).tolist(), strict=True))
RECRUITS = dict(zip(YEARS, RANDOM.uniform(100, 900, 12).tolist(), strict=True))
TRUE_Z = [M + CATCHABILITY * EFFORT[year] for year in YEARS[1:]]


def simulated(plus_group=True):
    """Ages 2 to 7, surveyed after each year's fishing."""
    numbers, rows = np.array([300.0, 200, 90, 70, 20, 35]), []
    for year in YEARS:
        survivors = numbers * math.exp(-M - CATCHABILITY * EFFORT[year])
        numbers = np.append(RECRUITS[year], survivors[:-1])
        numbers[-1] += plus_group * survivors[-1]
        rows += [{"year": year, "age": age, "index": n} for age, n in enumerate(numbers.tolist(), 2)]
    effort = [{"year": year, "effort": hours} for year, hours in EFFORT.items()]
    return {
        "indices": rows,
        "effort": effort,
        "plus_group": plus_group,
        "first_full_age": 3,
        "recruit_age": 2,
    }


def run(base, **changes):
    return MODEL.run(MODEL.validate(base | changes))


def codes(result):
    return {warning.code for warning in result.warnings}


def changed(rows, where, **values):
    return [row | values if where.items() <= row.items() else row for row in rows]


def without(rows, **where):
    return [row for row in rows if not where.items() <= row.items()]


@pytest.mark.parametrize("plus_group", [True, False])
def test_a_simulated_stock_is_recovered(plus_group):
    stock = simulated(plus_group)
    result = run(stock, indices=stock["indices"][::-1])
    assert (result.summary["m"], result.summary["catchability"]) == pytest.approx((M, CATCHABILITY))
    assert result.tables["mortality"]["f"] == pytest.approx(np.array(TRUE_Z) - M)
    back = result.tables["back_calculations"]
    assert back["strength"] == pytest.approx([RECRUITS[each + 2] for each in back["year_class"]])
    assert back["age"].max() == 7 - plus_group
    assert result.tables["year_classes"]["observed_index"] == pytest.approx(list(RECRUITS.values()))
    assert not result.warnings


def test_a_simulated_stock_is_recovered_from_raw_seasons():
    seasons, composition = [], []
    for year in YEARS:
        rows = [row for row in simulated()["indices"] if row["year"] == year]
        fish, label = sum(row["index"] for row in rows), f"{year}/{year % 100 + 1:02}"
        tonnes_an_hour = fish / 5 / 1000
        catches = {"catch_t": 700 * tonnes_an_hour, "total_catch_t": EFFORT[year] * tonnes_an_hour}
        seasons.append({"year": label, "effort_h": 700, "number_per_kg": 5, **catches})
        composition += [
            {"year": label, "age": row["age"], "percent": 100 * row["index"] / fish} for row in rows
        ]
    result = run({"seasons": seasons, "age_composition": composition})
    assert (result.summary["m"], result.summary["catchability"]) == pytest.approx((M, CATCHABILITY))
    assert result.tables["indices"]["index"] == pytest.approx(
        [row["index"] for row in simulated()["indices"]]
    )


def test_cortens_mortalities():
    mortality = run(FROM_INDICES).tables["mortality"]
    assert mortality["z"][:3] == pytest.approx([1.37, 0.88, -0.41], abs=0.04)
    assert mortality["z"][3:7] == pytest.approx([0.42, 0.28, 0.28, 0.28], abs=0.01)
    assert mortality["z"][8:] == pytest.approx([0.65, 0.85, 0.65, 0.58, 0.29], abs=0.01)
    assert mortality["year"][mortality["filled"]].tolist() == [1963, 1964, 1965]


def test_cortens_regression_and_year_classes():
    result = run(AS_PRINTED)
    assert result.summary["m"] == pytest.approx(0.21, abs=0.005)
    assert result.summary["catchability"] == pytest.approx(0.3434, abs=0.0001)
    assert {"slope_not_significant", "negative_z", "m_poorly_determined"} <= codes(result)
    assert result.tables["periods"]["strength"] == pytest.approx([360, 546], abs=0.5)
    computed = run(AS_PRINTED, strengths=None).tables["year_classes"]
    assert computed["strength"][7:13] == pytest.approx([1070, 324, 691, 399, 561, 286], rel=0.005)


def test_cortens_catch_per_unit_effort_and_total_effort():
    seasons = run(FROM_SEASONS).tables["seasons"]
    assert seasons["cpue_kg_h"][:4] == pytest.approx([554, 188, 96, 282], abs=0.5)
    assert seasons["total_effort_h"][:4] == pytest.approx([42100, 137200, 37500, 23000], rel=0.004)


@pytest.mark.parametrize(("pairing", "share_of_later"), [("later", 1), ("earlier", 0), ("mean", 0.5)])
def test_regression_agrees_with_scipy(pairing, share_of_later):
    effort = np.array([row["effort"] for row in AS_PRINTED["effort"]])
    z = [row["z"] for row in AS_PRINTED["mortality"]]
    paired = share_of_later * effort[1:] + (1 - share_of_later) * effort[:-1]
    line = stats.linregress(paired, z[:12])
    summary = run(AS_PRINTED, effort_pairing=pairing, mortality=AS_PRINTED["mortality"][:12]).summary
    got = [summary[name] for name in ("m", "m_se", "catchability", "catchability_se", "r", "p_value")]
    assert got == pytest.approx(
        [line.intercept, line.intercept_stderr, line.slope, line.stderr, line.rvalue, line.pvalue]
    )
    assert summary["m_low"] == pytest.approx(line.intercept - stats.t.ppf(0.975, 10) * line.intercept_stderr)


@pytest.mark.parametrize("plus_group", [True, False])
@pytest.mark.parametrize("loss", ["season", "row", "cell"])
def test_a_missing_or_partly_missing_season_is_bridged(plus_group, loss):
    stock = simulated(plus_group)
    indices = {
        "season": without(stock["indices"], year=2004),
        "row": without(stock["indices"], year=2004, age=5),
        "cell": changed(stock["indices"], {"year": 2004, "age": 5}, index=None),
    }[loss]
    result = run(stock, indices=indices, gap_points="once")
    expected = [*TRUE_Z[:3], *[np.mean(TRUE_Z[3:5])] * 2, *TRUE_Z[5:]]
    assert result.tables["mortality"]["z"] == pytest.approx(expected)
    assert (result.summary["m"], result.summary["n"]) == pytest.approx((M, 10))
    assert codes(result) == {"gap_filled"} | (set() if loss == "season" else {"incomplete_season"})


def test_blanks_below_the_first_full_age_cost_nothing():
    stock = simulated()
    result = run(stock, indices=changed(stock["indices"], {"age": 2}, index=None))
    assert result.tables["mortality"]["z"] == pytest.approx(TRUE_Z)
    assert not result.warnings


def test_a_gap_longer_than_the_ages_has_no_z():
    stock = simulated()
    result = run(stock, indices=[row for row in stock["indices"] if not 2001 < row["year"] < 2006])
    assert np.isnan(result.tables["mortality"]["z"]).tolist() == [False] + [True] * 5 + [False] * 5
    assert "too_few_ages" in codes(result)


def test_zero_is_a_value():
    stock = simulated()
    one = run(stock, indices=changed(stock["indices"], {"year": 2004, "age": 5}, index=0))
    assert not one.tables["mortality"]["filled"].any()
    assert one.tables["year_classes"]["zeros_skipped"].sum() == 1
    assert "zero_indices_skipped" in codes(one)
    season = run(stock, indices=changed(stock["indices"], {"year": 2004}, index=0))
    assert np.flatnonzero(np.isnan(season.tables["mortality"]["z"])).tolist() == [3, 4]
    assert "zero_sum" in codes(season)


@pytest.mark.parametrize(
    ("indices", "code"),
    [
        (simulated()["indices"][:6], "no_mortality"),
        (simulated()["indices"][::6], "too_few_ages"),
        (changed(simulated()["indices"], {}, index=0), "zero_sum"),
        (changed(simulated()["indices"], {}, index=None), "incomplete_season"),
    ],
)
def test_one_year_one_age_and_all_zeros_give_null_with_the_reason(indices, code):
    result = run({"indices": indices, "effort": simulated()["effort"]})
    assert result.summary["m"] is result.summary["mean_z"] is None
    assert {code, "no_mortality", "no_strength", "too_few_points"} <= codes(result)


def test_a_survey_gives_f_from_an_assumed_m():
    stock = simulated()
    repeated = [{"year": row["year"], "effort": 1} for row in stock["indices"]]
    result = run(stock, effort=repeated, assumed_m=0.1)
    assert result.summary["m"] is None
    assert codes(result) == {"constant_effort"}
    assert result.tables["mortality"]["f"] == pytest.approx(np.array(TRUE_Z) - 0.1)


@pytest.mark.parametrize(
    ("m", "slope", "code"), [(-0.05, 1e-5, "negative_m"), (2, -1e-5, "negative_catchability")]
)
def test_impossible_estimates_are_kept_with_a_warning(m, slope, code):
    result = run(simulated(), mortality=[{"year": year, "z": m + slope * EFFORT[year]} for year in YEARS])
    assert result.summary["m"] == pytest.approx(m)
    assert code in codes(result)


def test_zero_effort_and_a_part_of_a_sample_make_gaps():
    composition = FROM_SEASONS["age_composition"]
    for changes, code in [
        ({"seasons": changed(FROM_SEASONS["seasons"], {"year": 1968}, effort_h=0)}, "no_cpue"),
        ({"age_composition": without(composition, year=1968, age=4)}, "incomplete_season"),
        ({"age_composition": changed(composition, {"year": 1968}, percent=0)}, "incomplete_season"),
    ]:
        result = run(FROM_SEASONS, **changes)
        assert result.tables["mortality"]["filled"][9:11].all()
        assert code in codes(result)


def test_absent_ages_of_a_whole_sample_are_zeros_and_odd_sums_are_pointed_out():
    composition = FROM_SEASONS["age_composition"]
    sparse = run(FROM_SEASONS, age_composition=without(composition, percent=0))
    assert sparse.summary == run(FROM_SEASONS).summary
    assert "absent_ages" in codes(sparse)
    short = changed(composition, {"year": 1968, "age": 4}, percent=6.6)
    assert "percent_sum" in codes(run(FROM_SEASONS, age_composition=short))


def test_a_period_weights_each_class_by_its_years_in_the_catch():
    period = {"first_year": 2001, "last_year": 2002, "first_age": 2, "last_age": 4}
    result = run(simulated(), periods={"early": period})
    (row,) = result.tables["periods"].rows()
    assert row["strength"] == pytest.approx((2 * RECRUITS[2000] + 2 * RECRUITS[2001] + RECRUITS[2002]) / 5)
    assert (row["n"], row["n_missing"]) == (5, 1)
    assert "incomplete_period" in codes(result)


@pytest.mark.parametrize(
    ("scenario", "field"),
    [
        (
            FROM_INDICES | {"indices": changed(FROM_INDICES["indices"], {"age": 11}, age="10+")},
            "indices.119.age",
        ),
        (FROM_INDICES | {"indices": [{"year": "1958/60", "age": 4, "index": 1}]}, "indices.0.year"),
        (
            FROM_INDICES | {"effort": [{"year": 1958, "effort": 1}, {"year": "1958/59", "effort": 2}]},
            "effort.1",
        ),
        (FROM_INDICES | {"first_full_age": 12}, "first_full_age"),
        (FROM_INDICES | FROM_SEASONS, "indices"),
        (FROM_SEASONS | {"seasons": FROM_SEASONS["seasons"] * 2}, "seasons.14"),
        (FROM_SEASONS | {"age_composition": [{"year": 1960, "age": 4, "percent": 1}]}, "age_composition"),
        (FROM_SEASONS | {"age_composition": None}, "age_composition"),
    ],
)
def test_refusals_name_the_field(scenario, field):
    with pytest.raises(ScenarioError) as refusal:
        MODEL.validate(scenario)
    assert refusal.value.errors[0]["field"] == field


@st.composite
def scenarios(draw):
    def table(keys, **highest):
        values = {name: st.floats(1, 20) | st.floats(0, top) | st.none() for name, top in highest.items()}
        return [key | draw(st.fixed_dictionaries(values)) for key in keys]

    years = [{"year": year} for year in draw(st.sets(st.integers(0, 5), min_size=1))]
    cells = [year | {"age": age} for age in range(1, draw(st.integers(2, 4))) for year in years]
    if draw(st.booleans()):
        scenario = {"indices": table(cells, index=1e18)}
    else:
        seasons = table(years, catch_t=1e12, effort_h=1e12, total_catch_t=1e12, number_per_kg=1e9)
        scenario = {"seasons": seasons, "age_composition": table(cells, percent=100)}
    if draw(st.booleans()):
        scenario["effort"] = table(years, effort=1e18)
    if draw(st.booleans()):
        scenario["mortality"] = [year | {"z": draw(st.floats(-50, 50))} for year in years]
    options = {
        "first_full_age": st.integers(1, 2),
        "recruit_age": st.integers(0, 2),
        "plus_group": st.booleans(),
        "effort_pairing": st.sampled_from(["earlier", "mean"]),
        "gap_points": st.just("once"),
        "periods": st.just({"all": {"first_year": 0, "last_year": 5}}),
    }
    return scenario | draw(st.fixed_dictionaries({}, optional=options))


@settings(max_examples=100)
@given(scenarios())
def test_any_valid_scenario_runs_and_explains_its_nulls(scenario):
    try:
        result = run(scenario)
        tables = [table.rows() for table in result.tables.values()]
    except (ScenarioError, ModelError):
        return
    assert None not in result.summary.values() or result.warnings
    json.dumps(tables, allow_nan=False)


def test_a_single_age_taken_for_a_plus_group_is_pointed_out():
    mistaken = run(simulated(plus_group=False), plus_group=True)
    excess = mistaken.summary["mean_z"] - np.mean(TRUE_Z)
    (message,) = [each.message for each in mistaken.warnings if each.code == "doubtful_plus_group"]
    assert f"falls by {excess:.2g}." in message
    for sound in (simulated(), simulated(plus_group=False), FROM_INDICES):
        assert "doubtful_plus_group" not in codes(run(sound))


def test_a_plus_group_taken_for_a_single_age_is_pointed_out():
    assert "possible_plus_group" in codes(run(simulated(), plus_group=False))


@pytest.mark.parametrize("padding", [0, None])
def test_empty_ages_do_not_become_the_plus_group(padding):
    stock = simulated()
    padded = run(
        stock, indices=stock["indices"] + [{"year": year, "age": 8, "index": padding} for year in YEARS]
    )
    assert padded.tables["year_classes"].rows() == run(stock).tables["year_classes"].rows()
    assert codes(padded) == {"empty_ages"}


def test_an_age_that_is_half_selected_is_pointed_out():
    stock = simulated()
    halved = [row | {"index": row["index"] / 2} if row["age"] == 3 else row for row in stock["indices"]]
    assert "doubtful_first_age" in codes(run(stock, indices=halved))
    assert not run(stock, indices=halved, first_full_age=4).warnings


def test_a_mistyped_index_age_or_effort_is_named():
    def named(**changes):
        return " ".join(each.message for each in run(stock, **changes).warnings if each.code == "outliers")

    stock = simulated()
    assert "the index of age 4 in 2004." in named(
        indices=changed(stock["indices"], {"year": 2004, "age": 4}, index=3000)
    )
    assert "age 99" in named(indices=[*stock["indices"], {"year": 2004, "age": 99, "index": 1}])
    assert "at effort 5" in named(effort=changed(stock["effort"], {"year": 2004}, effort=5))


def test_survival_that_rises_with_age_is_no_plus_group():
    numbers = np.cumprod([1000, 0.39, 0.43, 0.48, 0.52]).tolist()
    rows = [{"year": year, "age": age, "index": n} for year in YEARS for age, n in enumerate(numbers, 4)]
    assert "possible_plus_group" not in codes(
        run({"indices": rows, "plus_group": False, "first_full_age": 4})
    )
