"""From a `length-weight` scenario to its summary and tables."""

import math
from collections.abc import Callable

import numpy as np

from clupea_models.common.columns import Arrays, with_nulls
from clupea_models.common.estimates import FTest
from clupea_models.common.groups import Indices, group_table, has_groups, members, stacked
from clupea_models.core.result import Columns, Outcome
from clupea_models.samples.length_weight.equations import (
    LEAST_SCATTER,
    Relation,
    antilog,
    common_relation_test,
    fit_relation,
    from_logarithm,
)
from clupea_models.samples.length_weight.notices import notices, untested
from clupea_models.samples.length_weight.scenario import LengthWeightScenario

_CURVE_POINTS = 101


def is_quick(scenario: LengthWeightScenario) -> bool:
    return len(scenario.fish) <= 1000 and not has_groups(scenario.fish)


def compute(scenario: LengthWeightScenario) -> Outcome:
    fish = scenario.fish

    def fit(rows: Indices) -> Relation:
        return fit_relation(
            fish["length_cm"][rows], fish["weight_g"][rows], fish["count"][rows].astype(float)
        )

    everyone = np.flatnonzero(fish["count"])
    whole, groups = fit(everyone), members(fish, everyone)
    fits: dict[str | None, tuple[Indices, Relation]] = {
        name: (rows, fit(rows)) for name, rows in groups.items()
    }
    fits = fits or {None: (everyone, whole)}
    summary, warnings = _values(whole), notices(fish, fits)
    tables: dict[str, Callable[[], Columns]] = {
        "fitted": lambda: stacked(list(fits), (_fitted(scenario, *each) for each in fits.values())),
        "curve": lambda: stacked(list(fits), (_curve(relation) for _, relation in fits.values())),
    }
    if groups:
        tested = {name: each for name, each in fits.items() if not math.isnan(each[1].squares)}
        test = FTest()
        if len(tested) > 1:
            own_rows, relations = zip(*tested.values(), strict=True)
            together = whole if len(tested) == len(fits) else fit(np.concatenate(own_rows))
            test = common_relation_test(together, relations)
        summary |= {"common_curve_f": test.f, "common_curve_p": test.p}
        warnings += untested(test, [name for name in fits if name not in tested])
        tables["groups"] = lambda: group_table({name: _values(fits[name][1]) for name in groups})
    return Outcome(with_nulls(summary), tables, warnings)


def _values(relation: Relation) -> dict[str, float]:
    line, scatters = relation.line, relation.residual_sd > LEAST_SCATTER
    return {
        "n": relation.n,
        **from_logarithm(line.intercept, "a"),
        **line.slope.named("b"),
        "a_b_correlation": -line.mean_x * line.slope.se / line.intercept.se if scatters else math.nan,
        "isometry_p": line.slope.p_value(3) if scatters else math.nan,
        **from_logarithm(relation.log_condition, "condition_factor"),
        "residual_sd": relation.residual_sd,
        "mean_weight_factor": float(antilog(relation.residual_sd**2 / 2)),
        "r_squared": line.r**2,
    }


def _fitted(scenario: LengthWeightScenario, rows: Indices, relation: Relation) -> Arrays:
    columns = {name: scenario.fish[name][rows] for name in ("length_cm", "weight_g", "count")}
    condition = antilog(relation.residuals)
    return columns | {"fitted_weight_g": columns["weight_g"] / condition, "relative_condition": condition}


def _curve(relation: Relation) -> Arrays:
    points = 0 if math.isnan(relation.squares) else _CURVE_POINTS
    length = np.linspace(math.exp(relation.log_length.min()), math.exp(relation.log_length.max()), points)
    weight, low, high = relation.band(length)
    return {"length_cm": length, "weight_g": weight, "weight_g_low": low, "weight_g_high": high}
