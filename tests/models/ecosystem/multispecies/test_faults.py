"""Faults that users of similar simulators report."""

import json
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clupea_models import ModelError
from clupea_models.core.documents import leaves, with_value
from support.multispecies_runs import (
    AVERAGE,
    HINDCAST,
    MODEL,
    NO_COD,
    NO_FOOD,
    POND,
    codes,
    column,
    everything,
    fishing,
    of,
    of_all,
    patched,
    run,
)

NO_FISH = [
    of(name, recruits_millions=0, initial_numbers_millions_from_age_1=[0] * (len(species["selection"]) - 1))
    for name, species in AVERAGE["species"].items()
]
FIXED_HALF_SATURATION = patched(of_all(half_saturation_t=5e5), {"competition": {"enabled": False}})


@pytest.mark.parametrize("field", ["f", "f_multiplier"])
@pytest.mark.parametrize("year", [1, 4, 10])
def test_a_pulse_of_fishing_acts_in_its_year_and_no_other(field, year):
    years = np.arange(1, 11)
    pulse = run(AVERAGE, of("herring", **{field: (1.0 * (years == year)).tolist()}))
    unfished = run(AVERAGE, of("herring", f=0))
    assert years[column(pulse, "stocks", "catch_t", species="herring") > 0].tolist() == [year]
    assert years[column(pulse, "ages", "f", species="herring", age=5) > 0].tolist() == [year]
    with_pulse, without = (
        column(each, "stocks", "biomass_t", species="herring") for each in (pulse, unfished)
    )
    assert (with_pulse[:year] == without[:year]).all()
    assert (with_pulse[year : year + 1] < without[year : year + 1]).all()


def part(scenario, start, stop):
    for path, value in leaves(scenario):
        if isinstance(value, list) and path[-1] in ("f", "recruits_millions", "biomass_t"):
            scenario = with_value(scenario, path, value[start:stop])
    return {**scenario, "first_year": scenario.get("first_year", 1) + start, "years": stop - start}


@pytest.mark.parametrize(
    "scenario",
    [
        HINDCAST,
        patched(HINDCAST, NO_COD),
        patched(HINDCAST, FIXED_HALF_SATURATION),
        patched(AVERAGE, NO_FOOD),
        patched(AVERAGE, *NO_FISH),
        patched(POND, {"years": 7}),
    ],
)
def test_a_continued_run_equals_the_whole_to_the_last_digit(scenario):
    whole, first = run(scenario), run(part(scenario, 0, 4))
    state = json.loads(json.dumps(first.tables["final_state"].rows()))[::-1]
    second = run(part(scenario, 4, scenario["years"]), {"initial_state": state})
    lowest = {
        name: min(value, second.summary[name]) for name, value in first.summary.items() if "lowest" in name
    }
    assert second.summary | lowest == whole.summary
    assert second.tables["final_state"].rows() == whole.tables["final_state"].rows()
    for name in ("stocks", "ages", "consumption_by_age"):
        assert first.tables[name].rows() + second.tables[name].rows() == whole.tables[name].rows()


def test_continuing_says_what_it_replaces_and_what_it_cannot_carry():
    state = {"initial_state": run(AVERAGE).tables["final_state"].rows()}
    bare = of_all(initial_numbers_millions_from_age_1=None, initial_weights_g_from_age_1=None)
    assert codes(run(AVERAGE, state)) == {"unused_input"}
    assert codes(run(AVERAGE, state, bare)) == set()
    assert "half_saturation_derived" in codes(run(AVERAGE, state, {"competition": {"enabled": False}}))


def test_a_removed_species_can_return_in_a_continued_run():
    state = run(AVERAGE, NO_COD).tables["final_state"].rows()
    biomass = column(run(AVERAGE, {"initial_state": state}), "stocks", "biomass_t", species="cod")
    assert biomass[0] == 0
    assert (np.diff(biomass[:5]) > 0).all()


def changes(scenario):
    """Each number and switch of the stored scenario, changed; of a list, its second value."""
    for path, value in leaves(MODEL.validate(scenario).model_dump(mode="json")):
        if isinstance(value, list) and value:
            path, value = (*path, 1), value[1]
        if isinstance(value, bool):
            yield path, not value
        elif isinstance(value, int | float):
            yield path, value + 1 if isinstance(value, int) else 0.8 * value or 0.3


