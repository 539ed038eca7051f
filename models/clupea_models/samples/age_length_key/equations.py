"""A key of age at length, and its estimates with the errors of sampling in two phases.

All fish are measured, and some of each length class aged. Arrays run over (length class, age).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from clupea_models.core.scenario import Floats

# 30 cm that has been through inches may be 29.999999999 cm.
_ROUNDING = 1e-6


def length_class(length: Floats, width: float) -> Floats:
    """k for a length in [k w, (k + 1) w)."""
    return np.floor(length / width + _ROUNDING)


@dataclass(frozen=True)
class Key:
    """The classes that have aged fish. The sums are over the aged fish of each class and age."""

    classes: Floats
    ages: Floats
    # All fish of each class, aged or not.
    measured: Floats
    aged: Floats
    summed_length: Floats
    summed_square_length: Floats
    summed_weight: Floats
    summed_square_weight: Floats

    @cached_property
    def total(self) -> float:
        return float(self.measured.sum())

    @cached_property
    def aged_in_class(self) -> Floats:
        return np.asarray(self.aged.sum(axis=1, keepdims=True))

    @cached_property
    def class_shares(self) -> Floats:
        return self.measured / self.total

    def mean(self, sums: Floats) -> Floats:
        """The mean over all measured fish of what is known only for the aged: Σ l x̄."""
        return self.class_shares @ (sums / self.aged_in_class)

    def standard_error(self, sums: Floats, squares: Floats) -> Floats:
        """Of that mean: the root of Σ [l² s² / n + l (x̄ - mean)² / N], with s² = 0 where n is 1."""
        n = self.aged_in_class
        within = np.maximum(squares - sums**2 / n, 0) / np.maximum(n - 1, 1) * (n > 1)
        between = (sums / n - self.mean(sums)) ** 2
        return np.sqrt(self.class_shares**2 @ (within / n) + self.class_shares @ between / self.total)

    def share(self) -> tuple[Floats, Floats]:
        """Each age's share of the fish, and its standard error."""
        return self.mean(self.aged), self.standard_error(self.aged, self.aged)

    def mean_length(self) -> tuple[Floats, Floats]:
        """A ratio of two means; its error is that of the deviations from it, to first order."""
        share = self.mean(self.aged)
        length = self.mean(self.summed_length) / share
        deviations = self.summed_length - length * self.aged
        squares = self.summed_square_length - 2 * length * self.summed_length + length**2 * self.aged
        return length, self.standard_error(deviations, squares) / share

    def mean_weight(self) -> Floats:
        return self.mean(self.summed_weight) / self.mean(self.aged)

    def fish_per_gram(self) -> tuple[Floats, Floats]:
        """Fish of each age in a gram of catch: its share over the mean weight of all, again a ratio."""
        weights, squared = (
            each.sum(axis=1, keepdims=True) for each in (self.summed_weight, self.summed_square_weight)
        )
        weight = self.mean(weights)
        ratio = self.mean(self.aged) / weight
        squares = self.aged - 2 * ratio * self.summed_weight + ratio**2 * squared
        return ratio, self.standard_error(self.aged - ratio * weights, squares) / weight
