"""The growth curve against published values, scipy and closed forms."""

import numpy as np
import pytest
from scipy import optimize, stats

from clupea_models.common.growth import sample as sample_module
from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.samples.growth_curve import MODEL
from clupea_models.samples.growth_curve.analysis import generator_for, ordered_rows, sample_of
from clupea_models.samples.growth_curve.bootstrap import resampled_counts

NAMES = ("asymptote", "k", "t0")
TRUTH = {"asymptote": 50.0, "k": 0.3, "t0": -0.6}
EXAMPLES = {example.name: example.scenario for example in MODEL.examples}
FORMS = [(measure, errors) for measure in ("length", "weight") for errors in ("additive", "lognormal")]


def run(observations, **options):
    return MODEL.run(MODEL.validate({"observations": observations, "profile_intervals": False, **options}))


def rows(age, size, **columns):
    return [{"age": float(a), "size": float(s), **columns} for a, s in zip(age, size, strict=True)]


def curve(age, asymptote, k, t0, measure="length"):
    return asymptote * (1 - np.exp(-k * (age - t0))) ** (3 if measure == "weight" else 1)


def fish(measure="length", seed=1, n=60, **changes):
    random = np.random.default_rng(seed)
    age = random.integers(1, 13, n).astype(float)
    return age, curve(age, **TRUTH | changes, measure=measure) * random.lognormal(0, 0.06, n)


def scipy_fit(age, size, measure="length", errors="additive", held=()):
    """Estimates, standard errors and the sum of squares, by name."""
    held, scale = dict(held), np.log if errors == "lognormal" else np.asarray
    free = [name for name in NAMES if name not in held]

    def model(age, *values):
        return scale(curve(age, **held, **dict(zip(free, values, strict=True)), measure=measure))

    start = [TRUTH[name] for name in free]
    values, covariance = optimize.curve_fit(model, age, scale(size), start, xtol=1e-13, ftol=1e-13)
    found = dict(zip(free, values, strict=True))
    found |= {f"{name}_se": error for name, error in zip(free, np.sqrt(np.diag(covariance)), strict=True)}
    if len(free) == 3:
        found["k_t0_correlation"] = covariance[1, 2] / found["k_se"] / found["t0_se"]
    return found | {"rss": np.sum((scale(size) - model(age, *values)) ** 2)}


def sample_in(observations):
    scenario = MODEL.validate({"observations": observations})
    return sample_of(scenario, ordered_rows(scenario))


def codes(result):
    return {warning.code for warning in result.warnings}


def estimates(result):
    return [result.summary[name] for name in NAMES]


@pytest.mark.parametrize("method", ["ford_walford", "chapman"])
def test_cortens_ford_walford_line(method):
    result = run(**EXAMPLES["celtic-sea"], method=method)
    assert estimates(result)[:2] == pytest.approx([30.43, 0.59], abs=0.005)
    line = stats.linregress(result.tables["pairs"]["size"], result.tables["pairs"]["next_size"])
    assert result.summary["k_se"] == pytest.approx(line.stderr / line.slope)


def test_beyer_and_lassens_survey_fit():
    summary = run(**EXAMPLES["baltic-1981"]).summary
    assert [summary["k"], np.log(summary["asymptote"])] == pytest.approx([0.209, 3.215], abs=0.003)
    assert summary["t0"] == pytest.approx(-3.238, abs=0.02)
    assert summary["k_se"] == pytest.approx(0.012, abs=0.001)


@pytest.mark.parametrize(("measure", "errors"), FORMS)
@pytest.mark.parametrize(
    "held", [(), ("asymptote",), ("k",), ("t0",), ("asymptote", "k"), ("asymptote", "t0"), ("k", "t0")]
)
def test_agrees_with_scipy(measure, errors, held):
    age, size = fish(measure)
    fixed = {name: TRUTH[name] * 1.05 for name in held}
    summary = run(rows(age, size), measure=measure, errors=errors, fixed=fixed).summary
    expected = scipy_fit(age, size, measure, errors, fixed) | fixed
    assert {name: summary[name] for name in expected} == pytest.approx(expected, rel=1e-5)
    assert all(summary[f"{name}_se"] is None for name in held)


def test_a_curve_held_whole_gives_its_residuals():
    age, size = fish()
    result = run(rows(age, size), fixed=TRUTH, profile_intervals=True)
    assert result.summary["rss"] == pytest.approx(np.sum((size - curve(age, **TRUTH)) ** 2))
    assert result.tables["fitted"]["residual"].sum() == pytest.approx(np.sum(size - curve(age, **TRUTH)))


