"""Intervals by profile: the range of a value over all curves that an F test does not reject."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from clupea_models.assessment.stock_recruitment.equations import FAR
from clupea_models.assessment.stock_recruitment.pairs import Curve
from clupea_models.common.estimates import critical_value
from clupea_models.common.recruitment import CURVES
from clupea_models.core.scenario import Floats

_SCAN_POINTS = 500
_HALVINGS = 40


@dataclass(frozen=True)
class Region:
    """Values of b that are not rejected, each with its lowest and highest a."""

    curve: Curve
    b: Floats
    a: tuple[Floats, Floats]
    # Whether every smaller b, and every larger one, fits too.
    is_open: tuple[bool, bool]

    def limits(self) -> dict[str, float]:
        """NaN where the data set none."""
        name, (open_below, open_above) = self.curve.name, self.is_open
        a_is_open = (name == "segmented" and open_below) or (name == "beverton_holt" and open_above)
        has_b = name != "geometric_mean"
        return {
            "a_low": self.a[0].min(),
            "a_high": np.nan if a_is_open else self.a[1].max(),
            "b_low": (0.0 if open_below else self.b.min()) if has_b else np.nan,
            "b_high": self.b.max() if has_b and not open_above else np.nan,
        }

    def band(self, ssb: Floats) -> tuple[Floats, Floats]:
        low, high = (CURVES[self.curve.name](ssb[:, None], a, self.b) for a in self.a)
        return low.min(axis=1), high.max(axis=1)


def region_of(curve: Curve) -> Region:
    pairs, freedom = curve.pairs, len(curve.pairs) - curve.parameters
    most = curve.squares * (1 + critical_value(freedom) ** 2 / freedom) + 1e-20

    def accepted(b: Floats) -> Any:
        return pairs.fit_at(curve.name, b).squares <= most

    # Ricker's b is the inverse of a stock.
    scale = pairs.ssb.mean() ** (-1 if curve.name == "ricker" else 1)
    tried = np.append(scale * np.geomspace(1 / FAR, FAR, _SCAN_POINTS), curve.b)
    tried = np.unique(np.append(tried, pairs.ssb if curve.name == "segmented" else 0.0))
    inside = accepted(tried) | (tried == curve.b)
    ends = np.flatnonzero(inside)[[0, -1]]
    near, far = tried[ends], tried[np.clip(ends + np.array([-1, 1]), 0, len(tried) - 1)]
    for _ in range(_HALVINGS):
        middle = (near + far) / 2
        near, far = np.where(accepted(middle), (middle, far), (near, middle))
    b = np.concatenate([tried[inside], np.linspace(near[0], min(near[1], 10 * scale), _SCAN_POINTS), near])
    b = b[accepted(b) | (b == curve.b)]
    fits = pairs.fit_at(curve.name, b)
    spread = np.exp(np.sqrt(np.maximum(most - fits.squares, 0) / len(pairs)))
    return Region(curve, b, (fits.a / spread, fits.a * spread), (bool(inside[0]), bool(inside[-1])))
