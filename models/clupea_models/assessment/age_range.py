"""A range of ages, such as those of the mean F."""

from typing import Self

from pydantic import model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Scenario, WholeAge, field


class AgeRange(Scenario):
    """Ages from `min` to `max`, both included."""

    min: WholeAge = field("Youngest age.", "year", title="From age")
    max: WholeAge = field("Oldest age.", "year", title="To age")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.max < self.min:
            raise ScenarioError.at("max", f"Give an age of at least min ({self.min}).")
        return self

    def __str__(self) -> str:
        return f"age {self.min}" if self.min == self.max else f"ages {self.min}–{self.max}"

    def places(self, youngest: int) -> slice:
        return slice(self.min - youngest, self.max - youngest + 1)

    def check_within(self, name: str, youngest: int, oldest: int) -> None:
        if self.min < youngest or self.max > oldest:
            raise ScenarioError.at(name, f"Choose among the stock's ages, {youngest} to {oldest}.")
