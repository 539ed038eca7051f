"""The herring of Bryant et al. (1995), in mg C, m and days.

The paper prints only the intake; the rest is reconstructed from its sections 2.2 to 2.2.3.
"""

import math

from clupea_models.common.compiling import compiled
from clupea_models.ecosystem.shelf_herring.layout import Traits
from clupea_models.ecosystem.shelf_herring.stock import STATES

WELL_FED, HUNGRY, TORPID = range(len(STATES))


@compiled
def _power(base: float, exponent: float) -> float:
    """Quicker than `**`, and powers are much of the cost of a run."""
    return math.exp(exponent * math.log(base))


@compiled
def nutritional_state(structure: float, reserve: float, traits: Traits) -> int:
    if reserve >= traits.hungry_ratio * structure:
        return WELL_FED
    return TORPID if reserve < traits.torpid_ratio * structure else HUNGRY


@compiled
def handling_factor(state: int, traits: Traits) -> float:
    """Xi of Table 2."""
    if state == WELL_FED:
        return 1.0
    return traits.hungry_handling if state == HUNGRY else traits.torpid_handling


@compiled
def search_volume(structure: float, traits: Traits) -> float:
    """V of Table 3."""
    return traits.search_coefficient * _power(structure, traits.search_exponent)


@compiled
def handling_time(structure: float, traits: Traits) -> float:
    """T of Table 3."""
    return traits.handling_coefficient * _power(structure, traits.handling_exponent)


@compiled
def clearance(search: float, saturation: float, food: float) -> float:
    """Type II intake over food, 1 / (1/V + xi T F), where `saturation` is xi T V (section 2.2)."""
    return search / (1 + saturation * food)


@compiled
def maintenance(structure: float, reserve: float, state: int, traits: Traits) -> float:
    """A power of weight, and less in torpor (Tables 2 and 3)."""
    weight = structure + traits.maintained_reserve * reserve
    saving = traits.torpid_maintenance if state == TORPID else 1.0
    return saving * traits.maintenance_coefficient * _power(weight, traits.maintenance_exponent)


@compiled
def structural_share(structure: float, reserve: float, traits: Traits) -> float:
    """The part of a surplus that becomes structure. At the ideal ratio it keeps that ratio."""
    excess = reserve / structure - traits.ideal_ratio
    return min(max((1 + traits.control_slope * excess) / (1 + traits.ideal_ratio), 0.0), 1.0)


@compiled
def spawn_weight(structure: float, reserve: float, maturity: float, traits: Traits) -> float:
    """Linear in the ideal weight (Table 2), and paid from the reserve."""
    ideal_weight = (1 + traits.ideal_ratio) * structure
    return min(maturity * max(traits.spawn_slope * ideal_weight + traits.spawn_constant_mgc, 0.0), reserve)


@compiled
def grazed_food(food: float, supply: float, loss: float) -> float:
    """One step, implicit in the food's own losses so that it cannot turn negative."""
    return (food + supply) / (1 + loss)
