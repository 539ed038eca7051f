"""Whatever a user sends is refused clearly, or gives finite numbers with the warnings that they need."""

import json
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clupea_models import ModelError, ScenarioError
from clupea_models.checks import numbers_in
from clupea_models.core.documents import merge_patch, with_value
from clupea_models.core.schema import schema_at, schema_of
from support.shelf import (
    HERRING,
    NORTH_SEA,
    codes,
    column,
    north_sea,
    nudged,
    number_paths,
    run,
    said_unused,
    same_numbers,
)

FULL = HERRING.validate({**NORTH_SEA, "years": 1, "steps_per_day": 2}).model_dump(mode="json")
NO_FOOD = {name: {"food_mgc_m3": 0} for name in NORTH_SEA["boxes"]}
A_CLASS = {"year_class": 1, "numbers": 1, "structure_mgc": 1, "reserve_mgc": 1}


def check_sound(result):
    assert result.summary["carbon_budget_error"] < 1e-10
    for name, table in result.tables.items():
        for label, values in table.items():
            if values.dtype.kind == "f":
                assert "gain" in label or not (values < 0).any(), f"{name}.{label}"
                may_be_blank = name == "final_state" or label.endswith(("_g", "_years"))
                assert may_be_blank or np.isfinite(values).all(), f"{name}.{label}"


def test_the_declaration_loads_without_numba():
    code = "import sys, clupea_models.ecosystem.shelf_herring; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_runs_need_no_more_compiling_after_warm_up():
    from clupea_models.ecosystem.shelf_herring.kernel import advance

    HERRING.warm_up()
    north_sea(years=1, guilds=None, detail_years=[], food_mode="forced")
    assert len(advance.signatures) == 1


def test_every_number_changes_the_result_or_is_said_to_be_unused():
    usual = run(HERRING, FULL)
    for path, scenario in nudged(FULL):
        result = run(HERRING, scenario)
        assert said_unused(result) != said_unused(usual) or not same_numbers(result, usual), path


@pytest.mark.parametrize(
    "reading",
    [
        {"maintenance_weight": "structure"},
        {"thresholds": "absolute"},
        {"allocation": "relative"},
        {"quarter_values": "start"},
        {"quarter_values": "constant"},
        {"calendar": "360_day"},
    ],
)
def test_every_reading_changes_the_result(reading):
    result = north_sea(years=1, readings=reading)
    assert abs(result.summary["final_biomass_kt"] / north_sea(years=1).summary["final_biomass_kt"] - 1) > 1e-3
    check_sound(result)


@pytest.mark.parametrize(
    ("patch", "named"),
    [
        ({"food_mode": "forced"}, "food_renewal_per_day"),
        ({"f_multiplier": 2, "herring": {"mortality_per_day": {"fishing": None}}}, "f_multiplier"),
        ({"f_multiplier": 0}, "mortality_per_day.fishing"),
        ({"guilds": None}, "boxes.coastal.benthos"),
        ({"guilds": None}, "boxes.coastal.observed_zooplankton_mgc_m3"),
        ({"herring": {"maturity": [1] * 9}}, "herring.maturity.0"),
        ({"herring": {"recruits": 0, "recruit_weight_g": 2}}, "recruit_weight_g"),
        ({"initial_state": [A_CLASS | {"year_class": i + 1} for i in range(9)]}, "initial_numbers"),
    ],
)
def test_unused_inputs_are_named(patch, named):
    assert named in said_unused(north_sea(years=1, **patch))


@pytest.mark.parametrize(
    ("patch", "code"),
    [
        ({"boxes": NO_FOOD}, "starvation"),
        ({"herring": {"initial_numbers": [0] * 9, "recruits": 0}}, "no_older_fish"),
        ({"boxes": NO_FOOD, "herring": {"initial_numbers": [0] * 9, "recruits": 0}}, "unused_input"),
        ({"herring": {"recruits": 1e22}}, "starvation"),
        ({"herring": {"maturity": [0, 0, 1, 1, 1, 1, 1, 1, 0]}}, "empty_ages"),
        ({"steps_per_day": 1}, "step_too_long"),
        ({"herring": {"recruitment_day": 100}}, "recruits_pooled"),
        ({"guilds": {"pelagic_planktivores": {"consumption_multiplier": 1000}}}, "prey_exhausted"),
        ({"boxes": {"coastal": {"benthos": {"spring_afdw_g_m2": 0.01322}}}}, "prey_exhausted"),
    ],
)
def test_extremes_stay_finite_and_warn(patch, code):
    result = north_sea(years=4, **patch)
    check_sound(result)
    assert code in codes(result)


