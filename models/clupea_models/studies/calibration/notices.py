"""The warnings of a calibration."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from clupea_models.common.wording import listed
from clupea_models.core.result import Notice
from clupea_models.core.scenario import Floats
from clupea_models.studies.calibration.fit import Fit
from clupea_models.studies.calibration.least_squares import Descent
from clupea_models.studies.shared.search import Search
from clupea_models.studies.shared.subject import Subject


def about_precision(subject: Subject, fit: Fit) -> Iterator[Notice]:
    names = np.array([variable.name for variable in subject.variables])
    if idle := listed(names[fit.precision.idle], len(names)):
        yield Notice(
            "no_effect",
            f"The fit does not change near the estimate of {idle}, so that value is arbitrary. Check the "
            "paths and targets; if the model moves in jumps, raise `step`.",
        )
    if inseparable := listed(names[fit.precision.inseparable], len(names)):
        yield Notice(
            "inseparable_inputs",
            f"The data cannot separate {inseparable}: a change in one is made up by the others, so their "
            "single values mean little. Fix one in the scenario, or add another kind of observation.",
        )
    if vague := listed(names[2 * fit.margins > fit.bounds.width], len(names)):
        yield Notice(
            "poorly_determined",
            f"The 95% confidence interval of {vague} is wider than the bounds. Add observations, or fit "
            "fewer inputs.",
        )
    if not fit.precision.degrees_of_freedom:
        yield Notice("no_degrees_of_freedom", "Standard errors and draws need more observations than inputs.")


def about_rivals(search: Search, fit: Fit, ends: Sequence[Descent]) -> Iterator[Notice]:
    """A distant end of another start that a likelihood ratio test at 5% would not reject."""
    if (fit.precision.idle | fit.precision.inseparable).any():
        return
    near = 4 * np.nan_to_num(fit.precision.standard_errors) + 2 * fit.step * fit.bounds.size(fit.point)
    accepted = fit.least_squares_seen * (1 + 3.84 / max(fit.precision.degrees_of_freedom, 1))
    if rivals := [
        end for end in ends if end.squares <= accepted and (abs(end.point - fit.point) > near).any()
    ]:
        yield Notice(
            "several_solutions",
            f"A fit about as good lies at {search.describe(rivals[0].point)}. The standard errors and draws "
            "do not allow for it. Narrow the bounds, or add observations.",
        )


def about_search(*, is_falling: bool, is_rough: bool) -> Iterator[Notice]:
    if is_falling:
        yield Notice(
            "not_converged",
            "The sum of squares was still falling when the search ended. Run it again with these "
            "estimates as `start`, or fit fewer inputs.",
        )
    if is_rough:
        yield Notice(
            "rough_model",
            "The model has jumps or kinks near the estimates, so the fit may rest in a small dip beside the "
            "best one. That uncertainty comes on top of the standard errors. To see its size, fit again "
            "from another `start` or with another `step`.",
        )


def about_draws(fit: Fit, draws: Floats | None, tried: Sequence[list[float] | None]) -> Iterator[Notice]:
    """Counts the draws that lose over twice the fit that they should, and clearly so by likelihood."""
    if draws is None or fit.squares < fit.least_squares_seen:
        return
    moves = draws[: len(tried)] - fit.point
    expected = np.sum((fit.residuals + moves @ np.nan_to_num(fit.jacobian).T) ** 2, axis=1) - fit.squares
    lost = np.array([scores[0] if scores else math.inf for scores in tried]) - fit.squares
    poor = int(np.sum(lost > 2 * expected + 3.84 * fit.precision.residual_sd**2))
    if poor and poor >= len(tried) / 4:
        yield Notice(
            "curved_fit",
            f"Tried in the model, {poor} of {len(tried)} draws fit far worse than the standard errors "
            "imply. The model is not linear over so wide a range, so intervals and draws are rough, and a "
            "projection from the draws is likely to spread too far. Narrow the bounds, fit fewer inputs or "
            "add observations.",
        )


def about_held_out(subject: Subject, fit: Fit) -> Iterator[Notice]:
    reasons: list[str] = []
    if np.isnan(fit.modelled).any():
        fit.observations.modelled(subject.run(subject.document(fit.point.tolist())), reasons)
    for reason in reasons:
        yield Notice("not_scored", f"Held-out observations have no score. {reason}")
