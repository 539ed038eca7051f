"""Total mortality between seasons, and its regression on effort (Corten 1974, Table 4 and Figure 4)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from clupea_models.assessment.cpue_assessment.indices import Abundance, Integers, by_year, years_notice
from clupea_models.common.regression import Line, fit_line
from clupea_models.common.wording import listed
from clupea_models.core.result import Notice
from clupea_models.core.scenario import Floats

MIN_POINTS = 3
SIGNIFICANCE = 0.05
_NOTABLE_Z = 0.02


@dataclass(frozen=True)
class Mortality:
    """Z by the later of its two seasons, NaN where unknown."""

    years: Integers
    z: Floats
    # The season from which each Z was measured. The years of a gap share it.
    since: Integers

    @property
    def filled(self) -> NDArray[np.bool_]:
        _, place, lengths = np.unique(self.since, return_inverse=True, return_counts=True)
        return (lengths[place] > 1) & ~np.isnan(self.z)

    def by_year(self) -> dict[int, float]:
        return dict(zip(self.years.tolist(), self.z.tolist(), strict=True))


def total_mortality(
    abundance: Abundance, first_full_age: int, plus_group: bool
) -> tuple[Mortality, list[Notice]]:
    """The log ratio of the same year classes in two complete seasons, per year between them."""
    index = abundance.index[:, abundance.ages >= first_full_age]
    known, width = ~np.isnan(index), index.shape[1]
    complete = known.all(axis=1)
    years = abundance.years
    z, since = np.full(len(years), math.nan), years - 1
    too_long, empty = np.zeros((2, len(years)), dtype=bool)
    for earlier, later in pairwise(np.flatnonzero(complete).tolist()):
        gap, between = later - earlier, slice(earlier + 1, later + 1)
        since[between] = years[earlier]
        # Without a plus group, the oldest fish of the earlier season have left the table by the later one.
        before, after = index[earlier, : width if plus_group else width - gap].sum(), index[later, gap:].sum()
        if gap >= width:
            too_long[between] = True
        elif before > 0 and after > 0:
            z[between] = (math.log(before) - math.log(after)) / gap
        else:
            empty[between] = True
    mortality = Mortality(years[1:], z[1:], since[1:])
    incomplete = abundance.given.any(axis=1) & ~complete
    lacking = first_full_age + np.flatnonzero(~known[incomplete].all(axis=0))
    warnings = [
        *years_notice(
            "incomplete_season",
            years[incomplete],
            f"A season that lacks an index at any age from {first_full_age} up is left out of Z (ages "
            f"lacking: {listed(lacking)}). Write 0 where there were no fish, or narrow the range of ages",
        ),
        *years_notice(
            "gap_filled",
            mortality.years[mortality.filled],
            "Z is the yearly mean across a gap, and its repeats are not independent",
        ),
        *years_notice(
            "too_few_ages",
            years[too_long],
            "There is no Z, because fish of first_full_age have passed the oldest age by the next complete "
            "season. Try a lower first_full_age",
        ),
        *years_notice("zero_sum", years[empty], "There is no Z, because the indices of a season add to zero"),
    ]
    return mortality, warnings


def plus_group_doubts(abundance: Abundance, first_full_age: int, mortality: Mortality) -> list[Notice]:
    """A plus group keeps its own survivors. Taking a single age for one makes every Z too high."""
    index = abundance.index[:, abundance.ages >= first_full_age]
    paired = ~np.isnan(index[:-1] + index[1:]).any(axis=1)
    before, after = index[:-1][paired].sum(axis=0), index[1:][paired].sum(axis=0)
    if not before[:-2].sum() > 0:
        return []
    survival = after[1:-1].sum() / before[:-2].sum()
    as_single_age, as_plus_group = survival * before[-2], survival * before[-2:].sum()
    if not after[-1] < math.sqrt(as_single_age * as_plus_group):
        return []
    without = total_mortality(abundance, first_full_age, plus_group=False)[0].z
    both = ~np.isnan(mortality.z + without)
    if not both.any() or (excess := (mortality.z - without)[both].mean()) < _NOTABLE_Z:
        return []
    message = (
        f"Age {abundance.ages[-1]} is taken as a plus group, but has about as few fish as a single age. "
        f"If it does not hold all older fish, set plus_group to false: mean Z then falls by {excess:.2g}."
    )
    return [Notice("doubtful_plus_group", message)]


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


def z_on_effort(effort: Floats, z: Floats) -> Line | None:
    """Z = M + q f. Two points would give an M with no interval."""
    return fit_line(effort, z) if len(z) >= MIN_POINTS else None


def regression_warnings(line: Line | None, points: int, has_effort: bool) -> Iterator[Notice]:
    if line is None:
        if not has_effort:
            code, reason = "no_effort", "Give `effort`, or total_catch_t in `seasons`."
        elif points < MIN_POINTS:
            code, reason = (
                "too_few_points",
                f"They need {MIN_POINTS} years with both Z and effort, not {points}.",
            )
        else:
            code, reason = (
                "constant_effort",
                "Effort is the same in all years, as in a survey; give the fishery's.",
            )
        yield Notice(code, f"M and catchability are null. {reason} For F alone, assumed_m is enough.")
        return
    m = line.intercept.named("m")
    interval = f"M is {m['m']:.3g}, with a 95% interval from {m['m_low']:.3g} to {m['m_high']:.3g}"
    if line.p_value > SIGNIFICANCE:
        yield Notice(
            "slope_not_significant",
            f"Z does not depend significantly on effort (two-sided p = {line.p_value:.3g}), so these data "
            f"cannot separate fishing from natural mortality. {interval}.",
        )
    if line.slope.value < 0:
        yield Notice(
            "negative_catchability", "Z falls as effort rises, so the intercept is no estimate of M."
        )
    if m["m"] < 0:
        yield Notice("negative_m", f"{interval}. A negative M is impossible: take one from elsewhere.")
    elif m["m_low"] < 0:
        yield Notice("m_poorly_determined", f"{interval}, so it cannot be told from zero.")
