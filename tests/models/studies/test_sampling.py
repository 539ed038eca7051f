"""Monte Carlo inputs that are drawn from a table, or anew each year."""

import numpy as np
import pytest
from scipy import stats

from clupea_models.core.columns import Drawn
from support.multispecies_runs import AVERAGE, MODEL, of, patched

FIRST, SECOND = [3.0, 1.0, 2.0, 7.0], [30.0, 10.0, 20.0, 70.0]
RECRUITS = {"paths": "species.cod.recruits_millions", "yearly": True}
LOGNORMAL = {"distribution": "lognormal", "median": 1300, "sd_log": 0.5}


@pytest.mark.parametrize(
    ("x", "y", "pairs"),
    [
        ({"draws": Drawn(FIRST, "a")}, {"draws": Drawn(SECOND, "a")}, 4),
        ({"draws": FIRST}, {"draws": SECOND, "same_row_as": "in_x"}, 4),
        ({"draws": Drawn(FIRST, "a")}, {"draws": Drawn(SECOND, "b")}, 16),
        ({"draws": FIRST}, {"draws": SECOND}, 16),
    ],
)
def test_only_columns_of_one_table_share_a_row(study, formula, x, y, pairs):
    model = formula(a=lambda p: p.x + p.y)
    result = study("monte-carlo", model, {"paths": "x", **x}, {"paths": "y", **y}, samples=600, seed=1)
    sums, counts = np.unique(result.tables["members"]["a"], return_counts=True)
    assert len(sums) == pairs
    assert {11, 22, 33, 77} <= set(sums)
    assert stats.chisquare(counts).pvalue > 0.01


def drawn(prepare, *inputs, samples=2000):
    """The cod of each simulation, without running it."""
    prepared = prepare("monte-carlo", MODEL, *inputs, scenario=AVERAGE, samples=samples, seed=1)
    return [document["species"]["cod"] for document in prepared.documents(0, samples)]


@pytest.mark.parametrize("memory", [0, 0.7, -0.4])
def test_yearly_draws_keep_their_distribution_and_autocorrelation(prepare, memory):
    cod = drawn(prepare, RECRUITS | LOGNORMAL | {"autocorrelation": memory})
    logs = np.log([each["recruits_millions"] for each in cod])
    for year in (0, 9):
        assert stats.kstest(logs[:, year], stats.norm(np.log(1300), 0.5).cdf).pvalue > 0.01
    for lag in (1, 2):
        found = np.corrcoef(logs[:, lag:].ravel(), logs[:, :-lag].ravel())[0, 1]
        assert found == pytest.approx(memory**lag, abs=0.025)


def test_rows_of_a_table_are_drawn_together_each_year(prepare):
    weight = {"paths": "species.cod.recruit_weight_g", "yearly": True, "draws": Drawn(FIRST, "a")}
    inputs = [each | {"autocorrelation": 0.8} for each in (RECRUITS | {"draws": Drawn(SECOND, "a")}, weight)]
    cod = drawn(prepare, *inputs, samples=300)
    recruits = np.array([each["recruits_millions"] for each in cod])
    assert (recruits == 10 * np.array([each["recruit_weight_g"] for each in cod])).all()
    assert 0.5 < np.corrcoef(recruits[:, 1:].ravel(), recruits[:, :-1].ravel())[0, 1] < 0.8


def test_a_simulation_can_be_run_alone_from_its_yearly_factors(same_in_pieces):
    base = patched(AVERAGE, {"years": 3}, of("cod", f=[0.2, 0.4, 0.8]))
    factor = {
        "name": "u",
        "paths": "species.cod.f",
        "acts_as": "factor",
        "yearly": True,
        "low": 0.5,
        "high": 2,
    }
    result, _ = same_in_pieces("monte-carlo", MODEL, factor, scenario=base, samples=5, size=2)
    factors, last = result.tables["yearly_inputs"]["value"][-3:], result.tables["members"].rows()[-1]
    alone = MODEL.run(MODEL.validate(patched(base, of("cod", f=(factors * [0.2, 0.4, 0.8]).tolist()))))
    assert (last["cod_ssb_t"], last["u"]) == (alone.summary["cod_ssb_t"], pytest.approx(factors.mean()))


@pytest.mark.parametrize("path", ["species.cod.m1", "species.cod.prey.sprat.log_weight_ratio"])
def test_a_number_or_a_list_by_age_is_not_taken_for_years(refused, path):
    yearly = {"paths": path, "yearly": True, "low": 0.1, "high": 0.3}
    field, message = refused("monte-carlo", MODEL, yearly, scenario=patched(AVERAGE, {"years": 9}))
    assert (field, "one value for each year" in message) == ("inputs.0.yearly", True)


@pytest.mark.parametrize(
    ("second", "field"),
    [
        ({"draws": []}, "draws"),
        ({"draws": SECOND, "low": 0}, "low"),
        ({"draws": SECOND, "autocorrelation": 0.5}, "autocorrelation"),
        ({"draws": SECOND, "same_row_as": "z"}, "same_row_as"),
        ({"draws": SECOND[:2], "same_row_as": "in_x"}, "same_row_as"),
        ({"low": 0, "high": 1, "same_row_as": "in_x"}, "same_row_as"),
    ],
)
def test_refusals(refused, formula, second, field):
    inputs = {"paths": "x", "draws": FIRST}, {"paths": "y", **second}
    assert refused("monte-carlo", formula(), *inputs)[0] == f"inputs.1.{field}"
