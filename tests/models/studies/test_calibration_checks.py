"""What a calibration says beyond its estimates: held-out scores, intervals and joint draws."""

import numpy as np
import pytest
from scipy import stats

from clupea_models.core.result import answer_of

AGE = np.arange(1, 13)
OBSERVED = 2 * AGE + 3 + np.random.default_rng(4).normal(0, 0.5, 12)
SLOPE, INTERCEPT = {"paths": "x", "low": -20, "high": 20}, {"paths": "y", "low": -20, "high": 20}
LATE = {"held_out_where": {"age": {"min": 9}}}


def target(ages=AGE, values=OBSERVED, **more):
    rows = [{"key_1": int(age), "value": float(value)} for age, value in zip(ages, values, strict=True)]
    return {
        "table": "curve",
        "column": "size",
        "where": {"sex": "male"},
        "by": "age",
        "observations": rows,
    } | more


@pytest.fixture(scope="module")
def fit(study, formula):
    def fit(*targets, inputs=(SLOPE, INTERCEPT), curve=lambda p, t: p.x * t + p.y):
        return study("calibration", formula(curve), *inputs, scenario={"ages": 12}, targets=list(targets))

    return fit


def test_held_out_observations_have_no_say_and_are_scored_apart(fit):
    early = target(AGE[:8], OBSERVED[:8])
    alone, by_range = fit(early), fit(target(**LATE))
    misses = OBSERVED[8:] - np.polyval(np.polyfit(AGE[:8], OBSERVED[:8], 1), AGE[8:])
    for result in (by_range, fit(early, target(AGE[8:], OBSERVED[8:], held_out=True))):
        assert result.tables["estimates"].rows() == alone.tables["estimates"].rows()
        assert (result.summary["n"], result.summary["held_out_n"]) == (8, 4)
        assert result.summary["held_out_sum_of_squares"] == pytest.approx(misses @ misses)
        _, score = result.tables["scores"].rows()
        assert (score["held_out"], score["mean_residual"]) == (True, pytest.approx(misses.mean()))
        assert score["rmse"] == pytest.approx(np.sqrt(np.mean(misses**2)))
        assert score["relative_error"] == pytest.approx(np.abs(misses / OBSERVED[8:]).mean())
        assert result.tables["residuals"]["held_out"].tolist() == [False] * 8 + [True] * 4
    assert "4 held-out observations" in answer_of(by_range).words


def test_a_held_out_row_that_the_model_lacks_costs_only_its_score(fit, codes):
    result = fit(target(), target([40], [83], held_out=True))
    assert (codes(result), result.summary["held_out_sum_of_squares"]) == (["not_scored"], None)
    assert "no row with age 40" in result.warnings[0].message


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"held_out": True}, "targets"),
        ({"held_out_where": {"age": {"min": 0}}}, "targets"),
        ({"held_out_where": {"age": {"min": 99}}}, "targets.0.held_out_where"),
        ({"held_out_where": {"year": {"min": 9}}}, "targets.0.held_out_where.year"),
        ({"held_out": True, **LATE}, "targets.0.held_out_where"),
    ],
)
def test_refusals(refused, formula, change, field):
    assert refused("calibration", formula(), SLOPE, targets=[target(**change)])[0] == field


def test_the_interval_of_a_line_is_the_textbook_one(fit):
    rows, age = fit(target(**LATE)).tables["residuals"], AGE[:8]
    line = stats.linregress(age, OBSERVED[:8])
    margin = stats.t.ppf(0.975, 6) * line.stderr * np.sqrt(age.var() + (AGE - age.mean()) ** 2)
    assert rows["fitted_high"] - rows["fitted"] == pytest.approx(margin)
    assert rows["fitted"] - rows["fitted_low"] == pytest.approx(margin)


def test_draws_far_from_the_bounds_follow_students_t(fit):
    result, line = fit(target()), stats.linregress(AGE, OBSERVED)
    slope, intercept = result.tables["draws"].values()
    assert stats.kstest(slope, stats.t(10, line.slope, line.stderr).cdf).pvalue > 0.01
    # Only joint draws give the narrow spread of the line's middle.
    middle = stats.t(10, OBSERVED.mean(), line.stderr * AGE.std())
    assert stats.kstest(intercept + slope * AGE.mean(), middle.cdf).pvalue > 0.01
    assert not result.warnings


@pytest.mark.parametrize("errors", [0.5, -1.5])
def test_a_bound_cuts_the_draws_off_and_none_piles_up_on_it(fit, errors):
    line = stats.linregress(AGE, OBSERVED)
    high, free = line.slope + errors * line.stderr, stats.t(10, line.slope, line.stderr)
    slope = fit(target(), inputs=(SLOPE | {"high": high}, INTERCEPT)).tables["draws"]["in_x"]
    assert slope.max() < high
    assert stats.kstest(slope, lambda value: free.cdf(value) / free.cdf(high)).pvalue > 0.01


def test_an_input_without_effect_is_drawn_from_its_whole_range(fit):
    idle = fit(target(), curve=lambda p, t: p.x * t).tables["draws"]["in_y"]
    assert stats.kstest(idle, stats.uniform(-20, 40).cdf).pvalue > 0.01


def test_draws_that_leave_a_curved_valley_are_reported(fit, codes):
    inputs = [{"paths": "x", "low": 10, "high": 900}, {"paths": "y", "low": 0.001, "high": 1}]
    noise = OBSERVED - 2 * AGE - 3
    for k, is_curved in ((0.02, True), (0.4, False)):
        observed = target(values=100 * (1 - np.exp(-k * AGE)) + noise)
        result = fit(observed, inputs=inputs, curve=lambda p, t: p.x * (1 - np.exp(-p.y * t)))
        assert ("curved_fit" in codes(result)) == is_curved
