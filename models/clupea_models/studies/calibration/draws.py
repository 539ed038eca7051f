"""Joint draws of the estimates: the posterior of the linearised fit, with a flat prior between the bounds.

Far from the bounds that is Student's multivariate t. Each draw ends a Gibbs chain of its own.
"""

import numpy as np

from clupea_models.core.scenario import Floats
from clupea_models.studies.shared.bounds import SearchBounds
from clupea_models.studies.shared.distributions import truncated_score

DRAWS = 1000
SWEEPS = 20
# So many draws are tried in the model itself.
CHECKED_DRAWS = 12


def joint_draws(bounds: SearchBounds, point: Floats, jacobian: Floats, residuals: Floats) -> Floats:
    """A row for each draw. The same fit always gives the same ones."""
    generator, length = np.random.default_rng(0), float(np.linalg.norm(residuals))
    if not length:
        return np.tile(point, (DRAWS, 1))
    # In widths of the bounds, and with the sum of squares as 1.
    basis, slopes = np.linalg.qr(np.clip(np.nan_to_num(jacobian * bounds.width / length), -1e100, 1e100))
    misfit = np.tile(basis.T @ residuals / length, (DRAWS, 1))
    beyond_reach = max(1 - float(misfit[0] @ misfit[0]), 0)
    places = np.tile((point - bounds.low) / bounds.width, (DRAWS, 1))
    # Along the fit's own axes a chain crosses a narrow valley at once; along the inputs' it leaves a corner.
    directions = np.vstack([np.eye(len(point)), np.linalg.svd(slopes)[2]])
    for _ in range(SWEEPS):
        squares = beyond_reach + np.sum(misfit**2, axis=1)
        scatter = np.sqrt(squares / generator.chisquare(len(residuals), DRAWS))
        for direction in directions:
            effect = slopes @ direction
            # An input without effect is all but uniform between its bounds.
            strength = np.maximum(np.linalg.norm(effect), scatter / 100)
            centre, spread = -(misfit @ effect) / strength**2, scatter / strength
            lower, upper = ((end - centre) / spread for end in _room(places, direction))
            scores = truncated_score(generator.uniform(1e-12, 1 - 1e-12, DRAWS), lower, upper)
            move = np.nan_to_num(centre + spread * np.clip(scores, lower, upper))
            places += np.outer(move, direction)
            misfit += np.outer(move, effect)
    return bounds.clip(bounds.low + places * bounds.width)


def _room(places: Floats, direction: Floats) -> tuple[Floats, Floats]:
    """How far each chain can go back and forth within the unit cube."""
    moving = np.abs(direction) > 1e-9
    ends = -places[:, moving] / direction[moving], (1 - places[:, moving]) / direction[moving]
    return np.minimum(*ends).max(axis=1), np.maximum(*ends).min(axis=1)
