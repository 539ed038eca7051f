"""The tables that show how XSA used each fleet."""

import numpy as np

from clupea_models.assessment.vpa.xsa import Tuning
from clupea_models.common.columns import Arrays, grid, texts


def catchability(tuning: Tuning) -> Arrays:
    fleets, firsts = tuning.fleets, tuning.fleets.first[:-1]
    return {
        "fleet": tuning.fleet[firsts],
        "age": tuning.stock.ages[fleets.age[firsts]],
        "log_q": np.where(fleets.total > 0, fleets.log_q, np.nan),
        "power": np.where(np.isinf(fleets.spread_u), np.nan, fleets.slope),
        "prediction_se": np.sqrt(fleets.variance * (1 + 1 / fleets.total)),
        "n": np.bincount(tuning.series[fleets.w > 0], minlength=len(firsts)),
        "used": ~np.isnan(fleets.variance),
    }


def residuals(tuning: Tuning) -> Arrays:
    fleets, stock = tuning.fleets, tuning.stock
    residual = fleets.u - fleets.log_q[tuning.series] - fleets.slope[tuning.series] * fleets.n
    columns = {
        "fleet": tuning.fleet,
        "year": stock.years[fleets.year],
        "age": stock.ages[fleets.age],
        "index": np.exp(fleets.log_index),
        "residual": np.where(fleets.w > 0, residual, np.nan),
        "year_weight": fleets.w,
    }
    order = np.lexsort((fleets.age, fleets.year, np.unique(tuning.fleet, return_inverse=True)[1]))
    return {name: column[order] for name, column in columns.items()}


def survivors(tuning: Tuning) -> Arrays:
    """What each fleet and each shrinkage makes of the cohorts of the last year."""
    fleets, cohorts, ages = tuning.fleets, tuning.cohorts, tuning.stock.ages[:-1]
    names, fleet = np.unique(tuning.fleet, return_inverse=True)
    weights, sums = np.zeros((2, len(cohorts.weight), len(names)))
    np.add.at(weights, (fleets.cohort, fleet), fleets.weight)
    np.add.at(sums, (fleets.cohort, fleet), fleets.weight * fleets.estimate)
    estimates = np.column_stack([sums / weights, cohorts.f_estimate, cohorts.population_estimate])
    weights = np.column_stack([weights, cohorts.f_weight, cohorts.population_weight])
    by_age = slice(None, -len(ages) - 1, -1)
    sources = texts([*names, "F shrinkage", "Population shrinkage"])
    columns = grid(
        {"age": ages, "survivors_thousands": np.exp(cohorts.log_survivors[by_age])}, {"source": sources}
    )
    columns["estimate_thousands"] = np.exp(estimates[by_age]).ravel()
    columns["share"] = (weights / cohorts.weight[:, None])[by_age].ravel()
    return {name: column[columns["share"] > 0] for name, column in columns.items()}


TABLES = {"catchability": catchability, "residuals": residuals, "survivors": survivors}
