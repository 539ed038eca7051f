"""From a `stock-recruitment` scenario to its summary, tables and warnings."""

import math
from functools import cache

import numpy as np

from clupea_models.assessment.stock_recruitment.intervals import Region, region_of
from clupea_models.assessment.stock_recruitment.notices import about_the_fits, about_the_scatter
from clupea_models.assessment.stock_recruitment.pairs import CURVE_TITLES, Curve, Pairs
from clupea_models.assessment.stock_recruitment.scenario import RecruitmentScenario
from clupea_models.common.columns import Arrays, grid, joined, texts
from clupea_models.core.result import Columns, Outcome

_POINTS = 101


def compute(scenario: RecruitmentScenario) -> Outcome:
    pairs = scenario.pairs()
    curves = {name: Curve.through(pairs, name) for name in CURVE_TITLES}
    # Of curves that fit alike, the segmented one comes first: it alone is bounded at both ends.
    ranked = sorted(curves.values(), key=lambda curve: (round(_aic(curve), 8), curve.name != "segmented"))
    best = ranked[0]

    @cache
    def regions() -> list[Region]:
        return [region_of(curve) for curve in curves.values()]

    summary = {
        "n": len(pairs),
        "geometric_mean_thousands": curves["geometric_mean"].a,
        "breakpoint_t": curves["segmented"].b,
        "lowest_ssb_t": pairs.ssb.min(),
        "sigma": best.sigma,
    }
    tables = {
        "curves": lambda: joined(_row(region, ranked) for region in regions()),
        "pairs": lambda: _pairs(pairs, best),
        "fitted": lambda: joined(map(_fitted, regions())),
    }
    return Outcome(summary, tables, [*about_the_fits(pairs, curves.values()), *about_the_scatter(best)])


def _aic(curve: Curve) -> float:
    n = len(curve.pairs)
    return n * (math.log(2 * math.pi * max(curve.sigma, 1e-9) ** 2) + 1) + 2 * (curve.parameters + 1)


def _row(region: Region, ranked: list[Curve]) -> Arrays:
    curve = region.curve
    is_infinite = curve.name == "beverton_holt" and curve.is_unbounded
    values = {
        "rank": [each.name for each in ranked].index(curve.name) + 1,
        "delta_aic": max(_aic(curve) - _aic(ranked[0]), 0.0),
        "a": math.nan if is_infinite else curve.a,
        "b": math.nan if is_infinite or curve.parameters == 1 else curve.b,
        **region.limits(),
        "sum_of_squares": curve.squares,
        "sigma": curve.sigma,
        "autocorrelation": curve.autocorrelation,
        "on_boundary": curve.boundary is not None,
    }
    return {"curve": texts([curve.name])} | {name: np.array([value]) for name, value in values.items()}


def _pairs(pairs: Pairs, best: Curve) -> Columns:
    return pairs.columns() | {"fitted_thousands": best.at(pairs.ssb), "residual": best.residuals}


def _fitted(region: Region) -> Arrays:
    curve, stocks = region.curve, region.curve.pairs.ssb
    ssb = np.linspace(0, 1.05 * stocks.max(), _POINTS)
    low, high = region.band(ssb)
    return grid({"curve": texts([curve.name]), "title": texts([curve.title])}, {"ssb_t": ssb}) | {
        "recruits_thousands": curve.at(ssb),
        "recruits_low_thousands": low,
        "recruits_high_thousands": high,
    }
