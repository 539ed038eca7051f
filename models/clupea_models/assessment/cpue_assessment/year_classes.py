"""Year-class strength, worked back from older ages (Corten 1974, Table 5 and Discussion)."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from clupea_models.assessment.cpue_assessment.equations import strength_at_recruitment
from clupea_models.assessment.cpue_assessment.indices import Abundance, Integers, by_year
from clupea_models.assessment.cpue_assessment.scenario import Period
from clupea_models.core.result import Columns
from clupea_models.core.scenario import Floats

# Corten counts a year class in the catch from age 3 to age 7.
_PERIOD_AGES = 5


@dataclass(frozen=True)
class BackCalculation:
    """A row for each index above zero that can be followed back to recruitment."""

    year_class: Integers
    age: Integers
    index: Floats
    summed_z: Floats
    zeros_skipped: Counter[int]

    @property
    def strength(self) -> Floats:
        return strength_at_recruitment(self.index, self.summed_z)

    def columns(self) -> Columns:
        names = ("year_class", "age", "index", "summed_z", "strength")
        return {name: getattr(self, name) for name in names}

    def mean_strengths(self) -> dict[int, float]:
        estimates = defaultdict(list)
        for year_class, strength in zip(self.year_class.tolist(), self.strength.tolist(), strict=True):
            estimates[year_class].append(strength)
        return {year_class: sum(each) / len(each) for year_class, each in estimates.items()}


def back_calculate(
    abundance: Abundance, z: dict[int, float], recruit_age: int, first_age: int, last_age: int
) -> BackCalculation:
    """Each index times the exponential of the Z of all years since its class had `recruit_age`."""
    summed_z = np.full(abundance.index.shape, math.nan)
    running = np.zeros(len(abundance.years))
    for back, age in enumerate(range(recruit_age + 1, last_age + 1)):
        running = running + by_year(z, abundance.years - back)
        if age >= first_age:
            summed_z[:, age - abundance.ages[0]] = running
    year_class = abundance.years[:, None] - abundance.ages
    age_of = np.broadcast_to(abundance.ages, year_class.shape)
    traced = ~np.isnan(summed_z)
    used = traced & (abundance.index > 0)
    order = np.lexsort((age_of[used], year_class[used]))
    return BackCalculation(
        year_class[used][order],
        age_of[used][order],
        abundance.index[used][order],
        summed_z[used][order],
        Counter(year_class[traced & (abundance.index == 0)].tolist()),
    )


def observed_recruits(abundance: Abundance, recruit_age: int, last_single_age: int) -> dict[int, float]:
    if not abundance.ages[0] <= recruit_age <= last_single_age:
        return {}
    index = abundance.index[:, recruit_age - abundance.ages[0]]
    known = ~np.isnan(index)
    return dict(zip((abundance.years[known] - recruit_age).tolist(), index[known].tolist(), strict=True))


def year_class_columns(
    back: BackCalculation, strengths: dict[int, float], observed: dict[int, float]
) -> Columns:
    estimates = Counter(back.year_class.tolist())
    classes = np.array(sorted({*strengths, *observed, *estimates, *back.zeros_skipped}), dtype=np.int64)
    return {
        "year_class": classes,
        "strength": by_year(strengths, classes),
        "observed_index": by_year(observed, classes),
        "n": np.array([estimates[each] for each in classes.tolist()], dtype=int),
        "zeros_skipped": np.array([back.zeros_skipped[each] for each in classes.tolist()], dtype=int),
    }


def period_strengths(periods: Mapping[str, Period], strengths: dict[int, float], recruit_age: int) -> Columns:
    """The mean over every pair of year and age, so that a class counts once for each year in the catch."""
    names = sorted(periods, key=lambda name: (periods[name].first_year, periods[name].last_year, name))
    rows, means = [], []
    for period in map(periods.__getitem__, names):
        first_age = recruit_age if period.first_age is None else period.first_age
        last_age = first_age + _PERIOD_AGES - 1 if period.last_age is None else period.last_age
        classes = np.arange(period.first_year - last_age, period.last_year - first_age + 1)
        times = (
            np.minimum(period.last_year, classes + last_age)
            - np.maximum(period.first_year, classes + first_age)
            + 1
        )
        strength = by_year(strengths, classes)
        known = ~np.isnan(strength)
        pairs = int(times[known].sum())
        means.append(float(times[known] @ strength[known]) / pairs if pairs else math.nan)
        rows.append(
            (period.first_year, period.last_year, first_age, last_age, pairs, int(times[~known].sum()))
        )
    whole = dict(
        zip(
            ("first_year", "last_year", "first_age", "last_age", "n", "n_missing"),
            np.array(rows).T,
            strict=True,
        )
    )
    relative = np.array(means) / (means[0] or math.nan)
    return {"period": names, **whole, "strength": means, "relative_strength": relative}
