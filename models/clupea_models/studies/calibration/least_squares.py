"""Levenberg and Marquardt's method within bounds, from several starts in step.

scipy's solver takes one start and cannot pause. Here each iteration is a stage of the search, so a pause
stores little, and the slopes of all starts are one batch of runs for the slots to share.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from clupea_models.core.scenario import Floats
from clupea_models.studies.calibration.comparison import Observations
from clupea_models.studies.shared.bounds import SearchBounds
from clupea_models.studies.shared.search import Search

MAX_ITERATIONS = 100
FIRST_DAMPING, LEAST_DAMPING, MOST_DAMPING = 1e-2, 1e-14, 1e6
DAMPING_FACTOR = 6
HOP_LENGTH = 4


class Descent(NamedTuple):
    point: Floats
    squares: float = math.inf
    damping: float = FIRST_DAMPING
    # The last iteration's fall in the sum of squares, as a fraction.
    gain: float = 1.0


class LeastSquares:
    def __init__(self, search: Search, bounds: SearchBounds, observations: Observations) -> None:
        self._search, self._bounds, self._observations = search, bounds, observations

    def descend(
        self,
        starts: Iterable[Floats],
        step: float,
        tolerance: float,
        *,
        exact: bool = True,
        until: float = math.inf,
    ) -> list[Descent]:
        """Goes on while any gains more than `tolerance`, and the search has made fewer runs than `until`."""
        descents = [Descent(start) for start in starts]
        for _ in range(MAX_ITERATIONS):
            moving = {index: each for index, each in enumerate(descents) if each.gain > tolerance}
            if not moving or self._search.runs_before >= until:
                break
            if (moved := self._search.stage(self._advance, list(moving.values()), step, exact)) is None:
                break
            for index, row in zip(moving, moved.reshape(len(moving), -1), strict=True):
                descents[index] = Descent(row[:-3], *row[-3:])
        return descents

    def _advance(self, descents: Sequence[Descent], step: float, exact: bool) -> list[list[float]]:
        points = [each.point for each in descents]
        self._search.expect(
            moved for point in points for moved in (point, *self._bounds.neighbours(point, step, exact=exact))
        )
        slopes = [self._jacobian(point, step, exact) for point in points]
        return [[*point, *rest] for point, *rest in map(self._improved, descents, slopes)]

    def _improved(self, descent: Descent, jacobian: Floats) -> Descent:
        """Slopes cost a run or two an input, and a trial only one, so it pays to seek the best damping."""
        residuals = self._known(descent.point)
        squares, damping = float(residuals @ residuals), descent.damping
        line = _Linearised(self._bounds, descent.point, jacobian)
        if not squares or not line.is_usable:
            return Descent(descent.point, squares, damping, 0)
        best = self._trial(line, residuals, damping)
        while best.squares < squares and damping > LEAST_DAMPING:
            damping /= DAMPING_FACTOR
            bolder = self._trial(line, residuals, damping)
            if bolder.squares >= best.squares:
                break
            best = bolder
        while best.squares >= squares:
            damping = max(damping * DAMPING_FACTOR, 1e-8)
            if damping > MOST_DAMPING or line.promise(residuals, damping) > squares * (1 - 1e-10):
                return Descent(descent.point, squares, damping, 0)
            best = self._trial(line, residuals, damping)
        has_moved = (np.abs(best.point - descent.point) > 1e-10 * self._bounds.size(descent.point)).any()
        return best._replace(gain=1 - best.squares / squares if has_moved else 0)

    def _trial(self, line: "_Linearised", residuals: Floats, damping: float) -> Descent:
        """A step; if that disappoints, a second that allows for the bend that the first one met."""
        best, aim = Descent(line.point), residuals
        for _ in range(2):
            move = line.move(aim, damping)
            point = line.point_at(move)
            if (found := self._residuals(point)) is None:
                break
            if (squares := float(found @ found)) < best.squares:
                best = Descent(point, squares, damping)
            if squares < 0.2 * (residuals @ residuals) + 0.8 * line.promise(residuals, damping):
                break
            aim = found - line.slopes @ move
        return best

    def roughness(self, point: Floats, step: float) -> float:
        """How far the slopes over a wide and a fine step disagree, as a fraction of the former."""
        self._search.expect(
            [*self._bounds.neighbours(point, step), *self._bounds.neighbours(point, step / 100)]
        )
        wide, fine = self._jacobian(point, step), self._jacobian(point, step / 100)
        lengths = np.linalg.norm(wide, axis=0)
        differences = np.nan_to_num(np.linalg.norm(wide - fine, axis=0) / lengths)
        modelled = self._search.evaluate(point)
        assert modelled is not None
        telling = lengths * step * self._bounds.size(point) > 1e4 * self._observations.noise(modelled)
        return float(differences[telling].max(initial=0))

    def hop(self, point: Floats, reach: float) -> None:
        """Gauss-Newton steps from nearby points. Unlike a descent, they can go uphill to leave a dip."""
        size, step = self._bounds.size(point), min(reach, 0.2)
        self._search.expect(self._bounds.neighbours(point, step))
        inverse = np.linalg.pinv(np.nan_to_num(self._jacobian(point, step)) * size)
        trials = list(self._bounds.around(point, reach))
        for _ in range(HOP_LENGTH):
            self._search.expect(trials)
            trials = [
                self._bounds.clip(trial - size * np.clip(inverse @ residuals, -2 * reach, 2 * reach))
                for trial in trials
                if (residuals := self._residuals(trial)) is not None
            ]

    def _residuals(self, point: Floats) -> Floats | None:
        modelled = self._search.evaluate(point)
        return None if modelled is None else self._observations.residuals(modelled)

    def _known(self, point: Floats) -> Floats:
        residuals = self._residuals(point)
        assert residuals is not None
        return residuals

    def _jacobian(self, point: Floats, step: float, exact: bool = True) -> Floats:
        return self._bounds.jacobian(self._residuals, point, self._known(point), step, exact=exact)


class _Linearised:
    """The residuals near a point. A positive input moves by factors, as rates and coefficients act so."""

    def __init__(self, bounds: SearchBounds, point: Floats, jacobian: Floats) -> None:
        self.point, self._bounds = point, bounds
        self._by_factors = bounds.low > 0
        self._size = bounds.size(point)
        self._limits = (self._move_to(bounds.low), self._move_to(bounds.high))
        self.slopes = np.nan_to_num(jacobian) * self._size
        self._steepest = float(np.abs(self.slopes).max())
        self.is_usable = 0 < self._steepest < math.inf
        if self.is_usable:
            self._basis, self._triangle = np.linalg.qr(self.slopes / self._steepest)

    def _move_to(self, point: Floats) -> Floats:
        change = np.where(self._by_factors, self.point * np.log(point / self.point), point - self.point)
        return np.clip(change / self._size, -1e12, 1e12)

    def point_at(self, move: Floats) -> Floats:
        change = np.nan_to_num(move) * self._size
        inside = np.where(self._by_factors, self.point * np.exp(change / self.point), self.point + change)
        on_bounds = [move <= self._limits[0], move >= self._limits[1]]
        return np.select(on_bounds, [self._bounds.low, self._bounds.high], self._bounds.clip(inside))

    def move(self, residuals: Floats, damping: float) -> Floats:
        from scipy.optimize import lsq_linear

        brake = math.sqrt(damping) * np.linalg.norm(self._triangle) * np.eye(len(self.point))
        aim = np.clip(-self._basis.T @ residuals / self._steepest, -1e100, 1e100)
        system = np.vstack([self._triangle, brake]), np.pad(aim, (0, len(self.point)))
        return np.asarray(lsq_linear(*system, self._limits, method="bvls", tol=1e-14).x)

    def promise(self, residuals: Floats, damping: float) -> float:
        """The sum of squares after a step, if the model were linear."""
        return float(np.sum((residuals + self.slopes @ self.move(residuals, damping)) ** 2))
