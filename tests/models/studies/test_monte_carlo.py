import math

import numpy as np
import pytest
from scipy import stats

from clupea_models.studies.monte_carlo import compute
from clupea_models.studies.monte_carlo.scenario import RandomInput

UNIFORM = {"paths": "x", "low": 0, "high": 1}
BAND = {"table": "curve", "column": "size", "by": "age", "where": {"sex": "male"}}
PROBABILITIES = np.array([1e-6, 0.01, 0.2, 0.5, 0.77, 0.999])


def quantiles(**parameters):
    return RandomInput.model_validate({"name": "a", "paths": "a", **parameters}).quantile(PROBABILITIES)


@pytest.mark.parametrize(
    ("parameters", "peer"),
    [
        ({"low": 2, "high": 5}, stats.uniform(2, 3)),
        ({"distribution": "triangular", "low": 2, "mode": 3, "high": 6}, stats.triang(0.25, 2, 4)),
        ({"distribution": "triangular", "low": 0, "mode": 0, "high": 6}, stats.triang(0, 0, 6)),
        ({"distribution": "normal", "mean": 0, "sd": 2}, stats.norm(0, 2)),
        ({"distribution": "normal", "mean": 1, "sd": 2, "low": 0}, stats.truncnorm(-0.5, math.inf, 1, 2)),
        ({"distribution": "normal", "mean": 0, "sd": 1, "low": 12, "high": 13}, stats.truncnorm(12, 13)),
        ({"distribution": "lognormal", "median": 3, "sd_log": 0.4}, stats.lognorm(0.4, scale=3)),
    ],
)
def test_distributions_agree_with_scipy(parameters, peer):
    assert quantiles(**parameters) == pytest.approx(peer.ppf(PROBABILITIES), rel=1e-8, abs=1e-12)


def test_a_lognormal_has_the_mean_and_sd_given_and_is_truncated_by_its_bounds():
    peer = stats.lognorm(math.sqrt(math.log(1.25)), scale=4 / math.sqrt(1.25))
    assert (peer.mean(), peer.std()) == pytest.approx((4, 2))
    inside = peer.cdf(2) + PROBABILITIES * (peer.cdf(5) - peer.cdf(2))
    assert quantiles(distribution="lognormal", mean=4, sd=2, low=2, high=5) == pytest.approx(peer.ppf(inside))


def test_a_sum_of_normals_has_its_known_spread_and_tail(study, formula):
    inputs = [
        {"paths": path, "distribution": "normal", "mean": 5, "sd": sd} for path, sd in (("x", 3), ("y", 4))
    ]
    thresholds = [{"output": "total", "below": 5}, {"output": "total", "above": 5, "below": 15}]
    model = formula(total=lambda p: p.x + p.y, fixed=lambda p: 0.1)
    result = study("monte-carlo", model, *inputs, samples=4000, seed=1, thresholds=thresholds)
    total, fixed = result.tables["statistics"].rows()
    assert total["mean"] == pytest.approx(10, abs=3 * 5 / math.sqrt(4000))
    assert total["sd"] == pytest.approx(5, rel=0.04)
    assert total["p97_5"] == pytest.approx(10 + 1.96 * 5, abs=0.6)
    assert (fixed["mean"], fixed["sd"]) == (0.1, 0)
    members = result.tables["members"]
    assert members["total"].tolist() == (members["in_x"] + members["in_y"]).tolist()
    for row, exact in zip(result.tables["probabilities"].rows(), (0.158655, 0.682689), strict=True):
        assert row["probability"] == pytest.approx(exact, abs=0.022)
        peer = stats.binomtest(round(row["probability"] * 4000), 4000).proportion_ci(method="wilson")
        assert (row["probability_low"], row["probability_high"]) == pytest.approx(peer)


def test_draws_follow_from_the_seed_alone(study, formula):
    def draws(*more, **request):
        return study("monte-carlo", formula(a=lambda p: p.x), UNIFORM, *more, **request).tables["members"][
            "a"
        ]

    longer = draws({**UNIFORM, "paths": "y"}, samples=300, seed=0)
    assert draws(samples=270, seed=0).tolist() == longer[:270].tolist()
    assert len({*longer, *draws(samples=300, seed=1), *draws(samples=5), *draws(samples=5)}) == 610


