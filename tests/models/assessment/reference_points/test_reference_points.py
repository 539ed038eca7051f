import numpy as np
import pytest

from clupea_models import ScenarioError, run
from clupea_models.assessment.reference_points.resampling import stationary
from support.advice_reference import futures_of, plain_scan
from support.stocks import assessed, codes, message, simulate

CURVES = {
    "ricker": lambda ssb: 9 * ssb * np.exp(-ssb / 1.2e5),
    "beverton_holt": lambda ssb: 4e5 * ssb / (3e4 + ssb),
    "segmented": lambda ssb: 6 * np.minimum(ssb, 6e4),
    "geometric_mean": lambda ssb: 3e5 + 0 * ssb,
}
SCAN = {"f_values": [0.1, 0.3, 0.6, 0.9], "resamples": 50, "b_lim_t": 45_000, "b_trigger_t": 90_000}


def steady(curve, factor=1):
    """A stock whose biology never varies, and whose recruits lie on the curve."""
    truth = simulate()
    stock = truth["stock"]
    for name in ("stock_weight_kg", "catch_weight_kg"):
        stock[name][:] = stock[name][0]
    spawning = stock["stock_weight_kg"] * stock["maturity"] * np.exp(-0.2 * stock["f"] - 0.25 * stock["m"])
    stock["numbers_thousands"][1:, 0] = factor * curve(
        (stock["numbers_thousands"] * spawning).sum(axis=1)[:-1]
    )
    del stock["catch_thousands"]
    return truth


def settled(truth, curve, fbar):
    """The catch and the spawning stock after 1,500 years at each F."""
    stock = {name: values[-1] for name, values in truth["stock"].items()}
    f = np.outer(fbar, stock["f"] / stock["f"][2:6].mean())
    numbers, z = stock["numbers_thousands"] + 0 * f, f + stock["m"]
    spawning = stock["stock_weight_kg"] * stock["maturity"] * np.exp(-0.2 * f - 0.25 * stock["m"])
    for _ in range(1500):
        ssb, left = (numbers * spawning).sum(axis=1), numbers * np.exp(-z)
        numbers = np.column_stack([curve(ssb), left[:, :-2], left[:, -2:].sum(axis=1)])
    return (left * np.expm1(z) * f / z) @ stock["catch_weight_kg"], ssb


@pytest.mark.parametrize("name", CURVES)
def test_the_equilibrium_is_where_a_projection_settles(name):
    truth = steady(CURVES[name])
    points = run("reference-points", assessed(truth) | {"curve": name}).summary
    f, collapse = points["f_msy"], points.get("f_collapse", 1)
    catch, ssb = settled(truth, CURVES[name], [0, 0.999 * f, f, 1.001 * f, 0.95 * collapse, 1.05 * collapse])
    assert (ssb[0], ssb[2], catch[2]) == pytest.approx(
        [points[each] for each in ("unfished_ssb_t", "ssb_msy_t", "msy_t")]
    )
    assert catch[1] < catch[2] > catch[3]
    assert ssb[4] > 100
    assert (ssb[5] < 1) == (name != "geometric_mean")


@pytest.mark.parametrize(
    ("truth", "name", "words"),
    [
        (steady(CURVES["segmented"], 0.4), "segmented", "until the stock collapses"),
        (steady(CURVES["ricker"], 0.01), "ricker", "cannot replace itself"),
        (steady(lambda ssb: ssb**1.1), "ricker", "no equilibrium"),
        (steady(lambda ssb: ssb**1.1), "beverton_holt", "no equilibrium"),
    ],
)
def test_a_maximum_that_is_no_advice_is_null(truth, name, words):
    result = run("reference-points", assessed(truth) | {"curve": name})
    assert (result.summary["f_msy"], result.summary["msy_t"]) == (None, None)
    assert words in message(result, "no_safe_maximum")


def test_a_yield_that_never_peaks_gives_no_fmsy():
    scenario = assessed(steady(CURVES["geometric_mean"]))
    scenario["ages"] = [row | {"catch_weight_kg": 1} for row in scenario["ages"]]
    result = run("reference-points", scenario | {"curve": "geometric_mean"})
    assert result.summary["f_msy"] is None
    assert "still rises at F = 5" in message(result, "no_safe_maximum")


def test_a_yield_from_stocks_never_seen_is_pointed_out():
    truth = steady(lambda ssb: 8e6 * ssb / (1e6 + ssb))
    assert "extrapolated" in codes(run("reference-points", assessed(truth) | {"curve": "beverton_holt"}))


