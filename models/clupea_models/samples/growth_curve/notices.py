"""What a user must know before trusting a fitted curve."""

from collections.abc import Iterator, Sequence

import numpy as np

from clupea_models.common.doubts import outliers
from clupea_models.common.estimates import USUAL_LEVEL
from clupea_models.common.groups import group_notices, quoted
from clupea_models.common.growth.equations import PARAMETERS
from clupea_models.common.growth.fit import Fit, fit_curve
from clupea_models.common.growth.search import NO_OPTIMUM, Shape
from clupea_models.common.growth.walford import line_parameters, yearly_pairs
from clupea_models.common.wording import listed, rounded, unused_input
from clupea_models.core.result import Notice
from clupea_models.samples.growth_curve.analysis import Analysis, is_testable
from clupea_models.samples.growth_curve.residuals import outlying_fish, trend_of_scatter
from clupea_models.samples.growth_curve.scenario import GrowthCurve

_OLDER_FISH = "Add older fish, or set `fixed.asymptote` or `fixed.k` from another source."
_REMEDY = {
    Shape.STRAIGHT: _OLDER_FISH,
    Shape.STEP: "Add younger fish, or set `fixed.t0` or `fixed.k` from another source.",
    Shape.FLAT: "Check the `age` and `size` columns, or add younger fish.",
}


def too_few_ages(fit: Fit) -> str:
    estimator = fit.estimator
    if estimator.by_line:
        return (
            f"The line needs {line_parameters(estimator.held)} pair(s) of ages one year apart, and the data "
            f"have {len(yearly_pairs(fit.sample.ages)[0])}. Add ages, or use the method `least_squares`."
        )
    besides = " other than t0" if "t0" in estimator.held else ""
    return (
        f"Fitting {len(estimator.free)} parameter(s) needs as many distinct ages{besides}, and the data "
        "have fewer. Add ages, or hold a parameter with `fixed`."
    )


def notices(scenario: GrowthCurve, whole: Analysis, groups: Sequence[Analysis]) -> list[Notice]:
    own = {each.group: _of_analysis(each) for each in (whole, *groups)}
    return [
        *_outliers(scenario, groups or [whole]),
        *_unequal_scatter(scenario, [each.fit for each in groups or [whole]]),
        *group_notices(own, "Common curve"),
        *_of_scenario(scenario, whole.fit),
    ]


def common_curve_notices(groups: Sequence[Analysis], *, has_result: bool) -> Iterator[Notice]:
    left_out = [each.group for each in groups if not is_testable(each.fit)]
    if not has_result:
        yield Notice(
            "no_common_curve_test",
            "The test of a common curve needs the method `least_squares`, a free parameter, two groups "
            "with enough ages, and some scatter about their curves.",
        )
    elif left_out:
        yield Notice("groups_not_tested", f"The test of a common curve leaves out {quoted(left_out)}.")


def _outliers(scenario: GrowthCurve, analyses: Sequence[Analysis]) -> Iterator[Notice]:
    found = [(each, far) for each in analyses if (far := outlying_fish(each.fit, len(analyses))).any()]
    if not found:
        return
    rows = np.concatenate([each.rows[far] for each, far in found])
    first, far = found[0]
    harm = "They are all that there is."
    if not far.all():
        without = fit_curve(first.fit.sample.take(np.flatnonzero(~far)), first.fit.estimator)
        subject = "the fit" if first.group is None else f'group "{first.group}"'
        harm = f"Without such fish {subject} has {_in_short(without)}; with them, {_in_short(first.fit)}."
    yield outliers(scenario.observations.named(rows), harm)


def _in_short(fit: Fit) -> str:
    asymptote, k, _ = fit.parameters
    return f"K {rounded(k)} and asymptote {rounded(asymptote)}" if fit.shape == Shape.CURVE else "no curve"


def _unequal_scatter(scenario: GrowthCurve, fits: Sequence[Fit]) -> Iterator[Notice]:
    if not (trend := trend_of_scatter(fits)):
        return
    remedy = "the bootstrap's limits" if scenario.bootstrap_samples else "1000 `bootstrap_samples`"
    if (trend > 0) != scenario.is_lognormal:
        remedy = f"{'additive' if scenario.is_lognormal else 'lognormal'} `errors`, or {remedy}"
    yield Notice(
        "unequal_scatter",
        f"The scatter of {'ln size' if scenario.is_lognormal else 'size'} about the curve "
        f"{'grows' if trend > 0 else 'shrinks'} with size, while the fit takes it as constant. Standard "
        "errors and profile intervals may then be far too narrow"
        f"{', and the test of a common curve finds differences that are not there' * (len(fits) > 1)}. "
        f"Use {remedy}.",
    )


