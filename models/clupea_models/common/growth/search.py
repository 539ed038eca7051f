"""Least squares without starting values, for many samples at once.

With K held, the root of size is a straight line in a known function of age, so only K is searched.
Arrays run over (sample, trial K, age).
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from clupea_models.common.growth.equations import Form
from clupea_models.common.growth.sample import AgeMeans
from clupea_models.core.scenario import Floats

# A held parameter is one number, or one for each sample.
HeldValues = Mapping[str, float | Floats]
_DIFFERENCE_STEP = 1e-4


class Shape(IntEnum):
    """The best curve, or the limit towards which the fit runs when there is none."""

    CURVE = 0
    STRAIGHT = 1
    STEP = 2
    FLAT = 3
    TOO_FEW_AGES = 4


NO_OPTIMUM = {
    Shape.STRAIGHT: "Growth does not slow with age in these data, so no curve with K > 0 fits best.",
    Shape.STEP: "Size has stopped rising by the second age in these data, so no finite K fits best.",
    Shape.FLAT: "Size does not rise with age towards an asymptote in these data, so no curve fits best.",
}


@dataclass(frozen=True)
class Solutions:
    """One entry a sample. `parameters` (asymptote, K, t0) are estimates only where the shape is a curve."""

    parameters: Floats
    # The weighted sum of squares of the age means about the curve, or about its limit.
    misfit: Floats
    shape: NDArray[np.int64]


def k_grid(ages: Floats) -> Floats:
    """From a curve that cannot be told from a line to one that is level by the second age."""
    span = max(float(ages[-1] - ages[0]), 1e-6) if len(ages) > 1 else 1.0
    gap = max(float(np.diff(ages).min(initial=1.0)), span / 1000)
    steps = int(np.log(3000 * span / gap) / np.log(1.6)) + 2
    nearly_straight = np.array([1e-6, 1e-5, 1e-4, 1e-3, 3e-3]) / span
    return np.concatenate([nearly_straight, np.geomspace(0.01 / span, 30 / gap, steps)])


def least_squares(means: AgeMeans, form: Form, held: HeldValues, grid: Floats) -> Solutions:
    lines = _Lines(means, form, held)
    shape = np.full(lines.samples, Shape.CURVE, dtype=np.int64)
    if "k" in held:
        k = np.broadcast_to(held["k"], lines.samples)
    else:
        k, shape = _best_k(lines, grid)
    level, slope, misfit = (each[:, 0] for each in lines.fit(k[:, None]))
    parameters = lines.parameters(k, level, slope)
    usable = (slope > 0) & (parameters[:, 0] > 0) & np.isfinite(parameters).all(axis=1) & np.isfinite(misfit)
    if "t0" not in held:
        usable &= slope > 1e-12 * np.abs(level) * np.minimum(k, 1)
    shape[~usable] = Shape.FLAT
    # At age t0 every curve has size 0.
    informative = (means.weight > 0) & (means.age != np.reshape(held.get("t0", np.nan), (-1, 1)))
    return Solutions(
        parameters, misfit, np.where(informative.sum(axis=1) < 3 - len(held), Shape.TOO_FEW_AGES, shape)
    )


class _Lines:
    """root of size = level + slope x basis(K, age), where held parameters fix the level, or both."""

    def __init__(self, means: AgeMeans, form: Form, held: HeldValues) -> None:
        self.form = form
        self.weight, self.mean = means.weight[:, None], means.mean[:, None]
        self.samples = max([len(means.weight), *(np.size(value) for value in held.values())])
        self.held = {name: np.reshape(value, (-1, 1)).astype(float) for name, value in held.items()}
        youngest = np.where(means.weight > 0, means.age, np.inf).min(axis=1, keepdims=True)
        youngest = youngest[:1] if (youngest == youngest[0]).all() else youngest
        self.origin = self.held.get("t0", youngest)
        self.elapsed = (np.maximum(means.age, youngest) - self.origin)[:, None]
        self.top = form.root(self.held["asymptote"]) if "asymptote" in held else None
        self.level = np.zeros((1, 1)) if "t0" in held else self.top
        # Rounding alone leaves a misfit of about this size.
        self.noise = 1e-26 * np.sum(means.weight * (means.mean**2 + form.lognormal), axis=1)

    def fit(self, k: Floats, iterations: int = 60) -> tuple[Floats, Floats, Floats]:
        """The best level and slope at each K, and their misfit."""
        rate = k[..., None]
        if self.top is not None and "t0" not in self.held:
            basis = -np.exp(-rate * self.elapsed)
        else:
            basis = np.expm1(-rate * self.elapsed) / -rate
        if self.top is not None and self.level is not None and "t0" in self.held:
            level, slope, iterations = self.level, self.top * k, 0
        else:
            root = self.form.root_of_response(self.mean)
            level, slope = self._regress(basis, root, self.weight * self.form.derivatives(root)[0] ** 2)
        misfit = self._misfit(basis, level, slope)
        if iterations and not self.form.is_linear:
            level, slope, misfit = self._newton(basis, level, slope, misfit, iterations)
        full = (self.samples, k.shape[1])
        return np.broadcast_to(level, full), np.broadcast_to(slope, full), np.broadcast_to(misfit, full)

    def parameters(self, k: Floats, level: Floats, slope: Floats) -> Floats:
        origin = self.origin[:, 0]
        if self.top is None:
            asymptote = self.form.size(level + slope / k)
            t0 = origin - np.log1p(level * k / slope) / k
        else:
            asymptote = self.held["asymptote"][:, 0]
            t0 = origin if "t0" in self.held else origin + np.log(slope / level) / k
        return np.column_stack(np.broadcast_arrays(asymptote, k, t0))

    def _regress(self, basis: Floats, root: Floats, weight: Floats) -> tuple[Floats, Floats]:
        """Weighted regression whose slope is never negative, since fish do not shrink along this curve."""
        spread = np.vecdot(weight, basis * basis)
        if self.level is None:
            # The basis is 0 at the youngest age, so this difference loses few digits.
            total = weight.sum(axis=-1)
            centre, height = np.vecdot(weight, basis) / total, np.vecdot(weight, root) / total
            spread -= total * centre**2
        else:
            centre, height = 0.0, self.level
        slope = np.fmax(np.vecdot(basis, weight * (root - height[..., None])) / spread, 0)
        return height - slope * centre, slope

    def _misfit(self, basis: Floats, level: Floats, slope: Floats) -> Floats:
        # In place, because most of the search's time is spent here.
        root = slope[..., None] * basis
        root += level[..., None]
        residual = self.form.response_of_root(root)
        residual -= self.mean
        misfit = np.vecdot(self.weight, np.square(residual, out=residual))
        return np.where(np.isnan(misfit), np.inf, misfit)

    def _newton(
        self, basis: Floats, level: Floats, slope: Floats, misfit: Floats, iterations: int
    ) -> tuple[Floats, Floats, Floats]:
        """Damped Newton steps, for a response that is not the root itself."""
        if np.isinf(misfit).any() and "t0" not in self.held:
            # A line that dips below zero has no logarithm, so start those from a level one.
            start = self.form.root_of_response(self.mean).max(axis=-1) if self.level is None else self.level
            level, slope = np.where(np.isinf(misfit), start, level), np.where(np.isinf(misfit), 0, slope)
            misfit = self._misfit(basis, level, slope)
        stride = np.ones_like(misfit)
        for _ in range(iterations):
            root = level[..., None] + slope[..., None] * basis
            residual = self.mean - self.form.response_of_root(root)
            first, second = self.form.derivatives(root)
            curvature = np.maximum(first**2 - residual * second, first**2 / 4) + 1e-300
            aim = self._regress(basis, root + residual * first / curvature, self.weight * curvature)
            trial = level + stride * (aim[0] - level), slope + stride * (aim[1] - slope)
            reached = self._misfit(basis, *trial)
            moving = np.abs(reached - misfit) > 1e-12 * misfit + self.noise[:, None]
            better = reached <= misfit
            level, slope = np.where(better, trial[0], level), np.where(better, trial[1], slope)
            misfit = np.minimum(reached, misfit)
            stride = np.where(better, np.minimum(2 * stride, 1), stride / 3)
            if not moving.any():
                break
        return level, slope, misfit


def _best_k(lines: _Lines, grid: Floats) -> tuple[Floats, NDArray[np.int64]]:
    """Refine the deepest dip on the grid. It is an optimum only if it beats both ends."""
    misfit = lines.fit(grid[None], iterations=8)[2]
    inner = misfit[:, 1:-1]
    dips = (inner <= misfit[:, :-2]) & (inner <= misfit[:, 2:])
    # Rounding makes dips on the level stretch at either end.
    dips &= (np.abs(inner[..., None] - misfit[:, None, [0, -1]]) > 1e-11 * inner[..., None]).all(axis=-1)
    best = 1 + np.where(dips, inner, np.inf).argmin(axis=1)
    logs = np.log(grid)
    k = np.exp(_refine(lines, logs[best - 1], logs[best], logs[best + 1], dips.sum(axis=1) > 0))
    straight, found, step = lines.fit(np.column_stack(np.broadcast_arrays(grid[0], k, grid[-1])))[2].T
    beats_ends = found < np.minimum(straight, step) * (1 - 1e-11) - lines.noise
    shape = np.select([beats_ends, straight <= step], [Shape.CURVE, Shape.STRAIGHT], Shape.STEP)
    return np.select([beats_ends, straight <= step], [k, grid[0]], grid[-1]), shape


def _refine(lines: _Lines, low: Floats, log_k: Floats, high: Floats, active: NDArray[np.bool_]) -> Floats:
    """Newton's method on ln K by central differences; a step that leaves the bracket halves it instead."""
    offsets = np.array([-_DIFFERENCE_STEP, 0, _DIFFERENCE_STEP])
    for _ in range(30):
        if not active.any():
            break
        below, here, above = lines.fit(np.exp(log_k[:, None] + offsets))[2].T
        rising = above > below
        low, high = np.where(rising, low, log_k), np.where(rising, log_k, high)
        curvature = above - 2 * here + below
        newton = log_k - _DIFFERENCE_STEP * (above - below) / (2 * curvature)
        trusted = (curvature > 0) & (newton >= low) & (newton <= high)
        following = np.where(active, np.where(trusted, newton, (low + high) / 2), log_k)
        active = np.abs(following - log_k) > 1e-6
        log_k = following
    return log_k
