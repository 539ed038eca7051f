"""Total mortality between seasons, and the effort that goes with it (Corten 1974, Table 4 and Figure 4)."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from clupea_models.assessment.cpue_assessment.equations import mortality_between
from clupea_models.assessment.cpue_assessment.indices import Abundance, Integers, by_year
from clupea_models.core.scenario import Floats


@dataclass(frozen=True)
class Mortality:
    """Z by the later of its two seasons, NaN where unknown."""

    years: Integers
    z: Floats
    # The season from which each Z was measured. The years of a gap share it.
    since: Integers

    @property
    def gaps(self) -> Integers:
        """The years over which each Z was measured."""
        _, place, lengths = np.unique(self.since, return_inverse=True, return_counts=True)
        return lengths[place]

    @property
    def filled(self) -> NDArray[np.bool_]:
        return (self.gaps > 1) & ~np.isnan(self.z)

    def by_year(self) -> dict[int, float]:
        return dict(zip(self.years.tolist(), self.z.tolist(), strict=True))


def total_mortality(abundance: Abundance, first_full_age: int, plus_group: bool) -> Mortality:
    """Between each complete season and the next."""
    index, years = abundance.index[:, abundance.ages >= first_full_age], abundance.years
    z, since = np.full(len(years), math.nan), years - 1
    for earlier, later in pairwise(np.flatnonzero(~np.isnan(index).any(axis=1)).tolist()):
        between = slice(earlier + 1, later + 1)
        since[between] = years[earlier]
        z[between] = mortality_between(index[earlier], index[later], later - earlier, plus_group)
    return Mortality(years[1:], z[1:], since[1:])


def paired_effort(effort: dict[int, float], years: Integers, pairing: str) -> Floats:
    later, earlier = by_year(effort, years), by_year(effort, years - 1)
    return {"later": later, "earlier": earlier, "mean": (later + earlier) / 2}[pairing]


def regression_points(mortality: Mortality, effort: Floats, gap_once: bool) -> tuple[Floats, Floats]:
    """Effort and Z where both are known."""
    z = mortality.z
    if gap_once:
        _, first, place, lengths = np.unique(
            mortality.since, return_index=True, return_inverse=True, return_counts=True
        )
        effort, z = np.bincount(place, effort) / lengths, z[first]
    known = ~np.isnan(effort + z)
    return effort[known], z[known]
