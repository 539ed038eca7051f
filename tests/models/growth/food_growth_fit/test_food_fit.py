"""The fit of growth to food, on stocks grown by numerical solution of the differential equation."""

import copy

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.growth.food_growth_fit import MODEL
from clupea_models.growth.food_growth_fit.equations import anabolism

K, VH, Q = 0.226, 8.33, 0.0455
A = VH * (1 - np.exp(-K)) / (3 * K)
AGES = np.arange(2, 8)
NUMBERS = np.exp(-0.4 * (AGES - 2))
FOOD = [2.0, 2.7, 1.4, 2.7, 1.7, 1.9, 2.5, 1.8, 1.3, 1.2]


def grown(foods):
    weight = 187.9 * (1 - np.exp(-K * (AGES + 2))) ** 3
    scenario = {"k": K, "weights": [], "conditions": []}
    for year, food in enumerate(foods, 1984):
        demand = float(NUMBERS @ weight ** (2 / 3))
        scenario["conditions"].append({"year": year, "food": food, "demand": demand})
        scenario["weights"] += [
            {"year": year, "age": int(a), "weight_g": float(w)} for a, w in zip(AGES, weight, strict=True)
        ]
        intake = VH * food / (food + Q * demand)
        solved = integrate.solve_ivp(
            lambda _, w, rate=intake: rate * w ** (2 / 3) - 3 * K * w,
            (0, 1),
            weight[:-1],
            rtol=1e-11,
            atol=1e-11,
        )
        weight = np.append(weight[0] * 0.97, solved.y[:, -1])
    return scenario


EXACT = grown(FOOD)


@pytest.fixture
def stock():
    return copy.deepcopy(EXACT)


def run(scenario, **changes):
    return MODEL.run(MODEL.validate(scenario | changes))


def codes(result):
    return {warning.code for warning in result.warnings}


def assert_exact(result):
    assert [result.summary[name] for name in ("a", "q", "vh", "r")] == pytest.approx([A, Q, VH, 1], rel=1e-7)


def with_numbers(stock):
    for row in stock["conditions"]:
        del row["demand"]
    numbers = [
        {"year": row["year"], "age": row["age"], "numbers": NUMBERS[row["age"] - 2]}
        for row in stock["weights"]
    ]
    return stock | {"numbers": numbers}


def test_horbowys_constants_agree():
    assert anabolism(2.49, 0.226) == pytest.approx(8.33, abs=0.03)


def test_known_parameters_come_back_in_any_row_order(stock):
    result = run(stock)
    assert_exact(result)
    assert result.summary["hindcast_relative_error"] < 1e-8
    assert result.summary["hindcast_variance_explained"] == pytest.approx(1)
    levels = [row["food"] / (row["food"] + Q * row["demand"]) for row in stock["conditions"]]
    assert result.tables["years"]["feeding_level"] == pytest.approx(levels)
    assert not result.warnings
    assert (
        run(stock, weights=stock["weights"][::-1], conditions=stock["conditions"][::-1]).summary
        == result.summary
    )


def test_the_hindcast_without_food_carries_one_increment_along_cohorts(stock):
    result = run(stock, increment_last_age=5)
    root = np.cbrt([row["weight_g"] for row in stock["weights"]]).reshape(-1, 6)[:, :5]
    increment, modelled = (
        stats.hmean(np.mean(root[1:, 1:] - np.exp(-K) * root[:-1, :-1], axis=1)),
        root.copy(),
    )
    for year in range(1, len(root)):
        modelled[year, 1:] = np.exp(-K) * modelled[year - 1, :-1] + increment
    expected = np.abs((modelled / root) ** 3 - 1)[1:, 1:].mean()
    assert result.summary["no_food_relative_error"] == pytest.approx(expected)


def test_statistics_and_fitted_k_agree_with_scipy():
    result = run(MODEL.examples[0].scenario, exclude_years=[], k_last_age=6)
    years, means = result.tables["years"], result.tables["mean_weights"]
    x, y = years["demand_over_food"][:-1], years["reciprocal_increment"][:-1]
    (a, q), covariance = optimize.curve_fit(lambda x, a, q: (1 + q * x) / a, x, y, [2, 0.05])
    line = stats.linregress(x, y)
    found = [result.summary[name] for name in ("a", "q", "a_se", "q_se", "r", "p")]
    assert found == pytest.approx([a, q, *np.sqrt(np.diag(covariance)), line.rvalue, line.pvalue], rel=1e-4)
    assert means["age"].tolist() == [2, 3, 4, 5, 6]
    curve, _ = optimize.curve_fit(
        lambda t, w, k, t0: w * (1 - np.exp(-k * (t - t0))) ** 3,
        means["age"],
        means["weight_g"],
        [190, K, -2],
    )
    assert result.summary["k"] == pytest.approx(curve[1], rel=1e-5)


