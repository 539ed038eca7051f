"""The calendar of a run: the rates of each quarter, and the time steps that resolve them."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from clupea_models.core.scenario import Floats, yearly
from clupea_models.growth.cohort.equations import selection_slope
from clupea_models.growth.cohort.scenario import Cohort

STEPS_A_QUARTER = 2
# The most that the logarithm of a mortality or of a weight changes in a step.
LOG_CHANGE_A_STEP = 0.2
MAX_STEPS_A_CAUSE = 500
# Steps also end at these values of K x time, which follows the bend of a very fast growth curve.
_BEND = np.arange(0.25, 10, 0.25)


@dataclass(frozen=True)
class Schedule:
    """Yearly rates in each simulated quarter. `k_time` is K summed over time, at the quarters' limits."""

    k_time: Floats
    m1: Floats
    f: Floats
    m2: Floats


def calendar_quarters(cohort: Cohort, count: int) -> NDArray[np.int64]:
    """Quarters since New Year of the first year, at the start and after each of `count` - 1 quarters."""
    return np.arange(count, dtype=np.int64) + cohort.first_quarter - 1


def schedule_of(cohort: Cohort) -> Schedule:
    season = calendar_quarters(cohort, 4) % 4

    def by_quarter(by_year: float | list[float], factors: Floats) -> Floats:
        return np.outer(yearly(by_year, cohort.years), factors).ravel()

    k = by_quarter(cohort.growth.k, np.array(cohort.growth.by_quarter)[season])
    f = m2 = np.zeros(len(k))
    if fishing := cohort.fishing:
        f = by_quarter(fishing.f, np.array(fishing.by_quarter)[season])
    if predation := cohort.predation:
        after_new_year = np.where(season < season[0], predation.new_year_factor, 1)
        m2 = by_quarter(predation.level, np.array(predation.m2_by_quarter)[season] * after_new_year)
    return Schedule(np.concatenate([[0], np.cumsum(k) / 4]), by_quarter(cohort.m1, np.ones(4)), f, m2)


def step_limits(cohort: Cohort, k_time: Floats, start: Floats, asymptote: Floats) -> Floats:
    """The limits of the time steps, in quarters: a fixed grid, cut further wherever growth is fast.

    The cuts slide as the inputs change, and a new one enters as a step of no length, so results never jump.
    """
    growth = -math.expm1(-k_time[-1]) * (asymptote - start)
    # Each cut is placed by the part of the run's whole growth that has been done.
    done = [np.empty(0)]
    relative = growth / start
    fastest = float(relative[np.abs(np.log1p(relative)).argmax()])
    power = max(3.0, cohort.weight_relation.b, abs(cohort.predation.exponent) if cohort.predation else 0.0)
    if fastest:
        log_growth = math.log1p(fastest)
        done.append(np.expm1(_cuts(power * abs(log_growth)) * log_growth) / fastest)
    if cohort.fishing:
        done.append(_cuts(selection_slope(cohort.fishing.selection_range_cm) * float(np.abs(growth).max())))
    reached = np.concatenate([-np.log1p(np.concatenate(done) * math.expm1(-k_time[-1])), _BEND])
    quarters = len(k_time) - 1
    cuts = np.interp(reached[reached < k_time[-1]], k_time, np.arange(quarters + 1.0))
    return np.union1d(np.arange(quarters * STEPS_A_QUARTER + 1) / STEPS_A_QUARTER, cuts[np.isfinite(cuts)])


def _cuts(log_change: float) -> Floats:
    steps = min(max(log_change / LOG_CHANGE_A_STEP, 1), MAX_STEPS_A_CAUSE)
    return np.arange(1.0, steps) / steps
