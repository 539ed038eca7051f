"""A fit with its intervals, for the whole sample and for each group, and the test of a common curve."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.special import chdtrc

from clupea_models.common.groups import Indices
from clupea_models.common.growth.equations import PARAMETERS
from clupea_models.common.growth.fit import Estimator, Fit, fit_curve
from clupea_models.common.growth.sample import Sample
from clupea_models.common.growth.search import Shape, Solutions
from clupea_models.core.scenario import Floats
from clupea_models.samples.growth_curve.bootstrap import percentile_intervals, refit, resampled_counts
from clupea_models.samples.growth_curve.intervals import profile_intervals
from clupea_models.samples.growth_curve.scenario import GrowthCurve


@dataclass(frozen=True)
class Analysis:
    # None for all fish together.
    group: str | None
    # The place in `observations` of each row of the sample.
    rows: Indices
    fit: Fit
    profile: Floats
    resamples: Solutions | None
    percentiles: Floats

    @property
    def failed_resamples(self) -> int:
        return 0 if self.resamples is None else int((self.resamples.shape != Shape.CURVE).sum())

    def values(self) -> dict[str, float]:
        """Every reported number by name, with NaN for none."""
        fit = self.fit
        rss = fit.rss if fit.shape == Shape.CURVE else np.nan
        freedom = fit.sample.n - len(fit.estimator.free)
        values = {
            "n": fit.sample.n,
            "rss": rss,
            "residual_sd": np.sqrt(rss / freedom) if freedom > 0 else np.nan,
            "bootstrap_failed": np.nan if self.resamples is None else self.failed_resamples,
        }
        by_suffix = {"se": fit.standard_errors, "bootstrap_se": self._bootstrap_errors()}
        for prefix, limits in (("", self.profile), ("bootstrap_", self.percentiles)):
            closed = np.where(np.isinf(limits), np.nan, limits)
            by_suffix |= {f"{prefix}low": closed[:, 0], f"{prefix}high": closed[:, 1]}
        for place, name in enumerate(PARAMETERS):
            values[name] = fit.parameters[place]
            values |= {f"{name}_{suffix}": column[place] for suffix, column in by_suffix.items()}
        correlations = fit.correlations
        for first, second in combinations(range(3), 2):
            values[f"{PARAMETERS[first]}_{PARAMETERS[second]}_correlation"] = correlations[first, second]
        return values

    def _bootstrap_errors(self) -> Floats:
        errors = np.full(3, np.nan)
        if self.resamples is not None:
            fitted = self.resamples.parameters[self.resamples.shape == Shape.CURVE]
            if len(fitted) > 1:
                free = self.fit.estimator.free
                errors[free] = fitted[:, free].std(axis=0, ddof=1)
        return errors


def ordered_rows(scenario: GrowthCurve) -> Indices:
    """The rows with fish, in an order that does not depend on the order given."""
    rows = scenario.observations
    weights = [
        np.nan_to_num(rows[name], nan=1) for name in ("sample_size", "count") if rows.given(name).any()
    ]
    # Single fish that tie are alike, so the far quicker unstable sort will do for them.
    order = np.lexsort([*weights, rows["size"]]) if weights else np.argsort(rows["size"])
    order = order[np.argsort(rows["age"][order], kind="stable")]
    return order[scenario.has_fish[order]]


def sample_of(scenario: GrowthCurve, rows: Indices) -> Sample:
    columns = (scenario.observations[name][rows] for name in ("age", "size", "count", "sample_size"))
    return Sample(*(np.nan_to_num(column, copy=False, nan=1) for column in columns))


def generator_for(seed: int, group: str | None) -> np.random.Generator:
    """Seeded also by name, so that a group's draws do not depend on which other groups there are."""
    return np.random.default_rng([seed, *hashlib.sha256((group or "").encode(errors="replace")).digest()])


def analyse(group: str | None, rows: Indices, estimator: Estimator, scenario: GrowthCurve) -> Analysis:
    sample = sample_of(scenario, rows)
    fit = fit_curve(sample, estimator)
    level, absent = scenario.confidence_level, np.full((3, 2), np.nan)
    profile = profile_intervals(fit, level) if scenario.profile_intervals else absent
    if not scenario.bootstrap_samples or fit.shape != Shape.CURVE:
        return Analysis(group, rows, fit, profile, None, absent)
    random = generator_for(scenario.seed or 0, group)
    resamples = refit(sample, estimator, resampled_counts(sample, scenario.bootstrap_samples, random))
    return Analysis(group, rows, fit, profile, resamples, percentile_intervals(resamples, estimator, level))


def is_testable(fit: Fit) -> bool:
    """A group that runs to a limit still has a greatest likelihood: that of the limit."""
    return fit.shape != Shape.TOO_FEW_AGES and bool(np.isfinite(fit.rss))


def common_curve_test(scenario: GrowthCurve, whole: Fit, groups: Sequence[Analysis]) -> dict[str, float]:
    """The likelihood ratio of one curve against one for each group, with one error variance."""
    tested = [each for each in groups if is_testable(each.fit)]
    free = len(whole.estimator.free)
    n, separate = sum(each.fit.sample.n for each in tested), sum(each.fit.rss for each in tested)
    chi_square = freedom = np.nan
    if len(tested) > 1 and free and n > free * len(tested) and not whole.estimator.by_line:
        if len(tested) < len(groups):
            pooled = sample_of(scenario, np.concatenate([each.rows for each in tested]))
            whole = fit_curve(pooled.take(np.argsort(pooled.age, kind="stable")), whole.estimator)
        rounding = 1e-14 * whole.sample.weight @ whole.estimator.form.response(whole.sample.size) ** 2
        if separate > rounding and np.isfinite(whole.rss):
            chi_square, freedom = n * np.log(max(whole.rss / separate, 1)), free * (len(tested) - 1)
    return {
        "common_curve_chi_square": chi_square,
        "common_curve_df": freedom,
        "common_curve_p": float(chdtrc(freedom, chi_square)),
    }