def test_demand_from_numbers_skips_a_year_with_an_age_missing(stock):
    stock = with_numbers(stock)
    assert_exact(run(stock, increment_first_age=3, increment_last_age=4))
    gap = run(stock, numbers=[*stock["numbers"][1:], {"year": 1985, "age": 1, "numbers": 9}])
    assert_exact(gap)
    assert gap.summary["n"] == 8
    assert {"incomplete_demand", "ages_without_weight"} <= codes(gap)


def test_numbers_may_bring_their_own_weights(stock):
    stock = with_numbers(stock)
    for numbers, weights in zip(stock["numbers"], stock["weights"], strict=True):
        numbers["weight_g"] = 8 * weights["weight_g"]
    assert run(stock).summary["q"] == pytest.approx(Q / 4)


def test_gaps_in_the_weights_leave_the_fit_exact(stock):
    kept = [
        row for place, row in enumerate(stock["weights"]) if row["year"] != 1988 and place not in (1, 8, 44)
    ]
    result = run(stock, weights=kept)
    assert_exact(result)
    assert result.summary["hindcast_relative_error"] < 1e-8
    assert {"missing_weights", "incomplete_increments"} <= codes(result)
    assert "unbalanced_ages" in codes(run(stock, weights=kept, k=None))


def test_missing_food_is_dropped_unless_filling_is_asked_for(stock):
    for place in (2, 8):
        stock["conditions"][place]["food"] = None
    dropped = run(stock)
    assert_exact(dropped)
    assert dropped.summary["hindcast_relative_error"] < 1e-8
    assert "missing_food" in codes(dropped)
    filled = run(stock, missing_food="mean")
    years = filled.tables["years"]
    assert years["year"][years["food_filled"]].tolist() == [1986, 1992]
    assert years["food"][2] == pytest.approx(np.delete(FOOD, [2, 8]).mean())
    assert filled.summary["r"] < 0.9
    assert filled.tables["fits"].rows()[1]["q"] == pytest.approx(Q)


def test_an_excluded_year_leaves_the_regression_only(stock):
    stock["conditions"][3]["food"] *= 2
    result = run(stock, exclude_years=[1987, 1950])
    assert_exact(result)
    assert result.tables["fits"].rows()[1]["q"] == run(stock).summary["q"]
    assert result.summary["hindcast_relative_error"] > 0.01
    assert "unused_input" in codes(result)


def test_candidate_foods_are_ranked(stock):
    def series(values):
        return [{"year": year, "food": food} for year, food in enumerate(values, 1984)]

    foods = {"inverse": series([1 / food for food in FOOD]), "mysis": series(FOOD), "short": series(FOOD[:2])}
    demand = [{"year": row["year"], "demand": row["demand"]} for row in stock["conditions"]]
    result = run(stock, conditions=demand, foods=foods)
    assert_exact(result)
    assert result.tables["foods"]["food"].tolist() == ["mysis", "inverse", "short"]
    assert result.tables["foods"]["status"].tolist() == ["ok", "negative_slope", "too_few_years"]
    assert "constant_food" in codes(run(stock, conditions=demand))


@pytest.mark.parametrize(
    ("code", "distort"), [("negative_slope", lambda x: 1 / x), ("intercept_not_positive", lambda x: x + 100)]
)
def test_a_wrong_sign_is_a_finding(stock, code, distort):
    rows = [row | {"food": 1, "demand": distort(row["demand"] / row["food"])} for row in stock["conditions"]]
    result = run(stock, conditions=rows)
    assert code in codes(result)
    assert [result.summary[name] for name in ("a", "q", "vh", "hindcast_relative_error")] == [None] * 4
    assert abs(result.summary["r"]) > 0.9


def test_unsolvable_input_says_why(stock):
    with pytest.raises(ModelError, match="needs 3 years and has 2"):
        run(stock, weights=stock["weights"][:18])
    with pytest.raises(ModelError, match="same in every year"):
        run(stock, conditions=[row | {"food": 1, "demand": 2} for row in stock["conditions"]])
    with pytest.raises(ModelError, match="three ages"):
        run(stock, k=None, k_first_age=6)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"numbers": [{"year": 1984, "age": 2, "numbers": 1}]}, "numbers"),
        ({"conditions": []}, "conditions"),
        ({"weights": EXACT["weights"][:1] * 2}, "weights.1"),
        ({"foods": {"food": [{"year": 1984, "food": 1}]}}, "foods.food"),
        ({"k_first_age": 5, "k_last_age": 4}, "k_last_age"),
    ],
)
def test_refusals_name_the_field(changes, field):
    with pytest.raises(ScenarioError) as refusal:
        run(EXACT, **changes)
    assert refusal.value.errors[0]["field"] == field


