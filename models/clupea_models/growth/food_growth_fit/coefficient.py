"""The growth coefficient K, by least squares in grams on weights averaged over the years."""

import numpy as np

from clupea_models.common.growth.equations import Form
from clupea_models.common.growth.fit import Estimator, Fit, fit_curve
from clupea_models.common.growth.sample import Sample
from clupea_models.common.growth.search import NO_OPTIMUM, Shape
from clupea_models.common.wording import listed
from clupea_models.core.errors import ModelError
from clupea_models.core.result import Notice
from clupea_models.growth.food_growth_fit.series import Weights, mean_of_known

_REMEDY = "Give `k`, or choose other ages with `k_first_age` and `k_last_age`."


def fit_k(weights: Weights) -> tuple[Fit, list[Notice]]:
    known = ~np.isnan(weights.weight_g)
    seen = known.sum(axis=0) > 0
    ages = weights.ages[seen]
    if len(ages) < 3:
        raise ModelError(f"Fitting K needs weights at three ages, and there are {len(ages)}. {_REMEDY}")
    once = np.ones(len(ages))
    sample = Sample(ages.astype(float), mean_of_known(weights.weight_g[:, seen], axis=0), once, once)
    fit = fit_curve(sample, Estimator(Form(power=3), {}))
    if fit.shape != Shape.CURVE:
        raise ModelError(f"K cannot be fitted to the mean weights. {NO_OPTIMUM[fit.shape]} {_REMEDY}")
    warnings = [
        Notice(
            "k_fitted",
            "K comes from weights averaged over years, which a trend in growth biases. The standard errors "
            "of a, q and vh take it as known, and a high r does not confirm it: rerun with other `k`.",
        )
    ]
    if fit.status != "ok" or not fit.standard_errors[1] <= fit.parameters[1] / 2:
        message = f"The mean weights say little about K, and a, q and vh depend on it. {_REMEDY}"
        warnings.append(Notice("poorly_determined", message))
    patchy = known[:, seen].sum(axis=0) < known.any(axis=1).sum()
    if patchy.any():
        message = (
            f"Age(s) {listed(ages[patchy])} lack weights in some years, so the means behind K cover "
            f"different periods. If growth has changed, that can bias K badly. {_REMEDY}"
        )
        warnings.append(Notice("unbalanced_ages", message))
    return fit, warnings
