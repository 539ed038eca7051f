import json

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import curve_fit

from clupea_models.core.errors import ModelError

AGE = np.arange(1, 7)
LINF, K = {"paths": "x", "low": 10, "high": 60}, {"paths": "y", "low": 0.01, "high": 1.5}
SLOPE, INTERCEPT = {"paths": "x", "low": -20, "high": 20}, {"paths": "y", "low": -20, "high": 20}
NOISE = np.array([0.3, -0.4, 0.1, 0.35, -0.5, 0.2])


def growth(age, linf, k):
    return linf * (1 - np.exp(-k * age))


def growth_curve(point, age):
    return growth(age, point.x, point.y)


def males(values=None, **more):
    given = {} if values is None else {"values": np.asarray(values).tolist()}
    return {"table": "curve", "column": "size", "where": {"sex": "male"}, **given, **more}


def test_known_parameters_are_recovered_and_the_fitted_scenario_runs(study, formula):
    model, observed = formula(growth_curve), growth(AGE, 31, 0.42)
    result = study("calibration", model, LINF, K, targets=[males([None, *observed[1:]])])
    assert result.tables["estimates"]["value"] == pytest.approx([31, 0.42], rel=1e-7)
    assert (result.summary["n"], result.warnings) == (5, [])
    fitted = model.run(model.validate(json.loads(result.tables["fitted_scenario"]["scenario"][0])))
    assert fitted.tables["curve"]["size"][1:6].tolist() == result.tables["residuals"]["fitted"].tolist()


@pytest.mark.parametrize(("scale", "transform"), [("linear", np.asarray), ("log", np.log)])
def test_weighted_estimates_and_errors_agree_with_curve_fit(study, formula, scale, transform):
    observed, weights = growth(AGE, 31, 0.42) + NOISE, np.array([9, 4, 4, 2, 1, 1])
    target = males(observed, weights=weights.tolist(), weight=3, scale=scale)
    result = study("calibration", formula(growth_curve), LINF, K, targets=[target])
    peer, covariance = curve_fit(
        lambda *arguments: transform(growth(*arguments)), AGE, transform(observed), [30, 0.4], weights**-0.5
    )
    errors = np.sqrt(np.diag(covariance))
    assert result.tables["estimates"]["value"] == pytest.approx(peer, rel=1e-5)
    assert result.tables["estimates"]["value_se"] == pytest.approx(errors, rel=1e-3)
    assert result.tables["correlations"]["correlation"] == pytest.approx(
        [covariance[0, 1] / errors.prod()], rel=1e-3
    )
    assert result.tables["residuals"]["residual"] == pytest.approx(
        transform(observed) - transform(growth(AGE, *peer)), abs=1e-4
    )


def test_observations_match_by_key_in_any_order_and_may_repeat(study, formula):
    ages, sexes = np.array([5, 1, 3, 3, 6, 2]), ["male", "female", "male", "male", "male", "female"]
    x = ages * np.where(np.array(sexes) == "male", 1, 2)
    observed = 2 * x + NOISE
    keys = [5, 1.0, "3", 3, "6+", 2]
    rows = [
        {"key_1": a, "key_2": s, "value": v} for a, s, v in zip(keys, sexes, observed.tolist(), strict=True)
    ]
    target = {"table": "curve", "column": "size", "by": ["age", "sex"], "observations": rows}
    estimates = study("calibration", formula(lambda p, t: p.x * t), SLOPE, targets=[target]).tables[
        "estimates"
    ]
    slope = x @ observed / (x @ x)
    error = np.sqrt(((observed - slope * x) ** 2).sum() / 5 / (x @ x))
    assert estimates["value"] == pytest.approx([slope])
    assert estimates["value_high"] == pytest.approx([slope + stats.t.ppf(0.975, 5) * error])


def test_summary_values_can_be_targets(same_in_pieces, formula, codes):
    model = formula(a=lambda p: p.x + p.y, b=lambda p: p.x - p.y)
    targets = [{"output": "a", "value": 0}, {"output": "b", "value": 8}]
    result, pauses = same_in_pieces("calibration", model, SLOPE, INTERCEPT, targets=targets, starts=1)
    assert result.tables["estimates"]["value"] == pytest.approx([4, -4])
    assert codes(result) == ["no_degrees_of_freedom"]
    assert pauses == result.summary["evaluations"] - 1


def test_an_estimate_at_its_bound(study, formula, codes):
    targets = [males(growth(AGE, 31, 0.42))]
    result = study("calibration", formula(growth_curve), {**LINF, "high": 28}, K, targets=targets)
    first = result.tables["estimates"].rows()[0]
    assert (first["value"], first["at_bound"], first["value_se"]) == (28, "high", None)
    assert codes(result) == ["at_bound"]
    assert result.tables["evaluations"]["in_x"].max() == 28


@pytest.mark.parametrize("rate", [lambda p: p.x * p.y, lambda p: p.x + p.y])
def test_inputs_that_the_data_cannot_separate(study, formula, rate):
    model = formula(lambda p, t: p.z * np.exp(-rate(p) * t))
    inputs = [{"paths": path, "low": 0.01, "high": high} for path, high in (("x", 1), ("y", 2), ("z", 200))]
    result = study("calibration", model, *inputs, targets=[males(100 * np.exp(-0.5 * AGE) + NOISE)])
    (warning,) = (each for each in result.warnings if each.code == "inseparable_inputs")
    assert "separate in_x, in_y:" in warning.message
    assert np.isnan(result.tables["estimates"]["value_se"]).tolist() == [True, True, False]