@pytest.mark.parametrize(("measure", "errors"), FORMS)
def test_profile_limits_raise_the_sum_of_squares_by_the_critical_amount(measure, errors):
    age, size = fish(measure)
    options = {"measure": measure, "errors": errors, "confidence_level": 0.9, "profile_intervals": True}
    summary = run(rows(age, size), **options).summary
    for name in NAMES:
        assert summary[f"{name}_low"] < summary[name] < summary[f"{name}_high"]
        for side in ("low", "high"):
            rss = scipy_fit(age, size, measure, errors, {name: summary[f"{name}_{side}"]})["rss"]
            assert (rss / summary["rss"] - 1) * 57 == pytest.approx(stats.f.ppf(0.9, 1, 57), rel=1e-4)


@pytest.mark.parametrize("k", [0.002, 0.01, 0.03])
def test_an_interval_is_open_when_a_straight_line_fits_as_well(k):
    age = np.repeat(np.arange(1.0, 6), 2)
    size = curve(age, 5 / k, k, -1) + np.tile([-1, 1], 5)
    result = run(rows(age, size), profile_intervals=True)
    assert result.summary["k"] == pytest.approx(k, rel=1e-4)
    assert result.summary["asymptote_high"] is result.summary["k_low"] is None
    assert result.summary["asymptote_low"] > 0
    assert {"open_interval", "poorly_determined"} <= codes(result)


@pytest.mark.parametrize("method", ["least_squares", "ford_walford"])
@pytest.mark.parametrize(
    "size",
    [[10, 12, 15, 19, 24], [10, 12, 14, 16, 18], [9, 9, 9, 9, 9], [20, 15, 13, 12, 11], [5, 21, 20, 20, 20]],
)
def test_no_runaway(size, method):
    result = run(rows(range(1, 6), size), method=method, profile_intervals=True, bootstrap_samples=10)
    assert estimates(result) == [None] * 3
    assert "no_asymptote" in codes(result)


def test_too_few_ages():
    with pytest.raises(ModelError, match="distinct ages"):
        run(rows([1, 1, 2, 2], [5, 6, 8, 9]))
    with pytest.raises(ModelError, match="one year apart"):
        run(rows([1, 3, 5, 7], [5, 8, 9, 9.5]), method="chapman")
    exact = run(rows([1, 2, 3], [8, 12, 14]), profile_intervals=True)
    assert estimates(exact) == pytest.approx([16, np.log(2), 0], abs=1e-7)
    assert "no_standard_errors" in codes(exact)


@pytest.mark.parametrize("measure", ["length", "weight"])
@pytest.mark.parametrize("held", [(), ("k",), ("asymptote",), ("t0",), ("asymptote", "k")])
def test_the_line_recovers_an_exact_curve_across_a_gap(measure, held):
    age = np.array([0.75, 1.75, 2.75, 5.75, 6.75, 9.1])
    fixed = {name: TRUTH[name] for name in held}
    result = run(
        rows(age, curve(age, **TRUTH, measure=measure)), measure=measure, method="chapman", fixed=fixed
    )
    assert estimates(result) == pytest.approx(list(TRUTH.values()))
    assert "unpaired_ages" in codes(result)


def test_a_count_is_that_many_fish_and_a_sample_size_one_mean():
    age, size = fish(n=20)
    counted = run([*rows(age, size, count=3), {"age": 40, "size": 1, "count": 0}])
    assert counted.summary == pytest.approx(run(rows(age, size) * 3).summary)
    means, single = run(rows(age, size, sample_size=3)).summary, run(rows(age, size)).summary
    assert (means["n"], counted.summary["n"]) == (20, 60)
    assert [means["k_se"], means["rss"]] == pytest.approx([single["k_se"], 3 * single["rss"]])


@pytest.mark.parametrize("errors", ["additive", "lognormal"])
def test_condensing_many_distinct_ages_leaves_the_estimates(errors):
    random = np.random.default_rng(2)
    age = np.append(random.uniform(0, 12, 3 * sample_module.MAX_SEARCH_AGES), 80)
    size = curve(age, **TRUTH) * random.lognormal(0, 0.1, len(age))
    summary, expected = run(rows(age, size), errors=errors).summary, scipy_fit(age, size, errors=errors)
    for name in NAMES:
        assert summary[name] == pytest.approx(expected[name], abs=1e-3 * expected[f"{name}_se"])
    assert summary["rss"] == pytest.approx(expected["rss"], rel=1e-9)


