"""Least squares, with the uncertainty of its coefficients."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from clupea_models.common.estimates import Estimate
from clupea_models.core.scenario import Floats

Groups = NDArray[np.intp]
# A column that varies by less than this, in root mean square, is constant to within rounding.
NO_VARIATION = 1e-9


@dataclass(frozen=True)
class Regression:
    """Slopes that all rows share, and a height for each group of rows."""

    slopes: Floats
    # For each group: its summed weight, its mean row of the design, and its mean response.
    sizes: Floats
    centres: Floats
    heights: Floats
    residuals: Floats
    # Weighted sums of squares: of the residuals, and of what the slopes explain within the groups.
    squares: float
    explained: float
    # The slopes' covariance over the residual variance.
    inverse: Floats

    @property
    def intercepts(self) -> Floats:
        return self.heights - self.centres @ self.slopes

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.residuals) - len(self.sizes) - len(self.slopes)

    @property
    def variance(self) -> float:
        return self.squares / self.degrees_of_freedom if self.degrees_of_freedom else math.nan

    @property
    def r_squared(self) -> float:
        """The share of the variance that groups and slopes explain; NaN if the response does not vary."""
        count = self.sizes.sum()
        explained = self.explained + self.sizes @ (self.heights - self.sizes @ self.heights / count) ** 2
        total = explained + self.squares
        return float(explained / total) if total > count * NO_VARIATION**2 else math.nan

    def slope(self, column: int) -> Estimate:
        se = math.sqrt(self.variance * self.inverse[column, column])
        return Estimate(float(self.slopes[column]), se, self.degrees_of_freedom)

    def first_group_errors(self, rows: Floats) -> Floats:
        """Standard errors of the predictions for these rows of the design, in the first group."""
        return self._errors(1 / self.sizes[0], rows - self.centres[0])

    def contrast_errors(self) -> Floats:
        """Standard errors of each intercept less the first."""
        errors = self._errors(1 / self.sizes + 1 / self.sizes[0], self.centres - self.centres[0])
        errors[0] = 0
        return errors

    def _errors(self, of_means: Floats, offsets: Floats) -> Floats:
        errors: Floats = np.sqrt(self.variance * (of_means + np.vecdot(offsets @ self.inverse, offsets)))
        return errors


def regress(
    design: Floats, response: Floats, groups: Groups | None = None, weights: Floats | None = None
) -> Regression | None:
    """None if the columns cannot be told from each other or from the groups, which are numbered from 0.

    The columns should be of order 1, and the weights above 0. Taking out the group means gives the estimates
    of a design with a column for each group, in memory that does not grow with their number (the
    Frisch-Waugh-Lovell theorem).
    """
    groups = np.zeros(len(response), np.intp) if groups is None else groups
    weights = np.ones(len(response)) if weights is None else weights
    sizes = np.bincount(groups, weights).astype(float)
    # Measured from its first value, a constant response is exactly zero, and so are its slopes.
    within = np.vstack([design.T, response - response[0]])
    means = np.array([np.bincount(groups, weights * column) for column in within]) / sizes
    within -= means[:, groups]
    roots = np.sqrt(weights)
    left, singular, right = np.linalg.svd((within[:-1] * roots).T, full_matrices=False)
    if np.count_nonzero(singular > NO_VARIATION * math.sqrt(sizes.sum())) < design.shape[1]:
        return None
    root, projected = right.T / singular, (within[-1] * roots) @ left
    slopes = root @ projected
    residuals = within[-1] - slopes @ within[:-1]
    return Regression(
        slopes=slopes,
        sizes=sizes,
        centres=means[:-1].T,
        heights=means[-1] + response[0],
        residuals=residuals,
        squares=float(weights @ residuals**2),
        explained=float(projected @ projected),
        inverse=root @ root.T,
    )


@dataclass(frozen=True)
class Line:
    mean_x: float
    # The line's height at `mean_x`, where its error is independent of the slope's.
    centre: Estimate
    slope: Estimate
    r: float

    @property
    def intercept(self) -> Estimate:
        height, se = self.at(np.zeros(1))
        return Estimate(float(height[0]), float(se[0]), self.slope.degrees_of_freedom)

    @property
    def p_value(self) -> float:
        """Two-sided, against a slope of zero."""
        return self.slope.p_value()

    def at(self, x: Floats) -> tuple[Floats, Floats]:
        """The line's height and its standard error."""
        offset = x - self.mean_x
        return self.centre.value + self.slope.value * offset, np.hypot(self.centre.se, self.slope.se * offset)


def fit_line(x: Floats, y: Floats, weights: Floats | None = None) -> Line | None:
    """None unless x varies. Points of weight zero do not count; two points leave no standard errors."""
    weights = np.ones(len(x)) if weights is None else weights
    x, y, weights = x[weights > 0], y[weights > 0], weights[weights > 0]
    if len(x) < 2 or not (span := float(np.ptp(x))) > NO_VARIATION * np.abs(x).max():
        return None
    # In units of its own span, x can be squared whatever unit it came in.
    fit = regress((x[:, None] - x[0]) / span, y, weights=weights / weights.sum())
    if fit is None:
        return None
    slope, total = fit.slope(0), fit.explained + fit.squares
    return Line(
        float(x[0] + span * fit.centres[0, 0]),
        Estimate(float(fit.heights[0]), math.sqrt(fit.variance), fit.degrees_of_freedom),
        Estimate(slope.value / span, slope.se / span, fit.degrees_of_freedom),
        math.copysign(math.sqrt(fit.explained / total), slope.value + 0.0) if total else 0.0,
    )


NO_LINE = Line(math.nan, Estimate(), Estimate(), math.nan)
