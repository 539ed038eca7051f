"""The arrays on which the compiled code works. Units: years, grams and millions of fish, hence tonnes.

A stock is a species or a food. A group is one age of a species, a food, or one size of a known predator.
Both come in that order.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from clupea_models.core.scenario import Floats

Records = NDArray[Any]


def _record(floats: str, indices: str = "") -> np.dtype[Any]:
    # Unsigned indices spare the compiled code a test for negative ones.
    fields = [(name, "f8") for name in floats.split()] + [(name, "u8") for name in indices.split()]
    return np.dtype(fields, align=True)


# One age of a species. Its half-saturation is `half_saturation_t` + `half_saturation_g` x competitors.
FISH = _record("age half_saturation_g half_saturation_t overlap_selectivity", "stock has_younger")
# What is given for an age in a year, and for a size of a known predator in a quarter.
GIVEN = _record("f m1 assimilation max_intake catabolism")
HUNTER = _record("log_weight demand")
# A species whose demand raises the half-saturation of `stock`.
RIVAL = _record("coefficient", "stock rival")
SPECIES = _record("", "start stop plus_group")
# One age or size of a predator with one stock that it eats, whose groups run from `start` to `stop`.
LINK = _record("log_weight_ratio selectivity vulnerability", "predator start stop role")
# A link's role in prey switching.
FIXED, PREFERRED, ALTERNATIVE, FALLBACK = range(4)
STARVATION = _record("b1 b2 u interval", "enabled")
SWITCHING = _record(
    "amplitude midpoint offset fallback_amplitude fallback_midpoint fallback_offset fallback_max "
    "preferred_vulnerability",
    "enabled predator preferred alternative",
)

# An age as it stands. `size` is the cube root of its weight; `mortality` is summed since New Year.
STATE = _record("numbers weight size mortality starvation")
# An age at one stage of a step.
STAGE = _record("numbers size feeding_level half_saturation m2 growth")
# What an age did in a year: two values of 1 January, then integrals over the year.
YEAR = _record(
    "numbers weight mean_numbers mean_biomass feeding_level half_saturation m2 starvation "
    "eaten consumed demand"
)
REPORT = _record("shortest_step", "steps_left year group hungry preferred_free fallback_free fallback_capped")


class System(NamedTuple):
    """What stays the same throughout a run."""

    fish: Records
    species: Records
    links: Records
    rivals: Records
    starvation: Records
    switching: Records


class Forcing(NamedTuple):
    # By year and age; by year, quarter and size.
    ages: Records
    hunters: Records
    # By species or food, then by year or month. Recruits have a year more than the run.
    recruits: Floats
    recruit_weight: Floats
    food: Floats
    monthly_pattern: Floats


class Workspace(NamedTuple):
    # By group.
    log_weight: Floats
    biomass: Floats
    available: Floats
    search: Floats
    # By age.
    outside_food: Floats
    crowding: Floats
    # By stock.
    stock_biomass: Floats
    stock_demand: Floats
    # Each age with the next, then every link with each of its groups.
    size_preference: Floats
    # By stage, then by age, link or role.
    stages: Records
    eating: Floats
    switch: Floats


class Trace(NamedTuple):
    # By year, then by age, link or role.
    ages: Records
    eaten: Floats
    switch: Floats
    # After the last year has aged, and before the next recruits.
    state: Records
    report: Records
