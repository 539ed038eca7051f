"""The input tables of `food-growth-fit` as arrays over every year and age, with NaN in the gaps."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from clupea_models.core.rows import Mask, Rows
from clupea_models.core.scenario import Floats
from clupea_models.growth.food_growth_fit.equations import food_demand
from clupea_models.growth.food_growth_fit.scenario import (
    MAIN_FOOD,
    FoodGrowthFit,
    FoodInYear,
    NumbersAtAge,
    WeightAtAge,
)

Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Weights:
    years: Integers
    ages: Integers
    # A row a year, a column an age.
    weight_g: Floats

    @classmethod
    def of(cls, rows: Rows[WeightAtAge]) -> Self:
        known = rows["weight_g"] > 0
        year, age = rows["year"][known], rows["age"][known]
        weight_g = np.full((np.ptp(year) + 1, np.ptp(age) + 1), np.nan)
        weight_g[year - year.min(), age - age.min()] = rows["weight_g"][known]
        return cls(np.arange(year.min(), year.max() + 1), np.arange(age.min(), age.max() + 1), weight_g)

    def between(self, first_age: int | None, last_age: int | None) -> Self:
        kept = (self.ages >= (first_age or 0)) & (self.ages <= (np.inf if last_age is None else last_age))
        return type(self)(self.years, self.ages[kept], self.weight_g[:, kept])


def mean_of_known(values: Floats, axis: int) -> Floats:
    """NaN where nothing is known."""
    mean: Floats = np.nansum(values, axis=axis) / (~np.isnan(values)).sum(axis=axis)
    return mean


def by_year(years: Integers, pairs: Iterable[tuple[int, float | None]]) -> Floats:
    given = dict(pairs)
    return np.array([given.get(year) for year in years.tolist()], dtype=float)


@dataclass(frozen=True)
class Food:
    name: str
    amount: Floats
    filled: Mask


def food_series(scenario: FoodGrowthFit, years: Integers) -> list[Food]:
    """The series of `conditions` comes first, if there is one."""
    tables: list[tuple[str, Sequence[FoodInYear]]] = [
        (MAIN_FOOD, scenario.conditions),
        *sorted(scenario.foods.items()),
    ]
    series = []
    for name, rows in tables:
        if given := sorted((row.year, row.food) for row in rows if row.food is not None):
            amount = by_year(years, given)
            filled = np.isnan(amount) & (scenario.missing_food == "mean")
            amount[filled] = np.mean([food for _, food in given])
            series.append(Food(name, amount, filled))
    return series


@dataclass(frozen=True)
class Stock:
    """The fish that share the food, with a row for each year of the weights and a column an age."""

    ages: Integers
    numbers: Floats
    weight_g: Floats

    @classmethod
    def of(cls, rows: list[NumbersAtAge], weights: Weights) -> Self:
        years = weights.years
        rows = [row for row in rows if years[0] <= row.year <= years[-1]]
        columns = {age: place for place, age in enumerate(sorted({row.age for row in rows}))}
        ages = np.array(list(columns), dtype=np.int64)
        numbers, weight_g = np.full((2, len(years), len(ages)), np.nan)
        shared = np.isin(ages, weights.ages)
        weight_g[:, shared] = weights.weight_g[:, ages[shared] - weights.ages[0]]
        for row in rows:
            cell = row.year - years[0], columns[row.age]
            numbers[cell] = row.numbers
            if row.weight_g:
                weight_g[cell] = row.weight_g
        return cls(ages, numbers, weight_g)

    @property
    def weighed(self) -> Mask:
        """The ages that have a weight in some year."""
        return np.asarray(~np.isnan(self.weight_g).all(axis=0))

    @property
    def demand(self) -> Floats:
        """A sum that lacks an age would look like a thin stock, so it is no value."""
        numbers, weight_g = self.numbers[:, self.weighed], self.weight_g[:, self.weighed]
        return np.where(self.weighed.any(), food_demand(numbers, np.where(numbers == 0, 0, weight_g)), np.nan)
