"""What a user must know before trusting a fit of predation."""

from collections.abc import Iterator

from clupea_models.common.doubts import outliers, outlying_in_groups, scatter_trend
from clupea_models.common.regression import NO_VARIATION, Regression
from clupea_models.common.wording import listed
from clupea_models.core.result import Notice, Summary
from clupea_models.core.scenario import Floats
from clupea_models.growth.cohort.scenario_parts import MAX_EXPONENT, MAX_LEVEL, MAX_RATE
from clupea_models.growth.predation_fit.equations import Design

# On the log scale: a factor of 2.
_NOTABLE_MISS = 0.7


def of_data(design: Design, given_rows: int) -> Iterator[Notice]:
    if zeros := given_rows - len(design.m2):
        yield Notice(
            "zero_mortalities",
            f"{zeros} of {given_rows} rows have an m2 of zero, which has no logarithm, and are left out. "
            "The fit overstates predation where such rows are common.",
        )
    if gaps := set(range(design.given_years[0], design.given_years[-1] + 1)) - set(design.years.tolist()):
        yield Notice(
            "missing_years",
            f"There is no level for {listed(sorted(gaps))}, for lack of a mortality above zero. Levels are "
            f"relative to {design.years[0]}. Fill the gaps before using them as a yearly list in cohort.",
        )
    if not design.seasonal:
        yield Notice("no_quarters", "The rows have no quarter, so all four quarters get the same mortality.")
    elif gaps := {1, 2, 3, 4} - set(design.quarters.tolist()):
        yield Notice(
            "missing_quarters",
            f"No mortality above zero is given for quarter {listed(sorted(gaps))}. Cohort needs all four.",
        )


def of_residuals(design: Design, fit: Regression) -> Iterator[Notice]:
    far = outlying_in_groups(design.columns, design.log_m2, design.year_index, _NOTABLE_MISS)
    if far.any():
        rows = zip(design.m2[far], design.weight[far], design.years[design.year_index[far]], strict=True)
        yield outliers(
            listed(f"m2 {m2:g} at {weight:g} g in {year}" for m2, weight, year in rows),
            "They pull the exponent, and the level of their year.",
        )
    elif fit.variance > NO_VARIATION and scatter_trend(design.size, fit.residuals):
        yield Notice(
            "unequal_scatter",
            "The scatter of ln m2 changes with the size of the prey, so the intervals may be too narrow. "
            "Look at the plot of residuals, and refit without the sizes that scatter most.",
        )


def of_fit(summary: Summary, levels: Floats, by_quarter: Floats) -> Iterator[Notice]:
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


def of_predators(missing_years: list[int], line: Summary) -> Iterator[Notice]:
    if missing_years:
        yield Notice(
            "missing_predator_years",
            f"There is no predator biomass for {listed(missing_years)}, so the line leaves those years out.",
        )
    if None in line.values():
        yield Notice(
            "no_predator_relation",
            "Relating levels to predators takes three years with both, and each must vary between years.",
        )
