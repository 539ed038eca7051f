"""Horbowy's (1997) growth model: dw/dt = vh f w^(2/3) - 3 K w (Eq. 1), with f constant over a year."""

import math

import numpy as np

from clupea_models.core.scenario import Floats


def food_demand(numbers: Floats, weight_g: Floats) -> Floats:
    """Z of Eq. 1, the sum of N w^(2/3) over the ages along the last axis."""
    demand: Floats = np.sum(numbers * np.cbrt(weight_g) ** 2, axis=-1)
    return demand


def feeding_level(q: float, demand_over_food: Floats) -> Floats:
    """f = P / (P + q Z) of Eq. 1."""
    return 1 / (1 + q * demand_over_food)


def normalised_increment(weight_g: Floats, next_weight_g: Floats, k: float) -> Floats:
    """Eq. 2a. It does not depend on age, and by Eq. 3 it equals a f."""
    return np.cbrt(next_weight_g) - math.exp(-k) * np.cbrt(weight_g)


def next_weight(weight_g: Floats, increment: Floats | float, k: float) -> Floats:
    """Eq. 2a solved for the weight a year later; exact while the feeding level is constant."""
    return (math.exp(-k) * np.cbrt(weight_g) + increment) ** 3


def asymptotic_weight(increment: Floats, k: float) -> Floats:
    """The weight that Eq. 2a leaves as it is."""
    return (increment / -math.expm1(-k)) ** 3


def anabolism(a: float, k: float) -> float:
    """vh, from a = vh (1 - exp(-K)) / (3 K) of Eq. 3."""
    return 3 * k * a / -math.expm1(-k)
