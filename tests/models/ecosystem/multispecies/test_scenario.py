"""Refusals name their field."""

import pytest

from clupea_models import ScenarioError
from support.multispecies_runs import AVERAGE, HINDCAST, MODEL, POND, codes, column, of, of_all, patched, run

ROACH = POND["species"]["roach"]
LIKING = {"log_weight_ratio": 5, "size_selectivity": 1}
SPRAT_STATE = [{"species": "sprat", "age": age, "numbers_millions": 1, "weight_g": 9} for age in range(1, 8)]
CATCH = {"year": 1, "species": "cod", "catch_t": 1}
DIET = {"year": 1, "predator": "sprat", "prey": "zooplankton", "diet_share": 1}


def refusal(scenario):
    with pytest.raises(ScenarioError) as caught:
        MODEL.validate(scenario)
    return caught.value.errors[0]


@pytest.mark.parametrize(
    ("patch", "field"),
    [
        (of("cod", prey={"krill": LIKING}), "species.cod.prey.krill"),
        (of("total", **ROACH), "species.total"),
        ({"food": {"cod": POND["food"]["midges"]}}, "food.cod"),
        (of("cod", f=[0.5] * 9), "species.cod.f"),
        (of("cod", f_multiplier=[1] * 11), "species.cod.f_multiplier"),
        (of("cod", recruits_millions=[1]), "species.cod.recruits_millions"),
        ({"food": {"benthos": {"biomass_t": [1, 2]}}}, "food.benthos.biomass_t"),
        ({"food": {"benthos": {"monthly_pattern": [1] * 4}}}, "food.benthos.monthly_pattern"),
        (of("cod", selection=[1] * 8), "species.cod.selection"),
        (of("cod", half_saturation_g=[1] * 8), "species.cod.half_saturation_g"),
        (of("cod", m1=[0.2] * 10), "species.cod.m1"),
        (of("cod", initial_weights_g_from_age_1=[1] * 9), "species.cod.initial_weights_g_from_age_1"),
        (of("cod", initial_weights_g_from_age_1=None), "species.cod.initial_weights_g_from_age_1"),
        (of("cod", half_saturation_g=None), "species.cod.half_saturation_g"),
        (
            {"competition": {"enabled": False}} | of("cod", half_saturation_t=1, half_saturation_g=None),
            "species.cod.half_saturation_g",
        ),
        (of("cod", full_capture_age=9), "species.cod.full_capture_age"),
        (of("cod", prey={"sprat": {"size_sd": 1}}), "species.cod.prey.sprat.size_sd"),
        (of("cod", prey={"sprat": {"size_selectivity": None}}), "species.cod.prey.sprat.size_selectivity"),
        ({"species": {"cod": None}}, "prey_switching.predator"),
        ({"prey_switching": {"predator": "sprat"}}, "prey_switching.preferred"),
        ({"prey_switching": {"alternative": "herring"}}, "prey_switching.alternative"),
        ({"prey_switching": {"fallback": ["benthos", "krill"]}}, "prey_switching.fallback.1"),
        ({"prey_switching": {"fallback_curve": None}}, "prey_switching.fallback_curve"),
        ({"initial_state": SPRAT_STATE[1:]}, "initial_state"),
        ({"initial_state": SPRAT_STATE * 2}, "initial_state.7"),
        ({"initial_state": [SPRAT_STATE[0] | {"age": 8}]}, "initial_state.0.age"),
        ({"initial_state": [SPRAT_STATE[0] | {"weight_g": 0}]}, "initial_state.0.weight_g"),
        ({"initial_state": [SPRAT_STATE[0] | {"species": "Sprat"}]}, "initial_state.0.species"),
        ({"observed_catches": [CATCH, CATCH]}, "observed_catches.1"),
        ({"observed_catches": [CATCH | {"species": "ling"}]}, "observed_catches.0.species"),
        ({"observed_diets": [DIET | {"prey": "zooplankton+cod"}]}, "observed_diets.0.prey"),
        ({"observed_diets": [DIET | {"diet_share": 35}]}, "observed_diets.0.diet_share"),
        ({"years": 10**6}, "years"),
        ({"years": 5000, "steps_per_month": 1000}, "steps_per_month"),
    ],
)
def test_a_refusal_names_the_field(patch, field):
    assert refusal(patched(AVERAGE, patch))["field"] == field


