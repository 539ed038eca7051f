"""How well the data determine a least-squares fit, from its Jacobian."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from clupea_models.core.scenario import Floats

# An input's independence is the part of its effect on the residuals that the others cannot mimic: the
# square root of 1 - R², or one over the root of its variance inflation factor.
# Below this, its multiple correlation with the others exceeds 0.999.
BARELY_INDEPENDENT = 0.045
# Below this, what is left may be nothing but the error of the finite differences.
NOT_INDEPENDENT = 2e-3


@dataclass(frozen=True)
class Precision:
    # NaN where the data do not determine an input.
    standard_errors: Floats
    correlations: Floats
    # In the directions that the data see, which are all that move a fitted value.
    covariance: Floats
    # Inputs with no effect on the residuals.
    idle: NDArray[np.bool_]
    inseparable: NDArray[np.bool_]
    degrees_of_freedom: int
    residual_sd: float


def precision(jacobian: Floats, residuals: Floats, rounding: Floats) -> Precision:
    """`rounding` is, for each input, the length of column that rounding error alone could give."""
    lengths = np.linalg.norm(np.nan_to_num(jacobian), axis=0)
    idle = lengths <= rounding
    scales = np.where(idle, 1, lengths)
    directions = np.where(idle, 0, np.nan_to_num(jacobian) / scales)
    padded = np.pad(directions, ((0, max(len(lengths) - len(directions), 0)), (0, 0)))
    _, singular, axes = np.linalg.svd(padded, full_matrices=False)
    seen = singular > NOT_INDEPENDENT
    # An input that takes part in a direction that the data do not see has no standard error.
    undetermined = idle | (np.linalg.norm(axes[~seen], axis=0) > 0.01)
    inflation = (axes[seen].T / singular[seen] ** 2) @ axes[seen]
    spread = np.where(undetermined, np.nan, np.sqrt(np.diag(inflation)))
    freedom = len(residuals) - int(seen.sum())
    residual_sd = float(np.sqrt(residuals @ residuals / freedom)) if freedom else np.nan
    return Precision(
        standard_errors=residual_sd * spread / scales,
        correlations=np.clip(inflation / np.outer(spread, spread), -1, 1),
        covariance=residual_sd**2 * inflation / np.outer(scales, scales),
        idle=idle,
        inseparable=~idle & (undetermined | (spread > 1 / BARELY_INDEPENDENT)),
        degrees_of_freedom=freedom,
        residual_sd=residual_sd,
    )