@pytest.mark.parametrize(("measure", "errors", "count"), [(*FORMS[0], 1), (*FORMS[1], 2), (*FORMS[2], 1)])
def test_each_bootstrap_sample_agrees_with_scipy(measure, errors, count):
    observations = rows(*fish(measure, n=30), count=count)
    result = run(observations, measure=measure, errors=errors, bootstrap_samples=39, seed=5)
    sample = sample_in(observations)
    draws = np.vstack(list(resampled_counts(sample, 39, generator_for(5, None)))).astype(int)
    assert set(draws.sum(axis=1)) == {30 * count}
    expected = [scipy_fit(sample.age.repeat(n), sample.size.repeat(n), measure, errors)["k"] for n in draws]
    assert result.tables["bootstrap"]["k"] == pytest.approx(expected, rel=1e-5)
    found = [result.summary[f"k_bootstrap_{suffix}"] for suffix in ("low", "high", "se")]
    assert found == pytest.approx([min(expected), max(expected), np.std(expected, ddof=1)], rel=1e-4)


@pytest.mark.parametrize("method", ["least_squares", "ford_walford"])
def test_a_bootstrap_sample_is_fitted_as_its_own_data_would_be(method):
    age, size = fish(n=1500 if method == "least_squares" else 20)
    if method == "least_squares":
        age += np.linspace(0, 0.2, len(age))
    observations = rows(age, size)
    found = run(observations, method=method, bootstrap_samples=12, seed=5).tables["bootstrap"].rows()
    sample = sample_in(observations)
    draws = np.vstack(list(resampled_counts(sample, 12, generator_for(5, None)))).astype(int)
    for row, n in zip(found, draws, strict=True):
        alone = run(rows(sample.age.repeat(n), sample.size.repeat(n)), method=method)
        assert [row[name] for name in NAMES] == pytest.approx(estimates(alone), rel=1e-5)


def test_bootstrap_samples_without_a_fit_are_counted_and_open_the_interval():
    age = np.repeat(np.arange(1.0, 9), 4)
    result = run(rows(age, curve(age, 200, 0.02, -1) + np.tile([-1, 1], 16)), bootstrap_samples=200, seed=1)
    assert result.summary["bootstrap_failed"] == np.isnan(result.tables["bootstrap"]["k"]).sum() > 5
    assert result.summary["asymptote_bootstrap_high"] is None
    assert {"bootstrap_failures", "open_interval"} <= codes(result)


def test_groups_are_fitted_alone_and_tested_together():
    (age_f, size_f), (age_m, size_m) = fish(), fish(seed=2, asymptote=48.0)
    sexes = rows(age_f, size_f, group="f") + rows(age_m, size_m, group="m")
    result = run([*sexes, *rows([1, 1], [9, 10], group=2001)])
    failed, female, male = result.tables["groups"].rows()
    assert (failed["group"], failed["status"], failed["k"]) == ("2001", "too_few_ages", None)
    apart = scipy_fit(age_f, size_f), scipy_fit(age_m, size_m)
    assert [female["k"], male["k"]] == pytest.approx([each["k"] for each in apart], rel=1e-6)
    together = scipy_fit(np.append(age_f, age_m), np.append(size_f, size_m))
    statistic = 120 * np.log(together["rss"] / sum(each["rss"] for each in apart))
    assert result.summary["common_curve_p"] == pytest.approx(stats.chi2.sf(statistic, 3))
    assert {"too_few_ages", "groups_not_tested"} <= codes(result)


def test_a_group_without_an_asymptote_is_tested_as_its_straight_line():
    age, size = fish()
    convex = 10 + age**1.5
    result = run(rows(age, size, group="a") + rows(age, convex, group="b"))
    assert result.tables["groups"]["status"].tolist() == ["ok", "no_asymptote"]
    apart = scipy_fit(age, size)["rss"] + np.polyfit(age, convex, 1, full=True)[1][0]
    expected = 120 * np.log(result.summary["rss"] / apart)
    assert result.summary["common_curve_chi_square"] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("row", "options", "field"),
    [
        ({"count": 2, "sample_size": 2}, {}, "observations.1.sample_size"),
        ({"group": "f"}, {}, "observations.0.group"),
        ({"size": 0}, {}, "observations.1.size"),
        ({}, {"errors": "lognormal", "fixed": {"t0": 1}}, "fixed.t0"),
    ],
)
def test_refusals_name_the_field(row, options, field):
    with pytest.raises(ScenarioError) as refusal:
        run([{"age": 1, "size": 5}, {"age": 2, "size": 8, **row}], **options)
    assert refusal.value.errors[0]["field"] == field


def test_only_a_row_without_fish_may_have_a_size_of_zero():
    age = np.arange(1.0, 7)
    means = rows(age, curve(age, **TRUTH), sample_size=5)
    assert run([*means, {"age": 7, "size": 0, "sample_size": 0}]).summary["k"] == pytest.approx(TRUTH["k"])
    with pytest.raises(ScenarioError) as refusal:
        run([*means, {"age": 7, "size": 0}])
    assert refusal.value.errors[0]["field"] == "observations.6.size"
