"""Catch per unit effort, total effort and abundance at age (Corten 1974, Tables 2 to 4)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from clupea_models.assessment.cpue_assessment.equations import catch_per_effort, fish_per_hour, total_effort
from clupea_models.assessment.cpue_assessment.scenario import PercentRow, SeasonRow
from clupea_models.core.result import Columns
from clupea_models.core.scenario import Floats

Integers = NDArray[np.int64]
# Rounding to one decimal leaves a sum of percentages about this far from 100.
_ROUNDING = 0.5


@dataclass(frozen=True)
class Abundance:
    """An index for every year and age from the first to the last, NaN where it is unknown."""

    years: Integers
    ages: Integers
    index: Floats
    # The cells that had a row, even a blank one.
    given: NDArray[np.bool_]

    def columns(self) -> Columns:
        """Every age of each year that has any row, so that what is missing shows."""
        year, age = np.nonzero(np.broadcast_to(self.given.any(axis=1, keepdims=True), self.index.shape))
        return {
            "year": self.years[year],
            "age": self.ages[age],
            "year_class": self.years[year] - self.ages[age],
            "index": self.index[year, age],
        }


def abundance_of(cells: Sequence[tuple[int, int, float | None]]) -> Abundance:
    year, age = np.array([cell[:2] for cell in cells], dtype=np.int64).T
    years, ages = np.arange(year.min(), year.max() + 1), np.arange(age.min(), age.max() + 1)
    index = np.full((len(years), len(ages)), math.nan)
    given = np.zeros(index.shape, dtype=bool)
    place = (year - years[0], age - ages[0])
    index[place], given[place] = np.array([cell[2] for cell in cells], dtype=float), True
    return Abundance(years, ages, index, given)


@dataclass(frozen=True)
class Seasons:
    year: Integers
    catch_t: Floats
    effort_h: Floats
    total_catch_t: Floats
    number_per_kg: Floats

    @property
    def cpue_kg_h(self) -> Floats:
        return catch_per_effort(self.catch_t, self.effort_h)

    @property
    def total_effort_h(self) -> Floats:
        return total_effort(self.total_catch_t, self.cpue_kg_h)

    def fish_per_hour(self, years: Integers) -> Floats:
        fish = fish_per_hour(self.cpue_kg_h, self.number_per_kg)
        return by_year(dict(zip(self.year.tolist(), fish, strict=True)), years)

    def columns(self) -> Columns:
        return vars(self) | {"cpue_kg_h": self.cpue_kg_h, "total_effort_h": self.total_effort_h}


def seasons_of(rows: Sequence[SeasonRow]) -> Seasons:
    rows = sorted(rows, key=lambda row: row.year)
    values = [(row.catch_t, row.effort_h, row.total_catch_t, row.number_per_kg) for row in rows]
    return Seasons(np.array([row.year for row in rows]), *np.array(values, dtype=float).T)


def samples_of(rows: Sequence[PercentRow]) -> Abundance:
    """Percentages in place of indices."""
    samples = abundance_of([(row.year, row.age, row.percent) for row in rows])
    total = np.nansum(samples.index, axis=1, keepdims=True)
    # Where the rows already make up the whole sample, an age with no row had no fish.
    percent = np.where(~samples.given & (total >= 100 - _ROUNDING), 0, samples.index)
    # Nothing but zeros is no sample.
    return replace(samples, index=np.where(total == 0, math.nan, percent))


def abundance_from_samples(seasons: Seasons, samples: Abundance) -> Abundance:
    return replace(samples, index=samples.index / 100 * seasons.fish_per_hour(samples.years)[:, None])


def by_year(values: dict[int, float], years: Integers) -> Floats:
    return np.array([values.get(year, math.nan) for year in years.tolist()], dtype=float)
