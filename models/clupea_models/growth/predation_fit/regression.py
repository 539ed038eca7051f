"""Least squares with an intercept for each group of rows."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from clupea_models.core.scenario import Floats

Groups = NDArray[np.intp]
# A column that varies by less than this, in root mean square, is constant to within rounding.
NO_VARIATION = 1e-9


@dataclass(frozen=True)
class GroupedFit:
    """`inverse` is the slopes' covariance over the residual variance; `centres` are the groups' mean rows."""

    slopes: Floats
    intercepts: Floats
    residuals: Floats
    inverse: Floats
    centres: Floats
    sizes: Groups

    @property
    def squares(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.residuals) - len(self.intercepts) - len(self.slopes)

    @property
    def variance(self) -> float:
        return self.squares / self.degrees_of_freedom if self.degrees_of_freedom else np.nan

    @property
    def slope_errors(self) -> Floats:
        return np.sqrt(self.variance * self.inverse.diagonal())

    def first_group_errors(self, rows: Floats) -> Floats:
        """Standard errors of the predictions for these rows of the design, in the first group."""
        return self._errors(1 / float(self.sizes[0]), rows - self.centres[0])

    def contrast_errors(self) -> Floats:
        """Standard errors of each intercept less the first."""
        errors = self._errors(1 / self.sizes + 1 / self.sizes[0], self.centres - self.centres[0])
        errors[0] = 0
        return errors

    def _errors(self, of_means: Floats | float, offsets: Floats) -> Floats:
        errors: Floats = np.sqrt(
            self.variance * (of_means + ((offsets @ self.inverse) * offsets).sum(axis=1))
        )
        return errors


def fit_grouped(groups: Groups, design: Floats, response: Floats) -> GroupedFit | None:
    """None if the columns cannot be told from each other or from the groups, which are numbered from 0.

    Taking out the group means gives the estimates of a design with a column for each group, in memory that
    does not grow with their number (the Frisch-Waugh-Lovell theorem).
    """
    sizes = np.bincount(groups)
    columns = np.column_stack([design, response])
    means = np.column_stack([np.bincount(groups, column) / sizes for column in columns.T])
    within = columns - means[groups]
    left, singular, right = np.linalg.svd(within[:, :-1], full_matrices=False)
    if np.count_nonzero(singular > NO_VARIATION * np.sqrt(len(groups))) < design.shape[1]:
        return None
    root = right.T / singular
    slopes = root @ (left.T @ within[:, -1])
    return GroupedFit(
        slopes=slopes,
        intercepts=means[:, -1] - means[:, :-1] @ slopes,
        residuals=within[:, -1] - within[:, :-1] @ slopes,
        inverse=root @ root.T,
        centres=means[:, :-1],
        sizes=sizes,
    )


def fit_line(x: Floats, y: Floats) -> GroupedFit | None:
    return fit_grouped(np.zeros(len(x), dtype=np.intp), x[:, None], y)


def explained_share(fit: GroupedFit, response: Floats) -> float | None:
    """R squared; None if the response does not vary."""
    variance = float(response.var())
    return max(0.0, 1 - fit.squares / len(response) / variance) if variance > NO_VARIATION**2 else None
