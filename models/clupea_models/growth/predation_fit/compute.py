"""From a table of predation mortalities to its factors."""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import fdtrc

from clupea_models.common.columns import with_nulls
from clupea_models.common.estimates import critical_value
from clupea_models.common.regression import NO_LINE, NO_VARIATION, Regression, fit_line, regress
from clupea_models.core.result import Columns, Outcome, Summary
from clupea_models.core.scenario import Floats
from clupea_models.growth.cohort.notices import of_condition_factor
from clupea_models.growth.predation_fit import notices
from clupea_models.growth.predation_fit.equations import Design, size_ratio_exponents
from clupea_models.growth.predation_fit.scenario import PredationFit

_QUICK_ROWS, _QUICK_YEARS = 1000, 50


def is_quick(scenario: PredationFit) -> bool:
    rows = scenario.observations
    is_short = len(rows) + len(scenario.predators or ()) <= _QUICK_ROWS
    return is_short and len({row.year for row in rows}) <= _QUICK_YEARS


def compute(scenario: PredationFit) -> Outcome:
    design = Design(scenario)
    fit = design.fitted()
    plain = regress(design.size[:, None], design.log_m2)
    assert plain is not None, "weight varies within the years, so it varies"
    exponent, reach = fit.slope(-1), critical_value(fit.degrees_of_freedom)
    levels = np.exp(fit.intercepts - fit.intercepts[0])
    by_quarter = np.exp(fit.intercepts[0] + design.quarter_rows @ fit.slopes)
    quarter_errors = fit.first_group_errors(design.quarter_rows)
    quarter_counts = np.bincount(design.quarter_index)
    shown = np.arange(len(design.quarters)) if design.seasonal else np.zeros(4, dtype=int)
    summary = with_nulls(
        {
            **exponent.named("exponent"),
            "r_squared": fit.r_squared,
            "residual_sd": math.sqrt(fit.variance),
            "n": len(design.m2),
            "first_year": int(design.years[0]),
            "reference_length_cm": scenario.reference_length_cm,
            "allometric_exponent": plain.slope(0).value,
            "allometric_exponent_se": plain.slope(0).se,
            "allometric_m2": np.exp(plain.intercepts[0]),
            "allometric_r_squared": plain.r_squared,
            **size_ratio_exponents(exponent.value / scenario.weight_relation.b),
        }
    )
    years = {
        "year": design.years,
        **_with_interval("level", levels, fit.contrast_errors(), reach),
        "n": np.bincount(design.year_index),
    }
    warnings = [
        *of_condition_factor(scenario.condition_factor, scenario.length_weight),
        *notices.of_data(design, len(scenario.observations)),
        *notices.of_residuals(design, fit),
        *notices.of_fit(summary, levels, by_quarter),
    ]
    if scenario.predators:
        biomass_of = {row.year: row.biomass_t for row in scenario.predators}
        biomass = np.array([biomass_of.get(year, np.nan) for year in design.years.tolist()])
        line, on_line = _predator_line(biomass, levels)
        summary |= line
        years |= {"predator_biomass_t": biomass, "predator_level": on_line}
        warnings += notices.of_predators(design.years[np.isnan(biomass)].tolist(), line)
    tables: dict[str, Columns | Callable[[], Columns]] = {
        "years": years,
        "quarters": {
            "quarter": design.quarters if design.seasonal else np.arange(1, 5),
            **_with_interval("m2", by_quarter[shown], quarter_errors[shown], reach),
            "n": quarter_counts[shown],
        },
        "effects": lambda: _effects_table(design, fit),
        "residuals": lambda: _residual_table(design, fit, plain),
    }
    return Outcome(summary, tables, warnings)


def _predator_line(biomass: Floats, levels: Floats) -> tuple[Summary, Floats]:
    """The regression of the yearly levels on predator biomass (Figure 6), and its fitted values."""
    known = ~np.isnan(biomass)
    line = (fit_line(biomass[known], levels[known]) if known.sum() > 2 else None) or NO_LINE
    summary = {
        "predator_slope": line.slope.value,
        "predator_slope_se": line.slope.se,
        "predator_intercept": line.intercept.value,
        "predator_r_squared": line.r**2 if known.any() and levels[known].std() > NO_VARIATION else None,
    }
    return with_nulls(summary), line.at(biomass)[0]


def _with_interval(name: str, values: Floats, log_errors: Floats, reach: float) -> Columns:
    high = values * np.exp(reach * log_errors)
    return {
        name: values,
        f"{name}_se": values * log_errors,
        f"{name}_low": values * np.exp(-reach * log_errors),
        f"{name}_high": np.where(np.isinf(high), np.nan, high),
    }


def _effects_table(design: Design, full: Regression) -> Columns:
    """What is lost by dropping each term from the full model."""
    without = {
        "quarter": regress(design.size[:, None], design.log_m2, design.year_index),
        "weight": regress(design.seasons, design.log_m2, design.year_index),
        "year": regress(design.columns, design.log_m2),
    }
    reduced = {
        term: fit for term, fit in without.items() if fit and fit.degrees_of_freedom > full.degrees_of_freedom
    }
    freed = np.array([fit.degrees_of_freedom - full.degrees_of_freedom for fit in reduced.values()])
    squares = np.array([max(fit.squares - full.squares, 0) for fit in reduced.values()])
    f_ratio = squares / freed / (full.variance if full.variance > NO_VARIATION**2 else np.nan)
    return {
        "term": list(reduced),
        "degrees_of_freedom": freed,
        "sum_of_squares": squares,
        "f_ratio": f_ratio,
        "p": fdtrc(freed, full.degrees_of_freedom, f_ratio),
    }


def _residual_table(design: Design, fit: Regression, plain: Regression) -> Columns:
    size_curve = fit.intercepts[0] + (design.quarter_rows @ fit.slopes).mean() + fit.slopes[-1] * design.size
    return {
        "year": design.years[design.year_index],
        **({"quarter": design.quarters[design.quarter_index]} if design.seasonal else {}),
        "weight_g": design.weight,
        "m2": design.m2,
        "fitted_m2": np.exp(design.log_m2 - fit.residuals),
        "residual": fit.residuals,
        "adjusted_m2": np.exp(size_curve + fit.residuals),
        "adjusted_fitted_m2": np.exp(size_curve),
        "allometric_m2": np.exp(design.log_m2 - plain.residuals),
    }
