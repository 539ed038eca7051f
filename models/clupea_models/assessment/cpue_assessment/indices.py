"""Catch per unit effort, total effort and abundance at age (Corten 1974, Tables 2 to 4)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from operator import attrgetter
from typing import Self

import numpy as np
from numpy.typing import NDArray

from clupea_models.assessment.cpue_assessment.equations import catch_per_effort, fish_per_hour, total_effort
from clupea_models.assessment.cpue_assessment.scenario import PercentRow, SeasonRow
from clupea_models.common.columns import texts
from clupea_models.common.plus_groups import oldest_with_fish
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

    def without_padding(self, kept_age: int) -> Self:
        """Files pad the ages beyond the plus group with blanks or zeros."""
        oldest = oldest_with_fish(self.ages.astype(float), np.nansum(self.index, axis=0))
        kept = self.ages <= max(oldest, kept_age)
        return replace(self, ages=self.ages[kept], index=self.index[:, kept], given=self.given[:, kept])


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


def _as_given(rows: Sequence[SeasonRow]) -> Seasons:
    values = [(row.catch_t, row.effort_h, row.total_catch_t, row.number_per_kg) for row in rows]
    return Seasons(np.array([row.year for row in rows]), *np.array(values, dtype=float).T)


def part_columns(rows: Sequence[SeasonRow]) -> Columns:
    """The parts of a year keep the order in which they were given."""
    rows = sorted((row for row in rows if row.part), key=attrgetter("year"))
    return {"part": texts(row.part for row in rows), **_as_given(rows).columns()}


def seasons_of(rows: Sequence[SeasonRow]) -> Seasons:
    """The parts of each season added up, so that its catch per unit effort is a ratio of sums."""
    parts = _as_given(sorted(rows, key=lambda row: (row.year, row.part or "")))
    years, firsts, counts = np.unique(parts.year, return_index=True, return_counts=True)

    def added(values: Floats) -> Floats:
        return np.add.reduceat(values, firsts)

    fish = parts.catch_t * parts.number_per_kg
    pooled = added(np.nan_to_num(fish)) / added(np.where(np.isnan(fish), 0, parts.catch_t))
    has_total = np.logical_or.reduceat(~np.isnan(parts.total_catch_t), firsts)
    return Seasons(
        years,
        added(parts.catch_t),
        added(parts.effort_h),
        np.where(has_total, added(np.nan_to_num(parts.total_catch_t)), math.nan),
        np.where(counts == 1, parts.number_per_kg[firsts], pooled),
    )


def samples_of(rows: Sequence[PercentRow], seasons: Sequence[SeasonRow]) -> Abundance:
    """Percentages in place of indices. The samples of a season's parts count by the fish caught in each."""
    whole = abundance_of([(row.year, row.age, None) for row in rows])
    fish = {(row.year, row.part): (row.catch_t or 0) * (row.number_per_kg or 0) for row in seasons}
    summed, weights = np.zeros(whole.index.shape), np.zeros((len(whole.years), 1))
    for (year, part), sample in groupby(sorted(rows, key=_sample_key), _sample_key):
        percent = _percentages(list(sample), whole.ages)
        # Nothing but zeros is no sample.
        if (weight := fish[year, part] if part else 1.0) and np.nansum(percent):
            summed[year - whole.years[0]] += weight * percent
            weights[year - whole.years[0]] += weight
    return replace(whole, index=summed / weights)


def _sample_key(row: PercentRow) -> tuple[int, str]:
    return row.year, row.part or ""


def _percentages(sample: Sequence[PercentRow], ages: Integers) -> Floats:
    given = np.array([row.percent for row in sample], dtype=float)
    # Where the rows already make up the whole sample, an age with no row had no fish.
    percent = np.full(len(ages), 0.0 if np.nansum(given) >= 100 - _ROUNDING else math.nan)
    percent[[row.age - ages[0] for row in sample]] = given
    return percent


def abundance_from_samples(seasons: Seasons, samples: Abundance) -> Abundance:
    return replace(samples, index=samples.index / 100 * seasons.fish_per_hour(samples.years)[:, None])


def by_year(values: dict[int, float], years: Integers) -> Floats:
    return np.array([values.get(year, math.nan) for year in years.tolist()], dtype=float)
