"""The inputs of `guild-predation`."""

from typing import Self

from pydantic import model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Name, Scenario, field
from clupea_models.ecosystem.guild_predation.scenario_parts import (
    MAX_BOXES,
    MAX_GUILDS,
    QUARTER_VALUES,
    BenthosSeason,
    Guild,
    MonthlyPrey,
    PreyBox,
    QuarterValues,
    benthic_links,
    check_guilds,
    check_rows,
)


class GuildBox(PreyBox):
    food_mgc_m3: MonthlyPrey | None = field(
        "Modelled zooplankton by month, on which the rates act. When absent, as observed.",
        "mg C/m3",
        by="month",
        title="Modelled zooplankton",
        default=None,
    )

    @model_validator(mode="after")
    def _has_prey(self) -> Self:
        if self.observed_zooplankton_mgc_m3 is None and (
            self.benthos is None or self.food_mgc_m3 is not None
        ):
            raise ScenarioError.at(
                "observed_zooplankton_mgc_m3", "Give this, unless the box has benthos and no zooplankton."
            )
        return self


class GuildPredation(Scenario):
    boxes: dict[Name, GuildBox] = field("The parts of the sea.", min_length=1, max_length=MAX_BOXES)
    guilds: dict[Name, Guild] = field("The groups of fish.", min_length=1, max_length=MAX_GUILDS)
    benthos_season: BenthosSeason = field("The yearly cycle of the benthos.", default=BenthosSeason())
    quarter_values: QuarterValues = field(QUARTER_VALUES, title="Values within a quarter", default="middle")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        links = len(self.boxes) * len(self.guilds) + benthic_links(self.boxes, self.guilds)
        check_rows("boxes", "mortality", 365 * links, "Boxes are independent: split them over several runs.")
        check_guilds(self.boxes, self.guilds)
        return self
