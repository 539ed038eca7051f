"""The declaration of `guild-predation`."""

from clupea_models.core.model import Model
from clupea_models.ecosystem.guild_predation.compute import compute
from clupea_models.ecosystem.guild_predation.examples import EXAMPLES
from clupea_models.ecosystem.guild_predation.outputs import (
    PLOTS,
    SUMMARY,
    TABLES,
    answer,
    plots_for,
    summary_for,
)
from clupea_models.ecosystem.guild_predation.scenario import GuildPredation

MODEL = Model(
    id="guild-predation",
    title="Guild predation",
    description="Daily mortality of zooplankton and benthos from the consumption of guilds of fish.",
    version="1",
    scenario=GuildPredation,
    compute=compute,
    summary=SUMMARY,
    summary_for=summary_for,
    tables=TABLES,
    plots=PLOTS,
    answer=answer,
    plots_for=plots_for,
    examples=EXAMPLES,
)
