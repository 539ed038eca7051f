"""Reference points of a yield curve: bracketed on a fixed ladder of F, then solved."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from clupea_models.assessment.yield_per_recruit.at_age import StockAtAge
from clupea_models.assessment.yield_per_recruit.equations import ClosedFormStock, IntegratedStock, Rates

Stock = ClosedFormStock | IntegratedStock | StockAtAge

HIGHEST_F = 1000.0
_LADDER = np.append(0.0, np.geomspace(1e-3, HIGHEST_F, 61))
# A fall smaller than this, against the slope at the origin, is rounding error on a level curve.
_LEVEL = 1e-13


@cache
def root_finder() -> Any:
    """Imported on first use, since scipy.optimize is slow to load."""
    from scipy.optimize import brentq

    return brentq


def warm_up() -> None:
    root_finder()


def f01_and_f_max(stock: Stock) -> tuple[float | None, float | None]:
    """F0.1 is where dY/dF first falls to a tenth of its value at F = 0 (Gulland & Boerema 1973).

    Fmax is the highest peak.
    """
    slopes = stock.yield_slope(_LADDER)
    at_origin = float(slopes[0])
    if not at_origin > 0:
        return None, None
    f01 = _first_crossing(stock.yield_slope, slopes, 0.1 * at_origin)
    sloping = (np.abs(slopes) > _LEVEL * at_origin).nonzero()[0]
    rising = slopes[sloping] > 0
    peaks = [
        _solve(stock.yield_slope, 0.0, sloping[turn], sloping[turn + 1])
        for turn in (rising[:-1] > rising[1:]).nonzero()[0]
    ]
    return f01, max(peaks, key=stock.yield_per_recruit, default=None)


def f_at_spawning_share(stock: Stock, share: float) -> float | None:
    biomass = stock.spawning_biomass(_LADDER)
    if not biomass[0] > 0:
        return None
    return 0.0 if share == 1 else _first_crossing(stock.spawning_biomass, biomass, share * biomass[0])


def f_where_falls_to(curve: Callable[[Rates], Rates], target: float) -> float | None:
    return _first_crossing(curve, curve(_LADDER), target)


def _first_crossing(curve: Callable[[Rates], Rates], on_ladder: Rates, target: float) -> float | None:
    step = int((on_ladder < target).argmax())
    return _solve(curve, float(target), step - 1, step) if step else None


def _solve(curve: Callable[[Rates], Rates], target: float, low_step: int, high_step: int) -> float:
    low, high = float(_LADDER[low_step]), float(_LADDER[high_step])
    try:
        return float(
            root_finder()(lambda f: curve(f) - target, low, high, xtol=1e-18, rtol=1e-13, disp=False)
        )
    except ValueError:
        # The root is on a rung, where one value and an array of them may round to different sides.
        return min(low, high, key=lambda f: abs(curve(f) - target))
