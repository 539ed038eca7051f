"""The equations of Horbowy (1989), one a function. The paper does not number them; its sections are cited."""

import math

from clupea_models.common.compiling import compiled

LEAST_SURVIVAL = 1e-12


@compiled
def size_mismatch(log_ratio: float, best_log_ratio: float, selectivity: float) -> float:
    """Minus the log of the size preference g ("The Model"), with `selectivity` for 1 / (2 sigma^2)."""
    return selectivity * (log_ratio - best_log_ratio) ** 2


@compiled
def competitors(numbers: float, size: float, own_size: float, overlap: float) -> float:
    """A neighbouring age, counted in fish of one's own ("Modification of the feeding level")."""
    return numbers * overlap * (size / own_size) ** 2


@compiled
def food_demand(numbers: float, size: float) -> float:
    """N w^(2/3), whose sum over a stock's ages is the demand of Horbowy (1997)."""
    return numbers * size**2


@compiled
def crowding(weighted_demand: float, outside_food: float, available: float) -> float:
    """What the demand of competitors adds to the half-saturation.

    Joining the two papers is ours. A fish that lives on outside food alone gets the feeding level of 1997,
    and one that lives on fish is left as in 1989.
    """
    return weighted_demand * (outside_food / available if available > 0 else 1.0)


@compiled
def feeding_level(available: float, half_saturation: float) -> float:
    return available / (available + half_saturation) if available > 0 else 0.0


@compiled
def search_rate(demand: float, available: float, half_saturation: float) -> float:
    """The mortality that an age inflicts on a prey of preference 1.

    The denominator is the predator's. The paper prints the prey's, with which eaten and lost biomass differ.
    """
    return demand / (available + half_saturation) if available + half_saturation > 0 else 0.0


@compiled
def growth(anabolism: float, catabolism: float, size: float) -> float:
    """dw/dt = v h f w^(2/3) - k w, written for size = w^(1/3), in which it is linear."""
    return (anabolism - catabolism * size) * (1 / 3)


@compiled
def switching_curve(
    biomass: float, against: float, amplitude: float, midpoint: float, offset: float
) -> float:
    """The factor p of "Prey biomass-dependent preference index", before its ceiling."""
    ratio = biomass / against if biomass > 0 else 0.0
    return max(amplitude * math.tanh(ratio - midpoint) + offset, 0.0)


@compiled
def starvation_mortality(ration: float, age: float, b1: float, b2: float, u: float, interval: float) -> float:
    """MS of "Mortality due to starvation". The `ration` is below 1, which would maintain the weight."""
    half_dead = (b1 - math.exp(-b2 * ration)) * (age + 1)
    dead = 0.5 * (interval / half_dead) ** u if half_dead > 0 else 1.0
    return -(math.log1p(-dead) if dead < 1 - LEAST_SURVIVAL else math.log(LEAST_SURVIVAL)) / interval
