"""Against closed forms, conservation laws and an independent loop."""

import numpy as np
import pytest
from pytest import approx

from clupea_models.core.documents import merge_patch
from support.shelf import HERRING, NORTH_SEA, codes, column, north_sea, run, same_numbers
from support.shelf_reference import reference_run

ONE_CLASS = {
    "years": 1,
    "steps_per_day": 16,
    "boxes": {"sea": {"volume_m3": 1e12, "food_mgc_m3": 0}},
    "herring": {
        "initial_numbers": [1e9],
        "initial_weights_g": [100],
        "maturity": [0],
        "recruits": 0,
        "mortality_per_day": {"fishing": 0.002, "other": 0.001},
    },
}
DAYS = np.arange(365)


def one_class(**patch):
    return run(HERRING, merge_patch(ONE_CLASS, patch))


def fed(physiology, ratio=1.5, **patch):
    """Fish of 1000 mg C of structure, in steady food of 2 mg C/m3."""
    state = [{"year_class": 1, "numbers": 1e9, "structure_mgc": 1000, "reserve_mgc": 1000 * ratio}]
    boxes = {"sea": {"food_mgc_m3": 2}}
    return one_class(initial_state=state, herring={"physiology": physiology}, **{"boxes": boxes, **patch})


@pytest.mark.parametrize(
    "patch",
    [
        {"f_multiplier": [1, 3, 0.5], "herring": {"recruits": [1e10, 9e10, 2e9]}},
        {"food_mode": "forced", "herring": {"spawning_day": 100, "recruitment_day": 130}},
    ],
)
def test_agrees_with_the_numpy_loop(patch):
    scenario = merge_patch(NORTH_SEA, {"years": 3, "steps_per_day": 2, **patch})
    biomass, catch, weights = reference_run(scenario)
    result = run(HERRING, scenario)
    assert column(result, "biomass", "biomass_kt") == approx(biomass, rel=1e-11)
    assert column(result, "catch", "catch_kt") == approx(catch, rel=1e-11)
    assert result.summary["final_mean_weight_g"] == approx(weights[1:].mean(), rel=1e-11)


def test_a_class_of_fixed_weight_follows_baranov():
    result = one_class(herring={"physiology": {"maintenance_coefficient": 0}})
    assert column(result, "biomass", "biomass_kt") == approx(100 * np.exp(-0.003 * DAYS), rel=1e-11)
    caught = 2 / 3 * (1 - np.exp(-0.003 * 365))
    assert result.summary["catch_kt"] == approx(100 * caught, rel=1e-11)
    assert column(result, "catch", "catch_numbers") == approx([1e9 * caught], rel=1e-11)
    carbon = 18_000 * caught
    assert column(result, "fluxes", "exported_tc").sum() == approx(0.95 * carbon)
    assert column(result, "fluxes", "detritus_tc").sum() == approx(0.05 * carbon + carbon / 2)


@pytest.mark.parametrize(
    ("reading", "expected_mgc"),
    [
        ("total", (18_000**0.2 - 0.2 * 0.3 * 0.018 * DAYS) ** 5),
        ("structure", 18_000 - 0.3 * 0.018 * 9000**0.8 * DAYS),
    ],
)
def test_a_fasting_torpid_fish_follows_the_closed_form(reading, expected_mgc):
    result = one_class(readings={"maintenance_weight": reading})
    assert column(result, "daily_classes", "weight_g") == approx(expected_mgc / 180, rel=1e-5)
    assert set(column(result, "daily_classes", "state")) == {"torpid"}


def test_a_well_fed_fish_follows_von_bertalanffy():
    exponents = {"search_exponent": 2 / 3, "handling_exponent": -2 / 3, "maintenance_exponent": 1}
    result = fed({**exponents, "handling_coefficient": 2, "maintenance_coefficient": 0.004})
    anabolism = 0.65 * 2 / (1 / 4.5 + 2 * 2) / 2.5 ** (2 / 3)
    limit = anabolism / 0.004
    expected = (limit - (limit - 2500 ** (1 / 3)) * np.exp(-0.004 * DAYS / 3)) ** 3
    assert column(result, "daily_classes", "weight_g") == approx(expected / 180, rel=2e-4)
    assert column(result, "daily_classes", "structure_g") == approx(expected / 450, rel=2e-4)


