import json
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.growth import cohort
from clupea_models.growth.cohort.examples import BALTIC_1981
from clupea_models.growth.predation_fit import MODEL

EXAMPLE = MODEL.examples[0].scenario
# The analysis of variance in Table 2 of Beyer & Lassen (1994): mortality per quarter, weight in kg.
YEARS = dict(
    enumerate([3.4008, 3.2971, 3.1799, 2.7683, 2.5182, 2.0839, 2.1655, 1.7185, 1.1343, 0.5111], 1982)
)
QUARTERS = {1: -0.6013, 2: -0.1173, 3: 0.8182, 4: 0}
EXACT = [
    {
        "year": year,
        "quarter": quarter,
        "weight_g": weight,
        "m2": 4 * float(np.exp(-11.6655 + YEARS[year] + QUARTERS[quarter])) * (weight / 1000) ** -1.7216,
    }
    for year in YEARS
    for quarter in QUARTERS
    for weight in (12 + quarter, 40, 2070 - year)
]


def run(observations, **others):
    return MODEL.run(MODEL.validate({"observations": observations, **others}))


def codes(result):
    return [warning.code for warning in result.warnings]


def rows(*values):
    return [dict(zip(("year", "quarter", "weight_g", "m2"), row, strict=True)) for row in values]


def test_the_example_draws_no_warning():
    assert not run(**EXAMPLE).warnings


def test_the_published_analysis_gives_the_published_factors_and_they_fill_a_cohort():
    result, published = run(EXACT), BALTIC_1981["predation"]
    fitted = {
        "level": result.tables["years"]["level"].tolist(),
        "m2_by_quarter": result.tables["quarters"]["m2"].tolist(),
        "exponent": result.summary["exponent"],
    }
    for name, values in fitted.items():
        assert values == approx(published[name], rel=0.005)
    names = ("ratio_prey_weight_exponent", "ratio_predator_weight_exponent", "ratio_predator_length_exponent")
    assert [result.summary[name] for name in names] == approx([1.166, 0.538, 1.615], abs=0.002)
    refitted = cohort.MODEL.run(cohort.MODEL.validate({**BALTIC_1981, "predation": published | fitted}))
    assert refitted.summary["final_mean_length_cm"] == approx(25.6, abs=0.05)


def test_an_unbalanced_table_agrees_with_least_squares_on_the_full_design():
    random = np.random.default_rng(1)
    sample = [EXAMPLE["observations"][index] for index in random.permutation(176)[:90]]
    year, quarter, weight, m2 = np.array([list(row.values()) for row in sample]).T
    size = np.log(20 / np.cbrt(weight / 0.008))
    design = np.column_stack([quarter[:, None] == [1, 2, 3, 4], year[:, None] == range(1983, 1993), size])
    estimates, (squares,), *_ = np.linalg.lstsq(design, np.log(m2))
    errors = np.sqrt(squares / 75 * np.linalg.inv(design.T @ design).diagonal())
    result = run(sample, condition_factor=0.008, reference_length_cm=20)
    summary, years, quarters = result.summary, result.tables["years"], result.tables["quarters"]
    assert (summary["exponent"], summary["exponent_se"]) == approx((estimates[-1], errors[-1]))
    assert summary["r_squared"] == approx(1 - squares / 90 / np.log(m2).var())
    assert np.log(quarters["m2"]) == approx(estimates[:4])
    assert quarters["m2_se"] / quarters["m2"] == approx(errors[:4])
    assert np.log(years["level_high"][1:]) == approx((estimates + stats.t.ppf(0.975, 75) * errors)[4:-1])
    assert (result.tables["residuals"]["residual"] ** 2).sum() == approx(squares)
    effects = result.tables["effects"]
    assert effects["degrees_of_freedom"].tolist() == [3, 1, 10]
    assert effects["f_ratio"][1] == approx((estimates[-1] / errors[-1]) ** 2)
    line = stats.linregress(size, np.log(m2))
    plain = [summary[f"allometric_{name}"] for name in ("exponent", "exponent_se", "m2", "r_squared")]
    assert plain == approx([line.slope, line.stderr, np.exp(line.intercept), line.rvalue**2])


def test_order_of_rows_does_not_matter():
    assert run(EXAMPLE["observations"][::-1]).summary == run(EXAMPLE["observations"]).summary


def test_levels_against_predators():
    result = run(EXAMPLE["observations"], predators=EXAMPLE["predators"][:0:-1])
    line = stats.linregress(
        [row["biomass_t"] for row in EXAMPLE["predators"][1:]], result.tables["years"]["level"][1:]
    )
    fitted = [result.summary[f"predator_{name}"] for name in ("slope", "slope_se", "intercept", "r_squared")]
    assert fitted == approx([line.slope, line.stderr, line.intercept, line.rvalue**2])
    assert codes(result) == ["missing_predator_years"]
    assert "no_predator_relation" in codes(run(EXACT, predators=EXAMPLE["predators"][:2]))


