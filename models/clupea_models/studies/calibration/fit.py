"""Where a calibration ended, and what is known of that point."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from clupea_models.common.estimates import critical_value
from clupea_models.core.scenario import Floats
from clupea_models.studies.calibration.comparison import Observations
from clupea_models.studies.calibration.precision import Precision, precision
from clupea_models.studies.shared.bounds import SearchBounds


@dataclass(frozen=True)
class Fit:
    bounds: SearchBounds
    observations: Observations
    point: Floats
    modelled: Floats
    # Of each modelled value, on its target's scale, by each input.
    slopes: Floats
    step: float

    @cached_property
    def residuals(self) -> Floats:
        return self.observations.residuals(self.modelled)

    @property
    def squares(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def least_squares_seen(self) -> float:
        """The sum of squares, but no less than what the search can tell from zero."""
        return max(self.squares, (1e5 * self.observations.noise(self.modelled)) ** 2)

    @cached_property
    def jacobian(self) -> Floats:
        """Of the weighted residuals."""
        fitted = self.observations.slots[: self.observations.fitted]
        return -self.observations.root_weights[:, None] * self.slopes.take(fitted, axis=0)

    @cached_property
    def precision(self) -> Precision:
        rounding = self.observations.noise(self.modelled) / (self.step * self.bounds.size(self.point))
        return precision(self.jacobian, self.residuals, rounding)

    @property
    def standard_errors(self) -> Floats:
        on_bound = [end is not None for end in self.bounds.bounds_reached(self.point)]
        return np.where(on_bound, np.nan, self.precision.standard_errors)

    @property
    def margins(self) -> Floats:
        """From each estimate to the ends of its 95% interval."""
        return self.standard_errors * critical_value(self.precision.degrees_of_freedom)

    def interval(self) -> tuple[Floats, Floats]:
        """The 95% limits of the model's value for each observation, by the delta method."""
        slopes, slots = np.nan_to_num(self.slopes), self.observations.slots
        errors = np.sqrt(np.sum(slopes @ self.precision.covariance * slopes, axis=1))
        margin = errors[slots] * critical_value(self.precision.degrees_of_freedom)
        values = self.modelled[slots]
        low, high = (
            np.where(self.observations.logged, values * np.exp(m), values + m) for m in (-margin, margin)
        )
        return np.where(np.isinf(low), np.nan, low), np.where(np.isinf(high), np.nan, high)
