"""The arithmetic of Corten (1974). NaN is a value that is unknown."""

import math

import numpy as np

from clupea_models.common.regression import Line, fit_line
from clupea_models.core.scenario import Floats

MIN_POINTS = 3


def catch_per_effort(catch_t: Floats, effort_h: Floats) -> Floats:
    """In kg an hour (Table 2)."""
    return np.where(effort_h > 0, 1000 * catch_t / effort_h, math.nan)


def total_effort(total_catch_t: Floats, cpue_kg_h: Floats) -> Floats:
    """The hours that the standard fleet would need for the catch of all fleets (Table 3)."""
    return np.where(cpue_kg_h > 0, 1000 * total_catch_t / cpue_kg_h, math.nan)


def fish_per_hour(cpue_kg_h: Floats, number_per_kg: Floats) -> Floats:
    """Table 4. An empty catch has no fish in it, although none could be weighed."""
    return np.where(cpue_kg_h == 0, 0.0, cpue_kg_h * number_per_kg)


def mortality_between(earlier: Floats, later: Floats, gap: int, plus_group: bool) -> float:
    """Z from the indices at age of two seasons, `gap` years apart: the fall of the same year classes."""
    # Without a plus group, the oldest fish of the earlier season have left the table by the later one.
    before, after = (earlier if plus_group else earlier[:-gap]).sum(), later[gap:].sum()
    return (math.log(before) - math.log(after)) / gap if before > 0 and after > 0 else math.nan


def z_on_effort(effort: Floats, z: Floats) -> Line | None:
    """Z = M + q f (Figure 4). Two points would give an M with no interval."""
    return fit_line(effort, z) if len(z) >= MIN_POINTS else None


def strength_at_recruitment(index: Floats, summed_z: Floats) -> Floats:
    """Table 5."""
    return index * np.exp(summed_z)
