import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.samples.catch_curve import MODEL

COUNTS = [310, 170, 120, 52, 39, 15, 11, 3]


def rows(counts, first=1, **more):
    return [{"age": age, "count": count, **more} for age, count in enumerate(counts, first)]


def run(catches, **options):
    return MODEL.run(MODEL.validate({"catches": catches, **options}))


def codes(result):
    return {warning.code for warning in result.warnings}


def test_regressions_agree_with_scipy_and_numpy():
    summary = run(rows(COUNTS)[::-1]).summary
    age, logs = np.arange(1, 9), np.log(COUNTS)
    plain = stats.linregress(age, logs)
    assert (summary["z_regression"], summary["z_regression_se"]) == pytest.approx(
        (-plain.slope, plain.stderr)
    )
    assert summary["z_regression_high"] == pytest.approx(-plain.slope + stats.t.ppf(0.975, 6) * plain.stderr)
    assert summary["survival_regression"] == pytest.approx(math.exp(plain.slope))
    assert summary["r_squared"] == pytest.approx(plain.rvalue**2)
    line, covariance = np.polyfit(age, logs, 1, w=np.sqrt(plain.intercept + plain.slope * age), cov=True)
    assert (summary["z_weighted"], summary["z_weighted_se"]) == pytest.approx(
        (-line[0], covariance[0, 0] ** 0.5)
    )


def test_chapman_robson_is_unbiased_and_its_standard_error_is_its_scatter():
    random = np.random.default_rng(1)
    samples = [np.bincount(random.geometric(1 - math.exp(-0.6), 100) - 1).tolist() for _ in range(400)]
    summaries = [run(rows(sample), first_age=1).summary for sample in samples]
    z, se = (
        np.array([each[name] for each in summaries]) for name in ("z_chapman_robson", "z_chapman_robson_se")
    )
    assert z.mean() == pytest.approx(0.6, abs=3 * z.std() / 20)
    assert se.mean() == pytest.approx(z.std(), rel=0.1)


def test_chapman_robson_by_hand():
    # Six fish with four years between them.
    summary = run(rows([3, 2, 1])).summary
    assert summary["survival_chapman_robson"] == pytest.approx(4 / 9)
    assert summary["z_chapman_robson"] == pytest.approx(math.log(9 / 4) - 5 * 4 / (6 * 5 * 9))


def test_a_plus_group_is_no_peak_and_no_point_of_the_line_and_is_stored():
    catches = [*rows([100, 90, 81]), {"age": "4+", "count": 729}]
    scenario = MODEL.validate({"catches": catches})
    summary = MODEL.run(MODEL.validate(json.loads(scenario.model_dump_json()))).summary
    assert (summary["first_age"], summary["n_ages"]) == (1, 3)
    assert summary["z_regression"] == pytest.approx(-math.log(0.9))
    assert summary["z_chapman_robson"] == pytest.approx(-math.log(0.9))

    def deviance(z):
        ages = stats.geom(1 - math.exp(-z))
        return -(ages.logpmf([1, 2, 3]) @ [100, 90, 81] + 729 * ages.logsf(3))

    z = optimize.minimize_scalar(deviance, bounds=(0.01, 1)).x
    curvature = (deviance(z + 1e-4) - 2 * deviance(z) + deviance(z - 1e-4)) / 1e-8
    assert summary["z_chapman_robson_se"] == pytest.approx(curvature**-0.5, rel=1e-3)


def test_first_age_is_the_peak():
    summary = run(rows([5, 80, *COUNTS])).summary
    assert summary["first_age"] == 3
    assert summary["z_regression"] == pytest.approx(run(rows(COUNTS)).summary["z_regression"])


def test_zero_blank_and_absent_are_three_things():
    zero, blank = (run(rows([*COUNTS[:6], value, 3])) for value in (0, None))
    absent = run([row for row in rows(COUNTS) if row["age"] != 7])
    assert zero.summary["z_regression"] == blank.summary["z_regression"] == absent.summary["z_regression"]
    assert absent.summary["z_chapman_robson"] == zero.summary["z_chapman_robson"] > 0
    assert blank.summary["z_chapman_robson"] is None
    assert "zero_counts" in codes(zero)
    assert codes(blank) == {"missing_counts", "no_chapman_robson"}
    assert "absent_ages" in codes(absent)


@pytest.mark.parametrize("scale", [1 / 7, 10**6])
def test_indices_and_raised_numbers_get_no_chapman_robson(scale):
    result = run(rows([count * scale for count in COUNTS]))
    assert result.summary["z_chapman_robson"] is None
    assert "not_counts" in codes(result)
    assert result.summary["z_regression"] == pytest.approx(run(rows(COUNTS)).summary["z_regression"])


def test_chapman_robson_warns_where_its_assumptions_fail():
    assert "truncated_ages" in codes(run(rows([100, 90, 81, 73])))
    raised = codes(run(rows([1000 * count for count in COUNTS])))
    # 3,000 fish at the last age and none older is no whole sample either.
    assert raised == {"overdispersed", "truncated_ages"}