def test_lost_members_are_counted_and_bound_the_probability(same_in_pieces, formula, unsolvable, codes):
    model = formula(
        a=lambda p: unsolvable() if p.x > 0.8 else None if p.x > 0.6 else p.x, curve=lambda p, t: p.x * t
    )
    request = {"samples": 300, "thresholds": [{"output": "a", "above": 0.3}], "bands": [BAND]}
    result, _ = same_in_pieces("monte-carlo", model, UNIFORM, size=47, **request)
    x = result.tables["members"]["in_x"]
    assert codes(result) == ["members_failed", "missing_values"]
    assert all("biased" in warning.message for warning in result.warnings)
    assert result.tables["statistics"]["members"].tolist() == [(x <= 0.6).sum()]
    (row,) = result.tables["probabilities"].rows()
    assert row["probability_min"] == pytest.approx(((x > 0.3) & (x <= 0.6)).mean())
    assert row["probability_max"] == pytest.approx((x > 0.3).mean())


def test_a_band_holds_the_quantiles_of_each_row(study, formula):
    bands = [BAND, {"table": "curve", "column": "size", "by": ["age", "sex"]}]
    result = study(
        "monte-carlo", formula(lambda p, t: p.x * t), UNIFORM, samples=50, bands=bands, quantiles=[0.9]
    )
    x, age = result.tables["members"]["in_x"], np.arange(1, 7)
    assert result.tables["band_1"]["p90"] == pytest.approx(np.quantile(x, 0.9) * age)
    assert result.tables["band_1"].units["p90"] == "cm"
    assert result.tables["band_2"]["sex"][:2].tolist() == ["male", "female"]
    assert result.tables["band_2"]["mean"] == pytest.approx(x.mean() * np.outer(age, [1, 2]).ravel())


def test_a_large_band_rests_on_the_first_members(same_in_pieces, formula, codes, monkeypatch):
    monkeypatch.setattr(compute, "MAX_BAND_VALUES", 60)
    result, _ = same_in_pieces(
        "monte-carlo", formula(lambda p, t: p.x * t), UNIFORM, samples=30, bands=[BAND]
    )
    assert codes(result) == ["band_subsampled"]
    assert result.tables["band_1"]["mean"][0] == pytest.approx(result.tables["members"]["in_x"][:10].mean())


@pytest.mark.parametrize(("where", "hint"), [({}, "Several rows"), ({"sex": "f"}, "no row with sex f")])
def test_a_band_that_cannot_be_made_leaves_the_rest(study, formula, where, hint):
    model = formula(lambda p, t: p.x * t, a=lambda p: p.x)
    result = study("monte-carlo", model, UNIFORM, samples=3, bands=[{**BAND, "where": where}])
    (warning,) = result.warnings
    assert (warning.code, result.summary["failed_members"]) == ("no_band", 0)
    assert hint in warning.message


@pytest.mark.parametrize(
    ("change", "request_", "field"),
    [
        ({"paths": "ages"}, {}, "inputs.0.paths"),
        ({"paths": "form"}, {}, "inputs.0.paths"),
        ({"high": 0}, {}, "inputs.0.high"),
        ({"mean": 1}, {}, "inputs.0.mean"),
        ({"distribution": "normal", "mean": 1}, {}, "inputs.0.sd"),
        ({"distribution": "normal", "mean": 100, "sd": 1}, {}, "inputs.0.high"),
        ({"distribution": "lognormal", "mean": -1, "sd": 1}, {}, "inputs.0.mean"),
        ({"distribution": "lognormal", "mean": 1, "sd_log": 1}, {}, "inputs.0.mean"),
        ({"distribution": "triangular", "mode": 2}, {}, "inputs.0.mode"),
        ({}, {"samples": 10**9}, "samples"),
        ({}, {"quantiles": [50]}, "quantiles.0"),
        ({}, {"thresholds": [{"output": "b", "above": 1}]}, "thresholds.0.output"),
        ({}, {"bands": [{**BAND, "table": "years"}]}, "bands.0.table"),
        ({}, {"bands": [{**BAND, "column": "sex", "where": {}}]}, "bands.0.column"),
        ({}, {"bands": [{**BAND, "by": "year"}]}, "bands.0.by.0"),
        ({}, {"bands": [{**BAND, "where": {"area": 1}}]}, "bands.0.where.area"),
    ],
)
def test_refusals(refused, formula, change, request_, field):
    assert refused("monte-carlo", formula(a=lambda p: p.x), {**UNIFORM, **change}, **request_)[0] == field
