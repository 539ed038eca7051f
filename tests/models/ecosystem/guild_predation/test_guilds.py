"""The static guilds, against Table 1 of Bryant et al. (1995) and closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from clupea_models import ModelError, ScenarioError
from clupea_models.core.documents import merge_patch
from support.shelf import GUILDS, TEN_BOXES, codes, column, north_sea, nudged, run, said_unused, same_numbers

BAY = {
    "boxes": {
        "bay": {
            "observed_zooplankton_mgc_m3": 20,
            "benthos": {"spring_afdw_g_m2": 10, "shares": {"clams": 0.25, "worms": 0.75}},
        },
        "top": {"observed_zooplankton_mgc_m3": 40, "food_mgc_m3": 10},
    },
    "guilds": {
        "flatfish": {"benthos_mgc_m2_per_day": 3, "benthos_diet": {"clams": 0.5, "worms": 0.5}},
        "sprat": {"zooplankton_mgc_m3_per_day": 2},
    },
}


def bay(**patch):
    return run(GUILDS, merge_patch(BAY, patch))


def test_the_example_holds_table_1():
    result = run(GUILDS, TEN_BOXES)
    spring = column(result, "benthos", "observed_mgc_m2", day=90).reshape(10, 3)
    totals = spring.sum(axis=1)
    assert totals / 600 == approx([5.9, 3.93, 13.22, 10.21, 5.14, 3.89, 2.26, 4.97, 6.98, 10.02])
    percent = [[2, 59, 39]] * 5 + [[5, 80, 15]] * 2 + [[5, 85, 10], [2, 59, 39], [2, 49, 49]]
    assert 100 * spring / totals[:, None] == approx(np.array(percent))
    assert not result.warnings


def test_benthos_doubles_from_april_to_october_and_back():
    result = bay()
    clams = column(result, "benthos", "observed_mgc_m2", prey="clams")
    assert clams[[0, 90, 151, 273, 364]] == approx(1500 * np.array([2 - 92 / 182, 1, 4 / 3, 2, 1.5]))
    assert column(result, "mortality", "mortality_per_day", prey="clams", guild="flatfish") == approx(
        1.5 / clams
    )


def test_rates_come_from_observed_prey_and_act_on_modelled_prey():
    result = bay(boxes={"bay": {"benthos": {"modelled_mgc_m2": {"clams": 3000}}}})
    assert column(result, "zooplankton", "mortality_per_day", day=7) == approx([0.1, 0.05])
    assert column(result, "zooplankton", "eaten_mgc_m3_per_day", day=7) == approx([2, 0.5])
    assert column(result, "benthos", "eaten_mgc_m2_per_day", day=90) == approx([3, 1.5])
    assert result.summary["mean_zooplankton_mortality_per_day"] == approx(0.075)
    assert result.summary["zooplankton_eaten_mgc_m3_per_day"] == approx(1.25)
    # The mean of 1/x over a ramp from 1 to 2 is ln 2.
    assert result.summary["mean_benthos_mortality_per_day"] == approx(3 / 6000 * np.log(2), rel=1e-5)


def test_fates():
    result = bay(guilds={"flatfish": {"dissolved_share": 0.5, "detritus_share": 0.3}})
    for fate, of_sprat, of_flatfish in (
        ("dissolved", 0.585, 0.5),
        ("detritus", 0.385, 0.3),
        ("exported", 0.03, 0.2),
    ):
        pelagic = column(result, "zooplankton_fluxes", f"{fate}_mgc_m3_per_day", box="bay", guild="sprat")
        assert pelagic == approx([2 * of_sprat] * 4)
        assert column(result, "benthos_fluxes", f"{fate}_mgc_m2_per_day").sum() == approx(4 * 3 * of_flatfish)


@pytest.mark.parametrize(("reading", "first_day"), [("middle", 3), ("start", 2)])
def test_quarterly_values_are_interpolated_round_the_year(reading, first_day):
    result = bay(quarter_values=reading, guilds={"sprat": {"zooplankton_mgc_m3_per_day": [2, 0, 0, 4]}})
    eaten = column(result, "zooplankton", "eaten_mgc_m3_per_day", box="bay")
    assert eaten[0] == approx(first_day)
    assert eaten.mean() == approx(1.5, rel=1e-4)


def test_without_a_diet_all_benthos_dies_alike():
    rates = column(bay(guilds={"flatfish": {"benthos_diet": None}}), "benthos", "mortality_per_day", day=90)
    assert rates == approx([3 / 6000] * 2)


def test_values_for_one_box_and_the_multiplier():
    sprat = {"consumption_multiplier": 1.2, "by_box": {"top": {"zooplankton_mgc_m3_per_day": 8}}}
    assert column(bay(guilds={"sprat": sprat}), "zooplankton", "mortality_per_day", day=0) == approx(
        [0.12, 0.24]
    )


def test_herring_replace_their_share_only_in_the_herring_model():
    def rates(guild):
        result = north_sea(years=1, guilds={"pelagic_planktivores": guild})
        return column(
            result, "zooplankton_fluxes", "mortality_per_day", guild="pelagic_planktivores", quarter=2
        )

    shared = rates({"by_box": {"coastal": {"herring_share": 0.5}}})
    assert shared / rates({"herring_share": 0}) == approx([0.5, 0.71, 0.71])
    assert same_numbers(bay(guilds={"sprat": {"herring_share": 0.3}}), bay())


def test_every_number_changes_the_result_or_is_said_to_be_unused():
    full = GUILDS.validate(BAY).model_dump(mode="json")
    usual = run(GUILDS, full)
    for path, scenario in nudged(full):
        result = run(GUILDS, scenario)
        assert said_unused(result) or not same_numbers(result, usual), path


@pytest.mark.parametrize(
    ("patch", "named"),
    [
        ({"guilds": {"sprat": {"herring_share": 0.3}}}, "guilds.sprat.herring_share"),
        ({"guilds": {"sprat": {"benthos_diet": {"clams": 1}}}}, "guilds.sprat.benthos_diet"),
        ({"guilds": {"flatfish": {"by_box": {"top": {"benthos_mgc_m2_per_day": 1}}}}}, "by_box.top"),
        ({"boxes": {"bay": {"benthos": None}}}, "guilds.flatfish.benthos_mgc_m2_per_day"),
        ({"boxes": {"bay": {"benthos": None}}, "benthos_season": {"high_factor": 3}}, "high_factor"),
    ],
)
def test_unused_inputs_are_named(patch, named):
    assert named in said_unused(bay(**patch))


def test_consumption_beyond_the_prey_warns():
    assert codes(bay(guilds={"sprat": {"zooplankton_mgc_m3_per_day": 21}})) == {"prey_exhausted"}


@pytest.mark.parametrize(
    ("patch", "field"),
    [
        ({"boxes": {"bay": {"observed_zooplankton_mgc_m3": 0}}}, "boxes.bay.observed_zooplankton_mgc_m3"),
        ({"boxes": {"void": {}}}, "boxes.void.observed_zooplankton_mgc_m3"),
        ({"boxes": {"bay": {"benthos": {"shares": {"clams": 25}}}}}, "boxes.bay.benthos.shares.clams"),
        ({"boxes": {"bay": {"benthos": {"shares": {"clams": 0.2}}}}}, "boxes.bay.benthos.shares"),
        ({"boxes": {"bay": {"benthos": {"shares": {"zooplankton": 0}}}}}, "boxes.bay.benthos.shares"),
        (
            {"guilds": {"flatfish": {"benthos_diet": {"clams": 0, "crabs": 0.5}}}},
            "guilds.flatfish.benthos_diet.crabs",
        ),
        ({"guilds": {"sprat": {"by_box": {"fjord": {}}}}}, "guilds.sprat.by_box.fjord"),
        ({"guilds": {"sprat": {"dissolved_share": 0.9}}}, "guilds.sprat.detritus_share"),
        ({"benthos_season": {"high_day": 90}}, "benthos_season.high_day"),
        (
            {
                "boxes": {f"b{i}": BAY["boxes"]["bay"] for i in range(100)},
                "guilds": {f"g{i}": {} for i in range(20)},
            },
            "boxes",
        ),
    ],
)
def test_refusals_name_the_field(patch, field):
    with pytest.raises(ScenarioError) as refusal:
        bay(**patch)
    assert [each["field"] for each in refusal.value.errors] == [field]


def series(length, low=0.0):
    return st.floats(low, 1e9) | st.lists(st.floats(low, 1e9), min_size=length, max_size=length)


@given(series(12, 5e-324), series(12), series(4), st.floats(5e-324, 1e6), st.floats(0, 1))
def test_fates_add_up_to_what_is_eaten(observed, modelled, eaten, afdw, dissolved):
    guild = {"zooplankton_mgc_m3_per_day": eaten, "benthos_mgc_m2_per_day": eaten}
    guild |= {"dissolved_share": dissolved, "detritus_share": (1 - dissolved) / 2}
    box = {
        "observed_zooplankton_mgc_m3": observed,
        "food_mgc_m3": modelled,
        "benthos": {"spring_afdw_g_m2": afdw},
    }
    try:
        result = bay(boxes={"bay": box}, guilds={"sprat": guild})
    except ModelError:
        return
    assert (result.tables["mortality"]["mortality_per_day"] >= 0).all()
    for table, unit in (("zooplankton_fluxes", "mgc_m3_per_day"), ("benthos_fluxes", "mgc_m2_per_day")):
        parts = [column(result, table, f"{fate}_{unit}") for fate in ("dissolved", "detritus", "exported")]
        assert sum(parts) == approx(column(result, table, f"eaten_{unit}"), rel=1e-12)


RATIONS = GUILDS.examples[1].scenario


def test_biomass_ration_and_diet_give_the_consumption():
    result = run(GUILDS, RATIONS | {"quarter_values": "constant"})
    eaten = column(result, "zooplankton_fluxes", "eaten_mgc_m3_per_day", guild="herring")
    assert eaten == approx(400 * np.array([0.004, 0.035, 0.03, 0.008]) * 0.95 / 30)
    assert result.summary["benthos_eaten_mgc_m2_per_day"] == approx(
        150 * 0.9 * np.average([0.007, 0.017, 0.02, 0.01], weights=[90, 91, 92, 92])
    )
    assert not result.warnings
    halved = merge_patch(RATIONS, {"guilds": {"herring": {"by_box": {"box_08": {"biomass_mgc_m2": 200}}}}})
    assert run(GUILDS, halved).summary["mean_zooplankton_mortality_per_day"] == approx(
        run(GUILDS, RATIONS).summary["mean_zooplankton_mortality_per_day"] / 2
    )
    assert "depth_m" in said_unused(run(GUILDS, merge_patch(RATIONS, {"guilds": {"herring": None}})))


@pytest.mark.parametrize(
    ("patch", "field"),
    [
        ({"boxes": {"box_08": {"depth_m": None}}}, "boxes.box_08.depth_m"),
        ({"guilds": {"plaice": {"benthos_mgc_m2_per_day": 1}}}, "guilds.plaice.feeding"),
        (
            {"guilds": {"plaice": {"feeding": {"zooplankton_share": 0.2}}}},
            "guilds.plaice.feeding.benthos_share",
        ),
    ],
)
def test_feeding_that_does_not_add_up_is_refused(patch, field):
    with pytest.raises(ScenarioError) as refusal:
        GUILDS.validate(merge_patch(RATIONS, patch))
    assert refusal.value.errors[0]["field"] == field
