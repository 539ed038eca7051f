"""Observed length distributions beside the simulated ones (Beyer & Lassen 1994, Figures 11 to 13)."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from clupea_models.core.result import Columns
from clupea_models.core.scenario import Floats
from clupea_models.growth.cohort.distribution import (
    Classes,
    gathered,
    mean_and_sd,
    share_below,
)
from clupea_models.growth.cohort.scenario_parts import ObservedClass
from clupea_models.growth.cohort.simulation import Simulation

MAX_CLASSES = 200
# Classes are added around the observed ones until less than this share of simulated fish lies beyond.
_TAIL = 1e-4


@dataclass(frozen=True)
class Comparison:
    """One year's shares of fish in common classes. The first and last class are open-ended."""

    year: int
    survey: Classes
    lengths: Floats
    observed: Floats
    simulated: Floats

    @property
    def distance(self) -> float:
        """Kolmogorov-Smirnov distance: the widest gap between the cumulative distributions."""
        return float(np.abs(np.cumsum(self.observed - self.simulated)).max())

    @property
    def overlap(self) -> float:
        return float(np.minimum(self.observed, self.simulated).sum())


def compare_surveys(run: Simulation) -> list[Comparison]:
    cohort = run.cohort
    rows: defaultdict[int, list[ObservedClass]] = defaultdict(list)
    for row in cohort.observed or ():
        rows[row.year].append(row)
    last_year = cohort.first_year + cohort.years
    usable = [
        year
        for year in sorted(rows)
        if cohort.first_year <= year <= last_year and any(row.count for row in rows[year])
    ]
    if not usable:
        return []
    pooled = gathered([row for year in usable for row in rows[year]], cohort.observed_class_width_cm)
    width = pooled.width or run.start.width or 1.0
    return [_compared(run, year, gathered(rows[year], width)) for year in usable]


def _compared(run: Simulation, year: int, survey: Classes) -> Comparison:
    at = 4 * (year - run.cohort.first_year)
    lengths, shares, spread = run.lengths[at], run.shares[at], float(run.class_widths[at])
    # Very fine classes are joined by whole numbers, which keeps the table short.
    joined = max(1, math.ceil(np.ptp(survey.lengths) / survey.width / MAX_CLASSES))
    width, origin = survey.width * joined, survey.lengths[0] - survey.width / 2
    index = np.floor((survey.lengths - origin) / width + 1e-9).astype(int)
    shortest, longest = lengths[np.searchsorted(np.cumsum(shares), [_TAIL, 1 - _TAIL])]
    first = math.floor((max(shortest - spread / 2, width / 2) - origin) / width + 1e-9)
    last = math.floor((longest + spread / 2 - origin) / width - 1e-9)
    first, last = min(max(first, -MAX_CLASSES), 0), max(min(last, index[-1] + MAX_CLASSES), index[-1])
    lower_limits = origin + width * np.arange(first, last + 1.0)
    below = share_below(lower_limits[1:], lengths, shares, spread)
    return Comparison(
        year,
        survey,
        lengths=lower_limits + width / 2,
        observed=np.bincount(index - first, survey.shares, len(lower_limits)).astype(float),
        simulated=np.diff(below, prepend=0, append=1).clip(min=0),
    )


def fit_table(run: Simulation, comparisons: list[Comparison], simulated_sd: Floats) -> Columns:
    at = [4 * (each.year - run.cohort.first_year) for each in comparisons]
    surveys = [each.survey for each in comparisons]
    corrected = run.cohort.sheppard_correction
    mean, sd = np.array(
        [mean_and_sd(each.lengths, each.shares, each.width if corrected else 0.0) for each in surveys]
    ).T
    return {
        "year": [each.year for each in comparisons],
        "count": [float(each.counts.sum()) for each in surveys],
        "observed_mean_length_cm": mean,
        "mean_length_cm": run.mean_length[at],
        "observed_sd_length_cm": sd,
        "sd_length_cm": simulated_sd[at],
        "ks_distance": [each.distance for each in comparisons],
        "overlap": [each.overlap for each in comparisons],
    }


def comparison_table(comparisons: list[Comparison]) -> Columns:
    return {
        "year": np.concatenate([np.full(len(each.lengths), each.year) for each in comparisons]),
        "length_cm": np.concatenate([each.lengths for each in comparisons]),
        "observed_share": np.concatenate([each.observed for each in comparisons]),
        "simulated_share": np.concatenate([each.simulated for each in comparisons]),
    }
