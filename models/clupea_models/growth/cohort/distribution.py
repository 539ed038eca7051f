"""Length distributions: the classes of a start, and their statistics."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from clupea_models.core.scenario import Floats
from clupea_models.growth.cohort.scenario_parts import InitialLengths, LengthClass

DEFAULT_COUNT = 1000.0
# Strong selection draws the survivors from far out in a tail, so the classes reach that far.
NORMAL_REACH_SD = 8.0
NORMAL_CLASSES = 128


@dataclass(frozen=True)
class Classes:
    """Ascending mid-points with their numbers. The width is 0 for a single class of unknown width."""

    lengths: Floats
    counts: Floats
    width: float

    @property
    def shares(self) -> Floats:
        return self.counts / float(self.counts.sum())

    @property
    def mean(self) -> float:
        return float(self.shares @ self.lengths)


def gathered(rows: Sequence[LengthClass], width: float | None) -> Classes:
    # Rounding joins lengths that differ only by a conversion of units.
    lengths, index = np.unique(np.round([row.length_cm for row in rows], 10), return_inverse=True)
    counts = np.bincount(index, [row.count for row in rows]).astype(float)
    if width is None:
        width = float(np.diff(lengths).min()) if len(lengths) > 1 else 0.0
    return Classes(lengths, counts, width)


def evenly_spaced(classes: Classes) -> bool:
    """Whether the mid-points are whole class widths apart."""
    gaps = np.diff(classes.lengths) / (classes.width or 1)
    return bool((np.abs(gaps - np.maximum(np.round(gaps), 1)) < 0.01).all())


def normal_classes(mean: float, sd: float, count: float) -> Classes:
    """A normal distribution, cut off at length zero, in classes that move smoothly with its parameters."""
    if sd <= 1e-12 * mean:
        return Classes(np.array([mean]), np.array([count]), 0.0)
    lowest = max(-NORMAL_REACH_SD, -mean / sd)
    step = (NORMAL_REACH_SD - lowest) / NORMAL_CLASSES
    deviates = lowest + step * (np.arange(NORMAL_CLASSES) + 0.5)
    density = np.exp(-0.5 * deviates**2)
    return Classes(mean + sd * deviates, density * (count / density.sum()), sd * step)


def starting_classes(initial: InitialLengths) -> Classes:
    if initial.classes is None:
        assert initial.mean_cm is not None and initial.sd_cm is not None
        return normal_classes(initial.mean_cm, initial.sd_cm, initial.count or DEFAULT_COUNT)
    classes = gathered(initial.classes, initial.class_width_cm)
    if initial.count is None:
        return classes
    return Classes(classes.lengths, classes.shares * initial.count, classes.width)


def mean_and_sd(lengths: Floats, shares: Floats, grouping_width: Floats | float) -> tuple[Floats, Floats]:
    """Along the last axis, with divisor N. The s.d. is NaN where Sheppard's correction is too large."""
    mean = (shares * lengths).sum(axis=-1)
    variance = (shares * (lengths - mean[..., None]) ** 2).sum(axis=-1)
    return mean, np.sqrt(variance - np.square(grouping_width) / 12)


def modes(lengths: Floats, log_numbers: Floats, between_classes: bool) -> Floats:
    """For each row the fullest class, or the peak of the normal curve through it and its neighbours."""
    rows, fullest = np.arange(len(lengths)), log_numbers.argmax(axis=1)
    mode: Floats = lengths[rows, fullest]
    if not between_classes or lengths.shape[1] < 3:
        return mode
    middle = fullest.clip(1, lengths.shape[1] - 2)
    below, at, above = (log_numbers[rows, middle + side] for side in (-1, 0, 1))
    curvature = below - 2 * at + above
    shift = np.where((middle == fullest) & (curvature < 0), (below - above) / (2 * curvature), 0)
    return mode + shift * (lengths[:, 1] - lengths[:, 0])


def share_below(limits: Floats, lengths: Floats, shares: Floats, width: float) -> Floats:
    """The share of fish shorter than each limit, with every class spread evenly over its width."""
    beyond = limits[:, None] - lengths
    inside = (beyond / width + 0.5).clip(0, 1) if width > 0 else (beyond > 0).astype(float)
    below: Floats = inside @ shares
    return below
