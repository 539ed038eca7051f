"""Stock-recruitment curves. Each takes floats or arrays, and numba can compile it as it stands."""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np

CurveName = Literal["geometric_mean", "ricker", "beverton_holt", "segmented"]


def geometric_mean(ssb: Any, a: Any, b: Any) -> Any:
    """The same recruitment from any stock."""
    return a + 0 * ssb


def ricker(ssb: Any, a: Any, b: Any) -> Any:
    """Ricker (1954): `a` is the slope at the origin, and recruitment peaks at a stock of 1 / `b`."""
    return a * ssb * np.exp(-b * ssb)


def beverton_holt(ssb: Any, a: Any, b: Any) -> Any:
    """Beverton & Holt (1957): `a` is the highest recruitment, and a stock of `b` gives half of it."""
    # No stock gives no recruits, also where b is 0.
    return a * ssb / (b + ssb + (b + ssb == 0))


def segmented(ssb: Any, a: Any, b: Any) -> Any:
    """`a` recruits for each unit of stock up to a stock of `b`, and no more beyond it."""
    return a * np.minimum(ssb, b)


CURVES: dict[CurveName, Callable[[Any, Any, Any], Any]] = {
    "geometric_mean": geometric_mean,
    "ricker": ricker,
    "beverton_holt": beverton_holt,
    "segmented": segmented,
}