def test_detail_years():
    result = north_sea(years=3, detail_years=[3, 1, 3])
    assert np.unique(column(result, "daily_classes", "year")).tolist() == [1, 3]
    first_days = column(result, "daily_classes", "weight_g", day=0, year=3)
    assert (first_days == column(result, "year_classes", "weight_g", year=3)).all()


@pytest.mark.parametrize(
    ("patch", "field"),
    [
        ({"boxes": {"coastal": {"stock_share": [0.9, 0.1, 0.1, 0.3]}}}, "boxes"),
        ({"boxes": {"coastal": {"food_mgc_m3": [1] * 11}}}, "boxes.coastal.food_mgc_m3"),
        ({"f_multiplier": [1, 2]}, "f_multiplier"),
        ({"herring": {"recruits": [1, 2]}}, "herring.recruits"),
        ({"herring": {"maturity": [1]}}, "herring.maturity"),
        ({"herring": {"initial_numbers": [1]}}, "herring.initial_numbers"),
        ({"herring": {"initial_numbers": None}}, "herring.initial_numbers"),
        ({"herring": {"initial_weights_g": [0] * 9}}, "herring.initial_weights_g.0"),
        ({"herring": {"physiology": {"torpid_threshold": 1}}}, "herring.physiology.torpid_threshold"),
        ({"herring": {"spawning_day": 362}, "readings": {"calendar": "360_day"}}, "herring.spawning_day"),
        ({"detail_years": [21]}, "detail_years"),
        ({"years": 1000, "detail_years": list(range(1, 1001))}, "detail_years"),
        ({"years": 1000, "steps_per_day": 1000}, "steps_per_day"),
        ({"initial_state": [A_CLASS]}, "initial_state"),
        ({"initial_state": [A_CLASS, A_CLASS]}, "initial_state.1"),
        ({"initial_state": [A_CLASS | {"structure_mgc": 0}]}, "initial_state.0.structure_mgc"),
        ({"initial_state": [{"box": "baltic", "food_mgc_m3": 1}]}, "initial_state.0.box"),
        ({"initial_state": [{"box": "coastal"}]}, "initial_state.0.food_mgc_m3"),
    ],
)
def test_refusals_name_the_field(patch, field):
    with pytest.raises(ScenarioError) as refusal:
        HERRING.validate(merge_patch(NORTH_SEA, patch))
    assert [each["field"] for each in refusal.value.errors] == [field]


def test_runaway_growth_says_what_to_check():
    physiology = {"search_exponent": 2, "handling_exponent": -2}
    with pytest.raises(ModelError, match="Check the units"):
        north_sea(years=1, food_mode="forced", herring={"physiology": physiology})


def within_bounds(path):
    root = schema_of(HERRING.scenario)
    node = next(numbers_in(root, schema_at(root, path)))
    low, high = node.get("minimum", node.get("exclusiveMinimum")), node["maximum"]
    numbers = st.integers(low, high) if node["type"] == "integer" else st.floats(low, high)
    return st.tuples(st.just(path), numbers | st.sampled_from([low, high]))


TIED = {"years", "steps_per_day", "stock_share", "shares", "benthos_diet"}
FREE = [path for path, _ in number_paths(FULL) if not TIED & set(path)]
SINGLE = [path for path in FREE if isinstance(path[-1], str)]


@settings(max_examples=150)
@given(
    st.lists(
        (st.sampled_from(FREE) | st.sampled_from(SINGLE)).flatmap(within_bounds), min_size=3, max_size=25
    ),
    st.sampled_from(["forced", "responsive"]),
)
def test_any_accepted_scenario_is_sound_or_explained(changes, food_mode):
    scenario = FULL | {"years": 2, "food_mode": food_mode}
    for path, value in changes:
        try:
            HERRING.validate(changed := with_value(scenario, path, value))
        except ScenarioError:
            continue
        scenario = changed
    try:
        result = run(HERRING, scenario)
    except ModelError:
        return
    check_sound(result)
    state = json.loads(json.dumps(result.tables["final_state"].rows()))
    HERRING.validate(scenario | {"initial_state": state})
