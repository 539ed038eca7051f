"""From a `catch-curve` scenario to its summary, tables and warnings."""

import math
from functools import partial

import numpy as np
from numpy.typing import NDArray

from clupea_models.common.columns import with_nulls
from clupea_models.common.wording import listed
from clupea_models.core.result import Columns, Notice, Outcome
from clupea_models.core.scenario import Floats
from clupea_models.samples.catch_curve.equations import CurveFit, fit_curve
from clupea_models.samples.catch_curve.notices import notices
from clupea_models.samples.catch_curve.scenario import CatchCurveScenario

_MOST_FISH_AGED = 1e7


def is_quick(scenario: CatchCurveScenario) -> bool:
    return scenario.grouping == "pooled" and len(scenario.catches) <= 1000


def compute(scenario: CatchCurveScenario) -> Outcome:
    year, age, count = np.array(
        sorted(
            (row.year or 0, row.age, math.nan if row.count is None else row.count) for row in scenario.catches
        )
    ).T
    plus_age = float(age.max()) if scenario.plus_group else math.inf
    last_age = float(age.max() if scenario.last_age is None else min(scenario.last_age, age.max()))
    first_age = scenario.first_age
    if first_age is None:
        first_age = _peak_age(year, age, count, (age <= last_age) & (age < plus_age))
    chosen = (age >= first_age) & (age <= last_age)
    not_counts = _why_not_counts(count[chosen])
    fit = partial(
        fit_curve, first_age=first_age, last_age=last_age, plus_age=plus_age, are_counts=not not_counts
    )
    pooled_age, pooled_count, warnings = _pool(year, age, count, first_age, last_age)
    pooled = fit(pooled_age, pooled_count)
    if len(np.unique(year[chosen])) * len(np.unique(age[chosen])) > chosen.sum():
        pooled.problems.add("absent_ages")
    if not_counts:
        message = (
            f"Chapman-Robson is null: it needs counts of aged fish, and {not_counts}. The weighted "
            "regression depends on the unit of such values; the plain one does not."
        )
        warnings.append(Notice("not_counts", message))
    tables = {"curve": lambda: _curve(pooled_age, pooled_count, pooled)}
    fits: dict[int, CurveFit] = {}
    if (key := scenario.grouping) != "pooled":
        group = (year if key == "year" else year - np.floor(age)).astype(int)
        order = np.lexsort((age, group))
        names, starts = np.unique(group[order], return_index=True)
        rows = dict(zip(names.tolist(), np.split(order, starts[1:]), strict=True))
        if key == "year":
            fits = {name: fit(age[own], count[own]) for name, own in rows.items()}
        else:
            # A plus group mixes year classes, so it belongs to none.
            fit = partial(fit, last_age=min(last_age, math.nextafter(plus_age, -1)))
            sampled = np.unique(year)
            for name, own in rows.items():
                broken = _spans_a_gap(year[own][chosen[own] & (age[own] < plus_age)], sampled)
                fits[name] = fit(age[own], count[own], are_counts=not (not_counts or broken))
                if broken and not not_counts:
                    fits[name].problems.add("unsampled_years")
        tables["groups"] = lambda: {key: names, **_estimates(list(fits.values()))}
        tables["group_curves"] = lambda: {
            key: group[order],
            **_stacked([_curve(age[own], count[own], fits[name]) for name, own in rows.items()]),
        }
    summary = with_nulls(pooled.estimates() | {"first_age": first_age, "last_age": last_age})
    return Outcome(summary, tables, [*warnings, *notices(pooled, fits, key)])


def _spans_a_gap(years: Floats, sampled: Floats) -> bool:
    """Whether a year that was not sampled lies among these. Both are sorted."""
    return bool((np.diff(years) > np.diff(np.searchsorted(sampled, years))).any())


def _why_not_counts(count: Floats) -> str:
    if len(fractions := count[count % 1 > 0]):
        return f"{fractions[0]:.12g} is not a whole number"
    if (total := np.nansum(count)) > _MOST_FISH_AGED:
        return f"these values add to {total:.3g}, more than any sample holds"
    return ""


def _peak_age(year: Floats, age: Floats, count: Floats, eligible: NDArray[np.bool_]) -> float:
    """The youngest age with the highest mean count over the years in which it is not blank."""
    if not eligible.any():
        return float(age.min())
    sampled = np.unique(year[~np.isnan(count)])
    ages, place = np.unique(age[eligible], return_inverse=True)
    blanks = np.bincount(place, (np.isnan(count) & np.isin(year, sampled))[eligible])
    means = np.bincount(place, np.nan_to_num(count[eligible])) / np.maximum(len(sampled) - blanks, 1)
    return float(ages[means.argmax()])


def _pool(
    year: Floats, age: Floats, count: Floats, first_age: float, last_age: float
) -> tuple[Floats, Floats, list[Notice]]:
    """Sums over the same years at every age, since a sum that lacks a year would pass for mortality.

    Years with a blank in the range are left out. Where that leaves none, the ages with a blank are missing.
    """
    chosen = (age >= first_age) & (age <= last_age)
    sampled = np.unique(year[chosen & ~np.isnan(count)])
    complete = np.setdiff1d(sampled, year[chosen & np.isnan(count)])
    years = next(each for each in (complete, sampled, np.unique(year)) if len(each))
    kept = np.isin(year, years)
    ages, place = np.unique(age[kept], return_inverse=True)
    warnings = []
    if len(left_out := np.setdiff1d(year, years)):
        message = (
            f"The pooled curve leaves out the years with missing counts in its range: {listed(left_out)}."
        )
        warnings.append(Notice("incomplete_years", message))
    return ages, np.bincount(place, count[kept]).astype(float), warnings


def _curve(age: Floats, count: Floats, fit: CurveFit) -> Columns:
    fitted = age[fit.in_regression]
    spanned = np.where((age >= fitted.min(initial=math.inf)) & (age <= fitted.max(initial=0)), age, math.nan)
    return {
        "age": age,
        "count": count,
        "log_count": np.log(np.where(count > 0, count, math.nan)),
        "in_regression": fit.in_regression,
        "log_count_regression": fit.regression.at(spanned)[0],
        "log_count_weighted": fit.weighted.at(spanned)[0],
    }


def _stacked(parts: list[Columns]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _estimates(fits: list[CurveFit]) -> Columns:
    rows = [fit.estimates() for fit in fits]
    return {name: [row[name] for row in rows] for name in rows[0]}
