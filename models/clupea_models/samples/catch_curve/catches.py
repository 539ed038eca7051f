"""The table of catches as counts by group, year and age, and their pooling into one curve."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from clupea_models.common.plus_groups import oldest_with_fish
from clupea_models.core.rows import Mask
from clupea_models.core.scenario import Floats
from clupea_models.samples.catch_curve.scenario import CatchCurveScenario

_MOST_FISH_AGED = 1e7
_YEARS = 10_000


@dataclass(frozen=True)
class Catches:
    """In order of group, year and age. A missing count is NaN, and a missing year 0."""

    # A place among the names of the groups.
    group: NDArray[np.intp]
    year: Floats
    age: Floats
    count: Floats

    @cached_property
    def sample(self) -> Floats:
        """One number for each group and year."""
        return self.group * _YEARS + self.year

    def take(self, rows: NDArray[Any]) -> Self:
        return type(self)(self.group[rows], self.year[rows], self.age[rows], self.count[rows])


@dataclass(frozen=True)
class AgeRange:
    first: float
    last: float
    # Infinite without a plus group.
    plus: float

    def holds(self, age: Floats) -> Mask:
        return (age >= self.first) & (age <= self.last)


def catches_of(scenario: CatchCurveScenario) -> tuple[list[str | None], Catches, AgeRange]:
    """The names of the groups, the counts, and the ages to use."""
    rows = scenario.catches
    names, group = rows.coded("group")
    ages, place = np.unique(rows["age"], return_inverse=True)
    sample = group * _YEARS + np.nan_to_num(rows["year"]).astype(np.intp)
    cells, cell = np.unique(sample * len(ages) + place, return_inverse=True)
    count = np.nan_to_num(rows["count"]) if scenario.blank_counts == "zero" else rows["count"]
    sample, place = np.divmod(cells, len(ages))
    catches = Catches(
        sample // _YEARS, (sample % _YEARS).astype(float), ages[place], np.bincount(cell, count).astype(float)
    )
    plus = math.inf
    if rows.labelled_plus().any():
        plus = float(ages[-1])
    elif scenario.plus_group:
        plus = oldest_with_fish(catches.age, catches.count)
        catches = catches.take(catches.age <= plus)
    last = min(float(catches.age.max()), math.inf if scenario.last_age is None else scenario.last_age)
    first = scenario.first_age
    if first is None:
        first = _peak_age(catches, (catches.age <= last) & (catches.age < plus))
    return names, catches, AgeRange(first, last, plus)


def _peak_age(catches: Catches, eligible: Mask) -> float:
    """The youngest age with the highest mean count over the samples in which it is not blank."""
    if not eligible.any():
        return float(catches.age.min())
    blank = np.isnan(catches.count)
    sampled = np.unique(catches.sample[~blank])
    ages, place = np.unique(catches.age[eligible], return_inverse=True)
    blanks = np.bincount(place, (blank & np.isin(catches.sample, sampled))[eligible])
    means = np.bincount(place, np.nan_to_num(catches.count[eligible])) / np.maximum(len(sampled) - blanks, 1)
    return float(ages[means.argmax()])


def poolable(catches: Catches, ages: AgeRange) -> Mask:
    """Rows of the same samples at every age, since a sum that lacks a year would pass for mortality.

    Samples with a blank in the range are left out. Where that leaves none, the ages with a blank are missing.
    """
    chosen, blank, sample = ages.holds(catches.age), np.isnan(catches.count), catches.sample
    sampled = np.unique(sample[chosen & ~blank])
    complete = np.setdiff1d(sampled, sample[chosen & blank])
    return np.isin(sample, next(each for each in (complete, sampled, sample) if len(each)))


def why_not_counts(count: Floats) -> str:
    if len(fractions := count[count % 1 > 0]):
        return f"{fractions[0]:.12g} is not a whole number"
    if (total := np.nansum(count)) > _MOST_FISH_AGED:
        return f"these values add to {total:.3g}, more than any sample holds"
    return ""
