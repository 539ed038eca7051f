"""Observations as arrays, and their reduction to sums by age, which is all that the search needs."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from clupea_models.common.groups import Indices
from clupea_models.core.scenario import Floats

MAX_SEARCH_AGES = 1000


@dataclass(frozen=True)
class Sample:
    """Rows in order of age. Each stands for `count` observations, each the mean of `sample_size` fish."""

    age: Floats
    size: Floats
    count: Floats
    sample_size: Floats

    @cached_property
    def weight(self) -> Floats:
        return self.count * self.sample_size

    @cached_property
    def age_starts(self) -> Indices:
        """The first row of each distinct age."""
        return np.flatnonzero(np.diff(self.age, prepend=-np.inf))

    @property
    def ages(self) -> Floats:
        return self.age[self.age_starts]

    @property
    def n(self) -> int:
        return int(self.count.sum())

    def to_rows(self, by_age: Floats) -> Floats:
        """Values for each distinct age, repeated for its rows."""
        return by_age.repeat(np.diff(self.age_starts, append=len(self.age)), axis=0)

    def take(self, rows: Indices) -> Self:
        return type(self)(self.age[rows], self.size[rows], self.count[rows], self.sample_size[rows])


@dataclass(frozen=True)
class AgeMeans:
    """Mean responses and their weights: a row a sample, a column an age. `age` may have one row for all."""

    age: Floats
    weight: Floats
    mean: Floats


def means_by_age(sample: Sample, response: Floats, weights: Floats) -> AgeMeans:
    """`weights` has a row for each resample. An age that a resample lacks has weight 0."""
    weight, mean = _means(response, weights, sample.age_starts)
    return AgeMeans(sample.ages[None], weight, mean)


def condensed_means(sample: Sample, response: Floats, weights: Floats) -> AgeMeans:
    """As `means_by_age`, but with a bounded number of columns however many ages are distinct.

    Each narrow band of ages becomes two points with the band's weight, mean, variance of age and slope.
    The sum of squares about a smooth curve then changes by a constant and terms of the band's width squared.
    """
    ages = sample.ages
    if len(ages) <= MAX_SEARCH_AGES:
        return means_by_age(sample, response, weights)
    bands = MAX_SEARCH_AGES // 4
    by_width = np.searchsorted(ages, np.linspace(ages[0], ages[-1], bands, endpoint=False))
    by_number = np.arange(bands) * len(ages) // bands
    starts = sample.age_starts[np.union1d(by_width, by_number)]
    lengths = np.diff(starts, append=len(sample.age))
    weight, centre = _means(sample.age, weights, starts)
    mean = _means(response, weights, starts)[1]
    offset = sample.age - np.repeat(centre, lengths, axis=1)
    spread = np.sqrt(_means(offset**2, weights, starts)[1])
    covariance = _means(offset * (response - np.repeat(mean, lengths, axis=1)), weights, starts)[1]
    rise = np.divide(covariance, spread, out=np.zeros_like(spread), where=spread > 0)
    return AgeMeans(
        np.hstack([centre - spread, centre + spread]),
        np.hstack([weight, weight]) / 2,
        np.hstack([mean - rise, mean + rise]),
    )


def _means(values: Floats, weights: Floats, starts: Indices) -> tuple[Floats, Floats]:
    weight = np.add.reduceat(weights, starts, axis=1)
    total = np.add.reduceat(weights * values, starts, axis=1)
    # An absent age borrows a real value, so that nothing derived from it is NaN.
    stand_in = np.broadcast_to(values[..., starts], total.shape).copy()
    return weight, np.divide(total, weight, out=stand_in, where=weight > 0)
