"""The inputs of `catch-curve`."""

from typing import Any, Literal, Self

from pydantic import model_validator

from clupea_models.common.plus_groups import check_plus_group_is_on, check_plus_labels, has_plus_label
from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Age, Row, Scenario, Year, check_unique, field


class CatchRow(Row):
    age: Age = field("Age.", "year")
    count: float | None = field(
        "Fish of this age, or an index of their number. Null is unknown, which is not zero.",
        "fish",
        ge=0,
        le=1e15,
        keeps_blanks=True,
    )
    year: Year | None = field(
        "Year of the catch.", "year", default=None, keeps_blanks=True, binds_by_name=True
    )


class CatchCurveScenario(Scenario):
    catches: list[CatchRow] = field(
        "One row for each age, or each year and age.", min_length=1, max_length=50_000
    )
    first_age: Age | None = field(
        "Youngest age used. By default the age of the highest count.", "year", default=None
    )
    last_age: Age | None = field("Oldest age used. By default the oldest there is.", "year", default=None)
    grouping: Literal["pooled", "year", "year_class"] = field(
        "With years in the table: one curve of all years, or also one for each year or year class.",
        default="pooled",
    )
    plus_group: bool | None = field(
        "Whether the oldest age holds all older fish too. By default only if it is written so, as in 10+.",
        default=None,
    )

    @model_validator(mode="before")
    @classmethod
    def _plus_labels(cls, document: Any) -> Any:
        check_plus_labels(document, "catches")
        check_plus_group_is_on(document, "catches")
        # The label does not outlive validation, so the stored scenario has to say it here.
        unsaid = isinstance(document, dict) and document.get("plus_group") is None
        return (
            document | {"plus_group": True}
            if unsaid and has_plus_label(document.get("catches"))
            else document
        )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        undated = [index for index, row in enumerate(self.catches) if row.year is None]
        if 0 < len(undated) < len(self.catches):
            raise ScenarioError.at(f"catches.{undated[0]}.year", "Give a year in every row, or in none.")
        if undated and self.grouping != "pooled":
            raise ScenarioError.at(
                "grouping", f"Grouping by {self.grouping} needs a year in each row of catches."
            )
        check_unique("catches", self.catches, "year", "age")
        ages = {row.age for row in self.catches}
        if len(ages) > 2000 or len({row.year for row in self.catches}) > 500:
            raise ScenarioError.at("catches", "The table may hold at most 500 years and 2000 ages.")
        if self.first_age is not None and self.first_age > max(ages):
            raise ScenarioError.at("first_age", f"The oldest age in catches is {max(ages):g}.")
        if self.last_age is not None and self.last_age < max(min(ages), self.first_age or 0):
            raise ScenarioError.at("last_age", "This is below first_age, or below every age in catches.")
        return self
