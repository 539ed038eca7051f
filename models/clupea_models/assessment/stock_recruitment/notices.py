"""The warnings of `stock-recruitment`. Those about the fits serve `reference-points` too."""

from collections.abc import Iterable, Iterator

import numpy as np

from clupea_models.assessment.stock_recruitment.pairs import Curve, Pairs
from clupea_models.common.doubts import FALSE_ALARMS, outliers, outlying
from clupea_models.common.estimates import critical_value
from clupea_models.common.wording import listed
from clupea_models.core.result import Notice

_FEW_PAIRS = 10


def about_the_fits(pairs: Pairs, curves: Iterable[Curve]) -> Iterator[Notice]:
    if len(pairs.left_out):
        yield Notice(
            "pairs_left_out",
            "Left out, because the spawning stock or its recruits are missing or 0: the year classes of "
            f"{listed(pairs.left_out)}. If those were failures, the curves are too high: give a small "
            "number.",
        )
    if len(pairs) < _FEW_PAIRS:
        yield Notice(
            "few_pairs",
            f"Only {len(pairs)} pairs of stock and recruits say little about a curve, or about anything "
            "that is built on it. Add years if you can.",
        )
    if limits := [f"The {curve.title} fit {curve.boundary}." for curve in curves if curve.boundary]:
        advice = (
            "The data do not show where recruitment falls off, so build no reference point on such a fit."
        )
        yield Notice("on_boundary", " ".join([*limits, advice]))


def about_the_scatter(best: Curve) -> Iterator[Notice]:
    pairs = best.pairs
    gradient = np.column_stack([np.ones(len(pairs)), np.log(pairs.ssb)])[:, : best.parameters]
    if best.sigma > 1e-6 and (far := outlying(best.residuals, gradient)).any():
        yield outliers(
            f"the year classes of {listed(pairs.year_class[far])}", "They bend the curves and widen sigma."
        )
    if best.autocorrelation * np.sqrt(len(pairs)) > critical_value(None, 1 - 2 * FALSE_ALARMS):
        yield Notice(
            "autocorrelated",
            "Good and poor year classes come in runs: successive residuals correlate by "
            f"{best.autocorrelation:.2f}. The intervals are then too narrow, and a change of regime can "
            "pass for an effect of the stock. Look at the residuals by year, and consider fitting only the "
            "present regime.",
        )
