"""What the residuals of a growth fit show: fish far from the curve, and scatter that changes with size."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from clupea_models.common.doubts import (
    GROSS_LOG_ERROR,
    LEAST_OUTLIER,
    off_trend,
    outlying,
    scatter_trend,
    stray,
)
from clupea_models.common.growth.fit import Fit, fit_curve
from clupea_models.common.growth.search import Shape
from clupea_models.core.rows import Mask

# As a share of the size; less is the misfit of smooth values.
_LEAST_SCATTER = 0.005


def outlying_fish(fit: Fit, groups: int) -> Mask:
    """Stray ages, and sizes that are outliers on both the plain and the log scale."""
    sample, form = fit.sample, fit.estimator.form
    if fit.estimator.by_line:
        fit = fit_curve(sample, replace(fit.estimator, by_line=False))
    found = _outlying(fit, groups)
    if found.any() and fit.shape == Shape.CURVE:
        other = replace(fit.estimator, form=replace(form, lognormal=not form.lognormal))
        confirmed = _outlying(fit_curve(sample, other), groups)
        miss = np.abs(fit.residuals) / (1 if form.lognormal else sample.size)
        found &= (confirmed | (form.lognormal & (miss > GROSS_LOG_ERROR))) & (miss > LEAST_OUTLIER)
    return found | stray(sample.age)


def _outlying(fit: Fit, groups: int) -> Mask:
    sample, root = fit.sample, np.sqrt(fit.sample.sample_size)
    if fit.shape != Shape.CURVE:
        # One wrong fish may be why there is no curve.
        return off_trend(sample.age, sample.size, sample.count, groups)
    gradient = sample.to_rows(fit.response_gradient()[:, fit.estimator.free])
    return outlying(fit.residuals * root, gradient * root[:, None], sample.count, groups)


def trend_of_scatter(fits: Sequence[Fit]) -> int:
    """1 if the scatter about these curves grows with size, on the scale of the errors; -1 if it shrinks."""
    fits = [fit for fit in fits if fit.shape == Shape.CURVE and not fit.estimator.by_line]
    if not fits:
        return 0
    fitted = np.concatenate([fit.fitted for fit in fits])
    residual = np.concatenate([fit.residuals * np.sqrt(fit.sample.sample_size) for fit in fits])
    if residual.std() < _LEAST_SCATTER * (1 if fits[0].estimator.form.lognormal else fitted.mean()):
        return 0
    return scatter_trend(fitted, residual, np.concatenate([fit.sample.count for fit in fits]))
