"""The inputs of `food-growth-projection`."""

from typing import Annotated, Self

from pydantic import model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import (
    OneOrMany,
    Row,
    Scenario,
    Whole,
    WholeAge,
    check_unique,
    check_yearly,
    field,
)

DEFAULT_YEARS = 10
MAX_YEARS = 1000


class StockAtAge(Row):
    age: WholeAge = field("Age.", "year", is_key=True)
    numbers: float = field(
        "Fish, in any one unit; only their proportions matter.", "any count unit", ge=0, le=1e30
    )
    weight_g: float = field("Mean weight.", "g", ge=1e-9, le=1e9)


class FoodGrowthProjection(Scenario):
    k: float = field("Growth coefficient K.", "1/year", title="Growth coefficient K", ge=1e-6, le=20)
    a: float = field(
        "Normalised increment at unlimited food.",
        "g^(1/3)",
        title="Increment at unlimited food, a",
        ge=1e-6,
        le=1e6,
    )
    feeding_level: float = field("Feeding level of `stock` as given.", "1", ge=1e-6, le=1)
    stock: list[StockAtAge] = field("The stock before the change, at consecutive ages.", min_length=2)
    density_change: Annotated[float | list[float], OneOrMany(ge=-1, le=1000, max_length=MAX_YEARS)] = field(
        "Change in the numbers of every age: -0.3 thins by 30%. One, or one for each year; each is against "
        "`stock`, so they do not compound.",
        "1",
        by="year",
        title="Change in density",
        default=0.0,
    )
    food_change: Annotated[float | list[float], OneOrMany(gt=-1, le=1000, max_length=MAX_YEARS)] = field(
        "Change in food, against that before: 0.2 adds 20%. One, or one for each year.",
        "1",
        by="year",
        title="Change in food",
        default=0.0,
    )
    years: Whole | None = field(
        f"Years to project; when absent, the length of a yearly list, or else {DEFAULT_YEARS}.",
        "year",
        default=None,
        ge=1,
        le=MAX_YEARS,
    )
    feedback: bool = field(
        "Whether heavier fish demand more food. The paper leaves this out.",
        title="Heavier fish demand more",
        default=True,
    )

    @property
    def horizon(self) -> int:
        lists = (len(each) for each in (self.density_change, self.food_change) if isinstance(each, list))
        return self.years or next(lists, DEFAULT_YEARS)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        check_yearly("density_change", self.density_change, self.horizon)
        check_yearly("food_change", self.food_change, self.horizon)
        check_unique("stock", self.stock, "age")
        ages = {row.age for row in self.stock}
        if missing := set(range(min(ages), max(ages))) - ages:
            raise ScenarioError.at(
                "stock", f"The ages must be consecutive, and age {min(missing)} is missing."
            )
        if not any(row.numbers >= 1e-30 for row in self.stock if row.age < max(ages)):
            raise ScenarioError.at("stock", "Some age below the oldest must have fish.")
        return self
