"""The scan over F, and the reference points read from it. NaN is no such point."""

import math
from dataclasses import dataclass

import numpy as np

from clupea_models.assessment.age_range import AgeRange
from clupea_models.assessment.recent_years import last
from clupea_models.assessment.reference_points.projection import project
from clupea_models.assessment.reference_points.resampling import Members, futures
from clupea_models.assessment.reference_points.scenario import Stochastic, pairs_of
from clupea_models.assessment.stock import Stock
from clupea_models.common.columns import Arrays, joined
from clupea_models.core.scenario import Floats

ACCEPTED_RISK = 0.05
SHARE_OF_MSY = 0.95
_QUANTILES = {"_low": 0.05, "": 0.5, "_high": 0.95}
# Projections at a time, so that their arrays stay in the processor's cache.
_AT_ONCE = 16_000


@dataclass(frozen=True)
class Scans:
    members: Members
    constant: Arrays
    with_rule: Arrays | None

    def points(self) -> dict[str, float]:
        f, catch = self.constant["fbar"], self.constant["catch_t"]
        best = int(catch.argmax())
        shortfall = SHARE_OF_MSY * catch[best] - catch
        points = {
            "f_msy_stochastic": f[best],
            "msy_stochastic_t": catch[best],
            "f_msy_lower": first_rise(f[best::-1], shortfall[best::-1]),
            "f_msy_upper": first_rise(f[best:], shortfall[best:]),
        }
        for name, scan in (("f_p05", self.constant), ("f_p05_with_rule", self.with_rule)):
            if scan is not None and "risk" in scan:
                points[name] = first_rise(f, scan["risk"] - ACCEPTED_RISK)
        return points


def scanned(stock: Stock, ages: AgeRange, settings: Stochastic, seed: int | None) -> Scans:
    recent = last(stock, settings.biology_years)
    recent_fbar, fbar = recent.fbar(ages), np.unique(np.array(settings.f_values, dtype=float))
    drawn, selection = (
        futures(pairs_of(stock), recent_fbar, settings, seed),
        recent["f"] / recent_fbar[:, None],
    )

    def scan(trigger: float | None) -> Arrays:
        parts = np.array_split(fbar, math.ceil(len(fbar) * settings.resamples / _AT_ONCE))
        return {"with_rule": np.full(len(fbar), trigger is not None), "fbar": fbar} | joined(
            _pooled(*project(stock, recent, selection, drawn, part, trigger), settings.b_lim_t)
            for part in parts
        )

    return Scans(drawn.members, scan(None), scan(settings.b_trigger_t) if settings.b_trigger_t else None)


def _pooled(catch: Floats, ssb: Floats, b_lim: float | None) -> Arrays:
    columns = {} if b_lim is None else {"risk": (ssb < b_lim).mean(axis=(1, 2))}
    for name, values in (("catch", catch), ("ssb", ssb)):
        # Sorting is quicker than selecting several quantiles.
        ordered = np.sort(values.reshape(len(values), -1))
        for ending, share in _QUANTILES.items():
            place = share * (ordered.shape[1] - 1)
            columns[f"{name}{ending}_t"] = ordered[:, [math.floor(place), math.ceil(place)]].mean(1, float)
    return columns


def first_rise(f: Floats, excess: Floats) -> float:
    """Where `excess` first passes 0, on a straight line between two values of F."""
    above = int((excess > 0).argmax())
    return float(np.interp(0, excess[above - 1 : above + 1], f[above - 1 : above + 1])) if above else math.nan