@pytest.mark.parametrize(
    "patch",
    [
        {},
        NO_COD,
        of("sprat", present=False),
        patched(NO_FOOD, fishing(0, 1)),
        NO_FISH[1],
        patched(
            FIXED_HALF_SATURATION, {"starvation": {"enabled": False}, "prey_switching": {"enabled": False}}
        ),
        patched(
            of_all(half_saturation_t=1), of("cod", full_capture_age=3, prey={"benthos": {"vulnerability": 0}})
        ),
    ],
)
def test_every_input_changes_the_result_or_is_named_as_unused(patch):
    scenario = MODEL.validate(patched(AVERAGE, {"years": 1}, patch)).model_dump(mode="json")
    base = run(scenario)
    usual = everything(base)
    silent = []
    for path, value in changes(scenario):
        result = run(with_value(scenario, path, value))
        if result.summary == usual[0] and everything(result) == usual:
            # A switch that does nothing is named in one of its two positions.
            warnings = result.warnings + (base.warnings if isinstance(value, bool) else [])
            messages = [each.message for each in warnings if each.code == "unused_input"]
            named = {name for message in messages for name in message.split(", because")[0].split("`")[1::2]}
            prefixes = {".".join(map(str, path[:length])) for length in range(1, len(path) + 1)}
            if not named & prefixes and not (
                path == ("steps_per_month",) and "step_refined" in codes(result)
            ):
                silent.append(path)
    assert silent == []


def assert_step_matters_less_than(tolerance, scenario, steps=2):
    coarse, fine = run(scenario), run(scenario, {"steps_per_month": steps})
    assert everything(coarse) != everything(fine)
    compared = {"stocks": ["biomass_t", "catch_t", "feeding_level"], "consumption": ["eaten_t"]}
    for table, names in (compared | {"ages": ["numbers_millions", "weight_g", "catch_t"]}).items():
        for name in names:
            np.testing.assert_allclose(coarse.tables[table][name], fine.tables[table][name], rtol=tolerance)


@pytest.mark.parametrize(
    ("scenario", "stated"), [(AVERAGE, 1e-6), (HINDCAST, 1e-6), (patched(AVERAGE, fishing(0, 1)), 1e-4)]
)
def test_halving_the_step_changes_no_more_than_the_docs_state(scenario, stated):
    assert_step_matters_less_than(stated, scenario)


@pytest.mark.parametrize(
    "patch",
    [
        of_all(f=30),
        of_all(recruit_weight_g=1e-4),
        of("sprat", growth={"catabolism": 100}),
        patched(
            *(
                of(name, recruits_millions=100 * each["recruits_millions"])
                for name, each in AVERAGE["species"].items()
            )
        ),
        NO_FOOD,
        patched(NO_FOOD, {"starvation": {"interval_months": 12}}),
    ],
)
def test_a_stiff_scenario_is_refined_and_says_so(patch):
    scenario = patched(AVERAGE, {"years": 3}, patch)
    assert "step_refined" in codes(run(scenario))
    assert_step_matters_less_than(1e-3, scenario, steps=100)


def assert_finite_and_not_negative(result):
    assert all(value >= 0 for value in result.summary.values())
    for table in result.tables.values():
        for name, values in table.items():
            if values.dtype == float:
                may_be_null = name in ("ssb_t", "mean_weight_g", "diet_share")
                assert (values[~np.isnan(values)] >= 0 if may_be_null else values >= 0).all(), name
                assert name not in ("feeding_level", "diet_share") or not (values > 1 + 1e-9).any()


@pytest.mark.parametrize(
    "patches",
    [
        [NO_FOOD],
        [NO_FOOD, {"starvation": {"enabled": False}, "years": 100}],
        [NO_FOOD, of_all(half_saturation_g=0)],
        [NO_FOOD, {"competition": {"enabled": False}}],
        NO_FISH,
        NO_FISH[1:],
        [*NO_FISH, NO_FOOD],
        [of_all(present=False)],
        [of_all(recruits_millions=1e20)],
        [of("cod", recruits_millions=1e20)],
        [of_all(f=0), {"years": 100}],
    ],
)
def test_no_food_no_fish_and_huge_recruitment_stay_finite_and_not_negative(patches):
    assert_finite_and_not_negative(run(AVERAGE, *patches))


