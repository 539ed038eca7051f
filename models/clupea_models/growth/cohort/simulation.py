"""Follows each starting class through growth and death. Classes are never regrouped."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from clupea_models.common.growth.equations import grown_length, weight_at_length
from clupea_models.core.errors import ModelError
from clupea_models.core.scenario import Floats
from clupea_models.growth.cohort import equations
from clupea_models.growth.cohort.distribution import starting_classes
from clupea_models.growth.cohort.scenario import Cohort
from clupea_models.growth.cohort.schedule import (
    LOG_CHANGE_A_STEP,
    MAX_STEPS_A_CAUSE,
    schedule_of,
    step_limits,
)

GRAMS_A_TONNE = 1e6
# Mortality is read at the two Gauss-Legendre points of each step, whose mean is exact for a cubic.
_NODE_GAP = 1 / math.sqrt(3)
_NODES = np.array([[0.5 - _NODE_GAP / 2], [0.5 + _NODE_GAP / 2]])


@dataclass(frozen=True)
class Losses:
    """Deaths in each quarter, in fish and in tonnes at the moment of death."""

    caught: Floats
    eaten: Floats
    other_deaths: Floats
    catch_t: Floats
    eaten_t: Floats


class Simulation:
    """A year class. Each part is computed when first read.

    `lengths`, `log_numbers` and `shares` have a row for the start and for the end of each quarter, and a
    column for each class.
    """

    def __init__(self, cohort: Cohort) -> None:
        self.cohort = cohort
        self.start = starting_classes(cohort.initial)
        self.schedule = schedule_of(cohort)
        growth, self.linf, self.relation = cohort.growth, cohort.linf_cm, cohort.weight_relation
        self.reference_start = growth.reference_length_cm or self.start.mean
        self.asymptote = equations.individual_asymptote(
            growth.model, self.start.lengths, self.reference_start, self.linf
        )

    @cached_property
    def lengths(self) -> Floats:
        lengths = self.lengths_at(self.schedule.k_time)
        if lengths[-1].min() <= 0:
            raise ModelError(
                f"The smallest fish shrink to nothing, because the asymptote, {self.linf:g} "
                f"cm, is below the start of the reference curve, {self.reference_start:g} cm. Raise "
                "growth.linf_cm, lower growth.reference_length_cm, or choose another growth.model."
            )
        return lengths

    @cached_property
    def class_widths(self) -> Floats:
        growth = self.cohort.growth
        return self.start.width * equations.stretch(
            growth.model, self.reference_start, self.linf, self.schedule.k_time
        )

    @cached_property
    def steps(self) -> "Steps":
        return Steps(self)

    @cached_property
    def log_numbers(self) -> Floats:
        """Logarithms keep the shape of the distribution when next to no fish are left."""
        return np.log(self.start.counts) - self.steps.summed_mortality[self.steps.quarter_limits]

    @cached_property
    def shares(self) -> Floats:
        relative = np.exp(self.log_numbers - self.log_numbers.max(axis=1, keepdims=True))
        shares: Floats = relative / relative.sum(axis=1, keepdims=True)
        return shares

    @cached_property
    def survivors(self) -> Floats:
        return np.exp(-self.steps.summed_mortality[self.steps.quarter_limits]) @ self.start.counts

    @cached_property
    def mean_length(self) -> Floats:
        return self.mean_of(self.lengths)

    @cached_property
    def mean_weight(self) -> Floats:
        return self.mean_of(weight_at_length(self.lengths, self.relation.a, self.relation.b))

    @cached_property
    def unselected_mean_length(self) -> Floats:
        """The mean if mortality took no account of size."""
        return self.lengths @ self.start.shares

    def lengths_at(self, k_time: Floats) -> Floats:
        """With a last axis of classes."""
        return grown_length(self.start.lengths, self.asymptote, k_time[..., None])

    def mean_of(self, values: Floats) -> Floats:
        mean: Floats = (self.shares * values).sum(axis=1)
        return mean

    def step_limits(self) -> Floats:
        return step_limits(self.cohort, self.schedule.k_time, self.lengths[0], self.asymptote)


def selectivities(cohort: Cohort, lengths: Floats) -> tuple[Floats, Floats]:
    """What multiplies a quarter's fishing and predation mortality at these lengths."""
    retained = vulnerable = np.zeros_like(lengths)
    if fishing := cohort.fishing:
        retained = equations.retention(lengths, fishing.retention_length_cm, fishing.selection_range_cm)
    if predation := cohort.predation:
        vulnerable = equations.vulnerability(lengths, predation.reference_length_cm, predation.exponent)
    return retained, vulnerable


