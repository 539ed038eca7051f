"""What a user must know before trusting a length-weight relation."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from clupea_models.common.doubts import GROSS_LOG_ERROR, LEAST_OUTLIER, outliers, outlying, scatter_trend
from clupea_models.common.estimates import FTest
from clupea_models.common.groups import Indices, group_notices, quoted
from clupea_models.common.wording import rounded
from clupea_models.core.result import Notice
from clupea_models.core.rows import Mask, Rows
from clupea_models.samples.length_weight.equations import LEAST_SCATTER, Relation, fit_relation
from clupea_models.samples.length_weight.scenario import WeighedFish

Fits = Mapping[str | None, tuple[Indices, Relation]]
# From thinner than a pipefish to rounder than a lumpsucker. Lengths in mm or weights in kg give about 1e-5.
_CONDITION_FACTORS = (1e-4, 0.1)
_EXPONENTS = (2, 4)


def notices(fish: Rows[WeighedFish], fits: Fits) -> list[Notice]:
    own = {name: _of_relation(relation) for name, (_, relation) in fits.items()}
    return [*_outliers(fish, fits), *_unequal_scatter(fits), *group_notices(own)]


def untested(test: FTest, left_out: Sequence[str | None]) -> Iterator[Notice]:
    if math.isnan(test.p):
        yield Notice(
            "no_common_curve_test",
            "The test of a common curve needs two groups with a relation, and some scatter about them.",
        )
    elif left_out:
        yield Notice("groups_not_tested", f"The test of a common curve leaves out {quoted(left_out)}.")


def _of_relation(relation: Relation) -> Iterator[Notice]:
    b = relation.line.slope.named("b")
    if not _CONDITION_FACTORS[0] < math.exp(relation.log_condition.value) < _CONDITION_FACTORS[1]:
        yield Notice(
            "doubtful_unit",
            "No fish has such a weight for its length, so a and the condition factor are probably wrong. "
            "Lengths must be in cm and weights in g: convert a dataset's columns with `scale`.",
        )
    if math.isnan(b["b"]):
        yield Notice("too_few_lengths", "A relation needs fish of two lengths or more, so a and b are null.")
    elif not relation.residual_sd > LEAST_SCATTER:
        yield Notice(
            "no_standard_errors",
            "The weights lie exactly on a curve, so nothing shows how sure it is. Give single, weighed fish.",
        )
    elif b["b_high"] - b["b_low"] > 1:
        yield Notice(
            "poorly_determined",
            "The interval of b is wider than 1, so the relation says little about other lengths. Add smaller "
            "and larger fish, or use the condition factor.",
        )
    elif not _EXPONENTS[0] < b["b"] < _EXPONENTS[1]:
        yield Notice(
            "doubtful_exponent",
            "b lies outside 2 to 4, which is rare in fish. Look for mixed units or species, and for weights "
            "that are totals of several fish.",
        )


def _outliers(fish: Rows[WeighedFish], fits: Fits) -> Iterator[Notice]:
    found = [
        (name, rows, relation, far)
        for name, (rows, relation) in fits.items()
        if (far := _outlying(relation, len(fits))).any()
    ]
    if found:
        name, rows, relation, far = found[0]
        kept = rows[~far]
        b = fit_relation(fish["length_cm"][kept], fish["weight_g"][kept], relation.count[~far]).line.slope
        subject = "b" if name is None else f'b of group "{name}"'
        without, together = (
            "unknown" if math.isnan(b.value) else rounded(b.value),
            rounded(relation.line.slope.value),
        )
        harm = f"Without such fish {subject} is {without}; with them, {together}."
        yield outliers(fish.named(np.concatenate([rows[far] for _, rows, _, far in found])), harm)


def _outlying(relation: Relation, fits: int) -> Mask:
    """Outliers on the log scale that are gross, or are outliers in grams too."""
    x, miss = relation.log_length, np.abs(relation.residuals)
    design = np.column_stack([x**0, x - relation.line.mean_x])
    found = outlying(relation.residuals, design, relation.count, fits) & (miss > LEAST_OUTLIER)
    if found.any():
        fitted = np.exp(relation.line.at(x)[0])
        in_grams = outlying(
            fitted * np.expm1(relation.residuals), design * fitted[:, None], relation.count, fits
        )
        found &= in_grams | (miss > GROSS_LOG_ERROR)
    return found


def _unequal_scatter(fits: Fits) -> Iterator[Notice]:
    factors = {name: _hidden_error(relation) for name, (_, relation) in fits.items()}
    # A standard error that is a sixth too small still covers nine times in ten.
    if harmed := {name: factor for name, factor in factors.items() if factor > 1.2}:
        where = "" if None in harmed else f" in {quoted(harmed)}"
        yield Notice(
            "unequal_scatter",
            f"The scatter of ln weight changes with length{where}, as when small fish are weighed coarsely. "
            "Intervals are then too narrow and p-values too small: allowing for it, the standard error of b "
            f"is up to {max(harmed.values()):.1f} times as large. Widen them so, or leave out such lengths.",
        )


def _hidden_error(relation: Relation) -> float:
    """White's standard error of b over the plain one, unless that may be chance."""
    if not relation.residual_sd > LEAST_SCATTER:
        return 1
    factor = relation.robust_slope_se / relation.line.slope.se
    # With even scatter the factor strays from 1 by about one over the root of n.
    is_far = factor > 1 + 5 / math.sqrt(relation.n)
    return factor if is_far or scatter_trend(relation.log_length, relation.residuals, relation.count) else 1
