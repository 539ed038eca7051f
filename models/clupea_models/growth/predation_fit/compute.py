"""Predation as a year factor, a quarter factor and a power of size (Beyer & Lassen 1994, Eq. 17)."""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from scipy.special import fdtrc, stdtrit

from clupea_models.core.errors import ModelError
from clupea_models.core.result import Columns, Notice, Outcome, Summary
from clupea_models.core.scenario import Floats
from clupea_models.growth.cohort.notices import condition_factor_cautions
from clupea_models.growth.cohort.scenario import MAX_EXPONENT, MAX_LEVEL, MAX_RATE
from clupea_models.growth.predation_fit.regression import (
    NO_VARIATION,
    GroupedFit,
    explained_share,
    fit_grouped,
    fit_line,
)
from clupea_models.growth.predation_fit.scenario import PredationFit

_NO_QUARTER = 0


class Design:
    """The rows with a mortality above zero, sorted, and the columns of Eq. 17."""

    def __init__(self, scenario: PredationFit) -> None:
        rows = np.array(
            [(row.year, row.quarter or _NO_QUARTER, row.weight_g, row.m2) for row in scenario.observations]
        )
        self.given_years = np.unique(rows[:, 0]).astype(int)
        rows = rows[rows[:, 3] > 0]
        if not len(rows):
            raise ModelError("Every m2 is zero, so there is no predation to fit. Check the m2 column.")
        year, quarter, self.weight, self.m2 = rows[np.lexsort(rows.T[::-1])].T
        self.years, self.year_index = np.unique(year.astype(int), return_inverse=True)
        self.quarters, self.quarter_index = np.unique(quarter.astype(int), return_inverse=True)
        self.seasonal = bool(self.quarters[0] != _NO_QUARTER)
        self.log_m2 = np.log(self.m2)
        # ln(reference length / length), whose slope is the exponent itself.
        self.size = (
            math.log(scenario.reference_length_cm) - np.log(self.weight / scenario.condition_factor) / 3
        )
        # Each quarter at the reference length. The first quarter is part of the intercept.
        self.quarter_rows = np.eye(len(self.quarters), k=-1)
        self.quarter_rows[:, -1] = 0
        self.seasons = self.quarter_rows[self.quarter_index, :-1]
        self.columns = np.column_stack([self.seasons, self.size])

    def fitted(self) -> GroupedFit:
        if fit := fit_grouped(self.year_index, self.columns, self.log_m2):
            return fit
        if fit_grouped(self.year_index, self.seasons, self.log_m2) is None:
            raise ModelError(
                "The effects of year and quarter cannot be separated: no year links some of the quarters to "
                "the others. Add a year with mortalities above zero in all of them, or leave out quarter."
            )
        where = "year and quarter" if self.seasonal else "year"
        raise ModelError(
            f"The effect of weight cannot be separated from that of {where}: among the {len(self.m2)} rows "
            f"with a mortality above zero, weight does not vary apart from {where}. Give several ages or "
            f"size groups for the same {where}."
        )


def compute(scenario: PredationFit) -> Outcome:
    design = Design(scenario)
    fit = design.fitted()
    plain = fit_line(design.size, design.log_m2)
    assert plain is not None, "weight varies within the years, so it varies"
    exponent, exponent_se = float(fit.slopes[-1]), float(fit.slope_errors[-1])
    reach = float(stdtrit(fit.degrees_of_freedom, 0.975))
    levels = np.exp(fit.intercepts - fit.intercepts[0])
    by_quarter = np.exp(fit.intercepts[0] + design.quarter_rows @ fit.slopes)
    quarter_errors = fit.first_group_errors(design.quarter_rows)
    quarter_counts = np.bincount(design.quarter_index)
    shown = np.arange(len(design.quarters)) if design.seasonal else np.zeros(4, dtype=int)
    summary: Summary = {
        "exponent": exponent,
        "exponent_se": _known(exponent_se),
        "exponent_low": _known(exponent - reach * exponent_se),
        "exponent_high": _known(exponent + reach * exponent_se),
        "r_squared": explained_share(fit, design.log_m2),
        "residual_sd": _known(math.sqrt(fit.variance)),
        "n": len(design.m2),
        "first_year": int(design.years[0]),
        "reference_length_cm": scenario.reference_length_cm,
        "allometric_exponent": float(plain.slopes[0]),
        "allometric_exponent_se": _known(float(plain.slope_errors[0])),
        "allometric_m2": np.exp(plain.intercepts[0]),
        "allometric_r_squared": explained_share(plain, design.log_m2),
        **size_ratio_exponents(exponent),
    }
    years = {
        "year": design.years,
        **_with_interval("level", levels, fit.contrast_errors(), reach),
        "n": fit.sizes,
    }
    warnings = [
        *condition_factor_cautions(scenario.condition_factor),
        *_data_cautions(design, len(scenario.observations)),
        *_fit_cautions(summary, levels, by_quarter),
    ]
    if scenario.predators:
        biomass_of = {row.year: row.biomass_t for row in scenario.predators}
        biomass = np.array([biomass_of.get(year, np.nan) for year in design.years.tolist()])
        line, on_line = predator_line(biomass, levels)
        summary |= line
        years |= {"predator_biomass_t": biomass, "predator_level": on_line}
        warnings += _predator_cautions(design.years[np.isnan(biomass)].tolist(), line)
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