def test_scenarios_past_the_limits_are_refused():
    def crowd(species, ages, **further):
        names = [f"s{index}" for index in range(species)]
        fish = {**ROACH, "m1": [0.2] * ages, "prey": dict.fromkeys(names, LIKING)}
        fish |= {name: [1] * (ages - 1) for name in AVERAGE["species"]["cod"] if name.startswith("initial")}
        return {**POND, "species": dict.fromkeys(names, fish), **further}

    assert refusal(crowd(6, 200))["field"] == "species"
    assert "the limit is 20 years" in refusal(crowd(50, 20, years=21))["message"]
    assert MODEL.validate(crowd(50, 20, years=20)).years == 20


def test_a_list_of_the_wrong_length_is_told_its_length():
    message = refusal(patched(AVERAGE, of("sprat", initial_numbers_millions_from_age_1=[1] * 8)))["message"]
    assert "starts at age 1, needs 7 values; it has 8" in message


def test_the_summary_follows_the_species():
    assert [name for name in run(AVERAGE).summary if "ssb" in name] == [
        "cod_ssb_t",
        "cod_closing_ssb_t",
        "cod_lowest_ssb_t",
    ]
    mature = run(AVERAGE, of("sprat", maturity=[0] + [1] * 7)).summary
    assert mature["sprat_ssb_t"] == pytest.approx(mature["sprat_biomass_t"])


def test_a_switch_that_is_off_needs_nothing_else():
    assert codes(run({**AVERAGE, "prey_switching": {"enabled": False}, "years": 40}, of_all(f=0.3))) == set()


def test_a_monthly_pattern_is_used_as_given_and_flagged_if_it_changes_the_mean():
    doubled = run(POND, {"food": {"midges": {"monthly_pattern": [2] * 12}}})
    assert doubled.summary == run(POND, {"food": {"midges": {"biomass_t": 1800}}}).summary
    assert "pattern_mean_not_one" in codes(doubled)


def test_one_refusal_names_every_field_that_an_edit_broke():
    def fields(scenario):
        with pytest.raises(ScenarioError) as caught:
            MODEL.validate(scenario)
        return {each["field"] for each in caught.value.errors}

    series = {f"species.{name}.{each}" for name in HINDCAST["species"] for each in ("f", "recruits_millions")}
    assert fields(patched(HINDCAST, {"years": 5})) == series | {
        f"food.{name}.biomass_t" for name in HINDCAST["food"]
    }
    assert fields(patched(AVERAGE, {"food": {"benthos": None}})) == {
        "species.cod.prey.benthos",
        "species.herring.prey.benthos",
    }


def test_without_competition_a_pulse_reaches_back_only_with_a_warning():
    off, pulse = {"competition": {"enabled": False}}, of("cod", f_multiplier=[1] * 8 + [3, 1])
    steady = run(AVERAGE, off)
    assert "half_saturation_derived" not in codes(steady)
    assert "half_saturation_derived" in codes(run(AVERAGE, off, pulse))
    held = [
        of(
            name,
            half_saturation_t=column(steady, "half_saturation", "half_saturation_t", species=name).tolist(),
        )
        for name in AVERAGE["species"]
    ]
    pulsed = run(AVERAGE, off, pulse, *held)
    assert "half_saturation_derived" not in codes(pulsed)
    assert (column(pulsed, "stocks", "catch_t", year=8) == column(steady, "stocks", "catch_t", year=8)).all()
