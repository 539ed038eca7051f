"""`combine`, against pandas."""

import numpy as np
import pandas as pd
import pytest

from clupea.references.binding import input_digest
from clupea_models import ScenarioError
from support.files import csv, prepared, said


def pond(content, **reference):
    return prepared("pond", {"stockings": {"dataset": "file", **reference}}, content)


def rows_of(run):
    return run.bindings[0].cells().rows()


@pytest.mark.parametrize("combine", ["sum", "mean"])
def test_rows_that_share_the_keys_become_one(combine):
    draw = np.random.default_rng(1)
    frame = pd.DataFrame({"age": draw.integers(1, 5, 200), "year": draw.integers(2000, 2003, 200)})
    frame["fish"], frame["quarter"] = draw.uniform(0, 9, 200).round(2), draw.integers(1, 5, 200)
    run = pond(frame.to_csv(index=False), columns={"year": "year"}, scale={"fish": 10}, combine=combine)
    expected = (frame.groupby(["age", "year"], sort=False)["fish"].agg(combine) * 10).reset_index()
    pd.testing.assert_frame_equal(pd.DataFrame(rows_of(run)), expected, check_like=True)
    assert said(run) == {}


@pytest.mark.parametrize(("cell", "hint"), [("-9", "'-9' is below 0"), ("few", "'few' is no number")])
def test_a_sum_hides_no_bad_cell(cell, hint):
    with pytest.raises(ScenarioError, match=f"stockings.fish: In row 3 of the file, {hint}"):
        pond(csv("age,fish", [(1, 20), (1, cell), (2, 5), (3, 4)]), combine="sum")


def test_a_blank_in_a_sum_is_pointed_out_and_only_blanks_stay_blank():
    content = csv("age,count", [(1, 20), (1, None), (2, 9), (2, 1), (3, 4), (4, None), (4, None)])
    run = prepared("catch-curve", {"catches": {"dataset": "file", "combine": "sum"}}, content)
    assert [row["count"] for row in rows_of(run)] == [20, 10, 4, None]
    assert "blank in row 3 of the file" in said(run)["rows_dropped"]


def test_single_fish_are_not_thrown_away_and_sizes_are_not_added_unseen():
    content = csv("age,size", [(1, 10), (1, 12), (2, 16), (3, 19), (4, 20)])
    with pytest.raises(ScenarioError, match="nothing to combine"):
        prepared("catch-curve", {"catches": {"dataset": "file", "combine": "sum"}}, content)
    for combine, codes in (("sum", {"doubtful_combine"}), ("mean", set())):
        run = prepared("growth-curve", {"observations": {"dataset": "file", "combine": combine}}, content)
        assert said(run).keys() == codes


def test_the_digest_follows_the_values_and_not_their_source():
    def digest(content, **reference):
        return input_digest({"stockings": reference}, pond(content, **reference).bindings)

    plain = digest("age,fish\n1,2\n3,4\n")
    assert digest("sex,n,age\nM,9,1\nF,2,1\nF,4,3\n", columns={"fish": "n"}, where={"sex": "F"}) == plain
    assert digest("age,fish\n1,2\n3,5\n") != plain


def test_an_area_is_not_summed_with_the_span_that_starts_at_it():
    content = csv("area,age,fish", [(25, 1, 10), (26, 1, 20), (27, 1, 40), ("25-27", 1, 70)])
    for area, fish in ((25, 10), ([25, 26], 30), ("25-27", 70), ([25, "25-27"], 80), ({"min": 25}, 70)):
        assert rows_of(pond(content, where={"area": area}, combine="sum")) == [{"age": 1, "fish": fish}]


def test_a_season_still_counts_as_its_first_year():
    content = csv("season,age,fish", [(1958, 1, 10), ("1958/59", 1, 20), (1959, 1, 40), (1960, 1, 80)])
    assert rows_of(pond(content, where={"season": 1958}, combine="sum")) == [{"age": 1, "fish": 30}]


def test_fish_to_the_kilogram_are_not_added_unseen():
    years = range(2000, 2004)
    content = csv("year,catch_t,effort_h,number_per_kg", [(year, 50, 10, 8) for year in years for _ in "ab"])
    columns = {name: name for name in ("catch_t", "effort_h", "number_per_kg")}
    scenario = {
        "seasons": {"dataset": "file", "columns": columns, "combine": "sum"},
        "age_composition": [
            {"year": year, "age": age, "percent": 25} for year in years for age in range(3, 7)
        ],
    }
    assert (
        "number_per_kg was added" in said(prepared("cpue-assessment", scenario, content))["doubtful_combine"]
    )
