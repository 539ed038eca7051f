"""From a `maturity` scenario to its summary and tables."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clupea_models.common.columns import Arrays, texts, with_nulls
from clupea_models.common.groups import Indices, group_table, has_groups, members, stacked
from clupea_models.core.result import Columns, Outcome
from clupea_models.samples.maturity.equations import (
    Ogive,
    Tally,
    common_ogive_test,
    fit_ogive,
    wilson_interval,
)
from clupea_models.samples.maturity.notices import no_common_curve_test, notices, outlier_notices
from clupea_models.samples.maturity.outputs import POINTS
from clupea_models.samples.maturity.scenario import MaturityScenario

_CURVE_POINTS = 101
_MOST_CLASSES = 30
_OLDEST_AGE = 500


def is_quick(scenario: MaturityScenario) -> bool:
    return len(scenario.fish) <= 1000 and not has_groups(scenario.fish)


def compute(scenario: MaturityScenario) -> Outcome:
    fish, column = scenario.fish, scenario.column
    stages, stage = fish.coded("stage")
    counts_as_mature = np.array([each in scenario.mature_stages for each in stages])
    mature = fish["count"] * counts_as_mature[stage]

    def fit(rows: Indices) -> Ogive:
        return fit_ogive(Tally.of(fish[column][rows], mature[rows], fish["count"][rows] - mature[rows]))

    everyone = np.flatnonzero(scenario.is_complete & (fish["count"] > 0))
    whole, groups = fit(everyone), members(fish, everyone)
    fits: dict[str | None, tuple[Indices, Ogive]] = {name: (rows, fit(rows)) for name, rows in groups.items()}
    fits = fits or {None: (everyone, whole)}
    ogives = {name: ogive for name, (_, ogive) in fits.items()}
    at_stage = np.bincount(stage[everyone], fish["count"][everyone], len(stages)).astype(np.int64)
    summed = np.bincount(stage[everyone], (fish["count"] * fish[column])[everyone], len(stages))
    every_stage = {"stage": texts(stages), "count": at_stage, f"mean_{column}": summed / at_stage}
    seen = {
        name: values[at_stage > 0] for name, values in (every_stage | {"mature": counts_as_mature}).items()
    }

    def table(build: Callable[[Ogive, str], Arrays]) -> Columns:
        return stacked(list(ogives), (build(each, column) for each in ogives.values()))

    tables: dict[str, Columns | Callable[[], Columns]] = {
        "ogive": partial(table, _ogive),
        "observed": partial(table, _observed),
        "curve": partial(table, _curve),
        "stages": seen,
    }
    summary = _values(whole, scenario.by)
    warnings = [
        *outlier_notices(scenario, fits, mature > 0, fit),
        *notices(scenario, seen, {None: whole, **ogives}),
    ]
    if groups:
        summary |= common_ogive_test(whole, list(ogives.values()))
        warnings += [no_common_curve_test()] if math.isnan(summary["common_curve_p"]) else []
        tables["groups"] = lambda: group_table({name: _values(ogives[name], scenario.by) for name in groups})
    return Outcome(with_nulls(summary), tables, warnings)


def _values(ogive: Ogive, by: str) -> dict[str, float]:
    values = ogive.line.slope.named("slope")
    for name, share in zip(POINTS[by], (0.5, 0.95), strict=True):
        low, high = ogive.limits(share)
        values |= ogive.reaches(share).named(name) | {f"{name}_low": low, f"{name}_high": high}
    return values | {"n": int(ogive.tally.fish.sum()), "n_mature": int(ogive.tally.mature.sum())}


def _at(ogive: Ogive, column: str, x: NDArray[Any]) -> Arrays:
    share, low, high = ogive.band(x.astype(float))
    return {column: x, "maturity": share, "maturity_low": low, "maturity_high": high}


def _ogive(ogive: Ogive, column: str) -> Arrays:
    """Round steps from 0, and on beyond the sample until nearly all are mature."""
    largest = ogive.tally.x[-1]
    top = float(np.fmin(np.fmax(largest, ogive.reaches(0.999).value), 3 * largest))
    if column == "age":
        return _at(ogive, column, np.arange(min(math.ceil(top), _OLDEST_AGE) + 1))
    digits = -math.floor(math.log10(top / 20))
    return _at(ogive, column, np.arange(math.ceil(top * 10.0**digits) + 1) / 10.0**digits)


def _curve(ogive: Ogive, column: str) -> Arrays:
    return _at(
        ogive, column, np.linspace(ogive.tally.x[0], ogive.tally.x[-1], _CURVE_POINTS * ogive.tally.overlaps)
    )


def _observed(ogive: Ogive, column: str) -> Arrays:
    tally = ogive.tally
    starts = np.arange(len(tally.x))
    if len(starts) > _MOST_CLASSES:
        starts = np.unique(np.searchsorted(tally.x, np.linspace(tally.x[0], tally.x[-1], 20, endpoint=False)))
    fish, mature, summed = (
        np.add.reduceat(each, starts) for each in (tally.fish, tally.mature, tally.fish * tally.x)
    )
    low, high = wilson_interval(mature, fish)
    return {
        column: summed / fish,
        "count": fish.astype(np.int64),
        "maturity": mature / fish,
        "maturity_low": low,
        "maturity_high": high,
    }
