"""The bounded inputs of a search, and derivatives within their bounds."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any, Self

import numpy as np
from pydantic import model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Floats, Whole, field
from clupea_models.studies.request import AS_INPUT, StudyInput, StudyRequest, Words, input_list, number
from clupea_models.studies.shared.subject import Subject

MAX_SEARCHED_INPUTS = 30
MAX_EVALUATIONS = 20_000
Evaluate = Callable[[Floats], Floats | None]


class BoundedInput(StudyInput):
    low: float = number("The least value to try.", AS_INPUT)
    high: float = number("The greatest value to try.", AS_INPUT)
    start: float | None = number(
        "A first guess. By default the scenario's value (1 for a factor), or the middle if that is out of "
        "bounds.",
        AS_INPUT,
        default=None,
    )

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.high - self.low <= max(1e-9 * abs(self.low), 1e-100):
            raise ScenarioError.at(
                "high", f"high must be above low, which is {self.low:g}. Set a fixed value in the scenario."
            )
        if self.start is not None and not self.low <= self.start <= self.high:
            raise ScenarioError.at("start", "start must lie between low and high.")
        return self


class SearchRequest(StudyRequest):
    inputs: list[BoundedInput] = input_list("The inputs to estimate, with their bounds.", MAX_SEARCHED_INPUTS)
    outputs: Words | None = field(
        "The summary values to report at the estimates; all by default.", default=None
    )
    starts: Whole = field("The number of points to search from.", "1", default=3, ge=1, le=20)
    step: float = field(
        "The step of finite differences, as a fraction of an input's size. It must be wide enough to span "
        "any small jumps in the model.",
        "1",
        default=0.01,
        ge=1e-6,
        le=0.2,
    )
    max_evaluations: Whole = field(
        "The most runs that the search may make. By default 800 for each input, but from 3,000 to 20,000.",
        "1",
        title="Most runs",
        default=3000,
        ge=2,
        le=MAX_EVALUATIONS,
    )

    @model_validator(mode="before")
    @classmethod
    def _more_runs_for_more_inputs(cls, given: Any) -> Any:
        if not (isinstance(given, dict) and isinstance(given.get("inputs"), list)):
            return given
        return {"max_evaluations": min(max(3000, 800 * len(given["inputs"])), MAX_EVALUATIONS), **given}


class SearchBounds:
    def __init__(self, subject: Subject, inputs: Sequence[BoundedInput]) -> None:
        self.low = np.array([each.low for each in inputs])
        self.high = np.array([each.high for each in inputs])
        self.width = self.high - self.low
        self.start = self._spread(np.full(len(inputs), 0.5))
        for index, (each, variable) in enumerate(zip(inputs, subject.variables, strict=True)):
            as_given = 1.0 if variable.is_factor else variable.places[0].value
            guess = as_given if each.start is None else each.start
            if isinstance(guess, int | float) and each.low <= guess <= each.high:
                self.start[index] = guess

    def _spread(self, fractions: Floats) -> Floats:
        """Evenly between the bounds, or evenly in the logarithm where they span orders of magnitude."""
        wide = (self.low > 0) & (self.high > 100 * self.low)
        low, high = np.log(np.where(wide, self.low, 1)), np.log(np.where(wide, self.high, 1))
        return self.clip(
            np.where(wide, np.exp(low + fractions * (high - low)), self.low + fractions * self.width)
        )

    def clip(self, point: Floats) -> Floats:
        return np.clip(point, self.low, self.high)

    def design(self) -> Floats:
        """The first guess, points spread between the bounds, and the corners if they are few."""
        inputs = len(self.low)
        spread = self._spread(_halton(10 + 10 * inputs, inputs))
        corners = itertools.product(*zip(self.low, self.high, strict=True)) if inputs <= 3 else ()
        return np.array([self.start, *spread, *corners])

    def around(self, point: Floats, reach: float) -> Floats:
        """Points spread over a neighbourhood, which extends `reach` times each input's size either way."""
        return self.clip(
            point + (2 * _halton(10 + 2 * len(point), len(point)) - 1) * reach * self.size(point)
        )

    def size(self, point: Floats) -> Floats:
        """The scale of each input: its own size, but no more than its range and never nothing."""
        floor = np.select(
            [(self.low < 0) & (self.high > 0), (self.low == 0) | (self.high == 0)], [0.1, 1e-4], 0
        )
        return np.asarray(np.clip(np.abs(point), floor * self.width, self.width), dtype=float)

    def snapped(self, point: Floats) -> Floats:
        """With any input that is all but at a bound put on it."""
        near = 1e-4 * self.size(point)
        return np.where(
            point - self.low <= near, self.low, np.where(self.high - point <= near, self.high, point)
        )

    def bounds_reached(self, point: Floats) -> list[str | None]:
        ends = zip(self.snapped(point), self.low, self.high, strict=True)
        return ["low" if value == low else "high" if value == high else None for value, low, high in ends]

    def neighbours(self, point: Floats, step: float, *, exact: bool = True) -> Iterator[Floats]:
        """The points that `jacobian` runs, unless some fail."""
        for index, distance in enumerate(step * self.size(point)):
            moved = (self._moved(point, index, steps * distance) for steps in (1, -1, 2, -2))
            yield from islice((each for each in moved if each is not None), 2 if exact else 1)

    def jacobian(
        self, evaluate: Evaluate, point: Floats, centre: Floats, step: float, *, exact: bool = True
    ) -> Floats:
        """Second-order differences, one-sided at a bound or a failure, and NaN if both sides fail.

        Unless `exact`, they are of the first order, which takes half the runs.
        """
        columns = [
            self._slope(evaluate, point, centre, index, distance, exact)
            for index, distance in enumerate(step * self.size(point))
        ]
        return np.column_stack(columns)

    def _moved(self, point: Floats, index: int, distance: float) -> Floats | None:
        moved = point.copy()
        moved[index] += distance
        return moved if self.low[index] <= moved[index] <= self.high[index] else None

    def _slope(
        self, evaluate: Evaluate, point: Floats, centre: Floats, index: int, distance: float, exact: bool
    ) -> Floats:
        def change(steps: int) -> Floats | None:
            moved = self._moved(point, index, steps * distance)
            found = None if moved is None else evaluate(moved)
            return None if found is None else found - centre

        up = change(1)
        down = change(-1) if exact or up is None else None
        if up is not None and down is not None:
            return (up - down) / (2 * distance)
        side, near = (1, up) if up is not None else (-1, down)
        if near is None:
            return np.full(len(centre), np.nan)
        far = change(2 * side) if exact else None
        return side * (near if far is None else 2 * near - far / 2) / distance


def _halton(count: int, inputs: int) -> Floats:
    from scipy.stats import qmc

    return np.asarray(qmc.Halton(inputs, rng=np.random.default_rng(0)).random(count), dtype=float)