@pytest.mark.parametrize(
    ("ratio", "readings", "state"),
    [
        (1.49, {}, "well_fed"),
        (1.4, {}, "hungry"),
        (1.37, {}, "torpid"),
        (1.37, {"thresholds": "absolute"}, "well_fed"),
        (1.4, {"allocation": "relative"}, "hungry"),
    ],
)
def test_one_day_written_out(ratio, readings, state):
    boxes = {
        "sea": {"food_mgc_m3": 2, "stock_share": 0.25},
        "desert": {"food_mgc_m3": 0, "stock_share": 0.75, "volume_m3": 1},
    }
    result = fed({}, ratio, steps_per_day=1, readings=readings, boxes=boxes)
    xi, saving = {"well_fed": (1, 1), "hungry": (0.5, 1), "torpid": (1.5, 0.3)}[state]
    intake = 0.25 * 2 / (1 / (4.5 * 1000**0.44) + xi * 0.35 * 1000**-0.52 * 2)
    surplus = 0.65 * intake - saving * 0.018 * (1000 * (1 + ratio)) ** 0.8
    excess = ratio / 1.5 - 1 if "allocation" in readings else ratio - 1.5
    first, second = result.tables["daily_classes"].rows()[:2]
    assert first["state"] == state
    assert second["weight_g"] - first["weight_g"] == approx(surplus / 180)
    assert second["structure_g"] - first["structure_g"] == approx(surplus * (1 + 2.3 * excess) / 2.5 / 180)


def test_spawning_ageing_and_the_plus_group():
    herring = {
        "initial_numbers": [4, 3, 1],
        "initial_weights_g": [10, 200, 400],
        "maturity": [1, 0.5, 1],
        "recruits": 7,
        "mortality_per_day": {"fishing": 0, "other": 0},
        "physiology": {"maintenance_coefficient": 0},
    }
    result = one_class(herring=herring)
    spawn = [0.5 * (0.246 * 2.5 * 18_000 - 1820), 0.246 * 2.5 * 36_000 - 1820]
    assert column(result, "daily_classes", "numbers", day=269).tolist() == [4, 3, 1]
    assert column(result, "daily_classes", "numbers", day=270).tolist() == [0, 4, 4]
    assert column(result, "daily_classes", "numbers", day=360).tolist() == [7, 4, 4]
    plus = (3 * (200 - spawn[0] / 180) + 400 - spawn[1] / 180) / 4
    assert column(result, "daily_classes", "weight_g", day=270) == approx([np.nan, 10, plus], nan_ok=True)
    assert result.summary["final_mean_weight_g"] == approx((10 + plus) / 2)


def test_responsive_food_settles_where_renewal_meets_the_guilds():
    result = one_class(
        food_mode="responsive",
        food_renewal_per_day=0.2,
        boxes={"sea": {"food_mgc_m3": 30, "observed_zooplankton_mgc_m3": 10}},
        guilds={"sprat": {"zooplankton_mgc_m3_per_day": 2, "herring_share": 0.5}},
        herring={"initial_numbers": [0]},
    )
    assert column(result, "daily_food", "food_mgc_m3")[[0, -1]] == approx([30, 20])
    assert column(result, "fluxes", "guilds_mgc_m3_per_day", quarter=4) == approx([2])
    assert column(result, "zooplankton_fluxes", "mortality_per_day") == approx([0.1] * 4)


@pytest.mark.parametrize("food_mode", ["forced", "responsive"])
def test_what_is_eaten_is_lost_and_carbon_closes_in_the_reported_tables(food_mode):
    result = north_sea(years=3, food_mode=food_mode)
    budget = result.tables["carbon_budget"]

    def yearly(table, name):
        return column(result, table, name).reshape(3, -1).sum(axis=1)

    lost = budget["opening_food_tc"] + budget["food_supplied_tc"] - budget["food_lost_tc"]
    eaten = yearly("fluxes", "herring_tc") + yearly("fluxes", "guilds_tc")
    assert lost - budget["closing_food_tc"] == approx(eaten, rel=1e-10)
    stock = 180 * np.r_[column(result, "biomass", "biomass_kt", day=0), result.summary["final_biomass_kt"]]
    returned = sum(yearly("fluxes", name) for name in ("dissolved_tc", "detritus_tc", "exported_tc"))
    assert eaten + 23e9 * 180e-9 == approx(np.diff(stock) + returned + budget["spawned_tc"], rel=1e-10)
    assert yearly("mortality", "fishing_kt") == approx(column(result, "catch", "catch_kt"))
    by_guild = column(result, "zooplankton_fluxes", "eaten_mgc_m3_per_day").reshape(-1, 4).sum(axis=1)
    assert by_guild == approx(column(result, "fluxes", "guilds_mgc_m3_per_day"))
    assert result.summary["carbon_budget_error"] < 1e-10


