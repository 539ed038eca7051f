"""Catch per unit effort, total effort and abundance at age (Corten 1974, Tables 2 to 4)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from clupea_models.assessment.cpue_assessment.scenario import PercentRow, SeasonRow
from clupea_models.common.wording import listed
from clupea_models.core.result import Columns, Notice
from clupea_models.core.scenario import Floats

Integers = NDArray[np.int64]
# Rounding to one decimal leaves a sum of percentages about this far from 100.
_ROUNDING = 0.5
_NOTICEABLY_OFF = 1.0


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
        return np.where(self.effort_h > 0, 1000 * self.catch_t / self.effort_h, math.nan)

    @property
    def total_effort_h(self) -> Floats:
        """The hours that the standard fleet would need for the catch of all fleets."""
        return np.where(self.cpue_kg_h > 0, 1000 * self.total_catch_t / self.cpue_kg_h, math.nan)

    @property
    def number_per_h(self) -> Floats:
        # An empty catch has no fish in it, although none could be weighed.
        return np.where(self.cpue_kg_h == 0, 0.0, self.cpue_kg_h * self.number_per_kg)

    def columns(self) -> Columns:
        return vars(self) | {"cpue_kg_h": self.cpue_kg_h, "total_effort_h": self.total_effort_h}

    def warnings(self) -> list[Notice]:
        return years_notice(
            "no_cpue", self.year[np.isnan(self.cpue_kg_h)], "Effort is zero, or catch or effort is missing"
        ) + years_notice(
            "total_below_catch",
            self.year[self.total_catch_t < self.catch_t],
            "The catch of all fleets is below that of the standard fleet; check its unit, and whether one "
            "goes by calendar year and the other by season",
        )


def seasons_of(rows: Sequence[SeasonRow]) -> Seasons:
    rows = sorted(rows, key=lambda row: row.year)
    values = [(row.catch_t, row.effort_h, row.total_catch_t, row.number_per_kg) for row in rows]
    return Seasons(np.array([row.year for row in rows]), *np.array(values, dtype=float).T)


def abundance_from_samples(seasons: Seasons, rows: Sequence[PercentRow]) -> tuple[Abundance, list[Notice]]:
    """Fish per hour: the share at age, times fish per kg, times kg per hour."""
    samples = abundance_of([(row.year, row.age, row.percent) for row in rows])
    years, percent = samples.years, samples.index.copy()
    total = np.nansum(percent, axis=1)
    # Where the rows already make up the whole sample, an age with no row had no fish.
    absent = ~samples.given & (total >= 100 - _ROUNDING)[:, None]
    percent[absent] = 0
    # Nothing but zeros is no sample.
    percent[total == 0] = math.nan
    number_per_h = by_year(dict(zip(seasons.year.tolist(), seasons.number_per_h, strict=True)), years)
    off = ~np.isnan(percent).any(axis=1) & (np.abs(total - 100) > _NOTICEABLY_OFF)
    warnings = [
        *years_notice(
            "absent_ages",
            years[absent.any(axis=1)],
            "Ages with no row count as zero, as the rest add to 100%",
        ),
        *years_notice(
            "percent_sum",
            [f"{year} ({each:g})" for year, each in zip(years[off], total[off], strict=True)],
            "The percentages do not add to 100. They are used as given, so any error goes straight into Z",
        ),
        *years_notice(
            "no_index",
            years[(total > 0) & np.isnan(number_per_h)],
            "An age composition gives no index without the season's catch per unit effort and number_per_kg",
        ),
    ]
    return replace(samples, index=percent / 100 * number_per_h[:, None]), warnings


def by_year(values: dict[int, float], years: Integers) -> Floats:
    return np.array([values.get(year, math.nan) for year in years.tolist()], dtype=float)


def years_notice(code: str, years: Integers | Sequence[object], message: str) -> list[Notice]:
    """A warning about some years, or nothing if there are none."""
    return [Notice(code, f"{message}. This concerns {listed(years)}.")] if len(years) else []
