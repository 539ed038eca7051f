"""Yield per recruit from a table by age (Thompson & Bell 1934), with Baranov's catch equation."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import exprel

from clupea_models.assessment.yield_per_recruit.equations import Rates
from clupea_models.core.scenario import Floats


@dataclass(frozen=True)
class StockAtAge:
    """One value for each whole age. Recruits enter at the start of the year."""

    age: Floats
    weight: Floats
    selection: Floats
    maturity: Floats
    m: Floats
    plus_group: bool
    spawning_time: float

    def yield_per_recruit(self, f: Rates) -> Rates:
        z = self._z(f)
        return f * (self._yearly_catch_per_f(self._numbers(z), z))

    def yield_slope(self, f: Rates) -> Rates:
        fishing = np.multiply.outer(f, self.selection)
        z = self.m + fishing
        years_lived, left = exprel(-z), np.exp(-z)
        if self.plus_group:
            years_lived[..., -1], left[..., -1] = 1 / z[..., -1], 0
        share_fished = np.divide(fishing, z, out=np.zeros_like(z), where=z > 0)
        slopes = years_lived * (1 - _before(fishing)) - share_fished * (years_lived - left)
        return (np.exp(-_before(z)) * slopes) @ (self.selection * self.weight)

    def biomass(self, f: Rates) -> Rates:
        """At the start of the year."""
        return self._numbers(self._z(f)) @ self.weight

    def spawning_biomass(self, f: Rates) -> Rates:
        z = self._z(f)
        return (self._numbers(z) * np.exp(-self.spawning_time * z)) @ (self.weight * self.maturity)

    def transition(self, from_f: float, to_f: float, years: int) -> Floats:
        numbers, z = self._numbers(self._z(from_f)), self._z(to_f)
        yields = np.empty(years)
        for year in range(years):
            yields[year] = to_f * self._yearly_catch_per_f(numbers, z)
            survivors = numbers * np.exp(-z)
            numbers = np.append(1.0, survivors[:-1])
            if self.plus_group:
                numbers[-1] += survivors[-1]
        return yields

    def _z(self, f: Rates) -> Any:
        return self.m + np.multiply.outer(f, self.selection)

    def _numbers(self, z: Floats) -> Any:
        """Equilibrium numbers per recruit at the start of the year."""
        numbers = np.exp(-_before(z))
        if self.plus_group:
            numbers[..., -1] /= -np.expm1(-z[..., -1])
        return numbers

    def _yearly_catch_per_f(self, numbers: Floats, z: Floats) -> Any:
        return (numbers * exprel(-z)) @ (self.selection * self.weight)


def _before(rates: Floats) -> Floats:
    """The sum over all younger ages."""
    total = np.zeros_like(rates)
    np.cumsum(rates[..., :-1], axis=-1, out=total[..., 1:])
    return total
