"""The calendar, and values that vary round the year."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator

from clupea_models.core.scenario import Floats

Seasonal = float | list[float]


def _one_for_each(count: int, periods: str) -> AfterValidator:
    def check(value: Seasonal) -> Seasonal:
        if isinstance(value, list) and len(value) != count:
            raise ValueError(
                f"Give one number, or one for each of the {count} {periods}; the list has {len(value)}."
            )
        return value

    return AfterValidator(check)


BY_QUARTER = _one_for_each(4, "quarters")
BY_MONTH = _one_for_each(12, "months")
# Times, in days since the start of 1 January.
Days = Floats


def by_period(value: Seasonal, periods: int) -> list[float]:
    return value if isinstance(value, list) else [value] * periods


def is_zero(value: Seasonal) -> bool:
    return not any(by_period(value, 1))


@dataclass(frozen=True)
class Calendar:
    days: int = 365
    # Where in its quarter a quarterly value sits, from 0 (the start) to 1; None where it holds throughout.
    quarter_position: float | None = 0.5

    @property
    def quarter_starts(self) -> NDArray[np.int64]:
        """The first day of each quarter, then the end of the year."""
        return np.array([0, 90, 181, 273, 365] if self.days == 365 else [0, 90, 180, 270, 360], np.int64)

    def step_middles(self, steps_per_day: int) -> Days:
        return (np.arange(self.days * steps_per_day) + 0.5) / steps_per_day

    def monthly(self, value: Seasonal, times: Days) -> Floats:
        return self._interpolate(by_period(value, 12), 0.5, times)

    def quarterly(self, value: Seasonal, times: Days) -> Floats:
        if self.quarter_position is None:
            return np.array(by_period(value, 4), float)[
                np.searchsorted(self.quarter_starts[1:4], times, "right")
            ]
        return self._interpolate(by_period(value, 4), self.quarter_position, times)

    def quarter_means(self, daily: Floats) -> Floats:
        """Means along the last axis, which has one value a day."""
        starts = self.quarter_starts
        means: Floats = np.add.reduceat(daily, starts[:-1], axis=-1) / np.diff(starts)
        return means

    def _interpolate(self, values: list[float], position: float, times: Days) -> Floats:
        """Linear between periods of equal length, and across New Year."""
        knots = (np.arange(-1, len(values) + 1) + position) * (self.days / len(values))
        return np.interp(times, knots, [values[-1], *values, values[0]])
