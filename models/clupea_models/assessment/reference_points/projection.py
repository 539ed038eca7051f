"""The stochastic projections, of all members at several values of F at once.

An array has a row an F and a column a member, and the ages are a list of such arrays. They are in single
precision, which is several times as fast, and whose error is a thousandth of that of the sampling.
"""

from collections import deque
from dataclasses import dataclass
from typing import Any

import numpy as np

from clupea_models.assessment.reference_points.resampling import YEARS, Futures
from clupea_models.assessment.stock import Stock
from clupea_models.core.scenario import Floats

POOLED_YEARS = 50
# In thousands. The ends of single precision are slow to compute with.
_RECRUIT_BOUNDS = (1e-12, 1e24)


@dataclass(frozen=True)
class _Year:
    """Each member's draw for one year, with a row an age. F is at an intended Fbar of 1."""

    f: Any
    f_before_spawning: Any
    m: Any
    natural_survival: Any
    # What a fish of 1 January adds to the spawning stock, if none is caught.
    spawning_weight: Any
    catch_weight: Any


def project(
    stock: Stock, recent: Stock, selection: Floats, futures: Futures, fbar: Floats, trigger: float | None
) -> tuple[Any, Any]:
    """Catch and spawning stock by F, pooled year and member. `selection` is that of the `recent` years."""
    shape, lag = (len(fbar), len(futures.members.a)), int(stock.ages[0])
    # An estimate that is missing at the start is long forgotten when the pooling begins.
    survivors = np.nan_to_num(stock["numbers_thousands"][-1]) * np.exp(-stock["f"][-1] - stock["m"][-1])
    numbers = [np.full(shape, each, np.float32) for each in survivors]
    history = stock.ssb()
    parents = deque(
        np.full(shape, each)
        for each in np.nan_to_num(history, nan=float(np.nanmean(history)))[len(history) - lag :]
    )
    last_f, last_at_age = np.ones(shape, np.float32), _single(stock["f"][-1][:, None])
    intended = np.broadcast_to(_single(fbar[:, None]), shape)
    catches, stocks = np.empty((2, len(fbar), POOLED_YEARS, shape[1]), np.float32)

    def recruits(ssb: Any, year: int) -> Any:
        expected = futures.members.recruits(ssb) * futures.recruitment_factor[year]
        return _single(np.clip(expected, *_RECRUIT_BOUNDS))

    for year in range(YEARS):
        drawn = _drawn(recent, selection, futures, year)
        numbers[-2] += numbers[-1]
        numbers = [recruits(parents.popleft(), year) if lag else np.zeros(shape, np.float32), *numbers[:-1]]
        f = intended
        if trigger is not None:
            f = intended * np.minimum(_ssb(numbers, drawn, last_f, last_at_age) / np.float32(trigger), 1)
        ssb = _ssb(numbers, drawn, f, drawn.f)
        if lag:
            parents.append(ssb)
        else:
            numbers[0] = recruits(ssb, year)
            ssb += _ssb(numbers[:1], drawn, f, drawn.f)
        if (pooled := year - YEARS + POOLED_YEARS) >= 0:
            catches[:, pooled], stocks[:, pooled] = _catch(numbers, drawn, f), ssb
        for age, fish in enumerate(numbers):
            fish *= np.exp(f * -drawn.f[age])
            fish *= drawn.natural_survival[age]
        last_f, last_at_age = f, drawn.f
    return catches, stocks


def _drawn(recent: Stock, selection: Floats, futures: Futures, year: int) -> _Year:
    def of(values: Floats) -> Any:
        return _single(values.T).take(futures.biology_year[year], axis=1)

    m = recent["m"]
    return _Year(
        f=_single(selection.T.take(futures.selection_year[year], axis=1) * futures.f_factor[year]),
        f_before_spawning=of(recent["f_before_spawning"]),
        m=of(m),
        natural_survival=of(np.exp(-m)),
        spawning_weight=of(
            recent["stock_weight_kg"] * recent["maturity"] * np.exp(-m * recent["m_before_spawning"])
        ),
        catch_weight=of(recent["catch_weight_kg"]),
    )


def _ssb(numbers: list[Any], drawn: _Year, f: Any, f_at_age: Any) -> Any:
    total = np.zeros_like(numbers[0])
    for fish, weight, before in zip(
        numbers, drawn.spawning_weight, f_at_age * drawn.f_before_spawning, strict=False
    ):
        if weight.any():
            total += fish * weight * np.exp(f * -before) if before.any() else fish * weight
    return total


def _catch(numbers: list[Any], drawn: _Year, f: Any) -> Any:
    total = np.zeros_like(numbers[0])
    for age, fish in enumerate(numbers):
        fishing = f * drawn.f[age]
        z = fishing + (drawn.m[age] + np.float32(1e-20))
        total -= fish * drawn.catch_weight[age] * (fishing / z * np.expm1(-z))
    return total


def _single(values: Floats) -> Any:
    return values.astype(np.float32)
