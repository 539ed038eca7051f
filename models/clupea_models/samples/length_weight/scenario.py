"""The inputs of `length-weight`."""

from typing import Self

from pydantic import model_validator

from clupea_models.common.fish import MAX_FISH_ROWS, MAX_LENGTH_CM, check_fish, check_measured, count_field
from clupea_models.common.groups import Label, group_field
from clupea_models.core.rows import Rows
from clupea_models.core.scenario import Row, Scenario, Whole, field


class WeighedFish(Row):
    length_cm: float = field("Length.", "cm", ge=0, le=MAX_LENGTH_CM, is_key=True)
    weight_g: float = field("Weight of one fish.", "g", ge=0, le=1e9, is_key=True)
    count: Whole = count_field()
    group: Label | None = group_field("relation")


class LengthWeightScenario(Scenario):
    fish: Rows[WeighedFish] = field(
        "Lengths and weights of single fish.", min_length=1, max_length=MAX_FISH_ROWS
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_fish("fish", self.fish)
        check_measured("fish", self.fish, "length_cm", "weight_g")
        return self