def test_without_chance_the_stochastic_points_are_those_of_the_equilibrium():
    curve, f = CURVES["beverton_holt"], np.arange(0.05, 0.8, 0.01)
    truth = steady(curve)
    catch, ssb = settled(truth, curve, f)
    settings = {"f_values": f, "resamples": 20, "b_lim_t": ssb[50:52].mean()}
    result = run("reference-points", assessed(truth) | {"curve": "beverton_holt", "stochastic": settings})
    points = result.summary
    assert result.tables["scan"]["catch_t"] == pytest.approx(catch, rel=1e-4)
    assert points["f_msy_stochastic"] == pytest.approx(points["f_msy"], abs=0.005)
    at_ends = settled(truth, curve, [points["f_msy_lower"], points["f_msy_upper"]])[0]
    assert at_ends == pytest.approx(0.95 * points["msy_t"], rel=1e-3)
    assert points["f_p05"] == pytest.approx(f[50] + 0.05 * 0.01)
    assert result.tables["curves"].rows()[0] == {"curve": "beverton_holt", "share": 1}


@pytest.mark.parametrize("youngest", [0, 1, 3])
def test_the_scans_agree_with_plain_numpy(youngest):
    truth = simulate(youngest=youngest)
    truth["stock"]["maturity"][:, 0] = 0.05
    scenario = assessed(truth) | {
        "stochastic": SCAN | {"f_error_sd": 0.2, "f_error_autocorrelation": 0.4},
        "seed": 3,
    }
    scan, futures = run("reference-points", scenario).tables["scan"], futures_of(scenario)
    catch, risk = np.hstack([plain_scan(scenario, futures, trigger) for trigger in (None, 90_000)])
    assert scan["catch_t"] == pytest.approx(catch, rel=2e-3)
    assert scan["risk"] == pytest.approx(risk, abs=1e-3)


def lag_one(series):
    return np.corrcoef(series[:-1].ravel(), series[1:].ravel())[0, 1]


def test_the_errors_have_their_spread_and_their_memory():
    wave = np.exp(0.5 * np.sin(np.arange(29)))
    settings = {"f_error_sd": 0.3, "f_error_autocorrelation": 0.6, "resamples": 400}
    futures = futures_of(
        assessed(steady(CURVES["beverton_holt"], wave)) | {"stochastic": settings, "seed": 1}
    )
    errors, deviations = np.log(futures.f_factor), np.log(futures.recruitment_factor) / futures.members.sigma
    assert (errors.std(), lag_one(errors)) == pytest.approx((0.3 / 0.8, 0.6), rel=0.02)
    assert (deviations.std(), np.abs(deviations).max()) == pytest.approx((1, 3), rel=0.02)
    assert lag_one(deviations) == pytest.approx(np.cos(1), abs=0.05)
    assert stationary(np.random.default_rng(1).normal(size=(3, 20_000)), 0.9).std(axis=1) == pytest.approx(
        1, rel=0.02
    )


def test_the_seed_decides_and_other_values_of_f_do_not():
    def catch(seed, f_values):
        scenario = assessed(simulate()) | {
            "stochastic": {"f_values": f_values, "resamples": 20},
            "seed": seed,
        }
        return run("reference-points", scenario).tables["scan"]["catch_t"][-1]

    assert catch(1, [0.3]) == catch(1, [0.3, 0.1]) != catch(2, [0.3])


@pytest.mark.parametrize(
    ("settings", "code", "null"),
    [
        ({"b_lim_t": 1e8}, "no_f_p05", "f_p05"),
        ({"f_values": [0, 0.05, 0.1]}, "no_safe_maximum", "f_msy_upper"),
        ({"b_lim_t": 150_000, "f_values": [0, 0.1, 0.2, 0.3, 0.9]}, "not_precautionary", None),
    ],
)
def test_the_scan_says_what_it_cannot_give(settings, code, null):
    result = run("reference-points", assessed(simulate()) | {"stochastic": SCAN | settings, "seed": 1})
    assert code in codes(result)
    assert null is None or result.summary[null] is None


def test_it_needs_a_question_and_enough_years():
    with pytest.raises(ScenarioError, match=r"^curve"):
        run("reference-points", assessed(simulate()))
    with pytest.raises(ScenarioError, match="4 pairs"):
        run("reference-points", assessed(simulate(years=5)) | {"stochastic": {}})
