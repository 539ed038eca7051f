"""Uncertain inputs. Each is drawn through its quantile function, so bounds truncate and never pile up."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Literal

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Floats, field
from clupea_models.studies.request import AS_INPUT, LARGEST, StudyInput, number

Distribution = Literal["uniform", "normal", "lognormal", "triangular"]
# Draws are made in blocks of this size, so that a member's values depend on its number alone.
BLOCK = 256
# Bounds further out than this leave the distribution no probability to speak of.
MAX_SDS_TO_BOUNDS = 30
_PARAMETERS = ("low", "high", "mode", "mean", "sd", "median", "sd_log")


class DistributedInput(StudyInput):
    distribution: Distribution | None = field(
        "How the input is distributed; uniform by default.", default=None
    )
    low: float | None = number("The least value. It truncates a normal or lognormal.", AS_INPUT, default=None)
    high: float | None = number("The greatest value, likewise.", AS_INPUT, default=None)
    mode: float | None = number("The peak of a triangular distribution.", AS_INPUT, default=None)
    mean: float | None = number(
        "The mean of a normal or lognormal input (not of its logarithm), before truncation.",
        AS_INPUT,
        default=None,
    )
    sd: float | None = field(
        "The standard deviation, likewise.",
        AS_INPUT,
        title="Standard deviation",
        default=None,
        gt=0,
        le=LARGEST,
    )
    median: float | None = field(
        "With sd_log, the other way to give a lognormal.", AS_INPUT, default=None, gt=0, le=LARGEST
    )
    sd_log: float | None = field(
        "The standard deviation of the natural logarithm.",
        "1",
        title="Standard deviation of the logarithm",
        default=None,
        gt=0,
        le=10,
    )

    @property
    def distribution_fields(self) -> list[str]:
        """Those that are given."""
        return [name for name in ("distribution", *_PARAMETERS) if getattr(self, name) is not None]

    def check_distribution(self) -> None:
        kind = self.distribution or "uniform"
        by_median = kind == "lognormal" and (self.median is not None or self.sd_log is not None)
        needed = {"uniform": ["low", "high"], "triangular": ["low", "mode", "high"]}.get(
            kind, ["median", "sd_log"] if by_median else ["mean", "sd"]
        )
        takes = f"A {kind} distribution takes {', '.join(needed[:-1])} and {needed[-1]}"
        if kind == "lognormal":
            takes = "A lognormal distribution takes either mean and sd, or median and sd_log"
        for name in _PARAMETERS:
            if getattr(self, name) is not None and name not in (*needed, "low", "high"):
                raise ScenarioError.at(name, f"{takes}. Remove {name}, or choose another distribution.")
        for name in needed:
            if getattr(self, name) is None:
                raise ScenarioError.at(name, f"{takes}.")
        self._check_values()

    def _check_values(self) -> None:
        low, high = self._bounds
        if low >= high:
            raise ScenarioError.at("high", f"high must be above low, which is {low:g}.")
        if self.mode is not None and not low <= self.mode <= high:
            raise ScenarioError.at("mode", "mode must lie between low and high.")
        if self.distribution == "lognormal":
            for name, value in (("mean", self.mean), ("high", self.high)):
                if value is not None and value <= 0:
                    raise ScenarioError.at(name, f"A lognormal input is positive, so {name} must be too.")
            if self.mean is not None and self.sd is not None and not 1e-100 < self.sd / self.mean < 1e20:
                raise ScenarioError.at("sd", "sd is out of all proportion to mean. Check the units.")
        if self.distribution in ("normal", "lognormal"):
            _, _, lower, upper = self._normal()
            if max(lower, -upper) > MAX_SDS_TO_BOUNDS:
                raise ScenarioError.at(
                    "low" if lower > 0 else "high",
                    "The bounds leave out virtually all of the distribution. Check the units.",
                )

    @property
    def _bounds(self) -> tuple[float, float]:
        return -math.inf if self.low is None else self.low, math.inf if self.high is None else self.high

    def _normal(self) -> tuple[float, float, float, float]:
        """Mean and s.d. on the scale where the input is normal, and the bounds as standard scores."""
        low, high = self._bounds
        centre, spread = self.median or self.mean or 0.0, self.sd_log or self.sd or 0.0
        if self.distribution == "lognormal":
            if self.median is None:
                spread = math.sqrt(math.log1p((spread / centre) ** 2))
            centre = math.log(centre) - (spread**2 / 2 if self.median is None else 0)
            low, high = math.log(low) if low > 0 else -math.inf, math.log(high)
        return centre, spread, (low - centre) / spread, (high - centre) / spread

    def quantile(self, probability: Floats) -> Floats:
        low, high = self._bounds
        if self.distribution in ("normal", "lognormal"):
            centre, spread, lower, upper = self._normal()
            values = centre + spread * truncated_score(probability, lower, upper)
            values = np.exp(values) if self.distribution == "lognormal" else values
        elif self.mode is not None:
            peak = (self.mode - low) / (high - low)
            rising, falling = np.sqrt(probability * peak), 1 - np.sqrt((1 - probability) * (1 - peak))
            values = low + (high - low) * np.where(probability < peak, rising, falling)
        else:
            values = low + (high - low) * probability
        return np.clip(values, low, high)


def truncated_score(probability: Floats, lower: Floats | float, upper: Floats | float) -> Floats:
    """The quantile of a standard normal between two limits."""
    # The lower tail is the one that floating point resolves.
    above = np.greater(lower, 0)
    probability = np.where(above, 1 - probability, probability)
    lower, upper = np.where(above, -upper, lower), np.where(above, -lower, upper)
    log_below = np.logaddexp(log_ndtr(lower) + np.log1p(-probability), log_ndtr(upper) + np.log(probability))
    return np.asarray(np.where(above, -1, 1) * ndtri_exp(log_below), dtype=float)


def off_the_ends(probabilities: Floats) -> Floats:
    return np.clip(probabilities, 1e-12, 1 - 1e-12)


def values_at(inputs: Sequence[DistributedInput], probabilities: Floats) -> Floats:
    """A column for each input, from a column of probabilities for each."""
    inside = off_the_ends(probabilities)
    return np.column_stack([each.quantile(inside[:, index].copy()) for index, each in enumerate(inputs)])


def typical_values(inputs: Sequence[DistributedInput]) -> list[list[float]]:
    probabilities = np.outer([0.5, 0.05, 0.95], np.ones(len(inputs)))
    return list(values_at(inputs, probabilities).tolist())


def rows_in_blocks(
    block: Callable[[int], Iterable[Floats]], size: int, start: int, stop: int
) -> Iterator[Sequence[Any]]:
    """Rows `start` to `stop` of a table whose columns are made in numbered blocks of `size` rows."""
    for index in range(start // size, math.ceil(stop / size)):
        rows = slice(max(start - index * size, 0), stop - index * size)
        yield from zip(*(column[rows].tolist() for column in block(index)), strict=True)