def test_a_prey_eaten_in_an_instant_is_an_error_that_says_what_to_try():
    glutton = of(
        "roach",
        half_saturation_t=0,
        prey={"midges": None, "bleak": {"log_weight_ratio": 0, "size_selectivity": 0}},
    )
    bleak = {**POND["species"]["roach"], "prey": {}, "recruits_millions": 1e-20}
    with pytest.raises(ModelError, match=r"In year 1, .* of age 0 .* half-saturation"):
        run(POND, glutton, of("bleak", **bleak))


def spanning(low, high):
    """The bounds, and every order of magnitude between them."""
    exponents = st.floats(np.log10(low or 1e-20), np.log10(high))
    return st.sampled_from([low, high, 1.0]) | exponents.map(lambda power: min(max(10**power, low), high))


@st.composite
def ecosystems(draw):
    names = ["a", "b", "c"][: draw(st.integers(1, 3))]
    liking = st.fixed_dictionaries(
        {
            "log_weight_ratio": st.floats(-20, 60),
            "size_selectivity": spanning(0, 5000),
            "vulnerability": spanning(0, 1),
        }
    )

    def species():
        ages = draw(st.integers(1, 3))
        growth = {
            "assimilation": spanning(0, 1),
            "max_intake": spanning(0, 1e4),
            "catabolism": spanning(0, 100),
        }
        return {
            "present": draw(st.sampled_from([True, True, False])),
            "plus_group": draw(st.booleans()),
            "growth": draw(st.fixed_dictionaries(growth)),
            "m1": draw(spanning(0, 1000)),
            "half_saturation_g": draw(spanning(0, 1e15)),
            "half_saturation_t": draw(st.none() | spanning(0, 1e40)),
            "prey": {name: draw(liking) for name in [*names, "x", "y"]},
            "initial_numbers_millions_from_age_1": [draw(spanning(0, 1e20)) for _ in range(ages - 1)],
            "initial_weights_g_from_age_1": [draw(spanning(1e-15, 1e12)) for _ in range(ages - 1)],
            "recruits_millions": draw(spanning(0, 1e20)),
            "recruit_weight_g": draw(spanning(1e-15, 1e12)),
            "f": draw(spanning(0, 1000)),
            "f_multiplier": draw(spanning(0, 1000)),
            "selection": [draw(spanning(0, 10)) for _ in range(ages)],
            "full_capture_age": draw(st.none() | st.integers(0, ages - 1)),
        }

    food = st.fixed_dictionaries(
        {"biomass_t": spanning(0, 1e20), "individual_weight_g": spanning(1e-15, 1e12)}
    )
    curve = st.fixed_dictionaries(dict.fromkeys(["amplitude", "midpoint", "offset"], st.floats(-1000, 1000)))
    starvation = {"b1": spanning(0, 100), "b2": spanning(0, 100), "u": spanning(1e-9, 20)}
    roles = {"predator": "a", "preferred": names[-1], "alternative": "x", "fallback": ["y"]}
    return {
        "years": 2,
        "species": {name: species() for name in names},
        "food": {"x": draw(food), "y": draw(food)},
        "competition": {"enabled": draw(st.booleans())},
        "starvation": draw(st.fixed_dictionaries({**starvation, "interval_months": spanning(0.001, 12)})),
        "prey_switching": {**roles, "preferred_curve": draw(curve), "fallback_curve": draw(curve)},
    }


@settings(max_examples=50)
@given(ecosystems())
def test_any_valid_scenario_gives_a_sound_result_that_can_be_continued_or_a_model_error(scenario):
    try:
        result = run(scenario)
    except ModelError as error:
        assert "too fast" in str(error)
    else:
        assert_finite_and_not_negative(result)
        MODEL.validate({**scenario, "initial_state": result.tables["final_state"].rows()})


def test_declaring_and_validating_do_not_load_the_compiler():
    code = (
        "import sys; from clupea_models.ecosystem.multispecies import MODEL; "
        "MODEL.validate(MODEL.examples[0].scenario); sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
    assert MODEL.warm_up is not None
    assert MODEL.is_quick is None
