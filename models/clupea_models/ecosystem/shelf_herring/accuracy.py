"""How much of a herring run is an effect of its time step."""

from collections.abc import Iterator

import numpy as np

from clupea_models.core.scenario import Floats
from clupea_models.ecosystem.shelf_herring.simulation import Simulation, simulate

TOLERATED_STEP_ERROR = 0.02


def step_error(run: Simulation) -> float:
    """The largest relative error, estimated from a second run at another step (Richardson, first order)."""
    steps = run.forcing.steps_per_day
    other_steps = 2 if steps == 1 else max(steps // 4, 1)
    other = simulate(run.scenario, other_steps)
    gap = max(map(_relative_gap, _compared(run), _compared(other)))
    return gap * other_steps / abs(steps - other_steps)


def _compared(run: Simulation) -> Iterator[Floats]:
    record = run.record
    yield record.stock
    yield record.new_year[:, 1:].sum(axis=1)
    yield run.fish[1:].sum(axis=0)
    yield run.catch_kt
    yield record.herring_intake.sum(axis=(1, 2))
    yield record.guild_intake.sum(axis=(1, 2, 3))


def _relative_gap(first: Floats, second: Floats) -> float:
    size = np.maximum(first, second)
    # The last traces of a vanished stock are no measure of the run.
    floor = max(1e-9 * size.max(), 1e-200)
    return float((np.abs(first - second) / np.maximum(size, floor)).max())
