"""The equations of Beyer & Lassen (1994), in cm, g and years.

Growth (Eqs 3, 7 and 8) and weight (Eq. 15) are those of `common.growth.equations`.
"""

import math

import numpy as np
from scipy.special import expit

from clupea_models.common.regression import NO_LINE, NO_VARIATION, fit_line
from clupea_models.core.scenario import Floats
from clupea_models.growth.cohort.scenario_parts import GrowthModel

_KNIFE_EDGE_RANGE_CM = 1e-6


def individual_asymptote(model: GrowthModel, start: Floats, reference_start: float, linf: float) -> Floats:
    """The length towards which a fish grows, given its length at the start (Eqs 2, 5 and 8)."""
    if model == "contractive":
        return np.full_like(start, linf)
    if model == "constant_sd":
        return start + (linf - reference_start)
    return start * (linf / reference_start)


def stretch(model: GrowthModel, reference_start: float, linf: float, k_time: Floats) -> Floats:
    """The factor by which growth has widened the gap between any two fish (Eqs 4 and 9)."""
    if model == "contractive":
        return np.exp(-k_time)
    if model == "constant_sd":
        return np.ones_like(k_time)
    return 1 - (linf / reference_start - 1) * np.expm1(-k_time)


def selection_slope(selection_range: float) -> float:
    """Eq. 12."""
    return 2 * math.log(3) / max(selection_range, _KNIFE_EDGE_RANGE_CM)


def retention(length: Floats, l50: float, selection_range: float) -> Floats:
    """The share of fish that the gear keeps (Eq. 12)."""
    return expit(selection_slope(selection_range) * (length - l50))


def mean_retention(first: Floats, last: Floats, l50: float, selection_range: float) -> Floats:
    """Retention averaged over the lengths between two that differ: the integral of Eq. 12."""
    slope = selection_slope(selection_range)
    low, high = slope * (first - l50), slope * (last - l50)
    mean: Floats = (np.logaddexp(0, high) - np.logaddexp(0, low)) / (high - low)
    return mean


def vulnerability(length: Floats, reference_length: float, exponent: float) -> Floats:
    """Predation mortality relative to that at the reference length (Eq. 14)."""
    return (reference_length / length) ** exponent


def chapman_estimates(yearly_means: Floats) -> tuple[float, float] | None:
    """Apparent K and asymptote, from the regression of yearly gain on starting length (section 4.2)."""
    line = fit_line(yearly_means[:-1], np.diff(yearly_means)) or NO_LINE
    slope = line.slope.value
    if not -1 + NO_VARIATION < slope < -NO_VARIATION:
        return None
    linf = line.mean_x - line.centre.value / slope
    return (-math.log1p(slope), linf) if linf > 0 else None
