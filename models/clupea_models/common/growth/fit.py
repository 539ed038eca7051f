"""One curve for one sample: estimates, sum of squares and covariance."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from clupea_models.common.growth.equations import PARAMETERS, Form, Held, size_at_age, size_gradient
from clupea_models.common.growth.sample import AgeMeans, Sample, condensed_means, means_by_age
from clupea_models.common.growth.search import Shape, Solutions, k_grid, least_squares
from clupea_models.common.growth.walford import line_residuals, walford
from clupea_models.core.scenario import Floats


@dataclass(frozen=True)
class Estimator:
    form: Form
    held: Held
    by_line: bool = False

    @property
    def free(self) -> list[int]:
        return [place for place, name in enumerate(PARAMETERS) if name not in self.held]

    def means(self, sample: Sample, weights: Floats) -> AgeMeans:
        reduce = means_by_age if self.by_line else condensed_means
        return reduce(sample, self.form.response(sample.size), weights)

    def solve(self, sample: Sample, means: AgeMeans) -> Solutions:
        if self.by_line:
            return walford(means, self.form, self.held)
        return least_squares(means, self.form, self.held, k_grid(sample.ages))


@dataclass(frozen=True)
class Fit:
    """NaN marks what the sample does not give."""

    sample: Sample
    estimator: Estimator
    means: AgeMeans
    shape: Shape
    parameters: Floats
    # Without an optimum, that of the limit towards which the fit runs.
    rss: float
    misfit: float
    degrees_of_freedom: int
    # Its product with its own transpose is the covariance, which in this form survives near-collinearity.
    covariance_root: Floats

    @property
    def standard_errors(self) -> Floats:
        errors: Floats = np.linalg.norm(self.covariance_root, axis=1)
        return np.where([name in self.estimator.held for name in PARAMETERS], np.nan, errors)

    @property
    def correlations(self) -> Floats:
        directions = self.covariance_root / self.standard_errors[:, None]
        return np.clip(directions @ directions.T, -1, 1)

    @property
    def status(self) -> str:
        if self.shape != Shape.CURVE:
            return "too_few_ages" if self.shape == Shape.TOO_FEW_AGES else "no_asymptote"
        judged = "asymptote" not in self.estimator.held and self.degrees_of_freedom > 0
        return "poorly_determined" if judged and not self.standard_errors[0] <= self.parameters[0] else "ok"

    @cached_property
    def fitted(self) -> Floats:
        return self.sample.to_rows(self.size_at(self.sample.ages))

    @cached_property
    def residuals(self) -> Floats:
        """On the scale of the errors."""
        return self.estimator.form.response(self.sample.size) - self.estimator.form.response(self.fitted)

    def response_gradient(self) -> Floats:
        """A row for each distinct age."""
        return _response_gradient(self.sample.ages, self.parameters, self.estimator.form)

    def size_at(self, age: Floats) -> Floats:
        return size_at_age(age, self.parameters, self.estimator.form)


def fit_curve(sample: Sample, estimator: Estimator) -> Fit:
    form = estimator.form
    means = estimator.means(sample, sample.weight[None])
    solved = estimator.solve(sample, means)
    shape, parameters, misfit = Shape(solved.shape[0]), solved.parameters[0], float(solved.misfit[0])
    response = form.response(sample.size)
    root = np.full((3, 3), np.nan)
    if shape != Shape.CURVE:
        rss = misfit + _scatter_within_ages(sample, response, means)
        return Fit(sample, estimator, means, shape, np.full(3, np.nan), rss, misfit, 0, root)
    fitted = sample.to_rows(size_at_age(sample.ages, parameters, form))
    rss = float(sample.weight @ (response - form.response(fitted)) ** 2)
    if estimator.by_line:
        residuals, gradient = line_residuals(means, parameters, form)
        free = [place for place in estimator.free if place < 2]
        squares, freedom = float(residuals @ residuals), len(residuals) - len(free)
    else:
        gradient = _response_gradient(sample.ages, parameters, form)
        gradient *= np.sqrt(np.add.reduceat(sample.weight, sample.age_starts))[:, None]
        free = estimator.free
        squares, freedom = rss, sample.n - len(free)
    if freedom > 0:
        root[: gradient.shape[1]] = 0
        # The floor keeps the correlations of a perfect fit defined.
        root[free, : len(free)] = max(np.sqrt(squares / freedom), 1e-100) * _inverse_root(gradient[:, free])
    return Fit(sample, estimator, means, shape, parameters, rss, misfit, freedom, root)


def _response_gradient(age: Floats, parameters: Floats, form: Form) -> Floats:
    gradient = size_gradient(age, parameters, form)
    return gradient / size_at_age(age, parameters, form)[:, None] if form.lognormal else gradient


def _scatter_within_ages(sample: Sample, response: Floats, means: AgeMeans) -> float:
    centre = np.average(response, weights=sample.weight)
    between = means.weight[0] @ (means.mean[0] - centre) ** 2
    return max(float(sample.weight @ (response - centre) ** 2 - between), 0.0)


def _inverse_root(gradient: Floats) -> Floats:
    """R such that R R' is the inverse of J'J, or NaN where J has not full rank."""
    lengths = np.linalg.norm(gradient, axis=0)
    if len(lengths) and np.isfinite(lengths).all() and lengths.all():
        _, singular, rotation = np.linalg.svd(gradient / lengths, full_matrices=False)
        if singular[-1] > 1e-14:
            root: Floats = rotation.T / singular / lengths[:, None]
            return root
    return np.full((len(lengths), len(lengths)), np.nan)
