"""Weights carried forward along each cohort, and how far they are from those observed."""

import numpy as np

from clupea_models.core.scenario import Floats
from clupea_models.growth.food_growth_fit.equations import next_weight


def hindcast(observed_g: Floats, increment: Floats, k: float) -> Floats:
    """Modelled weights by year and age, and NaN in the cells that are not modelled.

    A cohort starts from its first observed weight, and starts again after a year with no increment.
    """
    modelled = np.full_like(observed_g, np.nan)
    for age in range(observed_g.shape[1] - 1):
        start = np.where(np.isnan(modelled[:-1, age]), observed_g[:-1, age], modelled[:-1, age])
        modelled[1:, age + 1] = next_weight(start, increment[:-1], k)
    return modelled


def errors(observed_g: Floats, modelled_g: Floats) -> tuple[float, float]:
    """The mean absolute relative error and the mean squared error, over cells with both weights."""
    miss = modelled_g - observed_g
    scored = ~np.isnan(miss)
    if not scored.any():
        return np.nan, np.nan
    return float(np.mean(np.abs(miss / observed_g)[scored])), float(np.mean(miss[scored] ** 2))
