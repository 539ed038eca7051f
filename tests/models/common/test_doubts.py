"""The rules of doubt against statistics computed the long way."""

import numpy as np
import pytest
from scipy import stats

from clupea_models.common.doubts import chance_of_excess, outlying, scatter_trend, stray
from clupea_models.common.plus_groups import looks_like_plus_group, oldest_with_fish


def flagged(x, y, count=None):
    design = np.column_stack([np.ones(len(x)), x])
    line = np.polyfit(x, y, 1, w=None if count is None else np.sqrt(count))
    return np.flatnonzero(outlying(y - np.polyval(line, x), design, count)).tolist()


@pytest.mark.parametrize("n", [8, 40, 400])
def test_the_limit_is_bonferronis_for_a_row_left_out_of_the_fit(n):
    x = np.linspace(0, 1, n)
    y = np.random.default_rng(n).normal(size=n)
    line, covariance = np.polyfit(x[1:], y[1:], 1, cov=True)
    variance = np.sum((y[1:] - np.polyval(line, x[1:])) ** 2) / (n - 3)
    limit = stats.t.isf(0.0005 / n, n - 3) * np.sqrt(variance + covariance[1, 1])
    for factor, expected in ((0.99, []), (1.01, [0])):
        y[0] = line[1] + factor * limit
        assert flagged(x, y) == expected


def test_many_wrong_rows_do_not_hide_one_another():
    random = np.random.default_rng(1)
    x, y = random.random(200), random.normal(size=200)
    y[:20] += 50
    assert flagged(x, y) == flagged(x, y, np.full(200, 3.0)) == list(range(20))


@pytest.mark.parametrize("n", [4, 6, 12, 100])
def test_clean_lines_raise_few_alarms(n):
    random = np.random.default_rng(2)
    assert sum(bool(flagged(random.random(n), random.normal(size=n))) for _ in range(400)) <= 3


def test_the_trend_of_scatter_is_spearmans_test():
    random = np.random.default_rng(3)
    seen = set()
    for power in np.linspace(-1, 1, 40):
        fitted = random.integers(1, 9, 80).astype(float)
        residual, count = random.normal(size=80) * fitted**power, random.integers(1, 3, 80)
        test = stats.spearmanr(fitted.repeat(count), np.abs(residual).repeat(count))
        trend = scatter_trend(fitted, residual, count.astype(float))
        assert trend == np.sign(test.statistic) * (test.pvalue < 0.001)
        seen.add(trend)
    assert seen == {-1, 0, 1}


def test_a_code_strays_and_an_old_fish_does_not():
    assert stray(np.array([1, 2, 3, 9, 99, np.nan, 99])).tolist() == [0, 0, 0, 0, 1, 0, 1]
    assert not stray(np.array([1.0, 2, 3, 9, 30])).any()
    assert not stray(np.array([0.0, 25, 30, 41, 60])).any()


def test_the_chance_of_an_excess_is_binomial():
    assert chance_of_excess(15, 4) == pytest.approx(stats.binom.sf(14, 19, 0.5))


@pytest.mark.parametrize(
    ("count", "expected"),
    [
        ([90, 60, 40, 27, 80], True),
        ([90, 60, 40, 27, 80, 0, np.nan], True),
        ([0.9, 0.6, 0.4, 0.27, 0.8], True),
        ([9, 6, 4, 2, 5], False),
        ([90, 60, 40, 27, 18], False),
        ([10, 20, 40, 80], False),
        ([], False),
    ],
)
def test_an_unmarked_plus_group(count, expected):
    assert looks_like_plus_group(np.array(count, dtype=float)) is expected


def test_padding_is_no_plus_group():
    assert oldest_with_fish(np.arange(5.0), np.array([5, 3, 4, 0, np.nan])) == 2
