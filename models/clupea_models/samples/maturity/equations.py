"""The logistic ogive, share = 1 / (1 + exp(-slope (x - x50))), by maximum likelihood."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import chdtrc, expit, log_expit, xlogy

from clupea_models.common.estimates import Estimate, critical_value
from clupea_models.common.regression import NO_LINE, Line
from clupea_models.core.scenario import Floats


@dataclass(frozen=True)
class Tally:
    """Mature and immature fish at each distinct length or age, in rising order."""

    x: Floats
    mature: Floats
    immature: Floats

    @classmethod
    def of(cls, x: Floats, mature: Floats, immature: Floats) -> Self:
        distinct, place = np.unique(x, return_inverse=True)
        return cls(distinct, *(np.bincount(place, fish).astype(float) for fish in (mature, immature)))

    @property
    def fish(self) -> Floats:
        return self.mature + self.immature

    @property
    def overlaps(self) -> bool:
        """Only then is some finite slope the best."""
        mature, immature = self.x[self.mature > 0], self.x[self.immature > 0]
        return bool(len(mature) and len(immature) and mature[0] < immature[-1] and immature[0] < mature[-1])

    def log_likelihood(self, logit: Floats) -> float:
        return float(self.fish @ log_expit(logit) - self.immature @ logit)


@dataclass(frozen=True)
class Ogive:
    tally: Tally
    # The logit of the share, which is NaN without overlap.
    line: Line
    # Without overlap, that of the step towards which the fit runs.
    log_likelihood: float

    def reaches(self, share: float) -> Estimate:
        """The length or age at which this share is mature, with its error by the delta method."""
        line = self.line
        if not abs(line.slope.value) * np.ptp(self.tally.x) > 1e-9:
            return Estimate()
        x = line.mean_x + (math.log(share / (1 - share)) - line.centre.value) / line.slope.value
        return Estimate(x, float(line.at(np.array(x))[1]) / abs(line.slope.value))

    def limits(self, share: float) -> tuple[float, float]:
        """Where the 95% band crosses this share (Fieller's method); NaN if the slope may be zero."""
        centre, slope, z = self.line.centre, self.line.slope, critical_value(None)
        rise = math.log(share / (1 - share)) - centre.value
        sureness = slope.value**2 - (z * slope.se) ** 2
        if not sureness > 0:
            return math.nan, math.nan
        middle = self.line.mean_x + rise * slope.value / sureness
        margin = z * math.sqrt((rise * slope.se) ** 2 + centre.se**2 * sureness) / sureness
        return middle - margin, middle + margin

    def band(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        """The share mature, and the limits of its 95% interval."""
        logit, se = self.line.at(x)
        margin = se * critical_value(None)
        return expit(logit), expit(logit - margin), expit(logit + margin)


def fit_ogive(tally: Tally) -> Ogive:
    fish = tally.fish
    if not tally.overlaps:
        own_shares = xlogy(tally.mature, tally.mature / fish) + xlogy(tally.immature, tally.immature / fish)
        return Ogive(tally, NO_LINE, float(own_shares.sum()))
    logit = np.full(len(fish), math.log(tally.mature.sum() / tally.immature.sum()))
    slope, reached = 0.0, tally.log_likelihood(logit)
    for _ in range(200):
        # Newton's step. About the centre of information, the height and the slope are independent.
        share, rest = expit(logit), expit(-logit)
        excess, information = tally.mature * rest - tally.immature * share, fish * share * rest
        offset = tally.x - information @ tally.x / information.sum()
        variances = 1 / information.sum(), 1 / (information @ offset**2)
        lift, tilt = excess.sum() * variances[0], excess @ offset * variances[1]
        if not lift**2 / variances[0] + tilt**2 / variances[1] > 1e-16:
            break
        # A long step could land where every share is 0 or 1, and nothing shows the way back.
        step = lift + tilt * offset
        longest = min(1.0, float(np.min((2 + np.abs(logit) / 2) / np.abs(step))))
        for stride in longest * 0.5 ** np.arange(60):
            trial = logit + stride * step
            if (gained := tally.log_likelihood(trial)) >= reached * (1 + 1e-13):
                break
        logit, slope, reached = trial, slope + stride * tilt, gained
    centre = Estimate(float(information @ logit * variances[0]), math.sqrt(variances[0]))
    line = Line(
        float(tally.x[0] - offset[0]), centre, Estimate(float(slope), math.sqrt(variances[1])), math.nan
    )
    return Ogive(tally, line, reached)


def wilson_interval(mature: Floats, fish: Floats) -> tuple[Floats, Floats]:
    """The 95% interval of an observed share."""
    z = critical_value(None)
    centre, margin = mature + z * z / 2, z * np.sqrt(mature * (fish - mature) / fish + z * z / 4)
    return np.maximum(centre - margin, 0) / (fish + z * z), np.minimum((centre + margin) / (fish + z * z), 1)


def common_ogive_test(together: Ogive, groups: Sequence[Ogive]) -> dict[str, float]:
    """The likelihood ratio of one ogive against one for each group."""
    chi_square = freedom = math.nan
    if len(groups) > 1 and together.tally.overlaps:
        chi_square = 2 * max(sum(each.log_likelihood for each in groups) - together.log_likelihood, 0)
        freedom = 2 * len(groups) - 2
    return {
        "common_curve_chi_square": chi_square,
        "common_curve_df": freedom,
        "common_curve_p": float(chdtrc(freedom, chi_square)),
    }
