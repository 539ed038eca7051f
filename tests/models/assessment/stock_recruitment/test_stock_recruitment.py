import numpy as np
import pytest
from scipy.stats import linregress, t

from clupea_models import ScenarioError, run
from clupea_models.assessment.stock_recruitment import MODEL
from support.stocks import A, B, codes, message

SSB = np.geomspace(1e4, 4e5, 25)
SHAPES = {
    "ricker": lambda s, b: s * np.exp(-b * s),
    "beverton_holt": lambda s, b: s / (b + s),
    "segmented": np.minimum,
}


def scenario(recruits, ssb=SSB, recruit_age=0):
    rows = zip(range(2000, 3000), ssb, recruits, strict=False)
    return {
        "years": [{"year": year, "ssb_t": stock, "recruits_thousands": fish} for year, stock, fish in rows],
        "recruit_age": recruit_age,
    }


def fitted(*arguments, **more):
    result = run("stock-recruitment", scenario(*arguments, **more))
    return result, {row["curve"]: row for row in result.tables["curves"].rows()}


def noisy(seed, sd=0.5):
    return 5e5 * SHAPES["beverton_holt"](SSB, 4e4) * np.random.default_rng(seed).lognormal(0, sd, len(SSB))


@pytest.mark.parametrize(
    ("name", "a", "b"), [("ricker", 9, 7e-6), ("beverton_holt", 5e5, 4e4), ("segmented", 6, 7e4)]
)
def test_each_curve_is_recovered_and_ranked_first(name, a, b):
    result, curves = fitted(a * SHAPES[name](SSB, b))
    assert (curves[name]["a"], curves[name]["b"], curves[name]["rank"]) == pytest.approx((a, b, 1), rel=1e-9)
    assert not result.warnings


@pytest.mark.parametrize("seed", range(12))
def test_no_b_on_a_dense_grid_fits_better(seed):
    """With so much noise the segmented curve has many local optima."""
    recruits = noisy(seed, sd=1.2)
    curves = fitted(recruits)[1]
    for name, shape in SHAPES.items():
        b = np.geomspace(*((1e-10, 1e-4) if name == "ricker" else (1e-2, 1e11)), 20_000)[:, None]
        least = len(SSB) * np.log(recruits / shape(SSB, b)).var(axis=1).min()
        assert least * (1 - 1e-4) < curves[name]["sum_of_squares"] <= least * (1 + 1e-10)


def test_rickers_intervals_and_those_of_the_mean_are_students():
    recruits = noisy(1)
    result, curves = fitted(recruits)
    line, ends = linregress(SSB, np.log(recruits / SSB)), np.array([-1, 1])
    ricker, mean, half = curves["ricker"], curves["geometric_mean"], t.ppf(0.975, 23) * ends
    assert [ricker["b_low"], ricker["b_high"]] == pytest.approx(-line.slope + half * line.stderr, rel=1e-8)
    assert np.log([ricker["a_low"], ricker["a_high"]]) == pytest.approx(
        line.intercept + half * line.intercept_stderr, rel=1e-5
    )
    logs = np.log(recruits)
    expected = logs.mean() + t.ppf(0.975, 24) * ends * logs.std(ddof=1) / 5
    assert np.log([mean["a_low"], mean["a_high"]]) == pytest.approx(expected)
    band = {
        name: column[result.tables["fitted"]["curve"] == "ricker"][1:]
        for name, column in result.tables["fitted"].items()
    }
    se = line.stderr * np.sqrt(SSB.var() + (band["ssb_t"] - SSB.mean()) ** 2)
    assert np.log(band["recruits_high_thousands"] / band["recruits_thousands"]) == pytest.approx(
        half[1] * se, rel=1e-3
    )


def test_the_interval_covers_the_truth_and_clean_data_raise_no_alarm():
    fits = [fitted(noisy(seed)) for seed in range(60)]
    rows = [curves["beverton_holt"] for _, curves in fits]
    assert 53 <= sum(row["b_low"] < 4e4 < (row["b_high"] or np.inf) for row in rows) < 60
    assert not any(codes(result) - {"on_boundary"} for result, _ in fits)


def test_the_example_covers_its_truth():
    row = run("stock-recruitment", MODEL.examples[0].scenario).tables["curves"].rows()[0]
    assert row["a_low"] < A < row["a_high"]
    assert row["b_low"] < B < row["b_high"]


def test_recruits_that_fall_with_the_stock_put_two_curves_on_their_lower_limit():
    result, curves = fitted(1e6 * SSB**-0.2)
    assert (curves["beverton_holt"]["b"], curves["segmented"]["b"]) == (0, SSB[0])
    assert (curves["segmented"]["b_low"], curves["segmented"]["a_high"]) == (0, None)
    assert curves["segmented"]["sum_of_squares"] == pytest.approx(curves["geometric_mean"]["sum_of_squares"])
    assert "on_boundary" in codes(result)


def test_recruits_that_outrun_the_stock_give_a_straight_line_and_no_runaway_number():
    result, curves = fitted(SSB**1.2)
    assert (curves["ricker"]["b"], curves["segmented"]["b"]) == (0, SSB[-1])
    assert (curves["beverton_holt"]["a"], curves["beverton_holt"]["b"]) == (None, None)
    assert curves["beverton_holt"]["sum_of_squares"] == pytest.approx(curves["ricker"]["sum_of_squares"])
    assert "without bound" in message(result, "on_boundary")


def test_pairs_go_by_year_and_not_by_row():
    gappy = scenario([*range(1, 9), 0, None, *range(11, 26)], recruit_age=2)
    gappy["years"] = [row for row in reversed(gappy["years"]) if row["year"] != 2015]
    result = run("stock-recruitment", gappy)
    for row in result.tables["pairs"].rows():
        assert (row["ssb_t"], row["recruits_thousands"]) == (
            SSB[row["year_class"] - 2000],
            row["year_class"] - 1997,
        )
    assert "2006, 2007, 2013, 2015." in message(result, "pairs_left_out")


def test_a_typo_and_a_change_of_regime_are_pointed_out():
    typo = noisy(2, sd=0.3)
    typo[7] *= 1000
    assert "2007" in message(fitted(typo)[0], "outliers")
    assert "autocorrelated" in codes(fitted(noisy(2, sd=0.1) * np.exp(np.sin(np.arange(25) / 2)))[0])


@pytest.mark.parametrize("given", [scenario([1, 2, 3, 4], recruit_age=2), scenario([1, 2, 3], [5, 5, 5])])
def test_too_few_pairs_or_one_stock_size_are_refused(given):
    with pytest.raises(ScenarioError, match=r"^years: "):
        run("stock-recruitment", given)
