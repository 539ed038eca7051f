import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import beta, betainc

from clupea_models.assessment.yield_per_recruit import MODEL
from clupea_models.assessment.yield_per_recruit.examples import CELTIC_SEA
from clupea_models.core.errors import ModelError, ScenarioError

STOCK = {"winf_g": 900, "k": 0.3, "t0": -0.4, "m": 0.25, "recruit_age": 1, "capture_age": 2.3}
TABLE = MODEL.examples[2].scenario


def run(base, **changes):
    return MODEL.run(MODEL.validate(base | changes))


def codes(result):
    return {warning.code for warning in result.warnings}


def weight(s, age):
    return s["winf_g"] * max(1 - math.exp(-s["k"] * (age - s["t0"])), 0) ** s.get("weight_exponent", 3)


def biomass_between(s, f, start):
    def biomass(age):
        deaths = s["m"] * (age - s["recruit_age"]) + f * max(age - s["capture_age"], 0)
        return weight(s, age) * math.exp(-deaths)

    bends = [s["capture_age"], s["t0"]]
    return quad(biomass, start, s.get("max_age", 200), points=bends, epsabs=0, epsrel=1e-11, limit=200)[0]


def test_only_a_plain_run_is_quick():
    assert MODEL.is_quick(MODEL.validate(CELTIC_SEA))
    assert not MODEL.is_quick(MODEL.validate(MODEL.examples[1].scenario))


def test_cortens_figures_5_and_6():
    result = run(CELTIC_SEA, f_values=[1.5, 0.15, 0.5], transition={"from_f": 0.15, "to_f": 0.6})
    assert result.tables["curve"]["catch_t"] == pytest.approx([10000, 14000, 15000], abs=150)
    assert 2 < result.tables["transition"]["relative_catch"][:2].mean() < 3
    assert run(CELTIC_SEA, f=1, recruitment_multiplier=1.5).summary["catch_t"] == pytest.approx(
        22000, abs=500
    )
    by_z = run(CELTIC_SEA, anchor={"z": 0.3, "catch_t": 10000})
    assert by_z.summary == pytest.approx(result.summary)


@pytest.mark.parametrize(
    "changes",
    [{}, {"max_age": 9}, {"weight_exponent": 2.7}, {"m": 0, "max_age": 9}, {"t0": 1.5}, {"t0": 2.6}],
)
@pytest.mark.parametrize("maturity_age", [1.7, 4.1])
def test_curve_agrees_with_numerical_integration(changes, maturity_age):
    s = STOCK | changes
    for row in run(s, maturity_age=maturity_age, f_values=[0, 0.2, 3]).tables["curve"].rows():
        f = row["f"]
        assert row["yield_per_recruit_g"] == pytest.approx(f * biomass_between(s, f, 2.3), rel=1e-9)
        assert row["biomass_per_recruit_g"] == pytest.approx(biomass_between(s, f, 1), rel=1e-9)
        spawners = biomass_between(s, f, maturity_age)
        assert row["spawning_biomass_per_recruit_g"] == pytest.approx(spawners, rel=1e-9)


@pytest.mark.parametrize("exponent", [3, 3.3])
@pytest.mark.parametrize("k", [0.001, 0.3])
@pytest.mark.parametrize("t0", [2.3, -0.4])
def test_yield_is_the_incomplete_beta_function_even_where_z_dwarfs_k(exponent, k, t0):
    for f in (0.1, 20):
        ratio, start = (f + 0.25) / k, math.exp(-k * (2.3 - t0))
        integral = betainc(ratio, exponent + 1, start) * beta(ratio, exponent + 1) / start**ratio / k
        result = run(STOCK, k=k, t0=t0, weight_exponent=exponent, f=f)
        expected = f * 900 * math.exp(-0.25 * 1.3) * integral
        assert result.summary["yield_per_recruit_g"] == pytest.approx(expected, rel=1e-8, abs=0)


def test_reference_points_of_the_threadfin_match_those_solved_on_tropfishr_curve():
    s = {"winf_g": 286, "k": 0.37, "t0": -0.2, "m": 1.1, "recruit_age": 0.4, "capture_age": 1}
    summary = run(s, f_values=[7]).summary
    assert (summary["f01"], summary["f_max"]) == pytest.approx((0.854408013, 2.27866662), rel=1e-4)


@pytest.mark.parametrize(
    "base",
    [STOCK | {"maturity_age": 3}, STOCK | {"maturity_age": 3, "selection_range_years": 1}, TABLE],
)
def test_reference_points_meet_their_definitions(base):
    def slope(f, step=1e-6):
        low, high = run(base, f_values=[f, f + step]).tables["curve"]["yield_per_recruit_g"]
        return (high - low) / step

    summary = run(base, spawning_share=0.3).summary
    assert slope(summary["f01"]) / slope(0) == pytest.approx(0.1, abs=1e-5)
    assert slope(summary["f_max"]) / slope(0) == pytest.approx(0, abs=1e-5)
    assert run(base, f=summary["f_spawning_share"]).summary["spawning_share"] == pytest.approx(0.3, rel=1e-10)


