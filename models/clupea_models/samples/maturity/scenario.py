"""The inputs of `maturity`."""

from typing import Any, Literal, Self

from pydantic import model_validator

from clupea_models.common.fish import MAX_FISH_ROWS, MAX_LENGTH_CM, check_fish, check_measured, count_field
from clupea_models.common.groups import Label, group_field
from clupea_models.core.errors import ScenarioError
from clupea_models.core.rows import Mask, Rows
from clupea_models.core.scenario import Age, Row, Scenario, Whole, field

MAX_STAGES = 200


def _measure(description: str, unit: str, **bounds: Any) -> Any:
    return field(
        description, unit, default=None, is_key=True, keeps_blanks=True, binds_by_name=True, **bounds
    )


class StagedFish(Row):
    stage: Label | None = field("Maturity stage: a word or a code.", is_key=True, keeps_blanks=True)
    length_cm: float | None = _measure("Length. Needed by length.", "cm", ge=0, le=MAX_LENGTH_CM)
    age: Age | None = _measure("Age. Needed by age.", "year")
    count: Whole = count_field()
    group: Label | None = group_field("ogive")


class MaturityScenario(Scenario):
    fish: Rows[StagedFish] = field("Single fish with their stages.", min_length=1, max_length=MAX_FISH_ROWS)
    mature_stages: list[Label] = field(
        "The stages that count as mature, spelt as in `fish`. Every other stage counts as immature.",
        min_length=1,
        max_length=MAX_STAGES,
    )
    by: Literal["length", "age"] = field(
        "What maturity is set against.", title="Maturity by", default="length"
    )

    @property
    def column(self) -> str:
        return "length_cm" if self.by == "length" else "age"

    @property
    def is_complete(self) -> Mask:
        return self.fish.given("stage") & self.fish.given(self.column)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_fish("fish", self.fish)
        if not self.fish["count"][self.is_complete].any():
            raise ScenarioError.at(
                "fish",
                f"No fish has both a `stage` and `{self.column}`. For a dataset, name their columns in "
                "`columns`; or change `by`.",
            )
        if self.by == "length":
            check_measured("fish", self.fish, "length_cm")
        if len(stages := self.fish.coded("stage")[0]) > MAX_STAGES:
            raise ScenarioError.at(
                "fish",
                f"There are {len(stages)} stages, and at most {MAX_STAGES} are taken. Check that column.",
            )
        return self
