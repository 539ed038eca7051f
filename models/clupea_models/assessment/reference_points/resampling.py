"""The chance in the stochastic projections. It is drawn once, so that every F meets the same futures."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clupea_models.assessment.reference_points.scenario import Stochastic
from clupea_models.assessment.stock_recruitment.equations import first_least, fit
from clupea_models.assessment.stock_recruitment.pairs import Pairs
from clupea_models.common.recruitment import CURVES, CurveName
from clupea_models.core.scenario import Floats

YEARS = 200
# The first wins a tie. At their limits the three fit alike, but only it stays bounded at both ends.
CANDIDATES: tuple[CurveName, ...] = ("segmented", "ricker", "beverton_holt")
_CLIPPED_SIGMAS = 3
_HIGHEST_CORRELATION = 0.99


@dataclass(frozen=True)
class Members:
    """The best curve of each resample. Those with the same curve lie together."""

    places: dict[CurveName, slice]
    a: Floats
    b: Floats
    sigma: Floats

    def recruits(self, ssb: Floats) -> Floats:
        """The last axis of `ssb` runs over the members."""
        return np.concatenate(
            [CURVES[name](ssb[..., own], self.a[own], self.b[own]) for name, own in self.places.items()],
            axis=-1,
        )


@dataclass(frozen=True)
class Futures:
    """Arrays have a row a year and a column a member."""

    members: Members
    recruitment_factor: Floats
    f_factor: Floats
    # Places among the recent years.
    biology_year: NDArray[np.int64]
    selection_year: NDArray[np.int64]


def futures(pairs: Pairs, recent_fbar: Floats, settings: Stochastic, seed: int | None) -> Futures:
    random, shape = np.random.default_rng(seed), (YEARS, settings.resamples)
    members = resampled(pairs, random.integers(len(pairs), size=(settings.resamples, len(pairs))))
    expected = members.recruits(np.repeat(pairs.ssb[:, None], settings.resamples, axis=1)).T
    rho = np.clip(np.nan_to_num(pairs.autocorrelation(expected)), -_HIGHEST_CORRELATION, _HIGHEST_CORRELATION)
    deviations = np.clip(stationary(random.standard_normal(shape), rho), -_CLIPPED_SIGMAS, _CLIPPED_SIGMAS)
    carried = settings.f_error_autocorrelation
    errors = (
        settings.f_error_sd / np.sqrt(1 - carried**2) * stationary(random.standard_normal(shape), carried)
    )
    return Futures(
        members,
        recruitment_factor=np.exp(members.sigma * deviations),
        f_factor=np.exp(errors),
        biology_year=random.integers(len(recent_fbar), size=shape),
        selection_year=random.choice(np.flatnonzero(recent_fbar), size=shape),
    )


def resampled(pairs: Pairs, picks: NDArray[np.int64]) -> Members:
    fits = [fit(name, pairs.ssb[picks], np.log(pairs.recruits)[picks]) for name in CANDIDATES]
    best = first_least(np.array([each.squares for each in fits]))
    a, b, squares = np.concatenate(
        [np.array([each.a, each.b, each.squares])[:, best == place] for place, each in enumerate(fits)],
        axis=1,
    )
    ends = np.searchsorted(np.sort(best), np.arange(len(CANDIDATES) + 1)).tolist()
    places = {name: slice(ends[place], ends[place + 1]) for place, name in enumerate(CANDIDATES)}
    return Members(places, a, b, np.sqrt(squares / len(pairs)))


def stationary(shocks: Floats, correlation: Any) -> Floats:
    """An AR(1) series down each column, with the variance of the shocks from its first year on."""
    series, fresh = shocks.copy(), np.sqrt(1 - correlation**2)
    for year in range(1, len(series)):
        series[year] = correlation * series[year - 1] + fresh * shocks[year]
    return series