def test_there_is_a_peak_only_if_capture_comes_before_the_critical_age():
    critical = brentq(lambda age: math.log(weight(STOCK, age + 1e-6) / weight(STOCK, age)) - 0.25e-6, 1, 20)
    assert run(STOCK, capture_age=critical - 0.05).summary["f_max"] > 10
    late = run(STOCK, capture_age=critical + 0.05)
    assert late.summary["f_max"] is None
    assert codes(late) == {"no_maximum"}


def test_a_peak_that_the_curve_later_passes_is_called_local():
    rows = [(1, 10, 0.03), (2, 8, 1), (3, 12, 1), (4, 24, 1)]
    ages = [{"age": age, "weight_g": grams, "selection": selection} for age, grams, selection in rows]
    result = run({"m": 0.3, "ages": ages, "f": 100})
    assert result.summary["f_max_yield_per_recruit_g"] < result.summary["yield_per_recruit_g"]
    assert codes(result) == {"local_maximum"}


def test_spawners_that_escape_capture_set_a_floor():
    result = run(STOCK, maturity_age=1, capture_age=9)
    assert result.summary["f_spawning_share"] is None
    assert "spawning_share_not_reached" in codes(result)


def test_steep_selection_is_knife_edge_capture():
    step = {"from_f": 0.1, "to_f": 0.7, "years": 2}
    edge, steep = (run(STOCK, selection_range_years=each, transition=step) for each in (0, 1e-4))
    assert steep.summary == pytest.approx(edge.summary, rel=1e-4)
    for table in ("curve", "transition"):
        expected = edge.tables[table]["yield_per_recruit_g"]
        assert steep.tables[table]["yield_per_recruit_g"] == pytest.approx(expected, rel=1e-4)


def test_logistic_selection_and_its_transition_agree_with_a_simulation_in_small_steps():
    step = 0.005
    age = np.arange(1, 12, step) + step / 2
    selection = 1 / (1 + np.exp(-2 * math.log(3) / 1.5 * (age - 2.3)))
    grams = np.array([weight(STOCK, each) for each in age])
    deaths = (0.25 + 0.2 * selection) * step
    numbers = step * np.exp(deaths / 2 - np.cumsum(deaths))
    half_step = np.exp(-(0.25 + 0.9 * selection) * step / 2)
    rates = []
    for _ in range(401):
        rates.append(0.9 * numbers @ (selection * grams))
        numbers = np.append(step, (numbers * half_step)[:-1]) * half_step
    expected = [np.trapezoid(rates[start : start + 201], dx=step) for start in (0, 200)]
    result = run(
        STOCK, max_age=12, selection_range_years=1.5, transition={"from_f": 0.2, "to_f": 0.9, "years": 2}
    )
    assert result.tables["transition"]["yield_per_recruit_g"] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("base", [STOCK, STOCK | {"max_age": 7.5}, TABLE, TABLE | {"plus_group": False}])
def test_transition_ends_at_the_new_equilibrium(base):
    result = run(base, f_values=[0.1, 0.8], transition={"from_f": 0.1, "to_f": 0.8, "years": 25})
    old, new = result.tables["curve"]["yield_per_recruit_g"]
    assert result.tables["transition"]["relative_catch"][-1] == pytest.approx(new / old, rel=1e-8)
    steady = run(base, transition={"from_f": 0.3, "to_f": 0.3, "years": 2})
    assert steady.tables["transition"]["relative_catch"] == pytest.approx([1, 1], rel=1e-10)


def test_a_new_fishery_has_catches_but_no_relative_catch():
    result = run(STOCK, transition={"from_f": 0, "to_f": 0.3, "years": 1})
    (row,) = result.tables["transition"].rows()
    assert row["relative_catch"] is None
    assert row["yield_per_recruit_g"] > 0
    assert codes(result) == {"no_catch_before_step"}


def test_table_follows_a_year_class_by_baranovs_equation():
    alive, caught, spawners = 1.0, 0.0, 0.0
    for row in TABLE["ages"] + [TABLE["ages"][-1]] * 100:
        fishing = 0.4 * row["selection"]
        spawners += alive * math.exp(-0.25 * (fishing + 0.2)) * row["maturity"] * row["weight_g"]
        dead = alive * (1 - math.exp(-fishing - 0.2))
        caught += dead * fishing / (fishing + 0.2) * row["weight_g"]
        alive -= dead
    summary = run(TABLE, ages=TABLE["ages"][::-1], f=0.4, spawning_time=0.25).summary
    assert summary["yield_per_recruit_g"] == pytest.approx(caught)
    assert summary["spawning_biomass_per_recruit_g"] == pytest.approx(spawners)


