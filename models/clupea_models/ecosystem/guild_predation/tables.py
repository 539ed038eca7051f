"""Tables of the static guilds, and the means to lay any array out as rows."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clupea_models.common.columns import Arrays, grid
from clupea_models.core.result import Output, TableSpec
from clupea_models.core.scenario import Floats
from clupea_models.ecosystem.guild_predation.equations import Prey, StaticModule, fates

QUARTERS = np.arange(1, 5)
PER_M3, PER_M2 = "mgc_m3_per_day", "mgc_m2_per_day"

YEAR = Output("year", "year", "Year of the run, from 1.")
DAY = Output("day", "day", "Days since the start of 1 January.")
QUARTER = Output("quarter", "1", "Calendar quarter.")
BOX = Output("box", "", "Name of the box.")
GUILD = Output("guild", "", "Name of the guild.")
PREY = Output("prey", "", "Name of the prey.")


def flux_outputs(suffix: str, unit: str) -> list[Output]:
    return [
        Output("mortality_per_day", "1/day", "Mean mortality of the prey from this guild."),
        Output(f"eaten_{suffix}", unit, "Mean flux to the guild."),
        Output(f"dissolved_{suffix}", unit, "The part that is dissolved."),
        Output(f"detritus_{suffix}", unit, "The part that becomes detritus."),
        Output(f"exported_{suffix}", unit, "The part that goes to top predators and fisheries."),
    ]


BENTHOS_FLUXES = TableSpec(
    "benthos_fluxes",
    "Benthos eaten by each guild, and its fate. It is the same in every year.",
    [QUARTER, BOX, PREY, GUILD, *flux_outputs(PER_M2, "mg C/m2/day")],
)


def names(values: Sequence[str]) -> NDArray[Any]:
    return np.array(values, dtype=object)


def prey_axis(prey: Sequence[Prey]) -> Arrays:
    return {"box": names([each.box for each in prey]), "prey": names([each.name for each in prey])}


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
    keys = grid({"quarter": QUARTERS}, prey_axis(prey), {"guild": names(sorted(static.guilds))})
    return keys | flux_columns(static, rates, eaten, suffix)
