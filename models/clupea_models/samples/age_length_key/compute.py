"""From an `age-length-key` scenario to its summary and tables."""

import math
from collections.abc import Callable, Iterable, Mapping

import numpy as np
from scipy.special import expit, logit, stdtrit

from clupea_models.common.columns import Arrays, grid, with_nulls
from clupea_models.common.estimates import USUAL_LEVEL, critical_value
from clupea_models.common.groups import group_table, has_groups, stacked
from clupea_models.core.result import Columns, Outcome
from clupea_models.core.scenario import Floats
from clupea_models.samples.age_length_key.equations import Key
from clupea_models.samples.age_length_key.keys import Sample, samples_of
from clupea_models.samples.age_length_key.notices import notices
from clupea_models.samples.age_length_key.outputs import summary_for
from clupea_models.samples.age_length_key.scenario import KeyScenario

_THOUSANDS_A_TONNE = 1e3


def compute(scenario: KeyScenario) -> Outcome:
    samples, width = samples_of(scenario), scenario.class_width_cm
    catches: dict[str | None, float | None] = {row.group: row.catch_t for row in scenario.catches or ()}
    catches[None] = scenario.catch_t
    ages = {name: _ages(scenario, sample.key, catches.get(name)) for name, sample in samples.items()}
    names = [output.name for output in summary_for(scenario)]

    def table(parts: Iterable[Arrays]) -> Arrays:
        return stacked(list(samples), parts)

    every_age = table(ages.values())
    tables: dict[str, Columns | Callable[[], Columns]] = {
        "ages": every_age,
        "age_composition": lambda: table(
            _composition(each, np.unique(every_age["age"])) for each in ages.values()
        ),
        "key": lambda: table(_key(sample.key, width) for sample in samples.values()),
        "lengths": lambda: table(_lengths(sample, width) for sample in samples.values()),
    }
    if has_groups(scenario.fish):
        tables["groups"] = lambda: group_table(
            {name or "": _totals(ages[name], [sample], names) for name, sample in samples.items()}
        )
    summary = _totals(every_age, samples.values(), names)
    return Outcome(with_nulls(summary), tables, notices(scenario, samples))


def _ages(scenario: KeyScenario, key: Key, catch_t: float | None) -> Arrays:
    aged = key.aged.sum(axis=0)
    (share, share_se), (length, length_se) = key.share(), key.mean_length()
    z = critical_value(None)
    share_low, share_high = _share_limits(share, z * share_se)
    length_se = np.where(aged > 1, length_se, math.nan)
    length_margin = stdtrit(aged - 1, (1 + USUAL_LEVEL) / 2) * length_se
    columns: Arrays = {
        "age": key.ages,
        "aged": aged.astype(np.int64),
        **_named("count", *(key.total * each for each in (share, share_se, share_low, share_high))),
        **_named("share", share, share_se, share_low, share_high),
        **_named("mean_length_cm", length, length_se, length - length_margin, length + length_margin),
    }
    if scenario.length_weight:
        columns["mean_weight_g"] = key.mean_weight()
    if scenario.has_catch:
        per_gram, se = key.fish_per_gram()
        scale, spread = (
            math.nan if catch_t is None else catch_t * _THOUSANDS_A_TONNE,
            np.exp(z * se / per_gram),
        )
        columns |= _named(
            "catch_thousands",
            *(scale * each for each in (per_gram, se, per_gram / spread, per_gram * spread)),
        )
    return columns


def _share_limits(share: Floats, margin: Floats) -> tuple[Floats, Floats]:
    """Symmetric in the log odds, so that they stay between 0 and 1."""
    inner = np.clip(share, 1e-300, 1 - 1e-15)
    spread = margin / (inner * (1 - inner)) * (len(share) > 1)
    return expit(logit(inner) - spread), np.maximum(expit(logit(inner) + spread), share)


def _named(name: str, value: Floats, se: Floats, low: Floats, high: Floats) -> Arrays:
    return {name: value, f"{name}_se": se, f"{name}_low": low, f"{name}_high": high}


def _totals(ages: Arrays, samples: Iterable[Sample], names: list[str]) -> Mapping[str, float]:
    count = ages["count"]

    def mean(name: str) -> float:
        return float(count @ ages[name] / count.sum()) if name in ages and len(count) else math.nan

    left_out, used = np.sum(
        [(each.measured[each.aged == 0].sum(), each.key.total) for each in samples], axis=0
    )
    values = {
        "n": used,
        "n_aged": int(ages["aged"].sum()),
        "n_left_out": left_out,
        "mean_age": mean("age"),
        "mean_length_cm": mean("mean_length_cm"),
        "mean_weight_g": mean("mean_weight_g"),
        "number_per_kg": 1000 / np.float64(mean("mean_weight_g")),
        "catch_thousands": float(np.sum(ages.get("catch_thousands", math.nan))) if len(count) else math.nan,
    }
    return {name: values[name] for name in names}


def _composition(ages: Arrays, every_age: Floats) -> Arrays:
    percent = np.full(len(every_age), 0.0 if len(ages["age"]) else math.nan)
    percent[np.searchsorted(every_age, ages["age"])] = np.minimum(100 * ages["share"], 100)
    return {"age": every_age, "percent": percent}


def _class_columns(classes: Floats, width: float) -> Arrays:
    return {"from_cm": (classes * width).round(9), "length_cm": ((classes + 0.5) * width).round(9)}


def _key(key: Key, width: float) -> Arrays:
    share = key.aged / key.aged_in_class
    return grid(_class_columns(key.classes, width), {"age": key.ages}) | {
        "aged": key.aged.ravel().astype(np.int64),
        "share": share.ravel(),
        "count": (share * key.measured[:, None]).ravel(),
    }


def _lengths(sample: Sample, width: float) -> Arrays:
    return _class_columns(sample.classes, width) | {
        "count": sample.measured,
        "aged": sample.aged.astype(np.int64),
    }
