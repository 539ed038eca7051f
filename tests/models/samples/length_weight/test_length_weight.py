"""The length-weight relation against scipy and numpy."""

import numpy as np
import pytest
from scipy import stats

import clupea_models
from clupea_models.core.errors import ScenarioError
from clupea_models.core.result import answer_of


def weighed(seed=1, n=80, a=0.008, b=3.1, sd=0.1):
    random = np.random.default_rng(seed)
    length = random.uniform(10, 60, n)
    return length, a * length**b * random.lognormal(0, sd, n)


def rows(length, weight, **more):
    return [{"length_cm": x, "weight_g": y, **more} for x, y in zip(length, weight, strict=True)]


def run(fish):
    return clupea_models.run("length-weight", {"fish": fish})


def messages(result):
    return {warning.code: warning.message for warning in result.warnings}


def test_agrees_with_scipy():
    length, weight = weighed()
    result, line, t = run(rows(length, weight)), stats.linregress(np.log(length), np.log(weight)), stats.t(78)
    covariance = np.polyfit(np.log(length), np.log(weight), 1, cov=True)[1]
    condition = np.exp(stats.ttest_1samp(np.log(weight / length**3), 0).confidence_interval())
    expected = {
        "a": np.exp(line.intercept),
        "a_low": np.exp(line.intercept - t.ppf(0.975) * line.intercept_stderr),
        "b": line.slope,
        "b_se": line.stderr,
        "a_b_correlation": covariance[0, 1] / line.stderr / line.intercept_stderr,
        "isometry_p": 2 * t.sf(abs(line.slope - 3) / line.stderr),
        "condition_factor": stats.gmean(weight / length**3),
        "condition_factor_high": condition[1],
        "r_squared": line.rvalue**2,
    }
    assert {name: result.summary[name] for name in expected} == pytest.approx(expected)
    assert result.tables["fitted"]["fitted_weight_g"] == pytest.approx(expected["a"] * length**line.slope)
    assert not result.warnings


def test_a_count_is_that_many_fish():
    fish = weighed(n=10)
    counted = run([*rows(*fish, count=3), {"length_cm": 0, "weight_g": 0, "count": 0}])
    assert counted.summary == pytest.approx(run(rows(*fish) * 3).summary)


def test_groups_are_fitted_alone_and_tested_together():
    groups = {"f": weighed(), "m": weighed(2, a=0.0084)}
    lone = {"length_cm": 20, "weight_g": 90, "group": "u"}
    result = run([*(row for name, fish in groups.items() for row in rows(*fish, group=name)), lone])
    female, _, unsexed = result.tables["groups"].rows()
    assert female == pytest.approx(run(rows(*groups["f"])).summary | {"group": "f"})
    assert (unsexed["b"], unsexed["condition_factor"]) == (None, pytest.approx(90 / 8000))

    def squares(length, weight):
        return np.polyfit(np.log(length), np.log(weight), 1, full=True)[1][0]

    ratio = squares(*np.hstack(list(groups.values()))) / sum(squares(*fish) for fish in groups.values())
    assert result.summary["common_curve_p"] == pytest.approx(stats.f.sf((ratio - 1) * 78, 2, 156))
    assert messages(result).keys() == {"too_few_lengths", "groups_not_tested"}
    assert '"u": no relation' in answer_of(result).words


@pytest.mark.parametrize("factor", [10, 0.1])
def test_a_mistyped_weight_is_named_however_small_the_fish(factor):
    length, weight = weighed()
    weight[length.argmin()] *= factor
    assert f"row {length.argmin() + 1} of" in messages(run(rows(length, weight)))["outliers"]


def test_wrong_units_a_narrow_range_and_coarse_weights_are_noticed():
    length, weight = weighed(n=600)
    assert "doubtful_unit" in messages(run(rows(10 * length, weight)))
    assert "doubtful_unit" in messages(run(rows(length, weight / 1000)))
    assert "doubtful_exponent" in messages(run(rows(*weighed(a=1, b=1.5))))
    assert "poorly_determined" in messages(run(rows(30 + length[:20] / 100, 300 + weight[:20] / 50)))
    coarse = weight * np.random.default_rng(2).lognormal(0, 60 / length**2)
    assert "unequal_scatter" in messages(run(rows(length, coarse)))


def test_exact_weights_get_no_test():
    result = run(rows(*weighed(b=3, sd=0)))
    assert (result.summary["b"], result.summary["isometry_p"]) == (pytest.approx(3), None)
    assert messages(result).keys() == {"no_standard_errors"}


def test_a_weight_of_zero_is_refused_by_row():
    with pytest.raises(ScenarioError) as refusal:
        run(rows([10, 20], [9, 0]))
    assert refusal.value.errors[0]["field"] == "fish.1.weight_g"