def test_one_age_and_all_zeros():
    one = run({"m": 0.2, "ages": [{"age": 2, "weight_g": 10, "selection": 1}]})
    assert one.summary["f01"] == pytest.approx(0.2 * (math.sqrt(10) - 1))
    assert codes(one) == {"no_maximum"}
    zeros = {"m": 0.2, "f": 1, "ages": [{"age": 2, "weight_g": 0, "selection": 1, "maturity": 0}]}
    assert codes(run(zeros)) == {"no_f01", "no_maximum", "spawning_share_not_reached"}
    with pytest.raises(ModelError, match="Nothing is caught"):
        run(zeros, anchor={"f": 0.1, "catch_t": 5})


def test_isopleths_are_the_curves_of_each_capture_age_at_the_anchors_recruitment():
    result = run(CELTIC_SEA, f_values=[0.5], isopleths={"capture_ages": [5, 3]})
    same, later = result.tables["isopleths"].rows()
    assert same["catch_t"] == pytest.approx(result.tables["curve"]["catch_t"][0])
    expected = run(CELTIC_SEA, capture_age=5, f=0.5).summary["yield_per_recruit_g"]
    assert later["catch_t"] == pytest.approx(expected * result.summary["recruits_millions"])


@pytest.mark.parametrize(
    ("base", "changes"),
    [(STOCK, {"recruitment_multiplier": 2}), (STOCK, {"spawning_share": 0.2}), (TABLE, {"max_age": 9})],
)
def test_an_input_without_effect_is_named(base, changes):
    (warning,) = run(base, **changes).warnings
    assert warning.code == "unused_input"
    assert next(iter(changes)) in warning.message


@pytest.mark.parametrize(
    ("scenario", "field"),
    [
        (STOCK | {"capture_age": 0.5}, "capture_age"),
        (STOCK | {"max_age": 2}, "max_age"),
        (STOCK | {"m": 0}, "m"),
        (STOCK | {"k": None}, "k"),
        (STOCK | {"anchor": {"z": 0.25, "catch_t": 1}}, "anchor.z"),
        (STOCK | {"anchor": {"f": 0, "catch_t": 1}}, "anchor.f"),
        (STOCK | {"isopleths": {"capture_ages": [2, 0]}}, "isopleths.capture_ages.1"),
        (TABLE | {"ages": TABLE["ages"][::2]}, "ages"),
        (TABLE | {"ages": [*TABLE["ages"], {"age": 9, "weight_g": 1, "selection": 1}]}, "ages.8.maturity"),
    ],
)
def test_refusals_name_the_field(scenario, field):
    with pytest.raises(ScenarioError) as refusal:
        MODEL.validate(scenario)
    assert refusal.value.errors[0]["field"] == field


def anywhere(low, high, usual):
    return st.floats(low, high) | st.floats(low, usual)


F = anywhere(0, 100, 2)
OPTIONS = {
    "f": F,
    "f_values": st.lists(F, min_size=1, max_size=3),
    "spawning_share": st.floats(0, 1, exclude_min=True),
    "anchor": st.fixed_dictionaries({"f": F, "catch_t": st.floats(0, 1e12)}),
    "transition": st.fixed_dictionaries({"from_f": F, "to_f": F, "years": st.just(1)}),
    "isopleths": st.just({}),
}


@st.composite
def scenarios(draw):
    scenario = draw(st.fixed_dictionaries({"m": anywhere(0, 50, 1)}, optional=OPTIONS))
    if draw(st.booleans()):
        row = {"weight_g": st.floats(0, 1e9), "selection": anywhere(0, 100, 1), "maturity": st.floats(0, 1)}
        rows = draw(st.lists(st.fixed_dictionaries(row), min_size=1, max_size=4))
        ages = [each | {"age": age} for age, each in enumerate(rows)]
        return scenario | {"ages": ages, "plus_group": draw(st.booleans())}
    ages = sorted(draw(st.lists(anywhere(0, 500, 8), min_size=3, max_size=3)))
    growth = {"winf_g": st.floats(1e-300, 1e9), "k": anywhere(1e-4, 50, 1)}
    more = {
        "t0": st.floats(-100, 100) | st.floats(-1, 1),
        "weight_exponent": st.floats(0.5, 6),
        "selection_range_years": anywhere(0, 100, 2),
        "maturity_age": anywhere(0, 500, 8),
        "max_age": st.just(ages[2]),
    }
    growth = draw(st.fixed_dictionaries(growth, optional=more))
    return scenario | growth | {"recruit_age": ages[0], "capture_age": ages[1]}


@settings(max_examples=150)
@given(scenarios())
def test_any_valid_scenario_runs_and_nothing_is_negative(scenario):
    try:
        result = run(scenario)
        tables = dict(result.tables)
    except (ScenarioError, ModelError):
        return
    assert all(value is None or value >= 0 for value in result.summary.values())
    assert None not in result.summary.values() or result.warnings
    for table in tables.values():
        assert not any((column < 0).any() for column in table.values() if column.dtype.kind == "f")
    assert not np.isnan(tables["curve"]["yield_per_recruit_g"]).any()
