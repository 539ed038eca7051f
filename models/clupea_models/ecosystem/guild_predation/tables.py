"""Tables of the static guilds."""

from collections.abc import Sequence

import numpy as np

from clupea_models.common.columns import Arrays, grid, texts
from clupea_models.core.scenario import Floats
from clupea_models.ecosystem.guild_predation.equations import Prey, StaticModule, fates

QUARTERS = np.arange(1, 5)


def prey_axis(prey: Sequence[Prey]) -> Arrays:
    return {"box": texts([each.box for each in prey]), "prey": texts([each.name for each in prey])}


def flux_columns(static: StaticModule, rates: Floats, eaten: Floats, suffix: str) -> Arrays:
    """The arrays' last axis is the guild."""
    parts = np.array([fates(static.guilds[name]) for name in sorted(static.guilds)]).T
    return {
        "mortality_per_day": np.broadcast_to(rates, eaten.shape).ravel(),
        f"eaten_{suffix}": eaten.ravel(),
        **{
            f"{fate}_{suffix}": (eaten * part).ravel()
            for fate, part in zip(("dissolved", "detritus", "exported"), parts, strict=True)
        },
    }


def quarterly_fluxes(static: StaticModule, prey: Sequence[Prey], suffix: str) -> Arrays:
    """`prey` is taken at the middle of each day."""
    means = static.calendar.quarter_means
    rates = np.array([means(each.rates) for each in prey]).transpose(2, 0, 1)
    eaten = np.array([means(each.fluxes) for each in prey]).transpose(2, 0, 1)
    keys = grid({"quarter": QUARTERS}, prey_axis(prey), {"guild": texts(sorted(static.guilds))})
    return keys | flux_columns(static, rates, eaten, suffix)
