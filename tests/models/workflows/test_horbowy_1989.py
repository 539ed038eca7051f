import numpy as np
import pytest
from pytest import approx

from clupea_models.workflows.examples.horbowy_1989 import EXAMPLE
from support.workflows import column, run_workflow


@pytest.fixture(scope="module")
def steps():
    return run_workflow(EXAMPLE.scenario)


def test_table_11_the_modifications_follow_the_growth_of_sprat_better(steps):
    modified, unmodified = (
        np.array(column(steps[name], "correlations", "correlation", species="sprat")[1:])
        for name in ("modified", "unmodified")
    )
    assert (modified > unmodified + 0.15).all()
    assert (modified.mean(), unmodified.mean()) == approx((0.78, 0.43), abs=0.01)
    assert steps["modified"].warnings == []


def test_figures_8_and_9(steps):
    def members(name, **where):
        return np.array(column(steps["strategies"], "members", name, capture_age=4, **where))

    assert members("total_catch_t", clupeid_f=1.3)[[2, 4, 5]] == approx([645e3, 660e3, 665e3], rel=0.02)
    clupeids = members("herring_biomass_t", clupeid_f=1) + members("sprat_biomass_t", clupeid_f=1)
    slope = np.polyfit(np.log(members("cod_biomass_t", clupeid_f=1)), np.log(clupeids), 1)[0]
    assert slope == approx(-0.21, abs=0.01)
    without = [
        steps[name].summary["total_catch_t"]
        for name in ("cod_unfished", "no_cod", "no_cod_triple_f", "no_cod_higher_m1")
    ]
    assert without == approx([200e3, 510e3, 920e3, 700e3], rel=0.06)


def test_table_3_fitted_anew_follows_the_weights_better_than_as_printed(steps):
    fitted = [row for row in steps["modified"].tables["weight_fit"] if row["year"] > 1974 and row["age"] > 1]
    as_printed = sum(np.log1p(row["relative_difference"]) ** 2 for row in fitted)
    assert steps["sprat_feeding"].summary["n"] == len(fitted)
    assert steps["sprat_feeding"].summary["sum_of_squares"] < 0.6 * as_printed
    assert column(steps["sprat_feeding"], "estimates", "at_bound") == [None, None]
    oldest = column(steps["modified"], "weight_fit", "observed_g", age=6)
    assert steps["sprat_growth"].summary["asymptote"] == approx(np.mean(oldest), rel=0.03)


def test_the_other_analyses(steps):
    assert steps["cod_weight_on_length"].summary["b"] == approx(3, abs=0.15)
    # The paper finds no relation between the cod's spawning stock and its recruits.
    assert column(steps["cod_recruitment"], "curves", "rank", curve="geometric_mean") == [1]
    usual, changed = (
        column(steps[name], "stocks", "catch_t", species="cod") for name in ("modified", "cod_in_1977")
    )
    assert changed[:3] == usual[:3]
    assert changed[3] > 1.1 * usual[3]
