import pytest

from clupea_models import run
from clupea_models.assessment import simulated
from clupea_models.core.documents import merge_patch
from clupea_models.workflows.examples.catch_to_advice import EXAMPLE
from support.stock_files import GUIDE_FILES
from support.workflows import run_workflow

TRUTH = {"ages": simulated.TRUE_AGES, "fbar_ages": simulated.FBAR_AGES}


@pytest.fixture(scope="module")
def steps():
    return run_workflow(EXAMPLE.scenario)


def test_the_advice_is_near_that_from_the_true_stock(steps):
    f_msy = steps["points"].summary["f_msy_stochastic"]
    true = run("forecast", TRUTH | {"rule": {"f_msy": f_msy, **simulated.LIMITS}}).summary
    assert steps["advice"].summary["advice_fbar"] == f_msy
    assert steps["advice"].summary["advice_catch_t"] == pytest.approx(true["advice_catch_t"], rel=0.1)
    true_f_msy = run("reference-points", TRUTH | {"curve": "beverton_holt"}).summary["f_msy"]
    assert steps["points"].summary["f_msy_lower"] < true_f_msy < steps["points"].summary["f_msy_upper"]
    assert not any(step.warnings for step in steps.values())


def test_yield_per_recruit_and_the_equilibrium_speak_of_the_same_f(steps):
    assessed = TRUTH | {"ages": steps["assessment"].tables["ages"]}
    level, per_recruit = run("reference-points", assessed | {"curve": "geometric_mean"}), steps["per_recruit"]
    assert per_recruit.summary["f_max"] == pytest.approx(level.summary["f_msy"], rel=1e-6)
    millions = steps["recruitment"].summary["geometric_mean_thousands"] / 1000
    assert per_recruit.summary["f_max_yield_per_recruit_g"] * millions == pytest.approx(
        level.summary["msy_t"]
    )


def test_the_guides_lowestoft_files_hold_the_same_stock(steps):
    files = {
        "stock": {"dataset": str(GUIDE_FILES / "stock-2024.zip")},
        "indices": {"dataset": str(GUIDE_FILES / "fleets-2024.dat")},
    }
    step = merge_patch(EXAMPLE.scenario["steps"]["assessment"], {"scenario": files})
    assessment = run_workflow({"steps": {"assessment": step}})["assessment"]
    assert assessment.summary == pytest.approx(steps["assessment"].summary)
    assert [row["sum_of_products_ratio"] for row in assessment.tables["years"]] == pytest.approx(
        [1] * 30, rel=1e-4
    )
    assert not assessment.warnings
