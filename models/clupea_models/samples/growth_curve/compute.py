"""From a scenario of `growth-curve` to its summary and tables."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from clupea_models.common.columns import Arrays, with_nulls
from clupea_models.common.groups import group_table, members, stacked
from clupea_models.common.growth.equations import PARAMETERS, Form
from clupea_models.common.growth.fit import Estimator
from clupea_models.common.growth.sample import means_by_age
from clupea_models.common.growth.search import Shape
from clupea_models.common.growth.walford import line_residuals, yearly_pairs
from clupea_models.core.errors import ModelError
from clupea_models.core.result import Columns, Outcome
from clupea_models.samples.growth_curve.analysis import Analysis, analyse, common_curve_test, ordered_rows
from clupea_models.samples.growth_curve.intervals import confidence_band
from clupea_models.samples.growth_curve.notices import common_curve_notices, notices, too_few_ages
from clupea_models.samples.growth_curve.outputs import fit_outputs
from clupea_models.samples.growth_curve.scenario import GrowthCurve

_CURVE_POINTS = 101


def is_quick(scenario: GrowthCurve) -> bool:
    """One small fit that needs no profile, no resamples and no inner iterations."""
    if len(scenario.observations) > 500 or scenario.is_grouped or scenario.bootstrap_samples:
        return False
    if scenario.measure != "length" or scenario.is_lognormal:
        return False
    return scenario.method != "least_squares" or not scenario.profile_intervals


def compute(scenario: GrowthCurve) -> Outcome:
    estimator = Estimator(
        Form(3 if scenario.measure == "weight" else 1, scenario.is_lognormal),
        scenario.fixed.model_dump(exclude_none=True),
        by_line=scenario.method != "least_squares",
    )
    rows = ordered_rows(scenario)
    whole = analyse(None, rows, estimator, scenario)
    if whole.fit.shape == Shape.TOO_FEW_AGES:
        raise ModelError(too_few_ages(whole.fit))
    groups = [
        analyse(name, own, estimator, scenario) for name, own in members(scenario.observations, rows).items()
    ]
    names = [output.name for output in fit_outputs(scenario)]
    values = whole.values()
    summary = {name: values[name] for name in names}
    warnings = notices(scenario, whole, groups)
    curve = partial(_curve, level=scenario.confidence_level)
    builders: dict[str, Callable[[Analysis], Arrays]] = {"fitted": _fitted, "ages": _ages, "curve": curve}
    if estimator.by_line:
        builders["pairs"] = _pairs
    if scenario.bootstrap_samples:
        builders["bootstrap"] = _bootstrap
    tables: dict[str, Callable[[], Columns]] = {
        name: partial(_stacked, build, groups or [whole]) for name, build in builders.items()
    }
    if groups:
        summary |= common_curve_test(scenario, whole.fit, groups)
        warnings += common_curve_notices(groups, has_result=not np.isnan(summary["common_curve_p"]))
        tables |= {"groups": partial(_groups, groups, names), "common_curve": partial(curve, whole)}
    return Outcome(with_nulls(summary), tables, warnings)


def _stacked(build: Callable[[Analysis], Arrays], analyses: Sequence[Analysis]) -> Arrays:
    return stacked([each.group for each in analyses], map(build, analyses))


def _groups(groups: Sequence[Analysis], names: Sequence[str]) -> Columns:
    values = {each.group or "": with_nulls(each.values()) | {"status": each.fit.status} for each in groups}
    columns = group_table(values)
    return {name: columns[name] for name in ("group", "status", *names)}


def _fitted(analysis: Analysis) -> Arrays:
    fit = analysis.fit
    sample = fit.sample
    deviation = analysis.values()["residual_sd"] or np.nan
    return {
        "age": sample.age,
        "size": sample.size,
        "count": sample.count.astype(np.int64),
        "sample_size": sample.sample_size,
        "fitted": fit.fitted,
        "residual": sample.size - fit.fitted,
        "standardised_residual": fit.residuals * np.sqrt(sample.sample_size) / deviation,
    }


def _ages(analysis: Analysis) -> Arrays:
    sample = analysis.fit.sample
    means = means_by_age(sample, sample.size, sample.weight[None])
    return {
        "age": sample.ages,
        "fish": means.weight[0],
        "mean_size": means.mean[0],
        "fitted": analysis.fit.size_at(sample.ages),
    }


def _curve(analysis: Analysis, level: float) -> Arrays:
    fit = analysis.fit
    points = _CURVE_POINTS if fit.shape == Shape.CURVE else 0
    age = np.unique(np.linspace(fit.sample.age[0], fit.sample.age[-1], points))
    low, high = confidence_band(fit, age, level)
    return {"age": age, "size": fit.size_at(age), "size_low": low, "size_high": high}


def _pairs(analysis: Analysis) -> Arrays:
    fit = analysis.fit
    younger, older = yearly_pairs(fit.sample.ages)
    root = fit.estimator.form.root(fit.means.mean[0])
    on_line = root[older] - line_residuals(fit.means, fit.parameters, fit.estimator.form)[0]
    return {
        "age": fit.sample.ages[younger],
        "size": root[younger],
        "next_size": root[older],
        "fitted_next_size": on_line,
        "gain": root[older] - root[younger],
        "fitted_gain": on_line - root[younger],
    }


def _bootstrap(analysis: Analysis) -> Arrays:
    resamples = analysis.resamples
    estimates = np.empty((0, 3))
    if resamples is not None:
        estimates = np.where(resamples.shape[:, None] == Shape.CURVE, resamples.parameters, np.nan)
    return {"sample": np.arange(1, len(estimates) + 1), **dict(zip(PARAMETERS, estimates.T, strict=True))}
