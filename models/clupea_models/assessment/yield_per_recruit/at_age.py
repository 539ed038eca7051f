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
    catch_weight: Floats
    selection: Floats
    maturity: Floats
    m: Floats
    f_before_spawning: Floats
    m_before_spawning: Floats
    plus_group: bool

    def yield_per_recruit(self, f: Rates) -> Rates:
        return self.catch(self._numbers(self._z(f)), f)

    def yield_slope(self, f: Rates) -> Rates:
        fishing = np.multiply.outer(f, self.selection)
        z = self.m + fishing
        years_lived, left = exprel(-z), np.exp(-z)
        if self.plus_group:
            years_lived[..., -1], left[..., -1] = 1 / z[..., -1], 0
        share_fished = np.divide(fishing, z, out=np.zeros_like(z), where=z > 0)
        slopes = years_lived * (1 - _before(fishing)) - share_fished * (years_lived - left)
        return (np.exp(-_before(z)) * slopes) @ (self.selection * self.catch_weight)

    def biomass(self, f: Rates) -> Rates:
        """At the start of the year."""
        return self._numbers(self._z(f)) @ self.weight

    def spawning_biomass(self, f: Rates) -> Rates:
        return self.spawners(self._numbers(self._z(f)), f)

    def spawners(self, numbers: Floats, f: Rates) -> Any:
        """The weight that spawns, of these numbers at the start of the year."""
        deaths = (
            np.multiply.outer(f, self.selection * self.f_before_spawning) + self.m * self.m_before_spawning
        )
        return (numbers * np.exp(-deaths)) @ (self.weight * self.maturity)

    def catch(self, numbers: Floats, f: Rates) -> Any:
        """The year's catch in weight, by Baranov's equation."""
        return f * ((numbers * exprel(-self._z(f))) @ (self.selection * self.catch_weight))

    def next_year(self, numbers: Floats, f: Rates, recruits: float) -> Floats:
        return aged(numbers * np.exp(-self._z(f)), recruits, self.plus_group)

    def transition(self, from_f: float, to_f: float, years: int) -> Floats:
        numbers = self._numbers(self._z(from_f))
        yields = np.empty(years)
        for year in range(years):
            yields[year] = self.catch(numbers, to_f)
            numbers = self.next_year(numbers, to_f, 1.0)
        return yields

    def _z(self, f: Rates) -> Any:
        return self.m + np.multiply.outer(f, self.selection)

    def _numbers(self, z: Floats) -> Any:
        """Equilibrium numbers per recruit at the start of the year."""
        numbers = np.exp(-_before(z))
        if self.plus_group:
            numbers[..., -1] /= -np.expm1(-z[..., -1])
        return numbers


def aged(survivors: Floats, recruits: float, plus_group: bool = True) -> Floats:
    """A year's survivors, a year older. A plus group keeps its own."""
    numbers = np.full_like(survivors, recruits)
    numbers[..., 1:] = survivors[..., :-1]
    if plus_group:
        numbers[..., -1] += survivors[..., -1]
    return numbers


def _before(rates: Floats) -> Floats:
    """The sum over all younger ages."""
    total = np.zeros_like(rates)
    np.cumsum(rates[..., :-1], axis=-1, out=total[..., 1:])
    return total