@pytest.mark.parametrize("unknown", [0, None])
def test_a_weight_of_zero_or_null_is_a_gap(stock, unknown):
    stock["weights"][8]["weight_g"] = unknown
    stock["weights"] += [{"year": year, "age": 8, "weight_g": unknown} for year in range(1984, 1994)]
    result = run(stock)
    assert_exact(result)
    assert "unknown_weights" in codes(result)
    with pytest.raises(ScenarioError, match="No row has"):
        run(stock, weights=stock["weights"][-10:])


def test_a_flat_line_explains_none_of_the_variance(stock):
    reciprocal = run(stock).tables["years"]["reciprocal_increment"][:-1]
    # All but a trace of the ratio is unrelated to growth.
    noise = np.random.default_rng(1).normal(size=9)
    ratio = 10 + noise - np.polyval(np.polyfit(reciprocal, noise, 1), reciprocal) + 1e-6 * reciprocal
    flat = run(stock, conditions=[{"year": year, "demand": each} for year, each in enumerate(ratio, 1984)])
    assert flat.summary["hindcast_variance_explained"] == pytest.approx(0, abs=1e-5)


def test_the_fit_to_density_alone_is_given_and_food_is_tested_beside_it():
    example = MODEL.examples[0].scenario
    result, alone = run(example), run(example, foods={})
    assert result.summary["density_r"] == alone.summary["r"] == alone.summary["density_r"]
    years = result.tables["years"]
    y, demand, ratio = (
        years[name][years["used"]] for name in ("reciprocal_increment", "demand", "demand_over_food")
    )
    design = np.column_stack([np.ones(len(y)), demand, ratio])
    estimates, (squares,), *_ = np.linalg.lstsq(design, y)
    t = estimates[2] / np.sqrt(squares / (len(y) - 3) * np.linalg.inv(design.T @ design)[2, 2])
    assert result.summary["food_p"] == pytest.approx(stats.t.sf(t, len(y) - 3))
    assert "food_adds_nothing" not in codes(result) | codes(alone)


def test_random_food_is_credited_one_time_in_twenty():
    random, credited, significant = np.random.default_rng(3), 0, 0
    for _ in range(200):
        demand = random.uniform(5, 40, 16)
        increment = 1 / ((1 + Q * demand) / A + random.normal(0, 0.04, 16))
        weights = [(year, 2, 30.0) for year in range(16)]
        weights += [(year + 1, 3, (np.exp(-K) * 30 ** (1 / 3) + increment[year]) ** 3) for year in range(16)]
        result = run(
            {"k": K},
            weights=[dict(zip(("year", "age", "weight_g"), row, strict=True)) for row in weights],
            conditions=[
                {"year": year, "demand": demand[year], "food": random.uniform(0.7, 1.3)} for year in range(16)
            ],
        )
        significant += "slope_not_significant" not in codes(result)
        credited += "food_adds_nothing" not in codes(result)
    assert significant > 190
    assert 3 <= credited <= 18


def test_the_limits_of_a_and_q_are_where_the_t_test_turns():
    result = run(MODEL.examples[0].scenario)
    years, summary = result.tables["years"], result.summary
    x, y = (years[name][years["used"]] for name in ("demand_over_food", "reciprocal_increment"))
    (slope, intercept), covariance = np.polyfit(x, y, 1, cov=True)
    critical = stats.t.ppf(0.975, len(x) - 2)
    for end in ("low", "high"):
        contrast = np.array([1, -summary[f"q_{end}"]])
        assert abs(contrast @ [slope, intercept]) == pytest.approx(
            critical * np.sqrt(contrast @ covariance @ contrast)
        )
        assert abs(1 / summary[f"a_{end}"] - intercept) == pytest.approx(critical * np.sqrt(covariance[1, 1]))
    assert summary["q_low"] < summary["q"] < summary["q_high"]


def test_a_mistyped_weight_is_named(stock):
    stock["weights"][20]["weight_g"] = 750
    (message,) = [
        each.message for each in run(stock).warnings if each.code == "outliers" and "g at" in each.message
    ]
    assert ": 750 g at age 4 in 1987." in message


@pytest.mark.parametrize(
    "change", [lambda row: {"age": "7+"}, lambda row: {"weight_g": 1.2 * row["weight_g"]}]
)
def test_a_plus_group_is_pointed_out_by_its_label_or_its_weight(stock, change):
    stock["weights"] = [row | change(row) if row["age"] == 7 else row for row in stock["weights"]]
    assert "possible_plus_group" in codes(run(stock))
    assert not run(stock, increment_last_age=5).warnings
