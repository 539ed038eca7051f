"""The warnings of `reference-points`."""

import math
from collections.abc import Iterator, Mapping

from clupea_models.assessment.recent_years import USUAL_AVERAGE_YEARS, recent_notices
from clupea_models.assessment.reference_points.scenario import MAX_F, ReferenceScenario
from clupea_models.assessment.reference_points.stochastic import ACCEPTED_RISK, Scans
from clupea_models.assessment.stock import Stock
from clupea_models.assessment.stock_recruitment.pairs import Curve, Pairs
from clupea_models.common.wording import listed, rounded, unused_input
from clupea_models.core.result import Notice

# How many times the largest spawning stock seen a curve can be trusted to.
_REACH = 2


def about_the_inputs(scenario: ReferenceScenario, stock: Stock) -> Iterator[Notice]:
    settings = scenario.stochastic
    years = max(scenario.average_years if scenario.curve else 0, settings.biology_years if settings else 0)
    yield from recent_notices(stock, years)
    if scenario.curve is None and scenario.average_years != USUAL_AVERAGE_YEARS:
        yield from unused_input(["average_years"], "there is no `curve`")
    if settings and settings.f_error_autocorrelation and not settings.f_error_sd:
        yield from unused_input(["stochastic.f_error_autocorrelation"], "`f_error_sd` is 0")


def about_the_equilibrium(curve: Curve, points: Mapping[str, float]) -> Iterator[Notice]:
    collapse = points.get("f_collapse", math.nan)
    if math.isnan(points["f_msy"]):
        if collapse == 0:
            reason = "the stock cannot replace itself even unfished, with the recent weights, maturity and M"
        elif curve.is_unbounded:
            reason = "the stock has no equilibrium"
        elif collapse < MAX_F:
            reason = f"the yield rises until the stock collapses, at F = {rounded(collapse)}"
        else:
            reason = f"the yield still rises at F = {MAX_F:g}"
        yield Notice(
            "no_safe_maximum",
            f"Under the {curve.title} fit {reason}, so there is no Fmsy to advise. Use the stochastic "
            "reference points, or F0.1 from yield-per-recruit.",
        )
    yield from _extrapolated("Fmsy", points["ssb_msy_t"], curve.pairs)
    if "f_collapse" in points and math.isnan(collapse):
        yield Notice(
            "no_collapse",
            f"Under the {curve.title} fit no F collapses the stock: recruits need no spawners, or enough "
            "fish spawn before they are caught. Do not take a high F for safe.",
        )


def _extrapolated(point: str, ssb: float, pairs: Pairs) -> Iterator[Notice]:
    if (times := ssb / pairs.ssb.max()) > _REACH:
        yield Notice(
            "extrapolated",
            f"At {point} the spawning stock is {rounded(times, 2)} times the largest seen. Recruitment, "
            "growth and M are unknown there, so the tonnes are probably too high. Compare other curves.",
        )


def about_the_scans(scans: Scans, pairs: Pairs, points: Mapping[str, float]) -> Iterator[Notice]:
    f, f_msy = scans.constant["fbar"], points["f_msy_stochastic"]
    if f_msy in (f[0], f[-1]):
        yield Notice(
            "no_safe_maximum",
            f"The median catch is highest at an end of f_values, F = {f_msy:g}, so that is no true Fmsy, "
            "and its range is cut. Extend f_values.",
        )
    elif cut := [name for name in ("f_msy_lower", "f_msy_upper") if math.isnan(points[name])]:
        yield Notice(
            "no_f_msy_range",
            f"There is no {listed(cut)}: at that end of f_values the median catch is still within 5% of its "
            "highest. Extend f_values.",
        )
    yield from _extrapolated("the stochastic Fmsy", scans.constant["ssb_t"][f == f_msy].item(), pairs)
    for name, scan in (("f_p05", scans.constant), ("f_p05_with_rule", scans.with_rule)):
        if scan is not None and math.isnan(points.get(name, 0)):
            end = 0 if scan["risk"][0] > ACCEPTED_RISK else -1
            yield Notice(
                "no_f_p05",
                f"There is no {name}: the risk of falling below Blim is {scan['risk'][end]:.1%} even at F = "
                f"{f[end]:g}. Check b_lim_t, or extend f_values.",
            )
    name = "f_p05_with_rule" if "f_p05_with_rule" in points else "f_p05"
    if f_msy > points.get(name, math.nan):
        yield Notice(
            "not_precautionary",
            f"At the stochastic Fmsy, {f_msy:g}, the risk of falling below Blim is over 5%. Advise no more "
            f"than {name}, {rounded(points[name])}.",
        )
