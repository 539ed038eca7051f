"""`Rows[SomeRow]` against what pydantic makes of `list[SomeRow]`."""

import json
import random
from typing import Any

import numpy as np
import pandas as pd
import pytest
from pydantic import model_validator

from clupea_models.core.columns import TAKES_CELLS, Cells, plain_scenario
from clupea_models.core.errors import ScenarioError
from clupea_models.core.rows import Rows, document_of
from clupea_models.core.scenario import Age, Row, Scenario, Whole, Year, check_unique, field
from clupea_models.core.schema import schema_of
from clupea_models.core.validation import validate


class Fish(Row):
    age: Age = field("Age.", "year")
    size: float = field("Size.", "cm", gt=0, le=100)
    year: Year = field("Year.", "year", default=2000)
    count: Whole | None = field("Fish.", "fish", default=None, ge=0, le=10**12)
    group: str | None = field("Group.", default=None, min_length=1, max_length=5)
    is_ripe: bool = field("Ripe.", default=False)


class AsList(Scenario):
    fish: list[Fish] = field("Fish.", min_length=1, max_length=100_000)
    more: list[Fish] | None = field("More.", default=None, max_length=2)


class AsRows(Scenario):
    fish: Rows[Fish] = field("Fish.", min_length=1, max_length=100_000)
    more: Rows[Fish] | None = field("More.", default=None, max_length=2)


GOOD = {
    "age": [1, 2.5, "10+", 0],
    "size": [3, 17.25],
    "year": [1990, 1991.0, "1958/59"],
    "count": [None, 3, 4.0, 10**12],
    "group": [None, "f", "m"],
    "is_ripe": [True, False],
}
BAD = [None, True, "x", "", -1, 1e300, 0.5, float("nan"), float("inf"), [1]]


def outcome(shape, document):
    try:
        return validate(shape, document).model_dump_json()
    except ScenarioError as error:
        return error.errors


def rows_of(**columns):
    return validate(AsRows, {"fish": Cells(columns)}).fish


def test_the_schema_is_that_of_a_list():
    text = json.dumps(schema_of(AsRows), sort_keys=True).replace(f', "{TAKES_CELLS}": true', "")
    assert json.loads(text.replace("AsRows", "AsList")) == schema_of(AsList)


@pytest.mark.parametrize("seed", range(60))
def test_rows_and_columns_are_stored_and_refused_as_a_list_is(seed):
    draw = random.Random(seed)
    length, spoilt = draw.choice([1, 3, 120]), draw.choice([0, 0, 0.05, 0.9])
    names = [name for name in GOOD if draw.random() < (0.95 if name in ("age", "size") else 0.6)]
    cells = Cells(
        {
            name: [draw.choice(BAD if draw.random() < spoilt else GOOD[name]) for _ in range(length)]
            for name in names
        }
        | ({"sise": [1] * length} if seed % 20 == 0 else {})
    )
    expected = outcome(AsList, {"fish": cells.rows()})
    assert outcome(AsRows, {"fish": cells.rows()}) == expected
    assert outcome(AsRows, {"fish": cells}) == expected


@pytest.mark.parametrize(
    "document",
    [{"fish": []}, {"fish": 3}, {"fish": [3]}, {"fish": [{"age": 1, "size": 1}] * 3, "more": None}]
    + [{"fish": [{"age": 1, "size": 1}], "more": [{"age": 1, "size": 1}] * count} for count in (0, 3)],
)
def test_the_table_as_a_whole_is_checked_as_a_list_is(document):
    assert outcome(AsRows, document) == outcome(AsList, document)


def test_an_error_far_down_names_its_row():
    with pytest.raises(ScenarioError, match=r"fish\.70000\.size: Input should be greater than 0, not -1"):
        rows_of(age=[1] * 70_001, size=[1] * 70_000 + [-1])


def test_the_model_gets_columns():
    rows = rows_of(age=[1, "3+", 2], size=[1, 2, 3], count=[None, 2, 3], group=["m", None, "f"])
    np.testing.assert_array_equal(rows["count"], [np.nan, 2, 3])
    assert rows["year"].tolist() == [2000] * 3
    assert rows.given("group").tolist() == [True, False, True]
    assert rows.given("count").tolist() == [False, True, True]
    assert rows.labelled_plus().tolist() == [False, True, False]
    labels, codes = rows.coded("group")
    assert (labels, codes.tolist()) == (["f", "m", None], [1, 2, 0])
    assert [row["age"] for row in rows.keeping_labels().as_list()] == [1, "3+", 2]
    with pytest.raises(ValueError, match="read-only"):
        rows["size"][0] = 5


def test_rows_are_named_as_the_user_knows_them():
    cells = Cells({"age": [1, 2, "3+"], "size": [1, 2, 3]}, "the file", [5, 5, 9])
    assert validate(AsRows, {"fish": cells}).fish.named([0, 1, 2]) == "rows 5, 9 of the file"
    listed = validate(AsRows, {"fish": cells.rows()}).fish
    assert listed.named(listed.labelled_plus()) == "row 3 of the list (counted from 1)"


def test_repeated_rows_are_refused_as_in_a_list():
    columns = {"age": [1, 2, 1, 2, 1], "size": [1] * 5, "group": ["f", "f", "m", "f", "m"]}
    with pytest.raises(ScenarioError) as expected:
        check_unique("fish", validate(AsList, {"fish": Cells(columns).rows()}).fish, "count", "group", "age")
    with pytest.raises(ScenarioError, match=r"fish\.3: .* group f, age 2\..*combine") as found:
        rows_of(**columns).check_unique("fish", "count", "group", "age")
    assert found.value.errors == expected.value.errors


def test_a_rows_own_check_is_not_passed_over():
    class Checked(Fish):
        @model_validator(mode="after")
        def _small(self):
            if self.size > 10 * self.age:
                raise ValueError("Too large.")
            return self

    class Sample(Scenario):
        fish: Rows[Checked]

    with pytest.raises(ScenarioError, match=r"fish\.1: Too large"):
        validate(Sample, {"fish": Cells({"age": [1, 1], "size": [5, 50]})})


def test_a_data_frame_stays_in_columns():
    frame = pd.DataFrame({"age": [1, 2], "size": [3.5, 4], "count": [np.nan, 2], "group": ["f", pd.NA]})
    document = plain_scenario(schema_of(AsRows), {"fish": frame})
    assert isinstance(document["fish"], Cells)
    assert outcome(AsRows, document) == outcome(AsList, plain_scenario(schema_of(AsList), {"fish": frame}))
    assert validate(AsRows, document).fish.named([1]) == "row 2 of the data frame"


def test_a_study_keeps_columns_unless_it_reaches_into_them():
    class Request(Scenario):
        scenario: dict[str, Any]

    scenario = validate(AsRows, {"fish": Cells({"age": [1], "size": [2]})})
    base = document_of(scenario, ["fishing.f"])
    assert validate(AsRows, base).fish is scenario.fish
    assert document_of(Request(scenario=base))["scenario"]["fish"] is scenario.fish
    assert Request(scenario=base).model_dump(mode="json")["scenario"] == scenario.model_dump(mode="json")
    assert document_of(scenario, ["fish.0.size"]) == scenario.model_dump(mode="json")