@pytest.mark.parametrize("fish", [30, 1000])
def test_ages_cut_short_are_noticed_although_the_cut_lowers_the_survival(fish):
    counts = [round(fish * math.exp(-0.7 * age)) for age in range(12)]
    cut = run(rows(counts), last_age=3)
    assert cut.summary["z_chapman_robson"] > 0.95
    assert "truncated_ages" in codes(cut)
    assert "truncated_ages" not in codes(run(rows(counts)))


def test_a_year_not_sampled_is_no_zero_in_a_year_class():
    halving = [2**power for power in range(9, -1, -1)]
    catches = [row for year in range(2000, 2014) if year != 2002 for row in rows(halving, 0, year=year)]
    result = run(catches, grouping="year_class")
    by_class = {row["year_class"]: row for row in result.tables["groups"].rows()}
    assert by_class[2001]["z_chapman_robson"] is None
    assert by_class[2001]["z_regression"] == pytest.approx(math.log(2))
    assert by_class[2003]["z_chapman_robson"] == pytest.approx(math.log(2), abs=0.01)
    assert "unsampled_years" in codes(result)


def test_a_plus_group_belongs_to_no_year_class():
    def by_class(plus):
        catches = [row for year in range(2000, 2006) for row in rows([80, 40, 20, *plus], year=year)]
        groups = run(catches, grouping="year_class", plus_group=bool(plus)).tables["groups"].rows()
        return next(row for row in groups if row["year_class"] == 2000)

    assert by_class([500]) == by_class([])


def test_year_classes_show_z_through_a_trend_in_recruitment_and_years_do_not():
    catches = [
        {
            "year": f"{year}/{year + 1}",
            "age": age,
            "count": 1e4 * math.exp(0.1 * (year - age - 1990) - 0.5 * age),
        }
        for year in range(1990, 1996)
        for age in range(1, 6)
    ]
    by_class = run(catches, grouping="year_class").tables["groups"]
    assert by_class["year_class"].tolist() == list(range(1985, 1995))
    assert by_class["z_regression"] == pytest.approx([math.nan, *[0.5] * 8, math.nan], nan_ok=True)
    assert run(catches, grouping="year").tables["groups"]["z_regression"] == pytest.approx([0.6] * 6)


def test_a_blank_never_passes_for_mortality_in_the_pool():
    some = run(rows([80, 40, 20, 10], year=1) + rows([800, 400, 200, None], year=2))
    assert "incomplete_years" in codes(some)
    every = run(rows([80, 40, None, 10], year=1) + rows([800, 400, 200, None], year=2))
    assert some.summary["z_regression"] == pytest.approx(math.log(2))
    assert every.summary["z_regression"] == pytest.approx(math.log(2))


@pytest.mark.parametrize("counts", [[9], [0, 0, 0], [None, None], [9, 0]])
def test_one_age_and_all_zeros_give_null_with_the_reason(counts):
    result = run(rows(counts))
    assert all(value is None for name, value in result.summary.items() if name.startswith("z_"))
    assert {"too_few_ages", "no_chapman_robson"} <= codes(result)


def test_negative_z_is_kept():
    result = run(rows([10, 20]), first_age=1)
    assert result.summary["z_regression"] == pytest.approx(-math.log(2))
    assert {"negative_z", "no_standard_error"} <= codes(result)


@pytest.mark.parametrize(
    ("scenario", "field", "words"),
    [
        ({"catches": [*rows([5, 4], 9), {"age": "10+", "count": 3}]}, "catches.2.age", "write it as 11+"),
        ({"catches": [*rows([5], 11), {"age": "10+", "count": 3}]}, "catches.1.age", "must be the oldest"),
        ({"catches": [{"age": "10+", "count": 3}], "plus_group": False}, "plus_group", "labelled"),
        ({"catches": rows([5]) * 2}, "catches.1", "where"),
        ({"catches": rows([5], year=1990) + rows([4], 2)}, "catches.1.year", "every row"),
        ({"catches": rows(COUNTS), "grouping": "year"}, "grouping", "needs a year"),
        ({"catches": rows(COUNTS), "first_age": 5, "last_age": 4}, "last_age", "below"),
    ],
)
def test_refusals_say_what_to_do(scenario, field, words):
    with pytest.raises(ScenarioError) as refusal:
        MODEL.validate(scenario)
    assert refusal.value.errors[0]["field"] == field
    assert words in refusal.value.errors[0]["message"]


AGES = st.integers(0, 5) | st.floats(0, 500)


@settings(max_examples=150)
@given(
    st.dictionaries(
        st.tuples(st.sampled_from([0, 1, 2, 9999]), AGES),
        st.none() | st.integers(0, 9) | st.integers(0, 10**15) | st.floats(0, 1e15),
        min_size=1,
    ),
    st.fixed_dictionaries(
        {"grouping": st.sampled_from(["pooled", "year", "year_class"]), "plus_group": st.booleans()},
        optional={"first_age": AGES, "last_age": AGES},
    ),
)
def test_any_valid_scenario_runs_and_explains_its_nulls(cells, options):
    try:
        result = run([{"year": year, "age": age, "count": n} for (year, age), n in cells.items()], **options)
        tables = [table.rows() for table in result.tables.values()]
    except (ScenarioError, ModelError):
        return
    assert None not in result.summary.values() or result.warnings
    json.dumps(tables, allow_nan=False)
