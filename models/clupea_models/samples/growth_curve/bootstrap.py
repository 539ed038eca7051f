"""The bootstrap: observations drawn with replacement, and many resamples searched at once."""

from collections.abc import Iterable, Iterator

import numpy as np

from clupea_models.common.growth.fit import Estimator
from clupea_models.common.growth.sample import AgeMeans, Sample
from clupea_models.common.growth.search import Shape, Solutions
from clupea_models.core.scenario import Floats

_BATCH_CELLS = 10_000


def resampled_counts(sample: Sample, samples: int, random: np.random.Generator) -> Iterator[Floats]:
    """How often each row is drawn, a row a resample, in batches small enough for the processor's cache."""
    rows = len(sample.age)
    batch = max(1, min(40_000 // rows, _BATCH_CELLS // len(sample.ages)))
    for done in range(0, samples, batch):
        size = min(batch, samples - done)
        if sample.n > rows:
            yield random.multinomial(sample.n, sample.count / sample.n, size).astype(float)
        else:
            drawn = random.integers(rows, size=(size, rows))
            drawn += rows * np.arange(size)[:, None]
            yield np.bincount(drawn.ravel(), minlength=size * rows).reshape(size, rows).astype(float)


def refit(sample: Sample, estimator: Estimator, batches: Iterable[Floats]) -> Solutions:
    means = (estimator.means(sample, counts * sample.sample_size) for counts in batches)
    parts = [estimator.solve(sample, batch) for batch in _gathered(means)]
    return Solutions(
        np.concatenate([part.parameters for part in parts]),
        np.concatenate([part.misfit for part in parts]),
        np.concatenate([part.shape for part in parts]),
    )


def _gathered(pieces: Iterable[AgeMeans]) -> Iterator[AgeMeans]:
    """Means by age are far smaller than the draws, so the search takes several batches at a time."""
    waiting: list[AgeMeans] = []
    for piece in pieces:
        waiting.append(piece)
        if len(waiting) * piece.mean.size >= _BATCH_CELLS:
            yield _joined(waiting)
            waiting = []
    if waiting:
        yield _joined(waiting)


def _joined(pieces: list[AgeMeans]) -> AgeMeans:
    age = np.vstack([np.broadcast_to(piece.age, piece.mean.shape) for piece in pieces])
    return AgeMeans(
        age[:1] if (age == age[0]).all() else age,
        np.vstack([piece.weight for piece in pieces]),
        np.vstack([piece.mean for piece in pieces]),
    )


def percentile_intervals(resamples: Solutions, estimator: Estimator, level: float) -> Floats:
    """The low and high limit of each parameter: infinite where open, NaN where there is no interval.

    Dropping the resamples that run to a line or a step would cut off one tail, so they keep their rank:
    a line has the largest asymptote and the smallest K, and a step has the largest K.
    """
    values = resamples.parameters.copy()
    values[resamples.shape == Shape.STRAIGHT, :2] = np.inf, -np.inf
    values[resamples.shape == Shape.STEP, 1] = np.inf
    values[resamples.shape >= Shape.FLAT] = np.nan
    limits = np.full((3, 2), np.nan)
    for place in estimator.free:
        ranked = np.sort(values[~np.isnan(values[:, place]), place])
        if len(ranked) > 1:
            # The (B + 1) p-th smallest and largest, rounded outwards.
            tail = max(int((len(ranked) + 1) * (1 - level) / 2 + 1e-9), 1)
            limits[place] = ranked[tail - 1], ranked[-tail]
    return limits