def _average_over_knife_edge(retained: Floats, run: Simulation, k_time: Floats) -> None:
    """Where a selection curve is too sharp for the steps, put its mean over the step at both Gauss points."""
    if not (fishing := run.cohort.fishing):
        return
    resolved = 2 * LOG_CHANGE_A_STEP / equations.selection_slope(fishing.selection_range_cm)
    if np.ptp(run.lengths[[0, -1]], axis=0).max() <= resolved * MAX_STEPS_A_CAUSE / 2:
        return
    lengths = run.lengths_at(k_time)
    first, last = lengths[:-1], lengths[1:]
    sharp = np.abs(last - first) > resolved
    retained[:, sharp] = equations.mean_retention(
        first[sharp], last[sharp], fishing.retention_length_cm, fishing.selection_range_cm
    )


class Steps:
    """Mortality in every step at once (Eq. 11). Arrays are by Gauss point, step and class."""

    def __init__(self, run: Simulation) -> None:
        # No reference to the run: a cycle would keep a study's arrays alive until a garbage collection.
        self._counts, self._relation = run.start.counts, run.relation
        schedule, limits = run.schedule, run.step_limits()
        quarters = np.arange(len(schedule.k_time))
        self.quarter_limits = np.searchsorted(limits, quarters)
        quarter, duration = limits[:-1].astype(int), np.diff(limits)
        k_time = np.interp(limits[:-1] + duration * _NODES, quarters, schedule.k_time)
        self._lengths = run.lengths_at(k_time)
        retained, vulnerable = selectivities(run.cohort, self._lengths)
        _average_over_knife_edge(retained, run, np.interp(limits, quarters, schedule.k_time))
        self._m1, f, m2 = (
            (rate[quarter] * duration / 4)[:, None] for rate in (schedule.m1, schedule.f, schedule.m2)
        )
        self._f, self._m2 = f * retained, m2 * vulnerable
        self._z = self._m1 + (self._f[0] + self._f[1] + self._m2[0] + self._m2[1]) / 2
        self.summed_mortality: Floats = np.zeros((len(limits), len(self._counts)))
        np.cumsum(self._z, axis=0, out=self.summed_mortality[1:])

    @cached_property
    def losses(self) -> Losses:
        """A step's deaths are shared among the causes as their rates stand at the mean moment of death."""
        z = self._z
        dying = -np.expm1(-z)
        deaths = self._counts * np.exp(-self.summed_mortality[:-1]) * dying
        # The mean moment, from the middle of the step; the closed form cancels to noise where z is small.
        moment = np.where(z < 1e-3, -z / 12, 1 / z - 1 / dying + 0.5) / _NODE_GAP
        early, late = 0.5 - moment, 0.5 + moment

        def at_death(rate: Floats) -> Floats:
            on_line: Floats = early * rate[0] + late * rate[1]
            return on_line.clip(min=0)

        f, m2 = at_death(self._f), at_death(self._m2)
        total = self._m1 + f + m2
        total[total == 0] = 1

        def by_quarter(rate: Floats) -> Floats:
            by_step: Floats = np.einsum("sc,sc->s", deaths, rate / total)
            return np.add.reduceat(by_step, self.quarter_limits[:-1])

        tonnes = weight_at_length(self._lengths, self._relation.a / GRAMS_A_TONNE, self._relation.b)
        return Losses(
            caught=by_quarter(f),
            eaten=by_quarter(m2),
            other_deaths=by_quarter(self._m1),
            catch_t=by_quarter(at_death(self._f * tonnes)),
            eaten_t=by_quarter(at_death(self._m2 * tonnes)),
        )
