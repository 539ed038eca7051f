"""Recruits paired with the stock that spawned them, and one curve through those pairs."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from clupea_models.assessment.stock_recruitment.equations import FAR, Fit, fit, fit_at, lag_one_correlation
from clupea_models.common.columns import Arrays
from clupea_models.common.recruitment import CURVES, CurveName
from clupea_models.common.wording import counted
from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Floats

MIN_PAIRS = 3
CURVE_TITLES: dict[CurveName, str] = {
    "beverton_holt": "Beverton-Holt",
    "geometric_mean": "Geometric mean",
    "ricker": "Ricker",
    "segmented": "Segmented",
}


@dataclass(frozen=True)
class Pairs:
    year_class: NDArray[np.int64]
    ssb: Floats
    recruits: Floats
    # Year classes whose stock or recruits are absent or zero.
    left_out: NDArray[np.int64]

    @classmethod
    def of(cls, years: NDArray[np.int64], ssb: Floats, recruits: Floats, lag: int) -> Self:
        """`years` are unbroken."""
        count = max(len(years) - lag, 0)
        years, ssb, recruits = years[:count], ssb[:count], recruits[lag:]
        known = (ssb > 0) & (recruits > 0)
        return cls(years[known], ssb[known], recruits[known], years[~known])

    def __len__(self) -> int:
        return len(self.ssb)

    def check(self, table: str, least: int = MIN_PAIRS) -> None:
        if len(self) < least:
            raise ScenarioError.at(
                table,
                f"There {'is' if len(self) == 1 else 'are'} {counted(len(self), 'pair')} of a spawning "
                f"stock and its recruits, both above 0, and {least} are needed. Give more years, and check "
                "the recruits' age.",
            )
        if np.ptp(self.ssb) <= 1e-6 * self.ssb.max():
            raise ScenarioError.at(
                table, "The spawning stock is the same in all years, so no curve can be fitted."
            )

    def columns(self) -> Arrays:
        return {"year_class": self.year_class, "ssb_t": self.ssb, "recruits_thousands": self.recruits}

    def fit_at(self, curve: CurveName, b: Floats) -> Fit:
        return fit_at(curve, self.ssb[None], np.log(self.recruits)[None], b)

    def autocorrelation(self, expected: Floats) -> Floats:
        """Of the residuals from each row of expected recruits."""
        return lag_one_correlation(np.log(self.recruits / expected), np.diff(self.year_class) == 1)


@dataclass(frozen=True)
class Curve:
    name: CurveName
    pairs: Pairs
    a: float
    b: float
    squares: float

    @classmethod
    def through(cls, pairs: Pairs, name: CurveName) -> Self:
        best = fit(name, pairs.ssb[None], np.log(pairs.recruits)[None])
        return cls(name, pairs, best.a.item(), best.b.item(), best.squares.item())

    def at(self, ssb: Floats) -> Floats:
        recruits: Floats = CURVES[self.name](ssb, self.a, self.b)
        return recruits

    @property
    def title(self) -> str:
        return CURVE_TITLES[self.name]

    @property
    def parameters(self) -> int:
        return 1 if self.name == "geometric_mean" else 2

    @property
    def sigma(self) -> float:
        return math.sqrt(self.squares / len(self.pairs))

    @property
    def residuals(self) -> Floats:
        return np.log(self.pairs.recruits / self.at(self.pairs.ssb))

    @property
    def autocorrelation(self) -> float:
        return self.pairs.autocorrelation(self.at(self.pairs.ssb)[None]).item()

    @property
    def is_unbounded(self) -> bool:
        """A straight line through the origin, under which a stock can grow without end."""
        is_far = self.name == "beverton_holt" and self.b >= FAR * self.pairs.ssb.max()
        return is_far or (self.name == "ricker" and self.b == 0)

    @property
    def boundary(self) -> str | None:
        """What a fit at a limit of b means, in words."""
        if self.is_unbounded:
            return "is a straight line through the origin, under which the stock can grow without bound"
        if self.name == "beverton_holt" and self.b == 0:
            return "is level (b = 0), as if any stock gave the same recruits"
        if self.name == "segmented" and self.b <= self.pairs.ssb.min():
            return "breaks at the lowest stock seen, and any lower break fits as well"
        if self.name == "segmented" and self.b >= self.pairs.ssb.max():
            return "breaks at the highest stock seen, and any higher break fits as well"
        return None