def test_an_input_without_effect(study, formula, codes):
    result = study(
        "calibration", formula(lambda p, t: p.x * t), SLOPE, INTERCEPT, targets=[males(2 * AGE + NOISE)]
    )
    assert "no_effect" in codes(result)
    assert np.isnan(result.tables["estimates"]["value_se"]).tolist() == [False, True]


def test_two_equally_good_solutions(study, formula, codes):
    result = study(
        "calibration", formula(lambda p, t: p.x**2 * t), SLOPE, targets=[males(49 * AGE + NOISE)], starts=4
    )
    assert codes(result) == ["several_solutions"]


def test_a_model_that_moves_in_jumps(study, formula, codes):
    def stepped(point, age):
        return growth(age, np.floor(point.x * 20) / 20, np.floor(point.y * 1000) / 1000)

    result = study("calibration", formula(stepped), LINF, K, targets=[males(growth(AGE, 31, 0.42))])
    assert result.tables["estimates"]["value"] == pytest.approx([31, 0.42], rel=0.005)
    assert codes(result) == ["rough_model"]


@pytest.mark.parametrize(
    ("true", "low", "high"), [(3e-7, 1e-9, 1e-2), (5, 0, 1e6), (2e8, 1e3, 1e9), (0, -5, 9)]
)
def test_any_scale_of_input(study, formula, true, low, high):
    model = formula(lambda p, t: np.arctan(p.x / (true or 1) * t))
    target = males(np.arctan(bool(true) * AGE))
    result = study("calibration", model, {"paths": "x", "low": low, "high": high}, targets=[target])
    assert result.tables["estimates"]["value"][0] / (true or 1) == pytest.approx(bool(true) * 1.0, abs=1e-6)


def test_the_search_goes_round_failures_and_keeps_to_its_limit(study, formula, unsolvable, codes):
    model = formula(lambda p, t: unsolvable() if p.x > 31.1 else growth_curve(p, t))
    request = {"targets": [males(growth(AGE, 31, 0.42))]}
    result = study("calibration", model, LINF, K, **request)
    assert result.tables["estimates"]["value"] == pytest.approx([31, 0.42], rel=1e-6)
    assert codes(result) == ["members_failed"]
    cut_short = study("calibration", model, LINF, K, max_evaluations=12, **request)
    assert "not_converged" in codes(cut_short)
    assert cut_short.summary["evaluations"] <= 12 + 6


@pytest.mark.parametrize(
    ("target", "hint"),
    [
        (males([1, 2]), "2 values for 6 rows"),
        (males(by="age", observations=[{"key_1": 9, "value": 1}]), "no row with age 9"),
        (males(by="age", observations=[{"key_1": 1, "value": 1}], where={}), "Several rows"),
    ],
)
def test_observations_that_match_no_row_fail_with_the_reason(study, formula, target, hint):
    with pytest.raises(ModelError, match=hint):
        study("calibration", formula(growth_curve), LINF, targets=[target])


@pytest.mark.parametrize(
    ("target", "field"),
    [
        ({"output": "nothing", "value": 1}, "output"),
        ({"output": "a"}, "value"),
        ({"output": "a", "value": 1, "table": "curve"}, "table"),
        (males([1], column="mass"), "column"),
        (males([None]), "values"),
        (males([1, 0], scale="log"), "values.1"),
        (males([1, 2], weights=[1]), "weights"),
        (males(observations=[{"key_1": 1, "value": 1}]), "by"),
        (males(by="age", observations=[{"key_1": 1, "key_2": 1, "value": 1}]), "observations.0.key_2"),
    ],
)
def test_refusals(refused, formula, target, field):
    assert refused("calibration", formula(a=lambda p: p.x), LINF, targets=[target])[0] == f"targets.0.{field}"


def test_a_factor_scales_a_list_and_keeps_its_pattern(study, formula, codes):
    model = formula(lambda p, t: np.resize(p.by_age, 6) * t)
    factor = {"paths": "by_age", "acts_as": "factor", "low": 0.1, "high": 10}
    result = study("calibration", model, factor, targets=[males(2.5 * np.resize([1, 2], 6) * AGE)])
    assert result.tables["estimates"]["value"] == pytest.approx([2.5])
    assert json.loads(result.tables["fitted_scenario"]["scenario"][0])["by_age"] == pytest.approx([2.5, 5])
    assert (result.tables["evaluations"]["in_by_age"][0], codes(result)) == (1, [])


def test_twelve_inputs_converge_in_one_round(study, formula, codes):
    true, time = np.geomspace(0.5, 3, 12), np.linspace(0.1, 6, 60)

    def curve(values):
        return np.cumprod(np.repeat(values[:6], 10) ** 0.1) * np.exp(-np.tile(values[6:], 10) * np.sin(time))

    observed = curve(true) * np.random.default_rng(1).lognormal(0, 0.02, 60)
    inputs = [{"paths": f"by_age.{index}", "low": 0.01, "high": 30} for index in range(12)]
    model, scenario = formula(lambda p, t: curve(np.array(p.by_age))), {"ages": 60, "by_age": [1] * 12}
    result = study("calibration", model, *inputs, scenario=scenario, targets=[males(observed)])
    peer, _ = curve_fit(lambda _, *values: curve(np.array(values)), time, observed, true, xtol=1e-12)
    assert result.tables["estimates"]["value"] == pytest.approx(peer, rel=1e-4)
    assert "not_converged" not in codes(result)
