"""The inputs of `food-growth-fit`."""

from typing import Literal, Self

from pydantic import model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.rows import Rows
from clupea_models.core.scenario import Name, Row, Scenario, WholeAge, Year, check_unique, field

# The name under which the food series of `conditions` is ranked.
MAIN_FOOD = "food"
MAX_CELLS = 100_000
FOOD_UNIT = "any food unit"
DEMAND_UNIT = "numbers x g^(2/3)"


class WeightAtAge(Row):
    year: Year = field("Year.", "year", is_key=True)
    age: WholeAge = field("Age.", "year", is_key=True)
    weight_g: float | None = field(
        "Mean weight, at the same season in every year. Null or 0 is unknown.", "g", ge=0, le=1e9
    )


class NumbersAtAge(Row):
    year: Year = field("Year.", "year", is_key=True)
    age: WholeAge = field("Age.", "year", is_key=True)
    numbers: float = field("Fish that share the food, in any one unit.", "any count unit", ge=0, le=1e30)
    weight_g: float | None = field(
        "Their mean weight, where it is not that in `weights`.",
        "g",
        default=None,
        keeps_blanks=True,
        ge=0,
        le=1e9,
    )


class FoodInYear(Row):
    year: Year = field("The year whose growth, into the next, this row drives.", "year", is_key=True)
    food: float | None = field(
        "Food biomass, or an index proportional to it.",
        FOOD_UNIT,
        default=None,
        keeps_blanks=True,
        binds_by_name=True,
        ge=1e-30,
        le=1e30,
    )


class Conditions(FoodInYear):
    demand: float | None = field(
        "The stock's food demand: the sum over ages of numbers x weight^(2/3), on any one scale.",
        DEMAND_UNIT,
        default=None,
        keeps_blanks=True,
        binds_by_name=True,
        ge=0,
        le=1e40,
    )


class FoodGrowthFit(Scenario):
    weights: Rows[WeightAtAge] = field(
        "Mean weights by year and age.", title="Weights at age", min_length=1, max_length=MAX_CELLS
    )
    conditions: list[Conditions] = field(
        "Food and demand by year.", title="Food and demand", default=[], max_length=10_000
    )
    numbers: list[NumbersAtAge] = field(
        "Numbers by year and age. Demand counts all their ages, whatever the ranges of ages below.",
        default=[],
        max_length=MAX_CELLS,
    )
    foods: dict[Name, list[FoodInYear]] = field(
        "Food series by name, ranked by fit. The results are for the best, unless `conditions` has food.",
        title="Candidate foods",
        default={},
        max_length=100,
    )
    k: float | None = field(
        "Growth coefficient K; fitted to the weights when absent.",
        "1/year",
        title="Growth coefficient K",
        default=None,
        ge=1e-6,
        le=20,
    )
    k_first_age: WholeAge | None = field(
        "Youngest age in the fit of K.", "year", title="Youngest age for K", default=None
    )
    k_last_age: WholeAge | None = field(
        "Oldest age in the fit of K.", "year", title="Oldest age for K", default=None
    )
    increment_first_age: WholeAge | None = field(
        "Youngest age from which an increment starts.", "year", title="Youngest starting age", default=None
    )
    increment_last_age: WholeAge | None = field(
        "Oldest age from which an increment starts; it ends one age higher.",
        "year",
        title="Oldest starting age",
        default=None,
    )
    exclude_years: list[Year] = field(
        "Years whose growth is left out of the regression.",
        "year",
        title="Years to leave out",
        default=[],
        max_length=10_000,
    )
    missing_food: Literal["drop", "mean"] = field(
        "Whether a year without food is left out, or given the mean of its series.",
        title="Years without food",
        default="drop",
    )

    @property
    def has_food(self) -> bool:
        return bool(self.foods) or any(row.food is not None for row in self.conditions)

    @model_validator(mode="after")
    def _tables_are_sound(self) -> Self:
        self.weights.check_unique("weights", "year", "age")
        if not (self.weights["weight_g"] > 0).any():
            raise ScenarioError.at("weights", "No row has a `weight_g` above 0.")
        check_unique("numbers", self.numbers, "year", "age")
        check_unique("conditions", self.conditions, "year")
        for name, rows in self.foods.items():
            check_unique(f"foods.{name}", rows, "year")
            if all(row.food is None for row in rows):
                raise ScenarioError.at(
                    f"foods.{name}", "No row has `food`. In a dataset, map it with `columns`."
                )
        if MAIN_FOOD in self.foods and any(row.food is not None for row in self.conditions):
            raise ScenarioError.at(
                f"foods.{MAIN_FOOD}", "The series in `conditions` has this name. Use another."
            )
        years, ages = self.weights["year"].tolist(), self.weights["age"].tolist()
        if (max(years) - min(years) + 1) * max(max(ages) - min(ages) + 1, len(self.foods)) > MAX_CELLS:
            raise ScenarioError.at(
                "weights",
                f"Years {min(years)} to {max(years)} and ages {min(ages)} to {max(ages)} span too many "
                "cells. Look for a mistyped year or age.",
            )
        return self

    @model_validator(mode="after")
    def _demand_has_one_source(self) -> Self:
        has_demand = any(row.demand is not None for row in self.conditions)
        if has_demand and self.numbers:
            raise ScenarioError.at("numbers", "Give `demand` in `conditions` or `numbers` at age, not both.")
        if not has_demand and not self.numbers:
            raise ScenarioError.at(
                "conditions", "Give `demand` in these rows, or a table of `numbers` at age."
            )
        return self

    @model_validator(mode="after")
    def _age_ranges_rise(self) -> Self:
        for name in ("k", "increment"):
            first, last = getattr(self, f"{name}_first_age"), getattr(self, f"{name}_last_age")
            if first is not None and last is not None and last < first:
                raise ScenarioError.at(
                    f"{name}_last_age", f"It must be at least `{name}_first_age`, {first}."
                )
        return self
