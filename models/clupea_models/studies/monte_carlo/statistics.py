"""Summing up a sample of members."""

import math
from collections.abc import Sequence

import numpy as np

from clupea_models.common.estimates import critical_value
from clupea_models.core.result import Output
from clupea_models.core.scenario import Floats
from clupea_models.studies.shared.members import is_constant

Z_95 = critical_value(None)
COUNT = Output("members", "1", "The simulations that gave a value.", "Simulations")


def quantile_name(probability: float) -> str:
    """0.025 gives p2_5."""
    return "p" + f"{100 * probability:.6f}".rstrip("0").rstrip(".").replace(".", "_")


def statistic_columns(quantiles: Sequence[float], unit: str) -> list[Output]:
    return [
        COUNT,
        Output("mean", unit, "The mean."),
        Output(
            "mean_se",
            unit,
            "The standard error of the mean, from the finite number of simulations.",
            "Standard error of the mean",
        ),
        Output("sd", unit, "The standard deviation, with divisor n - 1.", "Standard deviation"),
        Output("min", unit, "The least value."),
        *(
            Output(
                quantile_name(each),
                unit,
                f"The {each:g} quantile.",
                "Median" if each == 0.5 else f"{100 * each:g}%",
            )
            for each in quantiles
        ),
        Output("max", unit, "The greatest value."),
    ]


def statistics(values: Floats, quantiles: Sequence[float]) -> list[float]:
    """A value for each of `statistic_columns`, over the members that have one."""
    known = values[~np.isnan(values)]
    count = len(known)
    if not count:
        return [0, *[math.nan] * (len(quantiles) + 5)]
    # Shifted so that a constant has no spread at all, and scaled so that squares stay in range.
    shifted = known - known[0]
    scale = float(np.abs(shifted).max()) or 1.0
    sd = scale * float(np.std(shifted / scale, ddof=1)) if count > 1 else math.nan
    mean = known[0] + scale * np.mean(shifted / scale)
    return [count, mean, sd / math.sqrt(count), sd, *np.quantile(known, [0, *quantiles, 1]).tolist()]


def wilson_interval(hits: int, count: int) -> tuple[float, float]:
    """The 95% interval of a proportion (Wilson 1927)."""
    centre = (hits + Z_95**2 / 2) / (count + Z_95**2)
    half = Z_95 * math.sqrt(hits * (count - hits) / count + Z_95**2 / 4) / (count + Z_95**2)
    return 0.0 if hits == 0 else centre - half, 1.0 if hits == count else centre + half


def histogram(values: Floats) -> list[tuple[float, int]]:
    """The middle and count of each class."""
    known = values[~np.isnan(values)]
    if not len(known) or is_constant(known):
        return [(value, len(known)) for value in known[:1]]
    counts, edges = np.histogram(known, bins=min(40, math.ceil(math.sqrt(len(known)))))
    return list(zip((edges[:-1] / 2 + edges[1:] / 2).tolist(), counts.tolist(), strict=True))
