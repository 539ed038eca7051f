"""The inputs of `catch-curve`."""

from collections.abc import Callable
from typing import Any, Literal, Self

import numpy as np
from pydantic import field_validator, model_validator

from clupea_models.common.fish import MAX_FISH_ROWS
from clupea_models.common.groups import Label, check_groups, group_field
from clupea_models.common.plus_groups import check_plus_rows
from clupea_models.core.columns import Cells
from clupea_models.core.errors import ScenarioError
from clupea_models.core.rows import Rows
from clupea_models.core.scenario import Age, Row, Scenario, Year, field

MAX_YEARS = 500
MAX_AGES = 2000
MAX_CURVES = 5000
_KEY = ("group", "year", "age")


class CatchRow(Row):
    age: Age = field("Age. A plus group such as 10+ means 10 and older.", "year", is_key=True)
    count: float | None = field(
        "Fish of this age, or an index of their number. Null is unknown, which is not zero. Without this "
        "column each row is one fish.",
        "fish",
        default=1.0,
        ge=0,
        le=1e15,
        keeps_blanks=True,
        binds_by_name=True,
    )
    year: Year | None = field(
        "Year of the catch, or a season such as 1958/59.",
        "year",
        default=None,
        is_key=True,
        keeps_blanks=True,
        binds_by_name=True,
    )
    group: Label | None = group_field("curve")


class CatchCurveScenario(Scenario):
    catches: Rows[CatchRow] = field(
        "One row for each age (and year, and group) with its count, or one row for each fish.",
        min_length=1,
        max_length=MAX_FISH_ROWS,
    )
    first_age: Age | None = field(
        "Youngest age used, in every curve. By default the age of the highest mean count.",
        "year",
        default=None,
    )
    last_age: Age | None = field("Oldest age used. By default the oldest there is.", "year", default=None)
    grouping: Literal["pooled", "year", "year_class"] = field(
        "With years in the table: one curve of all years, or also one for each year or year class.",
        title="Curves over the years",
        default="pooled",
    )
    plus_group: bool | None = field(
        "Whether the oldest age that has fish holds all older fish too. By default only an age written so, "
        "as in 10+, does. A plus group is never the peak or a point of the regressions.",
        default=None,
    )
    blank_counts: Literal["missing", "zero"] = field(
        "Whether a blank count is unknown, or means that none was caught.", default="missing"
    )

    @property
    def rows_are_fish(self) -> bool:
        return bool((self.catches["count"] == 1).all())

    @field_validator("catches", mode="wrap")
    @classmethod
    def _counted_or_single(cls, given: Any, validated: Callable[[Any], Rows[CatchRow]]) -> Rows[CatchRow]:
        """Only before validation can a count that was left out be told from a count of 1."""
        rows = validated(given)
        if isinstance(given, Rows):
            return rows
        uncounted = (
            np.full(len(rows), "count" not in given.columns)
            if isinstance(given, Cells)
            else np.array([isinstance(row, dict) and "count" not in row for row in given])
        )
        if not uncounted.all():
            rows.refuse("", uncounted, "count", "Give a count in every row, or in none. Null is unknown.")
        elif not rows.repeats(*_KEY).any():
            raise ScenarioError.at(
                "columns.count" if isinstance(given, Cells) else "0.count",
                "No age occurs twice, so the rows are not single fish and need a `count`. For a dataset, say "
                'which column holds it: "columns": {"count": "..."}.',
            )
        return rows.keeping_labels()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        rows, dated = self.catches, self.catches.given("year")
        check_groups("catches", rows)
        check_plus_rows("catches", rows, self.plus_group)
        if dated.any():
            rows.refuse("catches", ~dated, "year", "Give a year in every row, or in none.")
        elif self.grouping != "pooled":
            raise ScenarioError.at(
                "grouping", f"Grouping by {self.grouping} needs a year in each row of catches."
            )
        if not self.rows_are_fish:
            rows.check_unique("catches", *_KEY)
        ages, years = np.unique(rows["age"]), np.unique(rows["year"])
        if len(ages) > MAX_AGES or len(years) > MAX_YEARS:
            raise ScenarioError.at(
                "catches", f"The table may hold at most {MAX_YEARS} years and {MAX_AGES} ages."
            )
        if self.grouping != "pooled" and len(years) * len(rows.coded("group")[0]) > MAX_CURVES:
            raise ScenarioError.at(
                "grouping", f"Groups times years may be at most {MAX_CURVES}. Split the data with `where`."
            )
        if self.first_age is not None and self.first_age > ages[-1]:
            raise ScenarioError.at("first_age", f"The oldest age in catches is {ages[-1]:g}.")
        if self.last_age is not None and self.last_age < max(ages[0], self.first_age or 0):
            raise ScenarioError.at("last_age", "This is below first_age, or below every age in catches.")
        return self
