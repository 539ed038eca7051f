"""Least squares of log recruits, each curve at its global optimum.

For a given b the best ln a is a mean, so only b is sought. A row of `ssb` and `log_recruits` is one set of
pairs, so that a thousand resamples are fitted at once.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from clupea_models.common.recruitment import CURVES, CurveName
from clupea_models.core.scenario import Floats

# Beverton and Holt's b is scanned this far beyond the stocks seen, and FAR times beyond is its straight line.
_SCANNED = 1e6
FAR = 1e12
_SCAN_STEP = 0.25
_HALVINGS = 45


@dataclass(frozen=True)
class Fit:
    """One value for each set of pairs."""

    a: Floats
    b: Floats
    squares: Floats


def fit(curve: CurveName, ssb: Floats, log_recruits: Floats) -> Fit:
    return fit_at(curve, ssb, log_recruits, _BEST_B[curve](ssb, log_recruits))


def fit_at(curve: CurveName, ssb: Floats, log_recruits: Floats, b: Floats) -> Fit:
    log_a = log_recruits - np.log(CURVES[curve](ssb, 1.0, b[:, None]))
    a, squares = np.exp(log_a.mean(axis=1)), (_centred(log_a) ** 2).sum(axis=1)
    return Fit(a, b, np.where(np.isfinite(a + squares), squares, np.inf))


def _no_b(ssb: Floats, log_recruits: Floats) -> Floats:
    return np.zeros(len(ssb))


def _ricker_b(ssb: Floats, log_recruits: Floats) -> Floats:
    """Minus the slope of ln(R/S) on S."""
    offset = _centred(ssb)
    slope = (offset * _centred(log_recruits - np.log(ssb))).sum(axis=1) / (offset**2).sum(axis=1)
    return np.where((slope < 0) & (np.ptp(ssb, axis=1) > 0), -slope, 0.0)


def _beverton_holt_b(ssb: Floats, log_recruits: Floats) -> Floats:
    """The best of the two limits and of every turning point on a wide scan of ln b."""
    per_spawner = log_recruits - np.log(ssb)

    def rises(log_b: Any, rows: Any = slice(None)) -> Any:
        total = np.exp(log_b) + ssb[rows]
        return (_centred(per_spawner[rows] + np.log(total)) * _centred(1 / total)).sum(axis=1) > 0

    scan = np.arange(np.log(ssb.min() / _SCANNED), np.log(ssb.max() * _SCANNED), _SCAN_STEP)
    rising = np.array([rises(log_b) for log_b in scan])
    steps, rows = np.nonzero(~rising[:-1] & rising[1:])
    low, width = scan[steps], _SCAN_STEP
    for _ in range(_HALVINGS):
        width /= 2
        low = np.where(rises(low[:, None] + width, rows), low, low + width)
    turns = np.zeros((len(ssb), np.bincount(rows).max(initial=0)))
    order = np.argsort(rows, kind="stable")
    turns[rows[order], np.arange(len(rows)) - np.searchsorted(rows[order], rows[order])] = np.exp(low[order])
    return _best("beverton_holt", ssb, log_recruits, [np.zeros(len(ssb)), FAR * ssb.max(axis=1), *turns.T])


def _segmented_b(ssb: Floats, log_recruits: Floats) -> Floats:
    """Between two neighbouring stocks the best break has a closed form, so every gap is tried."""
    order = np.argsort(ssb, axis=1)
    stocks, logs = np.take_along_axis(ssb, order, 1), np.take_along_axis(log_recruits, order, 1)
    below = np.arange(1, ssb.shape[1])
    log_slope = np.cumsum(logs - np.log(stocks), axis=1)[:, :-1] / below
    log_plateau = np.cumsum(logs[:, ::-1], axis=1)[:, -2::-1] / below[::-1]
    breaks = np.clip(np.exp(log_plateau - log_slope), stocks[:, :-1], stocks[:, 1:])
    return _best("segmented", ssb, log_recruits, [stocks[:, 0], stocks[:, -1], *breaks.T])


def _best(curve: CurveName, ssb: Floats, log_recruits: Floats, candidates: list[Floats]) -> Floats:
    """The first wins a tie, so that a limit is not missed by rounding."""
    squares = np.array([fit_at(curve, ssb, log_recruits, b).squares for b in candidates])
    best: Floats = np.array(candidates)[first_least(squares), np.arange(len(ssb))]
    return best


def first_least(squares: Floats) -> Any:
    return (squares <= squares.min(axis=0) * (1 + 1e-11) + 1e-20).argmax(axis=0)


def lag_one_correlation(residuals: Floats, follows: Any) -> Floats:
    """`follows` marks the residuals, from the second on, whose year is next to that of the one before."""
    if np.count_nonzero(follows) < 3:
        return np.full(len(residuals), np.nan)
    earlier, later = _centred(residuals[:, :-1][:, follows]), _centred(residuals[:, 1:][:, follows])
    spread = np.sqrt((earlier**2).sum(axis=1) * (later**2).sum(axis=1))
    return np.where(spread > 1e-20, (earlier * later).sum(axis=1) / spread, np.nan)


def _centred(values: Floats) -> Floats:
    centred: Floats = values - values.mean(axis=1, keepdims=True)
    return centred


_BEST_B = {
    "geometric_mean": _no_b,
    "ricker": _ricker_b,
    "beverton_holt": _beverton_holt_b,
    "segmented": _segmented_b,
}
