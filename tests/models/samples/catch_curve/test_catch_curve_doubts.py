"""Single fish, groups, blanks, and the tables that would mislead a catch curve."""

import json
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import clupea_models
from clupea_models.core.errors import ScenarioError
from clupea_models.core.result import answer_of
from clupea_models.samples.catch_curve import MODEL

COUNTS = [310, 170, 120, 52, 39, 15, 11, 3]
DOUBTS = {"possible_plus_group", "doubtful_first_age", "thin_tail", "outliers", "rows_as_fish"}


def rows(counts, first=1, **more):
    return [{"age": age, "count": count, **more} for age, count in enumerate(counts, first)]


def run(catches, **options):
    """From the stored scenario, as a queued run is."""
    stored = json.loads(MODEL.validate({"catches": catches, **options}).model_dump_json())
    return MODEL.run(MODEL.validate(stored))


def messages(result):
    return {warning.code: warning.message for warning in result.warnings}


def test_one_row_a_fish_is_the_table_of_their_counts():
    ages = np.random.default_rng(1).permutation(np.arange(1, 9).repeat(COUNTS))
    expected = run(rows(COUNTS))
    for result in (
        run([{"age": age} for age in ages.tolist()]),
        clupea_models.run("catch-curve", {"catches": pd.DataFrame({"age": ages})}),
    ):
        assert (result.summary, result.warnings) == (expected.summary, expected.warnings)


@pytest.mark.parametrize(
    ("catches", "field"),
    [
        ([{"age": 1}, {"age": 2}], "catches.0.count"),
        (pd.DataFrame({"age": [1, 2]}), "catches.columns.count"),
        ([*rows([5, 4]), {"age": 3}], "catches.2.count"),
        ([*rows([5], group="a"), *rows([4], 2)], "catches.1.group"),
    ],
)
def test_a_column_is_given_in_every_row_or_in_none(catches, field):
    with pytest.raises(ScenarioError) as refusal:
        clupea_models.run("catch-curve", {"catches": catches})
    assert refusal.value.errors[0]["field"] == field


def test_a_table_of_counts_that_lost_its_counts_is_noticed():
    assert "rows_as_fish" in messages(run([{"age": age} for age in range(1, 7)] * 3))


def test_groups_are_fitted_alone_and_tested_by_weighted_ancova():
    counts = {"a": COUNTS, "b": [400, 130, 70, 19, 9, 3]}
    result = run([row for name, own in counts.items() for row in rows(own, group=name)])
    for row, own in zip(result.tables["groups"].rows(), counts.values(), strict=True):
        assert row["z_chapman_robson"] == run(rows(own)).summary["z_chapman_robson"]
    age, logs = np.r_[1:9, 1:7], np.log(COUNTS + counts["b"])
    design = np.column_stack([age**0, age, np.arange(14) > 7, age * (np.arange(14) > 7)])
    root = np.sqrt(design @ np.linalg.lstsq(design, logs)[0])
    parallel, apart = (np.linalg.lstsq(design[:, :n] * root[:, None], logs * root)[1][0] for n in (3, 4))
    assert result.summary["common_z_p"] == pytest.approx(stats.f.sf((parallel / apart - 1) * 10, 1, 10))
    assert "The groups differ in Z" in answer_of(result).words


def test_groups_and_years_together():
    catches = [
        row
        for name, z in (("a", 0.3), ("b", 0.7))
        for year in (2001, 2002)
        for row in rows(1000 * np.exp(-z * np.arange(5)), group=name, year=year)
    ]
    groups = run(catches, grouping="year").tables["groups"]
    assert list(zip(groups["group"], groups["year"], strict=True))[1:3] == [("a", 2002), ("b", 2001)]
    assert groups["z_regression"] == pytest.approx([0.3, 0.3, 0.7, 0.7])
    assert run(catches).tables["groups"]["z_regression"] == pytest.approx([0.3, 0.7])


def test_a_blank_may_mean_none():
    blank, zero = (rows([*COUNTS[:6], value, 3]) for value in (None, 0))
    assert run(blank, blank_counts="zero").summary == run(zero).summary


@pytest.mark.parametrize("padding", [None, 0])
def test_the_plus_group_is_the_oldest_age_with_fish_unless_another_is_labelled(padding):
    padded = run(rows([100, 90, 81, 729, padding, padding]), plus_group=True)
    assert padded.summary["z_regression"] == pytest.approx(-math.log(0.9))
    assert padded.summary["z_chapman_robson"] == pytest.approx(-math.log(0.9))
    assert run([*rows([80, 40, 20, 10]), {"age": "5+", "count": padding}]).summary["n_ages"] == 4


def test_an_unmarked_plus_group_is_noticed_and_no_regression_recommended():
    catches = rows([1000, 700, 490, 343, 240, 560])
    found = messages(run(catches))
    assert "is 0.357, not" in found["possible_plus_group"]
    assert "truncated_ages" not in found
    for said in ({"plus_group": True}, {"plus_group": False}, {"last_age": 5}):
        assert "possible_plus_group" not in messages(run(catches, **said))


def test_a_strong_old_year_class_is_no_first_age():
    catches = rows([20, 150, 110, 70, 52, 30, 160, 15, 10, 6, 4])
    assert "fall from age 2" in messages(run(catches))["doubtful_first_age"]
    assert "doubtful_first_age" not in messages(run(catches, first_age=2))


def test_a_group_that_is_caught_later_is_named():
    found = messages(run(rows(COUNTS, group="a") + rows([20, 100, 60, 30, 15], group="b")))
    assert found["doubtful_first_age"].endswith('This concerns "b".')


def test_single_old_fish_and_codes_are_named_with_their_harm():
    tail = [{"age": age, "count": 1} for age in (10, 14, 19)]
    assert "ages 10, 14, 19" in messages(run(rows(COUNTS) + tail))["thin_tail"]
    coded = messages(run([*rows(COUNTS), {"age": 99, "count": 40}]))["outliers"]
    assert f"is {run(rows(COUNTS)).summary['z_regression']:.3f}, not" in coded


def test_one_old_fish_is_no_overdispersion():
    counts = [round(100 * 0.5**age) for age in range(7)]
    result = run([*rows(counts), {"age": 16, "count": 1}])
    assert result.summary["dispersion"] < 1
    assert not messages(result).keys() & {"overdispersed", "weights_not_positive"}


def test_clean_samples_raise_few_doubts():
    random = np.random.default_rng(1)
    shares = np.array([0.1, 0.6, *np.exp(-0.5 * np.arange(7))])
    samples = random.poisson(500 * shares / shares.sum(), (200, 9)).tolist()
    assert sum(bool(DOUBTS & messages(run(rows(sample))).keys()) for sample in samples) <= 2
