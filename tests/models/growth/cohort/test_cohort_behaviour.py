"""Options, refusals, warnings and properties of the cohort model."""

import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import norm

from clupea_models.core.documents import merge_patch
from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.growth import growth_attribution as attribution_model
from clupea_models.growth.cohort import MODEL
from clupea_models.growth.cohort.examples import BALTIC_1981

NORMAL = {"classes": None, "mean_cm": 14, "sd_cm": 1.5}
CLASSES = BALTIC_1981["initial"]["classes"]


def run(**patch):
    return MODEL.run(MODEL.validate(merge_patch(BALTIC_1981, patch)))


def classes(*lengths, **columns):
    return [{"length_cm": length, "count": 10, **columns} for length in lengths]


def test_rows_may_be_reversed_and_split():
    halves = [{**row, "count": row["count"] / 2} for row in reversed(CLASSES)]
    assert run(initial={"classes": halves * 2}).summary == run().summary


def test_count_scales_numbers_and_not_sizes():
    scaled, plain = run(initial={"count": 43390}).summary, run().summary
    assert scaled["caught"] == approx(10 * plain["caught"])
    assert scaled["final_mean_weight_g"] == approx(plain["final_mean_weight_g"])


def test_quarters_follow_the_calendar_and_add_up_to_years():
    tables = run(first_age=1.75).tables
    quarters, years = tables["quarters"], tables["years"]
    assert quarters["quarter"][:5].tolist() == [4, 1, 2, 3, 4]
    assert quarters["year"][:6].tolist() == [1982, 1983, 1983, 1983, 1983, 1984]
    assert quarters["age"][:2].tolist() == [1.75, 2]
    assert quarters["eaten"][1:5].sum() == approx(years["eaten"][1])
    assert -np.diff(years["survivors"]) == approx(
        (years["caught"] + years["eaten"] + years["other_deaths"])[1:]
    )


def test_sheppard_uses_the_grown_class_width():
    plain, corrected = run().tables["years"], run(sheppard_correction=True).tables["years"]
    width = 0.5 * plain["reference_length_cm"] / 15.25
    assert corrected["sd_length_cm"] ** 2 == approx(plain["sd_length_cm"] ** 2 - width**2 / 12)


def test_a_survey_of_the_start_matches_it():
    fit = run(observed=[{**row, "year": 1982} for row in CLASSES]).tables["fit"]
    assert (fit["ks_distance"][0], fit["overlap"][0]) == approx((0, 1))


def test_distance_between_two_normal_distributions():
    lengths = np.arange(5.05, 25, 0.1).tolist()
    observed = [
        {"year": 1982, "length_cm": length, "count": float(norm.pdf(length, 15, 1.5))} for length in lengths
    ]
    result = run(initial=NORMAL, observed=observed)
    gap = 2 * norm.cdf(0.5 / 1.5) - 1
    assert result.summary["mean_ks_distance"] == approx(gap, abs=1e-3)
    assert result.tables["fit"]["overlap"][0] == approx(1 - gap, abs=1e-3)
    assert result.summary["mean_length_rmse_cm"] == approx(1)


def test_a_survey_far_from_the_cohort_has_no_overlap():
    fit = run(observed=classes(400, 400.5, year=1983)).tables["fit"]
    assert (fit["ks_distance"][0], fit["overlap"][0]) == approx((1, 0))


@pytest.mark.parametrize(
    ("patch", "code"),
    [
        ({"first_quarter": 1}, "unused_input"),
        ({"initial": NORMAL, "sheppard_correction": True}, "unused_input"),
        ({"observed_class_width_cm": 1}, "unused_input"),
        ({"initial": {**NORMAL, "sd_cm": 7}}, "truncated_start"),
        ({"growth": {"linf_cm": 15}}, "shrinking_fish"),
        ({"growth": {"linf_cm": 18, "model": "contractive"}}, "shrinking_fish"),
        ({"m1": 900}, "cohort_dies_out"),
        ({"initial": NORMAL, "predation": {"level": 1e5}}, "survivors_from_tail"),
        ({"years": 1, "predation": {"level": 1}}, "no_chapman_estimate"),
        ({"growth": {"by_quarter": [0] * 4}, "predation": None, "fishing": None}, "no_chapman_estimate"),
        ({"condition_factor": 0.6}, "unusual_condition_factor"),
        ({"observed": classes(20, year=2000)}, "observed_years_left_out"),
        ({"observed": classes(20, 21, 22.5, year=1984)}, "uneven_classes"),
        ({"initial": {"classes": classes(10, 11, 12.5)}, "sheppard_correction": True}, "uneven_classes"),
        ({"initial": {"class_width_cm": 9}, "sheppard_correction": True}, "classes_too_wide"),
    ],
)
def test_warnings(patch, code):
    assert code in [warning.code for warning in run(**patch).warnings]


@pytest.mark.parametrize(
    ("patch", "field"),
    [
        ({"initial": {"mean_cm": 14, "sd_cm": 1}}, "initial.classes"),
        ({"initial": {"classes": None, "mean_cm": 14}}, "initial.sd_cm"),
        ({"initial": {"classes": classes(10, count=0)}}, "initial.classes"),
        ({"initial": {"classes": classes(10, count=-1)}}, "initial.classes.0.count"),
        ({"initial": {"classes": classes(*range(1, 1002))}}, "initial.classes"),
        ({"fishing": {"mesh_size_mm": 32}}, "fishing.l50_cm"),
        ({"fishing": {"l50_cm": None, "mesh_size_mm": 32}}, "fishing.selection_factor"),
        ({"fishing": {"f": [0.1, 0.2]}}, "fishing.f"),
        ({"growth": {"by_quarter": [1, 1]}}, "growth.by_quarter"),
        ({"years": 5}, "predation.level"),
    ],
)
def test_refusals(patch, field):
    with pytest.raises(ScenarioError) as refusal:
        run(**patch)
    assert refusal.value.errors[0]["field"] == field


