"""The arrays on which the compiled code works. Units: years, grams and millions of fish, hence tonnes.

A stock is a species or a food. A group is one age of a species, or a food. Fish come first in both.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Records = NDArray[Any]


def _record(floats: str, indices: str = "") -> np.dtype[Any]:
    # Unsigned indices spare the compiled code a test for negative ones.
    fields = [(name, "f8") for name in floats.split()] + [(name, "u8") for name in indices.split()]
    return np.dtype(fields, align=True)


# One age of a species. Its half-saturation is `half_saturation_t` + `half_saturation_g` x competitors.
FISH = _record(
    "age assimilation max_intake catabolism m1 selection half_saturation_g half_saturation_t "
    "overlap_selectivity",
    "stock",
)
SPECIES = _record("", "start stop plus_group")
# One age of a predator with one stock that it eats, whose groups run from `start` to `stop`.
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
STATE = _record("numbers weight size mortality f starvation")
# An age at one stage of a step.
STAGE = _record("numbers size feeding_level half_saturation m2 growth")
# What an age did in a year: two values of 1 January, then integrals over the year.
YEAR = _record(
    "numbers weight mean_numbers mean_biomass feeding_level half_saturation m2 starvation eaten consumed"
)
REPORT = _record("shortest_step", "steps_left year group hungry preferred_free fallback_free fallback_capped")


class System(NamedTuple):
    """What stays the same throughout a run."""

    fish: Records
    species: Records
    links: Records
    starvation: Records
    switching: Records


class Forcing(NamedTuple):
    """By species or food, then by year or month."""

    f: Floats
    recruits: Floats
    recruit_weight: Floats
    food: Floats
    monthly_pattern: Floats


class Workspace(NamedTuple):
    # By group.
    log_weight: Floats
    biomass: Floats
    # By age.
    available: Floats
    search: Floats
    # By stock, and by role.
    stock_biomass: Floats
    switch: Floats
    # Each age with the next, then every link with each of its groups.
    size_preference: Floats
    # By stage and age, and by stage and link.
    stages: Records
    eating: Floats


class History(NamedTuple):
    # By year and age, and by year and link.
    ages: Records
    eaten: Floats
    # After the last year has aged, and before the next recruits.
    state: Records
    report: Records