def test_yearly_data_give_four_equal_quarters():
    result = run([{**row, "quarter": None} for row in EXACT if row["quarter"] == 4])
    assert result.tables["quarters"]["m2"] == approx([0.0606] * 4, rel=0.005)
    assert codes(result) == ["no_quarters"]


def test_zeros_and_the_gaps_they_leave_are_reported():
    result = run([{**row, "m2": 0} if row["year"] == 1982 or row["quarter"] == 2 else row for row in EXACT])
    assert codes(result) == ["zero_mortalities", "missing_years", "missing_quarters"]
    assert result.summary["first_year"] == 1983
    assert result.summary["exponent"] == approx(3 * 1.7216)
    assert result.tables["quarters"]["quarter"].tolist() == [1, 3, 4]


@pytest.mark.parametrize(
    ("mortalities", "code"),
    [
        ([1, 0.1], "no_standard_errors"),
        ([1, 1, 1], "constant_mortality"),
        ([1, 0.5, 1.1], "slope_not_significant"),
        ([1, 2, 4.01], "predation_rises_with_size"),
        ([4, 3, 2], "no_size_preference"),
        ([1, 1e-4, 1e-8], "outside_cohort_bounds"),
    ],
)
def test_warnings_from_a_single_year(mortalities, code):
    assert code in codes(run(rows(*((2000, None, 10 * 2**age, m2) for age, m2 in enumerate(mortalities)))))


@pytest.mark.parametrize(
    ("observations", "reason"),
    [
        (rows((2000, 1, 10, 0)), "Every m2 is zero"),
        (rows((2000, 1, 10, 1)), "effect of weight"),
        ([row for row in EXACT if row["weight_g"] < 20], "effect of weight"),
        ([row for row in EXACT if row["weight_g"] > 40], "effect of weight"),
        ([row for row in EXACT if (row["year"] < 1986) == (row["quarter"] < 3)], "year and quarter cannot"),
    ],
)
def test_a_design_that_cannot_separate_the_effects_fails_with_the_reason(observations, reason):
    with pytest.raises(ModelError, match=reason):
        run(observations)


def test_refusals_name_the_row():
    with pytest.raises(ScenarioError, match=r"observations\.1\.quarter"):
        run(rows((2000, 1, 10, 1), (2000, None, 20, 1)))
    with pytest.raises(ScenarioError, match=r"predators\.1"):
        run(EXACT, predators=[{"year": 1982, "biomass_t": 1}] * 2)


SOME_YEARS = st.sampled_from([0, 1, 2, 9999])


@settings(max_examples=100)
@given(
    st.lists(
        st.tuples(SOME_YEARS, st.integers(1, 4), st.floats(1e-9, 1e9), st.floats(0, 1000)),
        min_size=1,
        max_size=20,
    ),
    st.dictionaries(SOME_YEARS, st.floats(0, 1e12)),
    st.floats(1e-6, 10),
    st.floats(0.01, 3000),
)
def test_any_valid_input_gives_orthogonal_residuals_or_a_model_error(values, biomass, factor, length):
    predators = [{"year": year, "biomass_t": tonnes} for year, tonnes in biomass.items()]
    with suppress(ModelError):
        result = run(rows(*values), predators=predators, condition_factor=factor, reference_length_cm=length)
        json.dumps([table.rows() for table in result.tables.values()], allow_nan=False)
        table = result.tables["residuals"]
        assert table["residual"] @ np.log(table["weight_g"]) == approx(0, abs=1e-3)


def test_an_age_not_yet_born_may_have_no_weight():
    assert run([*EXACT, *rows((1982, 1, 0, 0))]).summary["exponent"] == approx(3 * 1.7216)
    with pytest.raises(ScenarioError) as refusal:
        run([*rows((1982, 1, 0, 0.3)), *EXACT])
    assert refusal.value.errors[0]["field"] == "observations.0.weight_g"


def test_a_mistyped_row_is_named_and_unequal_scatter_pointed_out():
    observations = [dict(row) for row in EXAMPLE["observations"]]
    observations[5]["m2"] = 40
    (warning,) = run(observations).warnings
    assert warning.code == "outliers"
    assert f": m2 40 at {observations[5]['weight_g']:g} g in 1982." in warning.message
    noisy = [
        row | {"m2": row["m2"] * np.exp(0.004 * row["weight_g"] * (-1) ** (row["quarter"] + row["year"]))}
        for row in EXACT
    ]
    assert codes(run(noisy)) == ["unequal_scatter"]


def test_a_length_weight_relation_changes_the_power_of_length_but_not_that_of_weight():
    summary = run(EXACT, length_weight={"a": 0.003, "b": 3.25}).summary
    assert summary["exponent"] == approx(3.25 * 1.7216)
    assert summary["ratio_prey_weight_exponent"] == approx(3 * 1.7216 - 4)