def size_ratio_exponents(exponent: float) -> Summary:
    """How the predator/prey weight ratio scales with size, by the mass balance of section 5.2."""
    of_prey = exponent - 4
    # Predator weight goes as prey weight to the power of_prey + 1, which must be positive to be turned round.
    of_predator = of_prey / (of_prey + 1) if of_prey + 1 > NO_VARIATION else None
    return {
        "ratio_prey_weight_exponent": of_prey,
        "ratio_predator_weight_exponent": of_predator,
        "ratio_predator_length_exponent": None if of_predator is None else 3 * of_predator,
    }


def predator_line(biomass: Floats, levels: Floats) -> tuple[Summary, Floats]:
    """The regression of the yearly levels on predator biomass (Figure 6), and its fitted values."""
    known = ~np.isnan(biomass)
    scale = float(biomass[known].max(initial=0))
    fit = fit_line(biomass[known] / scale, levels[known]) if known.sum() > 2 and scale else None
    names = ("predator_slope", "predator_slope_se", "predator_intercept", "predator_r_squared")
    if fit is None:
        return dict.fromkeys(names), np.full(len(biomass), np.nan)
    slope, intercept = fit.slopes[0] / scale, fit.intercepts[0]
    values = (slope, fit.slope_errors[0] / scale, intercept, explained_share(fit, levels[known]))
    return dict(zip(names, values, strict=True)), intercept + slope * biomass


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value


def _with_interval(name: str, values: Floats, log_errors: Floats, reach: float) -> Columns:
    high = values * np.exp(reach * log_errors)
    return {
        name: values,
        f"{name}_se": values * log_errors,
        f"{name}_low": values * np.exp(-reach * log_errors),
        f"{name}_high": np.where(np.isinf(high), np.nan, high),
    }


def _effects_table(design: Design, full: GroupedFit) -> Columns:
    """What is lost by dropping each term from the full model."""
    without = {
        "quarter": fit_grouped(design.year_index, design.size[:, None], design.log_m2),
        "weight": fit_grouped(design.year_index, design.seasons, design.log_m2),
        "year": fit_grouped(np.zeros_like(design.year_index), design.columns, design.log_m2),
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


def _residual_table(design: Design, fit: GroupedFit, plain: GroupedFit) -> Columns:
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


def _listed(values: Iterable[int]) -> str:
    ordered = sorted(values)
    more = f" and {len(ordered) - 20} more" if len(ordered) > 20 else ""
    return ", ".join(map(str, ordered[:20])) + more


def _data_cautions(design: Design, given_rows: int) -> Iterator[Notice]:
    if zeros := given_rows - len(design.m2):
        yield Notice(
            "zero_mortalities",
            f"{zeros} of {given_rows} rows have an m2 of zero, which has no logarithm, and are left out. "
            "The fit overstates predation where such rows are common.",
        )
    if gaps := set(range(design.given_years[0], design.given_years[-1] + 1)) - set(design.years.tolist()):
        yield Notice(
            "missing_years",
            f"There is no level for {_listed(gaps)}, for lack of a mortality above zero. Levels are relative "
            f"to {design.years[0]}. Fill the gaps before using them as a yearly list in cohort.",
        )
    if not design.seasonal:
        yield Notice("no_quarters", "The rows have no quarter, so all four quarters get the same mortality.")
    elif gaps := {1, 2, 3, 4} - set(design.quarters.tolist()):
        yield Notice(
            "missing_quarters",
            f"No mortality above zero is given for quarter {_listed(gaps)}. Cohort needs all four quarters.",
        )


def _fit_cautions(summary: Summary, levels: Floats, by_quarter: Floats) -> Iterator[Notice]:
    low, high, exponent = summary["exponent_low"], summary["exponent_high"], summary["exponent"] or 0
    if low is None or high is None:
        yield Notice(
            "no_standard_errors",
            "There are as many parameters as rows, so the fit is exact and cannot be judged. Add rows.",
        )
    elif low <= 0 <= high:
        yield Notice("slope_not_significant", "The data show no clear effect of size (two-sided p > 0.05).")
    elif high < 0:
        yield Notice(
            "predation_rises_with_size",
            "Large fish are eaten more than small ones. If that is a surprise, check weight_g and m2.",
        )
    if summary["r_squared"] is None:
        yield Notice("constant_mortality", "Every m2 is the same, so there is no variance to explain.")
    if summary["ratio_predator_weight_exponent"] is None:
        yield Notice(
            "no_size_preference",
            "With an exponent of 3 or less the mass balance does not have larger predators eating larger "
            "prey, so the exponents in predator size are null. The fit itself is not affected.",
        )
    if abs(exponent) > MAX_EXPONENT or levels.max() > MAX_LEVEL or by_quarter.max() > MAX_RATE:
        yield Notice(
            "outside_cohort_bounds",
            "Some estimates are beyond what cohort accepts. Choose a reference_length_cm among the lengths "
            "of the prey, and check that their weights span a wide range and are in grams.",
        )


def _predator_cautions(missing_years: list[int], line: Summary) -> Iterator[Notice]:
    if missing_years:
        yield Notice(
            "missing_predator_years",
            f"There is no predator biomass for {_listed(missing_years)}, so the line leaves those years out.",
        )
    if None in line.values():
        yield Notice(
            "no_predator_relation",
            "Relating levels to predators takes three years with both, and each must vary between years.",
        )