def _of_scenario(scenario: GrowthCurve, fit: Fit) -> Iterator[Notice]:
    if empty := np.count_nonzero(~scenario.has_fish):
        yield Notice("empty_rows", f"{empty} row(s) with a count or sample size of 0 are left out.")
    if fit.estimator.held:
        yield Notice(
            "fixed_parameters",
            f"Held, and so without standard error or interval: {listed(fit.estimator.held)}. The "
            "uncertainty of the rest leaves out that of the held values.",
        )
    if fit.estimator.by_line:
        yield Notice(
            "line_method",
            "A straight-line method gives rough standard errors for the asymptote and K, none for t0, and "
            "no profile intervals. For those use the method `least_squares`.",
        )
        if scenario.errors == "lognormal":
            yield from unused_input(["errors"], "a straight-line method compares mean sizes")
        if scenario.confidence_level != USUAL_LEVEL and not scenario.bootstrap_samples:
            yield from unused_input(
                ["confidence_level"], "it needs a bootstrap or the method `least_squares`"
            )


def _of_analysis(analysis: Analysis) -> Iterator[Notice]:
    fit = analysis.fit
    if fit.shape == Shape.TOO_FEW_AGES:
        yield Notice("too_few_ages", too_few_ages(fit))
    elif fit.shape != Shape.CURVE:
        remedy = _REMEDY[fit.shape]
        if fit.estimator.held:
            remedy = "Check the values in `fixed` and their units, or add younger and older fish."
        elif fit.estimator.by_line:
            remedy = f"The method `least_squares` may still find one. {remedy}"
        yield Notice("no_asymptote", f"{NO_OPTIMUM[fit.shape]} {remedy}")
    else:
        yield from _of_curve(fit)
        yield from _of_intervals(analysis)


def _of_curve(fit: Fit) -> Iterator[Notice]:
    estimator, ages = fit.estimator, fit.sample.ages
    _, k, t0 = fit.parameters
    if fit.status == "poorly_determined":
        yield Notice(
            "poorly_determined",
            "The asymptote's standard error exceeds the asymptote. The curve describes the ages sampled, "
            f"but do not use its parameters. {_OLDER_FISH}",
        )
    elif "asymptote" not in estimator.held and k * (ages[-1] - t0) < np.log(2):
        yield Notice(
            "distant_asymptote",
            "The oldest fish have not reached half the asymptotic length (an eighth of the weight), so the "
            f"asymptote is a long extrapolation. {_OLDER_FISH}",
        )
    estimated = [place for place in estimator.free if place < 2 or not estimator.by_line]
    if np.isnan(fit.standard_errors[estimated]).any():
        yield Notice(
            "no_standard_errors",
            "The data are too few to judge the fit: it has no standard errors. Add fish or ages, or hold a "
            "parameter with `fixed`.",
        )
    if t0 > ages[0]:
        yield Notice(
            "negative_fitted_size",
            "t0 is above the youngest age, where the curve is therefore negative. Try lognormal errors.",
        )
    if estimator.by_line and len(np.union1d(*yearly_pairs(ages))) < len(ages):
        yield Notice("unpaired_ages", "Ages with no other age one year away are left out of the line.")


def _of_intervals(analysis: Analysis) -> Iterator[Notice]:
    open_ends = [
        f"{PARAMETERS[place]}_{prefix}{('low', 'high')[side]}"
        for prefix, limits in (("", analysis.profile), ("bootstrap_", analysis.percentiles))
        for place, side in np.argwhere(np.isinf(limits))
    ]
    if open_ends:
        yield Notice(
            "open_interval",
            f"The data set no limit for {', '.join(open_ends)}: null there means an open end. A wider range "
            "of ages or a parameter in `fixed` may close it.",
        )
    if analysis.resamples is not None:
        samples = len(analysis.resamples.shape)
        if analysis.failed_resamples:
            yield Notice(
                "bootstrap_failures",
                f"{analysis.failed_resamples} of {samples} bootstrap samples had no fit. The bootstrap "
                "standard errors leave them out, so prefer the intervals.",
            )
        if samples < 200:
            yield Notice("few_bootstrap_samples", "Intervals from under 200 resamples are rough; try 1000.")
