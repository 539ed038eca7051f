"""Against Bryant et al. (1995). The example is calibrated to Table 6, so that match is no validation."""

import numpy as np
import pytest
from pytest import approx

from support.shelf import HERRING, NORTH_SEA, column, north_sea, run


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
def test_fish_die_at_the_rates_of_table_5_when_these_are_constant(multiplier, table_5):
    result = north_sea(years=1, f_multiplier=multiplier, readings={"quarter_values": "constant"})
    # One year class, which moves up on day 270.
    alive = [
        *(column(result, "daily_classes", "numbers", day=day, year_class=3)[0] for day in (0, 90, 181)),
        column(result, "daily_classes", "numbers", day=273, year_class=4)[0],
        column(result, "final_state", "numbers")[3],
    ]
    assert (-np.diff(np.log(alive)) / [90, 91, 92, 92]).round(4).tolist() == table_5


@pytest.mark.parametrize(
    ("example", "others", "june_miss"), [("north-sea", 0.06, 0.29), ("june-minimum", 0.11, 0.03)]
)
def test_table_6_whose_june_the_default_readings_miss(example, others, june_miss):
    result = run(HERRING, next(each.scenario for each in HERRING.examples if each.name == example))
    misses = (
        column(result, "biomass", "biomass_kt", year=20)[[0, 273, 304, 151]] / [1750, 1890, 2090, 945] - 1
    )
    assert np.abs(misses[:3]).max() < others
    assert misses[3] == approx(june_miss, abs=0.01)
    assert result.summary["min_biomass_day"] == approx(151, abs=15)
    assert result.summary["max_biomass_day"] == approx(304, abs=15)
    assert not result.warnings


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


def test_the_table_of_growth_follows_each_class_through_the_year(settled):
    result = after(settled, years=1, herring={"length_weight": {"a": 0.004, "b": 3.2}})
    growth = result.tables["growth"]
    assert growth["weight_gain_g"][2:4] == approx(growth_of_classes_3_and_4(settled, result) / 180)
    assert 0.004 * growth["closing_length_cm"] ** 3.2 == approx(growth["closing_weight_g"])


def test_the_classes_settle_sooner_than_published_which_is_a_miss(settled):
    table = settled.tables["settling"]
    # With constant recruits and mortality, a class is exact once the first recruits have reached it.
    assert table["numbers_years"][4:8].tolist() == [4, 5, 6, 7]
    # The paper has 5 to 10 years for the weights, and 3 to 13 for the numbers.
    assert (table["weight_years"][1:].min(), table["weight_years"].max()) == (2, 6)
    assert table["numbers_years"].max() == 10
    assert np.isnan(north_sea(years=6).tables["settling"]["numbers_years"][-1])
