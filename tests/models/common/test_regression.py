import numpy as np
import pytest
from pytest import approx
from scipy import stats

from clupea_models.common.regression import fit_line, regress


@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
def test_a_line_agrees_with_scipy_in_any_unit_of_x(unit):
    random = np.random.default_rng(1)
    x = random.uniform(1980, 2000, 15)
    y = 3 - 0.1 * x + random.normal(size=15)
    line, peer = fit_line(x * unit, y), stats.linregress(x, y)
    found = [line.slope.value * unit, line.slope.se * unit, line.intercept.value, line.intercept.se]
    assert found == approx([peer.slope, peer.stderr, peer.intercept, peer.intercept_stderr])
    assert (line.r, line.p_value) == approx((peer.rvalue, peer.pvalue))


def test_a_constant_has_no_slope_and_is_no_x():
    line = fit_line(np.arange(7.0), np.full(7, 0.1))
    assert (line.slope.value, line.r, line.p_value) == (0, 0, 1)
    assert fit_line(np.full(7, 0.1), np.arange(7.0)) is None


def test_weighted_groups_agree_with_a_column_for_each_group():
    random = np.random.default_rng(2)
    groups, design, weights = np.arange(40) % 3, random.normal(size=(40, 2)), random.uniform(1, 9, 40)
    response = groups + design @ [2, -1] + random.normal(size=40)
    full = np.column_stack([design, np.eye(3)[groups]]) * np.sqrt(weights)[:, None]
    estimates, (squares,), *_ = np.linalg.lstsq(full, response * np.sqrt(weights))
    fit = regress(design, response, groups, weights)
    assert [*fit.slopes, *fit.intercepts] == approx(estimates)
    assert fit.slope(1).se == approx(np.sqrt(squares / 35 * np.linalg.inv(full.T @ full)[1, 1]))
    assert fit.r_squared == approx(1 - squares / weights.sum() / np.cov(response, aweights=weights, ddof=0))
    assert regress(np.column_stack([design, groups]), response, groups) is None