def test_a_pulse_of_fishing_acts_in_its_year_alone():
    result = north_sea(years=3, f_multiplier=[0, 1, 0])
    unfished = north_sea(years=3, f_multiplier=0)
    assert (column(result, "catch", "catch_kt") > 0).tolist() == [False, True, False]
    ratio = column(result, "year_classes", "numbers") / column(unfished, "year_classes", "numbers")
    assert (ratio[:18] == 1).all()
    survival = np.exp(-365 * np.mean(NORTH_SEA["herring"]["mortality_per_day"]["fishing"]))
    assert ratio[19:] == approx(survival, rel=1e-9)
    closing = column(result, "final_state", "numbers") / column(unfished, "final_state", "numbers")
    assert closing[2:9] == approx(survival, rel=1e-9)


@pytest.mark.parametrize(
    "patch",
    [
        {},
        {"food_mode": "forced"},
        {"herring": {"spawning_day": 0, "recruitment_day": 0}},
        {"herring": {"spawning_day": 365, "recruitment_day": 100}},
        {"readings": {"calendar": "360_day"}},
    ],
)
def test_a_continued_run_equals_the_whole(patch):
    whole = north_sea(years=4, f_multiplier=[1, 2, 3, 0.5], **patch)
    first = north_sea(years=2, f_multiplier=[1, 2], **patch)
    state = first.tables["final_state"].rows()[::-1]
    second = north_sea(years=2, f_multiplier=[3, 0.5], initial_state=state, **patch)
    assert second.tables["final_state"].rows() == whole.tables["final_state"].rows()
    joined = np.r_[column(first, "biomass", "biomass_kt"), column(second, "biomass", "biomass_kt")]
    assert (joined == column(whole, "biomass", "biomass_kt")).all()


def test_the_order_of_boxes_and_guilds_does_not_matter():
    scenario = {**NORTH_SEA, "years": 1}
    turned = {name: dict(reversed(scenario[name].items())) for name in ("boxes", "guilds")}
    assert same_numbers(run(HERRING, scenario), run(HERRING, scenario | turned))


def biomass_gap(first, second):
    return np.abs(column(first, "biomass", "biomass_kt") / column(second, "biomass", "biomass_kt") - 1).max()


def test_halving_the_step_changes_the_example_by_under_half_a_percent():
    usual, halved = north_sea(), north_sea(steps_per_day=8)
    assert biomass_gap(usual, halved) < 0.005
    for table, name in (("year_classes", "weight_g"), ("catch", "catch_kt")):
        assert column(usual, table, name) == approx(column(halved, table, name), rel=0.005)


@pytest.mark.parametrize(
    "patch",
    [
        {},
        {"steps_per_day": 1},
        {"food_renewal_per_day": 500},
        {"herring": {"recruits": 1e14, "recruitment_day": 200, "spawning_day": 190}},
        {"herring": {"recruit_weight_g": 1e-4}},
        {"herring": {"physiology": {"handling_coefficient": 0.01}}},
        {"f_multiplier": 300},
    ],
)
def test_a_run_is_accurate_or_flagged(patch):
    result, fine = north_sea(years=2, **patch), north_sea(years=2, **{**patch, "steps_per_day": 128})
    error = biomass_gap(result, fine)
    assert error < 0.02 or "step_too_long" in codes(result)
    assert min(error, 0.05) < 1.5 * result.summary["step_error"]


@pytest.mark.parametrize("quarter_values", ["middle", "start", "constant"])
def test_the_reported_rate_is_the_one_that_acted(quarter_values):
    herring = {"mortality_per_day": {"fishing": [0, 0.004, 0, 0], "other": 0}}
    result = one_class(herring=herring, readings={"quarter_values": quarter_values})
    numbers = column(result, "daily_classes", "numbers")[[0, 90, 181, 273]]
    rates = column(result, "mortality", "fishing_per_day")
    assert rates[:3] == approx(-np.diff(np.log(numbers)) / [90, 91, 92], abs=1e-12)
    assert ((rates > 0) == (column(result, "mortality", "fishing_kt") > 0)).all()
    assert (rates[0] == 0) == (quarter_values == "constant")
