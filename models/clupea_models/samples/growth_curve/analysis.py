"""A fit with its intervals, for the whole sample and for each group, and the test of a common curve."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.special import chdtrc

from clupea_models.common.growth.equations import PARAMETERS
from clupea_models.common.growth.fit import Estimator, Fit, fit_curve
from clupea_models.common.growth.sample import Sample
from clupea_models.common.growth.search import Shape, Solutions
from clupea_models.core.scenario import Floats
from clupea_models.samples.growth_curve.bootstrap import percentile_intervals, refit, resampled_counts
from clupea_models.samples.growth_curve.intervals import profile_intervals
from clupea_models.samples.growth_curve.scenario import GrowthCurve, SizeAtAge


@dataclass(frozen=True)
class Analysis:
    # None for all fish together.
    group: str | None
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


def samples_of(observations: Sequence[SizeAtAge]) -> tuple[Sample, dict[str, Sample]]:
    """All fish, and those of each group, in an order that does not depend on the order given."""
    rows = [row for row in observations if row.has_fish]
    unsorted = Sample(
        np.array([row.age for row in rows], dtype=float),
        np.array([row.size for row in rows], dtype=float),
        np.array([row.count or 1 for row in rows], dtype=float),
        np.array([row.sample_size or 1 for row in rows], dtype=float),
    )
    order = np.lexsort([unsorted.sample_size, unsorted.count, unsorted.size, unsorted.age])
    whole = unsorted.take(order)
    if rows[0].group is None:
        return whole, {}
    places = {name: place for place, name in enumerate(sorted({row.group or "" for row in rows}))}
    codes = np.array([places[row.group or ""] for row in rows])[order]
    members = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return whole, {name: whole.take(members[place]) for name, place in places.items()}


def generator_for(seed: int, group: str | None) -> np.random.Generator:
    """Seeded also by name, so that a group's draws do not depend on which other groups there are."""
    return np.random.default_rng([seed, *hashlib.sha256((group or "").encode(errors="replace")).digest()])


def analyse(group: str | None, sample: Sample, estimator: Estimator, scenario: GrowthCurve) -> Analysis:
    fit = fit_curve(sample, estimator)
    level, absent = scenario.confidence_level, np.full((3, 2), np.nan)
    profile = profile_intervals(fit, level) if scenario.profile_intervals else absent
    if not scenario.bootstrap_samples or fit.shape != Shape.CURVE:
        return Analysis(group, fit, profile, None, absent)
    random = generator_for(scenario.seed or 0, group)
    resamples = refit(sample, estimator, resampled_counts(sample, scenario.bootstrap_samples, random))
    return Analysis(group, fit, profile, resamples, percentile_intervals(resamples, estimator, level))


def is_testable(fit: Fit) -> bool:
    """A group that runs to a limit still has a greatest likelihood: that of the limit."""
    return fit.shape != Shape.TOO_FEW_AGES and bool(np.isfinite(fit.rss))


def common_curve_test(whole: Fit, groups: Sequence[Fit]) -> dict[str, float]:
    """The likelihood ratio of one curve against one for each group, with one error variance."""
    tested = [fit for fit in groups if is_testable(fit)]
    free = len(whole.estimator.free)
    n, separate = sum(fit.sample.n for fit in tested), sum(fit.rss for fit in tested)
    chi_square = freedom = np.nan
    if len(tested) > 1 and free and n > free * len(tested) and not whole.estimator.by_line:
        if len(tested) < len(groups):
            whole = fit_curve(_pooled([fit.sample for fit in tested]), whole.estimator)
        rounding = 1e-14 * whole.sample.weight @ whole.estimator.form.response(whole.sample.size) ** 2
        if separate > rounding and np.isfinite(whole.rss):
            chi_square, freedom = n * np.log(max(whole.rss / separate, 1)), free * (len(tested) - 1)
    return {
        "common_curve_chi_square": chi_square,
        "common_curve_df": freedom,
        "common_curve_p": float(chdtrc(freedom, chi_square)),
    }


def _pooled(samples: Sequence[Sample]) -> Sample:
    columns = zip(*((each.age, each.size, each.count, each.sample_size) for each in samples), strict=True)
    joined = Sample(*map(np.concatenate, columns))
    return joined.take(np.argsort(joined.age, kind="stable"))
