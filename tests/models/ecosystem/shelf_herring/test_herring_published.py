"""Against Bryant et al. (1995). The example is calibrated to Table 6, so that match is no validation."""

import numpy as np
import pytest
from pytest import approx

from support.shelf import NORTH_SEA, column, north_sea


@pytest.fixture(scope="module")
def settled():
    return north_sea()


def after(settled, **patch):
    return north_sea(initial_state=settled.tables["final_state"].rows(), **patch)


@pytest.mark.parametrize(
    ("multiplier", "table_5"),
    [
        (1, [0.0013, 0.0030, 0.0016, 0.0011]),
        (0.5, [0.0010, 0.0018, 0.0011, 0.0008]),
        (2, [0.0019, 0.0054, 0.0026, 0.0015]),
    ],
)
def test_table_5(multiplier, table_5):
    rates = column(north_sea(years=1, f_multiplier=multiplier), "mortality", "total_per_day")
    assert rates.round(4).tolist() == table_5


def test_table_6_and_its_dates(settled):
    biomass = column(settled, "biomass", "biomass_kt", year=20)
    assert biomass[[0, 273, 304]] == approx([1750, 1890, 2090], rel=0.1)
    assert settled.summary["min_biomass_day"] == approx(151, abs=15)
    assert settled.summary["max_biomass_day"] == approx(304, abs=15)
    assert not settled.warnings


def growth_of_classes_3_and_4(start, result):
    weights = [
        column(each, "final_state", "structure_mgc") + column(each, "final_state", "reserve_mgc")
        for each in (start, result)
    ]
    return weights[1][3:5] - weights[0][2:4]


def test_doubled_fishing_lowers_biomass_by_29_percent_and_speeds_growth(settled):
    usual, doubled = (after(settled, years=1, f_multiplier=each) for each in (1, 2))
    assert doubled.summary["final_biomass_kt"] / usual.summary["final_biomass_kt"] == approx(0.71, abs=0.03)
    gain = growth_of_classes_3_and_4(settled, doubled) / growth_of_classes_3_and_4(settled, usual)
    assert gain == approx([1.1, 1.1], abs=0.03)


def test_forced_food_gives_no_density_dependence(settled):
    usual, doubled = (after(settled, years=1, f_multiplier=each, food_mode="forced") for each in (1, 2))
    assert growth_of_classes_3_and_4(settled, doubled) == approx(growth_of_classes_3_and_4(settled, usual))


def test_figure_6_growth_is_most_sensitive_to_the_handling_exponent(settled):
    def spread(name):
        value = NORTH_SEA["herring"]["physiology"][name]
        runs = [after(settled, years=10, herring={"physiology": {name: value * by}}) for by in (0.9, 1.1)]
        return np.ptp([each.summary["final_mean_weight_g"] for each in runs])

    ranked = ["handling_exponent", "handling_coefficient", "maintenance_coefficient", "search_coefficient"]
    assert sorted(ranked, key=spread, reverse=True) == ranked


def test_figure_7_structure_grows_in_summer_and_reserves_fall_in_winter(settled):
    for year_class in range(1, 8):
        structure, reserve = (
            np.r_[
                column(settled, "daily_classes", name, year_class=year_class)[:270],
                column(settled, "daily_classes", name, year_class=year_class + 1)[270:],
            ]
            for name in ("structure_g", "reserve_g")
        )
        assert structure[304] - structure[181] > 0.85 * (structure[-1] - structure[0]) > 0
        assert (np.diff(reserve[:120]) < 0).all()
        assert reserve[269] > reserve[151]


def test_the_classes_settle_as_fast_as_published(settled):
    for name, years in (("weight_g", 10), ("numbers", 13)):
        values = column(settled, "year_classes", name).reshape(20, 9)
        assert np.abs(values[years:] / values[-1] - 1).max() < 0.01
