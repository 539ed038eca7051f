"""The ogive against a general optimiser and closed forms."""

import math

import numpy as np
import pytest
from scipy import optimize, stats
from scipy.special import expit

import clupea_models
from clupea_models.core.errors import ScenarioError
from clupea_models.core.result import summary_outputs


def staged(seed=1, n=150, half=30):
    random = np.random.default_rng(seed)
    length = random.uniform(10, 55, n)
    return length, random.random(n) < expit(0.3 * (length - half))


def rows(x, mature, column="length_cm", **more):
    return [{column: v, "stage": "ripe" if m else "juvenile", **more} for v, m in zip(x, mature, strict=True)]


def run(fish, **options):
    return clupea_models.run("maturity", {"fish": fish, "mature_stages": ["ripe"], **options})


def messages(result):
    return {warning.code: warning.message for warning in result.warnings}


def best(x, mature):
    def loss(values):
        return -stats.bernoulli.logpmf(mature, expit(values[1] * (x - values[0]))).sum()

    return optimize.minimize(loss, [30, 0.3], method="Nelder-Mead", options={"xatol": 1e-8}), loss


def test_agrees_with_a_general_optimiser_and_its_curvature():
    fish = staged()
    result, (found, loss) = run(rows(*fish)), best(*fish)
    steps = np.diag([1e-2, 1e-4])
    hessian = [
        [
            (loss(found.x + a + b) - loss(found.x + a - b) - loss(found.x - a + b) + loss(found.x - a - b))
            / (4 * a.sum() * b.sum())
            for a in steps
        ]
        for b in steps
    ]
    summary = result.summary
    assert [summary["length_50_cm"], summary["slope"]] == pytest.approx(found.x)
    errors = np.sqrt(np.diag(np.linalg.inv(hessian)))
    assert [summary["length_50_cm_se"], summary["slope_se"]] == pytest.approx(errors, rel=1e-4)
    ogive = result.tables["ogive"]
    assert ogive["maturity"] == pytest.approx(expit(found.x[1] * (ogive["length_cm"] - found.x[0])), rel=1e-5)
    assert not result.warnings


@pytest.mark.parametrize("scale", [1, 10**9])
def test_two_ages_are_met_exactly(scale):
    counts = {(2, "juvenile"): 30, (2, "ripe"): 10, (4, "juvenile"): 10, (4, "ripe"): 30}
    result = run([{"age": a, "stage": s, "count": n * scale} for (a, s), n in counts.items()], by="age")
    assert [result.summary["age_50"], result.summary["slope"]] == pytest.approx([3, math.log(3)])
    assert result.summary["slope_se"] == pytest.approx(math.sqrt((2 / 30 + 2 / 10) / scale) / 2)
    assert {each.name: each.unit for each in summary_outputs(result)}["slope"] == "1/year"
    ogive = result.tables["ogive"]
    assert ogive["age"].tolist() == list(range(11))
    assert ogive["maturity"][2:5] == pytest.approx([0.25, 0.5, 0.75])


def test_the_limits_of_the_length_at_half_are_where_the_band_crosses_a_half():
    result = run(rows(*staged(n=40)))
    curve = result.tables["curve"]
    crossings = [np.interp(0.5, curve[f"maturity_{side}"], curve["length_cm"]) for side in ("high", "low")]
    limits = [result.summary[f"length_50_cm_{side}"] for side in ("low", "high")]
    assert limits == pytest.approx(crossings, abs=0.01)


def test_an_observed_share_has_wilsons_interval():
    observed = run(rows([20] * 8, [1, 1, 1, 0, 0, 0, 0, 0])).tables["observed"].rows()[0]
    expected = stats.binomtest(3, 8).proportion_ci(method="wilson")
    assert (observed["maturity_low"], observed["maturity_high"]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("x", "mature"),
    [
        ([1, 2, 3, 4], [0, 0, 1, 1]),
        ([1, 2, 2, 3], [0, 0, 1, 1]),
        ([1, 2], [1, 0]),
        ([1, 2], [1, 1]),
        ([5, 5], [0, 1]),
    ],
)
def test_no_overlap_gives_no_runaway(x, mature):
    result = run(rows(x, mature))
    assert result.summary["slope"] is result.summary["length_50_cm"] is None
    assert "separated" in messages(result)


def test_one_overlapping_pair_among_very_many_fish_converges():
    fish = rows([10, 50], [0, 1], count=10**12) + rows([29.99, 30.01], [1, 0])
    assert run(fish).summary["length_50_cm"] == pytest.approx(30, abs=1e-4)


def test_very_uneven_counts_reach_the_optimum():
    age = np.array([0, 1, 10, 10, 500])
    mature, count = np.array([0, 1, 1, 0, 0]), np.array([206_725, 10**9, 132, 132, 1])
    fish = [row | {"count": n} for row, n in zip(rows(age, mature, "age"), count, strict=True)]
    summary = run(fish, by="age").summary
    excess = count * (mature - expit(summary["slope"] * (age - summary["age_50"])))
    assert [excess.sum(), excess @ age] == pytest.approx([0, 0], abs=1e-3)


def test_only_a_blank_stage_or_a_blank_in_the_chosen_column_drops_a_row():
    fish = rows(*staged(), age=None)
    result = run([{"length_cm": 30, "stage": None}, {"age": 3, "stage": "ripe"}, *fish])
    assert result.summary == run(fish).summary
    assert "rows 1, 2 of" in messages(result)["rows_dropped"]
    with pytest.raises(ScenarioError, match="change `by`"):
        run(fish, by="age")


def test_stages_may_be_codes_and_doubtful_ones_are_named():
    length, mature = staged()
    coded = [{"length_cm": x, "stage": 62 if m else 61} for x, m in zip(length, mature, strict=True)]
    assert run(coded, mature_stages=["62"]).summary == run(rows(length, mature)).summary
    odd = [{"length_cm": 30, "stage": stage} for stage in ("Ripe", -9)]
    found = messages(run(rows(length, mature) + odd, mature_stages=["ripe", "spent"]))
    assert found.keys() == {"doubtful_stage", "possible_missing", "unused_input"}
    assert "negative_slope" in messages(run(rows(length, ~mature)))


def test_a_second_scale_of_stages_is_noticed():
    other = [row | {"stage": "IV" if row["stage"] == "ripe" else "I"} for row in rows(*staged(2, half=32))]
    assert 'stage "IV" count' in messages(run(rows(*staged()) + other))["doubtful_stage"]
    assert not run(rows(*staged()) + other, mature_stages=["ripe", "IV"]).warnings


@pytest.mark.parametrize("n", [30, 300])
def test_an_immature_giant_is_named(n):
    assert f"row {n + 1} of" in messages(run(rows(*staged(n=n)) + rows([220], [False])))["outliers"]


def test_groups_are_fitted_alone_and_tested_together():
    groups = {"f": staged(), "m": staged(2, half=27)}
    result = run([row for name, fish in groups.items() for row in rows(*fish, group=name)])
    apart = [best(*fish)[0] for fish in groups.values()]
    assert result.tables["groups"]["length_50_cm"] == pytest.approx([each.x[0] for each in apart])
    ratio = 2 * (best(*np.hstack(list(groups.values())))[0].fun - sum(each.fun for each in apart))
    assert result.summary["common_curve_p"] == pytest.approx(stats.chi2.sf(ratio, 2))
