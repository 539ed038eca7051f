"""The local searches of an optimisation. They only propose runs: the answer is the best run ever made."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from clupea_models.core.scenario import Floats
from clupea_models.studies.shared.bounds import SearchBounds
from clupea_models.studies.shared.search import Search

MAX_ITERATIONS = 60
# The solver aims this far inside each limit, so that it ends on the right side of it.
MARGIN = 1e-9
# What the solver is told of a run that failed, in units of the objective's spread.
PENALTY = 1e3


class Goal:
    """An objective to minimise and limits to keep, scaled by a sample of runs.

    A run's values have the objective first. A limit is a place among them, 1 for a floor or -1 for a
    ceiling, and a value.
    """

    def __init__(self, sign: int, limits: Sequence[tuple[int, int, float]], sample: Floats) -> None:
        self._sign = sign
        self._typical = np.median(np.abs(sample), axis=0)
        spread = np.median(np.abs(sample[:, 0] - np.median(sample[:, 0])))
        self._spread = float(spread or np.ptp(sample[:, 0]) or self._typical[0] or 1)
        self._places = [place for place, _, _ in limits]
        self._limits = np.array([limit for _, _, limit in limits])
        self._factors = np.array([side / self.scale(place, limit) for place, side, limit in limits])

    def scale(self, place: int, limit: float) -> float:
        return float(abs(limit) or self._typical[place] or 1)

    def scaled(self, values: Sequence[float] | Floats) -> Floats:
        """The objective, then the room to each limit, which is negative if the limit is broken."""
        room = (np.asarray(values)[self._places] - self._limits) * self._factors
        return np.array([self._sign * values[0] / self._spread, *room])

    def shortfall(self, values: Sequence[float] | Floats) -> float:
        return float(np.maximum(-self.scaled(values)[1:], 0).sum())

    def merit(self, values: Sequence[float] | Floats) -> tuple[float, float]:
        """Any feasible run comes before all others."""
        return self.shortfall(values), self._sign * values[0]


def climb(search: Search, bounds: SearchBounds, goal: Goal, start: Floats, step: float) -> None:
    """Sequential quadratic programming, which follows a binding constraint well."""
    from scipy.optimize import Bounds, minimize

    frame = _Frame(bounds, start)

    def scaled(point: Floats) -> Floats | None:
        values = search.evaluate(point)
        return None if values is None else goal.scaled(values)

    first = scaled(start)
    assert first is not None
    failed = np.array([first[0] + PENALTY, *(first[1:] - PENALTY)])

    def values(coordinates: Floats) -> Floats:
        found = scaled(frame.point(coordinates))
        return failed if found is None else found

    def slopes(coordinates: Floats) -> Floats:
        point = frame.point(coordinates)
        if (centre := scaled(point)) is None:
            return np.zeros((len(first), len(start)))
        search.expect(bounds.neighbours(point, step))
        return np.nan_to_num(bounds.jacobian(scaled, point, centre, step)) * frame.size

    def cost(coordinates: Floats) -> float:
        return float(values(coordinates)[0] - first[0])

    def gradient(coordinates: Floats) -> Floats:
        return np.array(slopes(coordinates)[0])

    limits: Any = {"type": "ineq", "fun": lambda z: values(z)[1:] - MARGIN, "jac": lambda z: slopes(z)[1:]}
    minimize(
        cost,
        frame.start,
        method="SLSQP",
        jac=gradient,
        bounds=Bounds(frame.low, frame.high),
        constraints=[limits] if len(first) > 1 else [],
        options={"maxiter": MAX_ITERATIONS, "ftol": min(step**2 / 100, 1e-7)},
    )


def feel_around(search: Search, bounds: SearchBounds, goal: Goal, start: Floats, step: float) -> None:
    """Nelder and Mead's simplex, which needs no slopes, and so copes with jumps and with failing runs."""
    from scipy.optimize import Bounds, minimize

    frame, first = _Frame(bounds, start), search.evaluate(start)
    assert first is not None
    seeks_feasibility = goal.shortfall(first) > 0

    def cost(coordinates: Floats) -> float:
        values = search.evaluate(frame.point(coordinates))
        if values is None:
            return math.inf
        if seeks_feasibility:
            return goal.shortfall(values)
        return math.inf if goal.shortfall(values) else float(goal.scaled(values)[0])

    inwards = np.where(frame.high - 1 > 1 - frame.low, 1, -1) * min(10 * step, 0.4)
    simplex = np.vstack([frame.start, frame.start + np.diag(inwards)])
    options: Any = {
        "initial_simplex": simplex,
        "maxfev": min(50 * len(start), 400),
        "xatol": 1e-5,
        "fatol": 1e-7,
    }
    minimize(cost, frame.start, method="Nelder-Mead", bounds=Bounds(frame.low, frame.high), options=options)


class _Frame:
    """Coordinates for a solver, in which a starting point is all ones and a unit is each input's size."""

    def __init__(self, bounds: SearchBounds, origin: Floats) -> None:
        self._bounds, self._origin, self.size = bounds, origin, bounds.size(origin)
        self.start = np.ones(len(origin))
        self.low, self.high = 1 + (bounds.low - origin) / self.size, 1 + (bounds.high - origin) / self.size

    def point(self, coordinates: Floats) -> Floats:
        inside = self._bounds.clip(self._origin + np.nan_to_num(coordinates - 1) * self.size)
        at_low, at_high = coordinates <= self.low + 1e-12, coordinates >= self.high - 1e-12
        return np.select([at_low, at_high], [self._bounds.low, self._bounds.high], inside)
