"""Yield per recruit of fish that grow by von Bertalanffy and recruit all year round.

After Beverton & Holt (1957), as Corten (1974) applied it. Weights are in g and ages in years.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.special import expit

from clupea_models.assessment.yield_per_recruit.ogive import Ogive
from clupea_models.common.growth.equations import length_at_age, weight_at_age
from clupea_models.core.scenario import Floats

# One rate or an array of them: the root finder passes floats, for which numpy would be many times slower.
Rates = Any

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
# Panels that double in width integrate any rate of decay to about twelve digits.
_DOUBLING = np.append(0.0, 2.0 ** np.arange(-14, 21))
# After this many times 1/M, nothing that matters is left of a year class.
_LIFETIMES = 80.0
_KNIFE_EDGE_RANGE = 1e-9


@dataclass(frozen=True)
class LifeHistory:
    winf: float
    k: float
    t0: float
    exponent: float
    m: float
    recruit_age: float
    capture_age: float
    selection_range: float
    maturity_age: float
    # Infinite where there is none.
    max_age: float
    # In place of `maturity_age`. One by length needs `linf`.
    ogive: Ogive | None = None
    linf: float = math.nan

    @property
    def is_knife_edge(self) -> bool:
        return self.selection_range < _KNIFE_EDGE_RANGE

    @property
    def has_closed_form(self) -> bool:
        """The closed form is for cubic weight, and loses digits where fish are fished only briefly."""
        return (
            self.exponent == 3
            and self.is_knife_edge
            and self.ogive is None
            and self.capture_age >= self.t0
            and self.m * (self.max_age - self.capture_age) >= 0.1
        )

    def critical_age(self) -> float:
        """Where growth just balances natural deaths, so that an unfished year class weighs most."""
        return self.t0 + math.log1p(self.exponent * self.k / self.m) / self.k if self.m else math.inf

    def unfished_biomass(self, age: Floats) -> Floats:
        weight = weight_at_age(age, self.winf, self.k, self.t0, self.exponent)
        return weight * np.exp(-self.m * (age - self.recruit_age))

    def maturity(self, age: Floats) -> Floats:
        if self.ogive is None:
            return (age >= self.maturity_age).astype(float)
        return self.ogive.at(
            age if self.ogive.by == "age" else length_at_age(age, self.linf, self.k, self.t0)
        )

    def ogive_ages(self) -> Floats:
        if self.ogive is None:
            return np.empty(0)
        if self.ogive.by == "age":
            return self.ogive.places
        return self.t0 - np.log1p(-self.ogive.places[self.ogive.places < self.linf] / self.linf) / self.k

    def selection(self, age: Floats) -> Floats:
        if self.is_knife_edge:
            return (age >= self.capture_age).astype(float)
        return expit((age - self.capture_age) / self._selection_scale)

    def exposure(self, age: Floats) -> Floats:
        """Selection integrated from recruitment: F times this is the fishing mortality suffered so far."""
        if self.is_knife_edge:
            return np.maximum(age - self.capture_age, 0)
        scale = self._selection_scale
        at_age = np.logaddexp(0, (np.maximum(age, self.recruit_age) - self.capture_age) / scale)
        at_recruitment = float(np.logaddexp(0, (self.recruit_age - self.capture_age) / scale))
        return scale * np.maximum(at_age - at_recruitment, 0)

    @property
    def _selection_scale(self) -> float:
        return self.selection_range / (2 * math.log(3))

    def age_nodes(self, *more_bends: float, corners: Floats | None = None) -> tuple[Floats, Floats]:
        """Ages and weights that integrate over a life, close together after each bend in its course."""
        start = max(self.recruit_age, self.t0)
        bends = {start, self.capture_age, self.maturity_age, *more_bends}
        last_bend = max(start, self.capture_age, self.maturity_age)
        end = min(self.max_age, last_bend + _LIFETIMES / self.m if self.m else math.inf)
        edges = [bend + _DOUBLING for bend in bends]
        if corners is not None:
            edges.append(corners)
        if not self.is_knife_edge:
            edges += [bend - _DOUBLING for bend in (self.capture_age, *more_bends)]
        return _gauss_nodes(np.concatenate(edges), start, end)

    def transition(self, from_f: float, to_f: float, years: int) -> Floats:
        """Yield per recruit in each year after a step in F (Corten 1974, Figure 6)."""
        bends = [self.max_age - self.capture_age, self.max_age - self.recruit_age, self.t0 - self.capture_age]
        times, weights = _gauss_nodes(np.concatenate([np.arange(years), _DOUBLING[4:], bends]), 0, years)
        rates = [self._catch_rate(from_f, to_f, elapsed) for elapsed in times.tolist()]
        year = np.minimum(times.astype(int), years - 1)
        return np.bincount(year, weights * rates, years).astype(float)

    def _catch_rate(self, from_f: float, to_f: float, elapsed: float) -> float:
        age, weights = self.age_nodes(self.capture_age + elapsed, self.recruit_age + elapsed)
        before = self.exposure(age - elapsed)
        unfished = weights * self.selection(age) * self.unfished_biomass(age)
        return to_f * float(unfished @ np.exp(-from_f * before - to_f * (self.exposure(age) - before)))


def _gauss_nodes(edges: Floats, start: float, end: float) -> tuple[Floats, Floats]:
    edges = np.unique(np.append(edges[(edges > start) & (edges < end)], (start, end)))
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + _POINTS)).ravel(), (half * _WEIGHTS).ravel()


class ClosedFormStock:
    """Knife-edge capture and cubic weight."""

    def __init__(self, life: LifeHistory) -> None:
        self.life = life
        self.transition = life.transition
        self._at_capture = life.winf * math.exp(-life.m * (life.capture_age - life.recruit_age))

    def yield_per_recruit(self, f: Rates) -> Rates:
        life = self.life
        return f * self._at_capture * self._integral(life.m + f, life.capture_age, life.max_age)

    def yield_slope(self, f: Rates) -> Rates:
        life = self.life
        return self._at_capture * self._integral(life.m + f, life.capture_age, life.max_age, f)

    def biomass(self, f: Rates) -> Rates:
        return self._biomass_from(self.life.recruit_age, f)

    def spawning_biomass(self, f: Rates) -> Rates:
        return self._biomass_from(self.life.maturity_age, f)

    def _biomass_from(self, age: float, f: Rates) -> Rates:
        life, z = self.life, self.life.m + f
        age = max(age, life.recruit_age, life.t0)
        fished_from = max(age, life.capture_age)
        total = self._at_capture * self._integral(z, fished_from, life.max_age)
        if age > life.capture_age:
            total = total * np.exp(-z * (age - life.capture_age))
        elif age < life.capture_age:
            survivors = math.exp(-life.m * (age - life.recruit_age))
            total = total + life.winf * survivors * self._integral(life.m, age, life.capture_age)
        # Over a very short span the integral can round to just below zero.
        return np.maximum(total, 0.0)

    def _integral(self, z: Rates, start: float, end: float, f: Rates | None = None) -> Rates:
        """The integral of exp(-z t) (L/Linf)^3 over the time t since `start`.

        Given `f`, the integrand is multiplied by 1 - f t, which makes it the slope of yield against F.
        Integration by parts builds each power of length from the one below. That equals Beverton and Holt's
        sum of four terms, without its alternating signs, which lose all digits where Z is far above K.
        """
        span = end - start
        if end == math.inf:
            span = left = 0.0
        else:
            left = math.exp(-z * span) if isinstance(z, float) else np.exp(-z * span)
        biomass = (1 - left) / z
        moment = 0.0 if f is None else (biomass - span * left) / z
        for growth, first, last in _powers_of_length(self.life.k, self.life.t0, start, end):
            rate, at_end = z + growth, last * left
            biomass = (first - at_end + growth * biomass) / rate
            if f is not None:
                moment = (biomass - span * at_end + growth * moment) / rate
        return biomass if f is None else biomass - f * moment


@lru_cache(maxsize=8)
def _powers_of_length(k: float, t0: float, start: float, end: float) -> list[tuple[float, float, float]]:
    """For n = 1, 2 and 3: n K, and (L/Linf)^n at both ages."""
    first, last = -math.expm1(-k * (start - t0)), -math.expm1(-k * (end - t0))
    return [(power * k, first**power, last**power) for power in (1, 2, 3)]


class IntegratedStock:
    """Any weight exponent and selection curve, by Gauss-Legendre quadrature over age."""

    def __init__(self, life: LifeHistory) -> None:
        self.transition = life.transition
        age, weights = life.age_nodes(corners=life.ogive_ages())
        self._exposure = life.exposure(age)
        self._biomass = weights * life.unfished_biomass(age)
        self._selected = self._biomass * life.selection(age)
        self._mature = self._biomass * life.maturity(age)

    def yield_per_recruit(self, f: Rates) -> Rates:
        return f * (self._survival(f) @ self._selected)

    def yield_slope(self, f: Rates) -> Rates:
        survival = self._survival(f)
        return survival @ self._selected - f * (survival @ (self._selected * self._exposure))

    def biomass(self, f: Rates) -> Rates:
        return self._survival(f) @ self._biomass

    def spawning_biomass(self, f: Rates) -> Rates:
        return self._survival(f) @ self._mature

    def _survival(self, f: Rates) -> Any:
        return np.exp(np.multiply.outer(-f, self._exposure))


def growing_stock(life: LifeHistory) -> ClosedFormStock | IntegratedStock:
    return ClosedFormStock(life) if life.has_closed_form else IntegratedStock(life)
