"""All four models, one after the other, on stocks with every kind of hole."""

import numpy as np
import pytest

from clupea_models import ScenarioError, run
from clupea_models.core.result import answer_of, drawable_plots
from support.stocks import simulate, with_indices, with_terminal_f


def awkward(seed):
    random = np.random.default_rng(seed)
    youngest, ages = int(random.choice([0, 1, 3])), int(random.choice([3, 4, 8, 14]))
    truth = simulate(seed, int(random.choice([3, 7, 25])), ages, youngest, noise=random.choice([0, 1, 4]))
    catch = truth["stock"]["catch_thousands"]
    catch[random.random(catch.shape) < random.choice([0, 0.03, 0.3])] = 0
    for index in truth["indices"].values():
        index[random.random(index.shape) < random.choice([0, 0.2, 0.8])] = -1
    truth["indices"]["spring"][random.integers(len(catch)) :] = 0
    if random.random() < 0.2:
        return with_terminal_f(truth)
    xsa = {
        "power_up_to_age": youngest if random.random() < 0.5 else None,
        "taper_years": int(random.integers(2, 20)) if random.random() < 0.5 else None,
        "minimum_se": random.choice([0, 0.3]),
        "f_shrinkage_se": random.choice([0.5, 5]),
        "max_passes": 2000,
    }
    return with_indices(truth) | {"xsa": xsa, "catch_equation": str(random.choice(["pope", "exact"]))}


def sound(model, scenario):
    """A run is refused, or has no negative quantity and no null without a warning."""
    try:
        result = run(model, scenario)
    except ScenarioError:
        return None
    assert None not in result.summary.values() or result.warnings
    assert all(value is None or value >= 0 for name, value in result.summary.items() if "rho" not in name)
    for table in result.tables.values():
        assert not any(
            (column < 0).any() for name, column in table.items() if name.endswith(("_t", "_thousands"))
        )
    answer = answer_of(result)
    assert "nan" not in f"{answer.words} {result.warnings}"
    assert answer.plot is None or answer.plot in [plot.name for plot in drawable_plots(result)]
    return result


@pytest.mark.parametrize("seed", range(40))
def test_the_chain_holds(seed):
    scenario = awkward(seed)
    if (assessment := sound("vpa", scenario)) is None:
        assert not any(row["index"] > 0 for row in scenario["indices"])
        return
    years = [
        {name: row[name] for name in ("year", "ssb_t", "recruits_thousands")}
        for row in assessment.tables["years"].rows()
    ]
    sound("stock-recruitment", {"years": years, "recruit_age": assessment.summary["recruit_age"]})
    assessed = {"ages": assessment.tables["ages"].rows(), "fbar_ages": scenario["fbar_ages"]}
    sound("forecast", assessed | {"rule": {"f_msy": 0.3, "b_trigger_t": 60_000, "b_lim_t": 40_000}})
    curve = ("ricker", "beverton_holt", "segmented", "geometric_mean")[seed % 4]
    scan = {"f_values": [0, 0.3, 2], "resamples": 20, "b_lim_t": 40_000}
    sound("reference-points", assessed | {"curve": curve, "stochastic": scan, "seed": seed})
