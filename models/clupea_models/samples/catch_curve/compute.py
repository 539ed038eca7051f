"""From a `catch-curve` scenario to its summary, tables and warnings."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from clupea_models.common.columns import Arrays, joined, with_nulls
from clupea_models.common.estimates import FTest
from clupea_models.common.groups import has_groups
from clupea_models.core.result import Columns, Outcome
from clupea_models.samples.catch_curve import notices
from clupea_models.samples.catch_curve.catches import AgeRange, Catches, catches_of, poolable, why_not_counts
from clupea_models.samples.catch_curve.curves import Curve, fit_curve
from clupea_models.samples.catch_curve.equations import age_weights, common_z_test
from clupea_models.samples.catch_curve.scenario import CatchCurveScenario

# The values that tell a curve from the others: its group, its year or year class, or both.
Key = dict[str, Any]


def is_quick(scenario: CatchCurveScenario) -> bool:
    rows = scenario.catches
    return scenario.grouping == "pooled" and len(rows) <= 1000 and not has_groups(rows)


def compute(scenario: CatchCurveScenario) -> Outcome:
    names, catches, ages = catches_of(scenario)
    not_counts = why_not_counts(catches.count[ages.holds(catches.age)])
    pooled = _pooled(scenario, catches, ages, not not_counts)
    parts = list(_parts(scenario, names, catches, ages, not not_counts))
    summary = pooled.estimates() | {"first_age": ages.first, "last_age": ages.last}
    warnings = [
        *notices.rows_as_fish(scenario, catches),
        *notices.incomplete_samples(names, catches.take(~poolable(catches, ages))),
        *notices.not_counts(not_counts),
        *notices.notices(scenario, {notices.POOLED: pooled} | {_name(key): curve for key, curve in parts}),
    ]
    tables: dict[str, Callable[[], Columns]] = {"curve": lambda: _points(pooled)}
    if parts:
        tables["groups"] = lambda: _stacked([key | curve.estimates() for key, curve in parts])
        tables["group_curves"] = lambda: _stacked([key | _points(curve) for key, curve in parts])
    if has_groups(scenario.catches):
        test = _equal_z([curve for _, curve in parts if not math.isnan(curve.z)])
        summary |= {"common_z_f": test.f, "common_z_p": test.p}
        if math.isnan(test.p):
            warnings.append(notices.no_common_z_test())
    return Outcome(with_nulls(summary), tables, warnings)


def _pooled(scenario: CatchCurveScenario, catches: Catches, ages: AgeRange, are_counts: bool) -> Curve:
    kept = catches.take(poolable(catches, ages))
    age, place = np.unique(kept.age, return_inverse=True)
    curve = fit_curve(age, np.bincount(place, kept.count).astype(float), ages, are_counts)
    chosen = catches.take(ages.holds(catches.age))
    # One group may well have no fish as old as another's.
    samples = len(np.unique(chosen.sample)) if np.ptp(catches.group) == 0 else 0
    if samples * len(np.unique(chosen.age)) > len(chosen.age) and not scenario.rows_are_fish:
        curve.problems.add("absent_ages")
    return curve


def _parts(
    scenario: CatchCurveScenario, names: list[str | None], catches: Catches, ages: AgeRange, are_counts: bool
) -> Iterator[tuple[Key, Curve]]:
    for place in np.unique(catches.group):
        own, key = catches.take(catches.group == place), {"group": names[place]} if names[place] else {}
        if scenario.grouping == "year":
            for year, rows in _split(own, own.year):
                yield key | {"year": year}, fit_curve(rows.age, rows.count, ages, are_counts)
        elif scenario.grouping == "year_class":
            for year_class, curve in _year_classes(own, ages, are_counts):
                yield key | {"year_class": year_class}, curve
        elif key:
            yield key, _pooled(scenario, own, ages, are_counts)


def _split(catches: Catches, by: Any) -> Iterator[tuple[int, Catches]]:
    order = np.lexsort((catches.age, by))
    values, starts = np.unique(by[order].astype(int), return_index=True)
    return zip(values.tolist(), map(catches.take, np.split(order, starts[1:])), strict=True)


def _year_classes(catches: Catches, ages: AgeRange, are_counts: bool) -> Iterator[tuple[int, Curve]]:
    # A plus group mixes year classes, so it belongs to none.
    ages = replace(ages, last=min(ages.last, math.nextafter(ages.plus, -1)))
    sampled = np.unique(catches.year)
    for year_class, rows in _split(catches, catches.year - np.floor(catches.age)):
        years = rows.year[ages.holds(rows.age)]
        spans_a_gap = (np.diff(years) > np.diff(np.searchsorted(sampled, years))).any()
        curve = fit_curve(rows.age, rows.count, ages, are_counts and not spans_a_gap)
        if spans_a_gap and are_counts:
            curve.problems.add("unsampled_years")
        yield year_class, curve


def _name(key: Key) -> str:
    parts = (
        f'"{value}"' if name == "group" else f"{name} {value}".replace("_", " ")
        for name, value in key.items()
    )
    return " ".join(parts)


def _equal_z(curves: Sequence[Curve]) -> FTest:
    """On the weighted regressions where all exist: unweighted, sparse old ages reject far too often."""
    are_weighted = not any(math.isnan(curve.weighted.slope.value) for curve in curves)
    points = []
    for curve in curves:
        age, count = curve.age[curve.in_regression], curve.count[curve.in_regression]
        weights = age_weights(curve.regression, age) if are_weighted else np.ones(len(age))
        points.append((age[weights > 0], np.log(count[weights > 0]), weights[weights > 0]))
    return common_z_test(points)


def _points(curve: Curve) -> Arrays:
    age, fitted = curve.age, curve.age[curve.in_regression]
    spanned = np.where((age >= fitted.min(initial=math.inf)) & (age <= fitted.max(initial=0)), age, math.nan)
    return {
        "age": age,
        "count": curve.count,
        "log_count": np.log(np.where(curve.count > 0, curve.count, math.nan)),
        "in_regression": curve.in_regression,
        "log_count_regression": curve.regression.at(spanned)[0],
        "log_count_weighted": curve.weighted.at(spanned)[0],
    }


def _stacked(parts: Sequence[dict[str, Any]]) -> Arrays:
    """Each part has arrays of one length, and single values that hold for all its rows."""
    lengths = [max(map(np.size, part.values())) for part in parts]
    return joined(
        {
            name: np.broadcast_to(np.asarray(values, object if name == "group" else None), length)
            for name, values in part.items()
        }
        for part, length in zip(parts, lengths, strict=True)
    )
