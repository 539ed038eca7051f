"""Profile intervals of the parameters, and the confidence band of the curve."""

import numpy as np

from clupea_models.common.estimates import critical_value
from clupea_models.common.growth.equations import PARAMETERS, size_gradient
from clupea_models.common.growth.fit import Fit
from clupea_models.common.growth.search import HeldValues, k_grid, least_squares
from clupea_models.core.scenario import Floats

_SCAN_POINTS = 10


def confidence_band(fit: Fit, age: Floats, level: float) -> tuple[Floats, Floats]:
    """Pointwise limits of the curve by the delta method, on the scale of the errors."""
    size = fit.size_at(age)
    gradient = size_gradient(age, fit.parameters, fit.estimator.form)
    margin = critical_value(fit.degrees_of_freedom, level) * np.linalg.norm(
        gradient @ fit.covariance_root, axis=1
    )
    if fit.estimator.form.lognormal:
        factor = np.exp(np.where(margin < 20 * size, margin / size, np.nan))
        return size / factor, size * factor
    return size - margin, size + margin


def profile_intervals(fit: Fit, level: float) -> Floats:
    """The low and high limit of each parameter: infinite where open, NaN where there is no interval.

    A value is inside if holding the parameter there adds at most t^2 s^2 to the sum of squares,
    which is the rule of R's `confint` for `nls`.
    """
    limits = np.full((3, 2), np.nan)
    if fit.degrees_of_freedom > 0 and not fit.estimator.by_line:
        for place in fit.estimator.free:
            limits[place] = _profile_interval(fit, place, critical_value(fit.degrees_of_freedom, level))
    return limits


def _profile_interval(fit: Fit, place: int, critical: float) -> Floats:
    from scipy.optimize.elementwise import find_root

    name, estimate, error = PARAMETERS[place], fit.parameters[place], fit.standard_errors[place]
    grid = k_grid(fit.sample.ages)
    variance = fit.rss / fit.degrees_of_freedom
    sides = np.array([-1.0, 1.0])
    # Distances from the estimate are in years for t0, and in logarithms for the other two.
    unit = error if name == "t0" else error / estimate
    if unit < 1e-6:
        # The profile of so close a fit is a parabola, and rounding would hide it.
        return np.asarray(estimate + sides * critical * error)

    def value_at(distance: Floats) -> Floats:
        return np.asarray(estimate + distance if name == "t0" else estimate * np.exp(distance))

    def excess(distance: Floats) -> Floats:
        held: HeldValues = {**fit.estimator.held, name: value_at(distance).ravel()}
        misfit = least_squares(fit.means, fit.estimator.form, held, grid).misfit.reshape(distance.shape)
        return np.fmin(np.sqrt(np.maximum(misfit - fit.misfit, 0) / variance) / critical, 100) - 1

    reach = _reach(fit, name, grid)
    first = np.fmin(critical * unit / 2, reach / 100)
    scan = np.geomspace(first, reach, _SCAN_POINTS, axis=1) * sides[:, None]
    scan = np.hstack([np.zeros((2, 1)), scan])
    inside = np.hstack([np.ones((2, 1), dtype=bool), excess(scan[:, 1:]) <= 0])
    # The outermost value inside, so that a region in two parts is covered whole.
    last = _SCAN_POINTS - inside[:, ::-1].argmax(axis=1)
    closed = np.flatnonzero(last < _SCAN_POINTS)
    limits = np.array([-np.inf, np.inf])
    if len(closed):
        ends = scan[closed, last[closed]], scan[closed, last[closed] + 1]
        found = find_root(excess, (np.minimum(*ends), np.maximum(*ends)), tolerances={"xrtol": 1e-6})
        limits[closed] = value_at(np.where(np.isnan(found.x), ends[1], found.x))
    return limits


def _reach(fit: Fit, name: str, grid: Floats) -> Floats:
    """How far down and up to look before an interval is called open."""
    asymptote, k, t0 = map(float, fit.parameters)
    ends, form = fit.sample.age[[0, -1]], fit.estimator.form
    if name == "k":
        return np.array([max(np.log(k / grid[0]), 1), max(np.log(grid[-1] / k), 1)])
    if name == "t0":
        return np.asarray(np.array([1000, 1]) * (abs(ends[1] - t0) + 1e-6))
    # An asymptote still further above the growth seen would need a K below the grid.
    growth = 1.0 if "k" in fit.estimator.held else np.ptp(form.root(fit.size_at(ends) / asymptote))
    return np.array([form.power * np.log(1e4), form.power * np.log1p(1e4 * growth)])
