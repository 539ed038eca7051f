"""Seasons that are given in parts."""

import numpy as np
import pytest
from pytest import approx

from clupea_models import ScenarioError, run
from clupea_models.assessment.cpue_assessment.examples import FROM_PARTS
from clupea_models.common import celtic_sea

SEASONS = [
    {"year": 2000, "part": "summer", "catch_t": 100, "effort_h": 1000, "number_per_kg": 10},
    {"year": 2000, "part": "winter", "catch_t": 300, "effort_h": 1000, "number_per_kg": 5},
]
SAMPLES = [
    {"year": 2000, "part": "summer", "age": 2, "percent": 100},
    {"year": 2000, "part": "winter", "age": 2, "percent": 20},
    {"year": 2000, "part": "winter", "age": 3, "percent": 80},
]


def assess(seasons=SEASONS, samples=SAMPLES):
    return run("cpue-assessment", {"seasons": seasons, "age_composition": samples})


def codes(result):
    return {warning.code for warning in result.warnings}


def test_the_index_is_the_fish_caught_at_age_over_all_the_hours():
    result = assess()
    assert result.tables["indices"]["index"] == approx(np.array([1e6 + 0.3e6, 1.2e6]) / 2000)
    assert result.tables["parts"]["cpue_kg_h"] == approx([100, 300])
    assert result.tables["seasons"]["cpue_kg_h"] == approx([200])


def test_a_part_without_a_sample_is_like_the_rest():
    result = assess([SEASONS[0] | {"number_per_kg": None}, SEASONS[1]], SAMPLES[1:])
    assert result.tables["indices"]["index"] == approx([200, 800])
    assert "unsampled_parts" in codes(result) - codes(assess())


def test_the_catch_of_all_fleets_is_added_and_a_repeated_one_pointed_out():
    once = assess([SEASONS[0] | {"total_catch_t": 800}, SEASONS[1]])
    assert once.tables["seasons"]["total_effort_h"] == approx([4000])
    assert "repeated_total" in codes(assess([row | {"total_catch_t": 800} for row in SEASONS])) - codes(once)


@pytest.mark.parametrize(
    ("seasons", "samples", "field"),
    [
        ([SEASONS[0], SEASONS[1] | {"part": None}], SAMPLES, "seasons.0.part"),
        (SEASONS[1:], SAMPLES, "age_composition.0.part"),
        (SEASONS, [SAMPLES[0] | {"part": None}, *SAMPLES[1:]], "age_composition.1.part"),
    ],
)
def test_parts_that_do_not_match_are_refused(seasons, samples, field):
    with pytest.raises(ScenarioError) as refusal:
        assess(seasons, samples)
    assert refusal.value.errors[0]["field"] == field


def test_cortens_table_2_and_the_totals_of_table_4():
    tables = run("cpue-assessment", FROM_PARTS).tables
    whole_year = [np.nan, np.nan, 342, np.nan, 506, 506, 517, 301, 525, 288, 208, 232, 205, 173, 175]
    assert tables["seasons"]["cpue_kg_h"] == approx(whole_year, abs=0.5, nan_ok=True)
    assert tables["parts"]["cpue_kg_h"][-3:] == approx([199, 169, 142], abs=0.5)
    printed = [sum(celtic_sea.INDEX_AT_AGE[year]) for year in range(1966, 1972)]
    ratios = tables["indices"]["index"].reshape(6, 10).sum(axis=1) / printed
    assert np.delete(ratios, 4) == approx(1, abs=0.05)
    # The printed row of 1970 cannot come from the printed samples.
    assert ratios[4] == approx(0.95, abs=0.005)
