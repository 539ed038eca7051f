"""The warnings of `food-growth-projection`."""

from collections.abc import Iterator

import numpy as np

from clupea_models.core.result import Notice
from clupea_models.growth.food_growth_projection.equations import ROUNDING, Paths

_STEADY_WITHIN = 0.25


def of_paths(paths: Paths, *, changed: bool) -> Iterator[Notice]:
    baseline = paths.weight_g[0]
    if not changed:
        yield Notice("no_change", "Every gain is 0: set `density_change` or `food_change`.")
    if (drift := np.abs(baseline / baseline[0] - 1).max()) > _STEADY_WITHIN:
        yield Notice(
            "baseline_not_steady",
            f"Even with no change a weight at age moves by {100 * drift:.3g}%, so `k`, `a` and "
            "`feeding_level` do not describe the weights given. Check that they belong together and that "
            "weights are in grams.",
        )
    if (paths.growth_g[0] <= ROUNDING * baseline[1:, 1:]).any():
        yield Notice(
            "baseline_without_growth",
            "Some fish do not gain weight in the baseline. `growth_gain` is null where there is no growth.",
        )