def test_fish_that_would_shrink_to_nothing_fail_the_run():
    with pytest.raises(ModelError, match="shrink to nothing"):
        run(growth={"model": "constant_sd", "reference_length_cm": 100})


def test_long_or_finely_stepped_runs_are_not_quick():
    for patch in (
        {"years": 200, "predation": None},
        {"initial": NORMAL, "fishing": {"selection_range_cm": 0.01}},
    ):
        assert not MODEL.is_quick(MODEL.validate(merge_patch(BALTIC_1981, patch)))


def spanning(low, high):
    """Both ends, and every order of magnitude between."""
    logs = st.floats(math.log(max(low, 1e-4)), math.log(high))
    return st.floats(low, high) | logs.map(lambda log: min(max(math.exp(log), low), high))


def four(values):
    return st.lists(values, min_size=4, max_size=4)


LENGTHS, RATES, record = spanning(0.01, 3000), spanning(0, 1000), st.fixed_dictionaries
ROW = {"length_cm": LENGTHS, "count": spanning(0, 1e18)}
COHORTS = record(
    {
        "initial": record({"mean_cm": LENGTHS, "sd_cm": spanning(0, 1000)})
        | record(
            {"classes": st.lists(record(ROW), min_size=1, max_size=5).filter(lambda rows: rows[0]["count"])},
            optional={"class_width_cm": spanning(0.001, 3000), "count": spanning(1e-9, 1e18)},
        ),
        "years": st.integers(1, 6),
        "first_quarter": st.integers(1, 4),
        "m1": RATES,
        "sheppard_correction": st.booleans(),
        "condition_factor": spanning(1e-6, 10),
        "growth": record(
            {
                "model": st.sampled_from(["contractive", "constant_sd", "constant_cv"]),
                "k": spanning(5e-324, 50),
                "linf_cm": LENGTHS,
            },
            optional={"reference_length_cm": LENGTHS, "by_quarter": four(spanning(0, 100))},
        ),
    },
    optional={
        "fishing": record({"f": RATES, "l50_cm": LENGTHS, "selection_range_cm": spanning(1e-6, 3000)}),
        "predation": record(
            {
                "level": spanning(0, 1e6),
                "m2_by_quarter": four(RATES),
                "exponent": st.floats(-20, 20),
                "reference_length_cm": LENGTHS,
            }
        ),
        "observed": st.lists(record({**ROW, "year": st.integers(0, 2)}), max_size=5),
        "observed_class_width_cm": spanning(0.001, 3000),
    },
)


def whole_result(model, document):
    """None where the fish shrink to nothing, the only valid input with no answer."""
    scenario = model.validate(document)
    model.is_quick(scenario)
    try:
        result = model.run(scenario)
    except ModelError as error:
        assert "shrink to nothing" in str(error)
        return None
    for table in result.tables.values():
        json.dumps(table.rows(), allow_nan=False)
    return result


@settings(max_examples=100)
@given(COHORTS)
def test_every_fish_is_accounted_for_over_the_whole_of_the_bounds(document):
    if result := whole_result(MODEL, document):
        fates = [result.summary[name] for name in ("survivors", "caught", "eaten", "other_deaths")]
        assert min(fates) >= 0
        assert sum(fates) == approx(result.summary["initial_count"], rel=1e-9)
        if "observed" in result.tables:
            assert result.tables["observed"]["simulated_share"].sum() == approx(
                len(result.tables["fit"]["year"])
            )


@given(COHORTS, spanning(1e-4, 1), spanning(1e-4, 1), spanning(0, 1e6))
def test_attributed_effects_add_up_over_the_whole_of_the_bounds(cohort, before, after, level):
    regimes = {"before": {"feeding_level": before}, "after": {"feeding_level": after}}
    if "predation" in cohort:
        regimes["after"]["predation_level"] = level
    if result := whole_result(attribution_model.MODEL, {"cohort": cohort, **regimes}):
        years, rounding = result.tables["years"], 1e-14 * result.tables["pairings"]["mean_weight_g"].max()
        assert years["food_effect_g"] + years["predation_effect_g"] == approx(years["change_g"], abs=rounding)


def test_a_range_of_zero_is_a_knife_edge():
    scenario = {
        "initial": {"mean_cm": 10, "sd_cm": 0},
        "years": 3,
        "m1": 0,
        "growth": {"k": 0.5, "linf_cm": 20},
        "fishing": {"f": 0.4, "l50_cm": 15, "selection_range_cm": 0},
    }
    years_fished = 3 - math.log(2) / 0.5
    survivors = MODEL.run(MODEL.validate(scenario)).summary["survivors"]
    assert survivors == approx(1000 * math.exp(-0.4 * years_fished), rel=1e-5)


@pytest.mark.parametrize("part", ["growth", "fishing"])
def test_shares_of_the_year_are_told_from_multipliers(part):
    def warned(factors):
        return "quarters_add_to_one" in [
            each.code for each in run(**{part: {"by_quarter": factors}}).warnings
        ]

    assert warned([0.1, 0.4, 0.4, 0.1])
    assert not warned([0.4, 1.6, 1.6, 0.4])
