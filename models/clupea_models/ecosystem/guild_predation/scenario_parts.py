"""Inputs of the static guilds, which both models of the shelf sea take."""

import math
from collections.abc import Iterable, Mapping
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Name, OneOrMany, Scenario, Whole, field
from clupea_models.ecosystem.guild_predation.seasons import BY_MONTH, BY_QUARTER, Seasonal, by_period, is_zero

MAX_BOXES = 200
MAX_GUILDS = 50
MAX_TABLE_ROWS = 1_000_000
ZOOPLANKTON = "zooplankton"
# The middles of the ranges in Bryant et al. (1995), section 2.1.
DISSOLVED_SHARE = 0.585
DETRITUS_SHARE = 0.385


def adds_to_one(shares: Iterable[float]) -> bool:
    return abs(math.fsum(shares) - 1) <= 1.000001e-6


def _checked_shares(shares: dict[str, float]) -> dict[str, float]:
    if ZOOPLANKTON in shares:
        raise ValueError(f"The results use the name {ZOOPLANKTON}. Give this benthic group another.")
    if not adds_to_one(shares.values()):
        raise ValueError(f"The shares must add to 1; these add to {sum(shares.values()):.8g}.")
    return shares


Fraction = Annotated[float, Field(ge=0, le=1)]
BenthicShares = Annotated[dict[Name, Fraction], Field(max_length=50), AfterValidator(_checked_shares)]
MonthlyPrey = Annotated[Seasonal, OneOrMany(ge=0, le=1e9), BY_MONTH]
Consumption = Annotated[Seasonal, OneOrMany(ge=0, le=1e9), BY_QUARTER]
Share = Annotated[Seasonal, OneOrMany(ge=0, le=1), BY_QUARTER]
QuarterValues = Literal["middle", "start", "constant"]
QUARTER_POSITIONS = {"middle": 0.5, "start": 0.0, "constant": None}
QUARTER_VALUES = "A quarterly value sits at the middle or start of its quarter, or is constant through it."


class Benthos(Scenario):
    spring_afdw_g_m2: float = field(
        "Observed ash-free dry weight at its yearly low.",
        "g/m2",
        title="Ash-free dry weight in spring",
        gt=0,
        le=1e6,
    )
    shares: BenthicShares = field(
        "Each benthic group's part of that biomass; they add to 1.", "1", title="Shares of the groups"
    )
    modelled_mgc_m2: dict[Name, MonthlyPrey] = field(
        "Biomass on which the rates act, by group and month. A group left out is as observed.",
        "mg C/m2",
        by="month",
        title="Modelled biomass",
        default={},
    )

    @model_validator(mode="after")
    def _known_groups(self) -> Self:
        for group in sorted(self.modelled_mgc_m2.keys() - self.shares.keys()):
            raise ScenarioError.at(
                f"modelled_mgc_m2.{group}", f"Use one of the groups in shares: {', '.join(self.shares)}."
            )
        return self


class BenthosSeason(Scenario):
    """The observed benthos runs linearly from its low to its high, and back."""

    low_day: Whole = field(
        "Day of the low; 90 is 1 April.", "day", title="Day of the low", default=90, ge=0, le=364
    )
    high_day: Whole = field(
        "Day of the high; 273 is 1 October.", "day", title="Day of the high", default=273, ge=0, le=364
    )
    high_factor: float = field(
        "The high over the low.", "1", title="High over low", default=2.0, ge=1, le=1000
    )
    mgc_per_g_afdw: float = field(
        "Carbon in ash-free dry weight.", "mg C/g", title="Carbon in dry weight", default=600.0, gt=0, le=1000
    )

    @model_validator(mode="after")
    def _two_days(self) -> Self:
        if self.low_day == self.high_day:
            raise ScenarioError.at("high_day", "The high and the low need different days.")
        return self


class PreyBox(Scenario):
    observed_zooplankton_mgc_m3: MonthlyPrey | None = field(
        "Surveyed zooplankton by month, from which the guilds' rates are found.",
        "mg C/m3",
        by="month",
        default=None,
    )
    depth_m: float | None = field(
        "Depth of the water, over which a guild's `feeding` on zooplankton is spread.",
        "m",
        title="Depth",
        default=None,
        ge=0.001,
        le=12_000,
    )
    benthos: Benthos | None = field("The sea bed; a surface layer has none.", default=None)


class Feeding(Scenario):
    """Consumption is biomass x ration x share of the diet. Other food, such as fish, is left out."""

    biomass_mgc_m2: Consumption = field("Carbon in the guild's fish, by quarter.", "mg C/m2", by="quarter")
    ration_per_day: Annotated[Seasonal, OneOrMany(ge=0, le=10), BY_QUARTER] = field(
        "Carbon eaten in a day as a part of a fish's own, by quarter.", "1/day", by="quarter"
    )
    zooplankton_share: Share = field(
        "Part of the diet that is zooplankton, by quarter.", "1", by="quarter", default=0.0
    )
    benthos_share: Share = field(
        "Part of the diet that is benthos, by quarter.", "1", by="quarter", default=0.0
    )

    @model_validator(mode="after")
    def _one_diet(self) -> Self:
        if (most := np.max(np.add(self.zooplankton_share, self.benthos_share))) > 1 + 1e-9:
            raise ScenarioError.at("benthos_share", f"The two shares add to {most:.8g}; 1 is the most.")
        return self

    def consumption(self, biomass_mgc_m2: Seasonal | None, depth_m: float | None) -> dict[str, Seasonal]:
        eaten = np.multiply(
            self.biomass_mgc_m2 if biomass_mgc_m2 is None else biomass_mgc_m2, self.ration_per_day
        )
        return {
            "zooplankton_mgc_m3_per_day": (eaten * self.zooplankton_share / (depth_m or 1)).tolist(),
            "benthos_mgc_m2_per_day": (eaten * self.benthos_share).tolist(),
        }


class GuildInBox(Scenario):
    """What differs in one box. A field left out keeps the guild's value."""

    zooplankton_mgc_m3_per_day: Consumption | None = field(
        "Zooplankton eaten here, by quarter.",
        "mg C/m3/day",
        by="quarter",
        title="Zooplankton eaten",
        default=None,
    )
    benthos_mgc_m2_per_day: Consumption | None = field(
        "Benthos eaten here, by quarter.", "mg C/m2/day", by="quarter", title="Benthos eaten", default=None
    )
    benthos_diet: BenthicShares | None = field("Each group's part of that benthos.", "1", default=None)
    biomass_mgc_m2: Consumption | None = field(
        "Biomass here, for the guild's `feeding`.", "mg C/m2", by="quarter", default=None
    )
    herring_share: Fraction | None = field(
        "Part that the herring replace here.", "1", title="Share that herring replace", default=None
    )


class Guild(Scenario):
    zooplankton_mgc_m3_per_day: Consumption = field(
        "Estimated consumption of zooplankton, by quarter.",
        "mg C/m3/day",
        by="quarter",
        title="Zooplankton eaten",
        default=0.0,
    )
    benthos_mgc_m2_per_day: Consumption = field(
        "Estimated consumption of benthos, by quarter, in boxes that have benthos.",
        "mg C/m2/day",
        by="quarter",
        title="Benthos eaten",
        default=0.0,
    )
    benthos_diet: BenthicShares | None = field(
        "Each group's part of the benthos eaten. When absent, in proportion to biomass.", "1", default=None
    )
    feeding: Feeding | None = field(
        "Biomass, ration and diet, in place of the two consumptions.", default=None
    )
    herring_share: Fraction = field(
        "Part of the guild that the herring replace; only shelf-herring takes it off.",
        "1",
        title="Share that herring replace",
        default=0.0,
    )
    consumption_multiplier: float = field("Scales all its consumption.", "1", default=1.0, ge=0, le=1000)
    dissolved_share: Fraction = field("Part of its food that is dissolved.", "1", default=DISSOLVED_SHARE)
    detritus_share: Fraction = field("Part of its food that becomes detritus.", "1", default=DETRITUS_SHARE)
    by_box: dict[Name, GuildInBox] = field(
        "Values that differ in single boxes.", title="Values in single boxes", default={}
    )

    @model_validator(mode="after")
    def _returns_no_more_than_it_eats(self) -> Self:
        check_returns("detritus_share", self.dissolved_share, self.detritus_share)
        return self

    @model_validator(mode="after")
    def _one_way_to_consumption(self) -> Self:
        if self.feeding and not (
            is_zero(self.zooplankton_mgc_m3_per_day) and is_zero(self.benthos_mgc_m2_per_day)
        ):
            raise ScenarioError.at(
                "feeding", "Give feeding or consumption, not both. In a patch, set the other to null."
            )
        return self

    def in_box(self, name: str, box: PreyBox) -> "Guild":
        """With its consumption there worked out."""
        own = self.by_box[name].model_dump(exclude_none=True) if name in self.by_box else {}
        biomass = own.pop("biomass_mgc_m2", None)
        eaten = self.feeding.consumption(biomass, box.depth_m) if self.feeding else {}
        return self.model_copy(update=eaten | own) if eaten or own else self

    def needs_depth(self, name: str, box: PreyBox) -> bool:
        is_given = name in self.by_box and self.by_box[name].zooplankton_mgc_m3_per_day is not None
        return (
            bool(self.feeding)
            and not is_given
            and not is_zero(self.in_box(name, box).zooplankton_mgc_m3_per_day)
        )


def check_returns(name: str, dissolved: float, detritus: float) -> None:
    if dissolved + detritus > 1 + 1e-15:
        raise ScenarioError.at(
            name, f"The dissolved and detritus shares add to {dissolved + detritus:.8g}; 1 is the most."
        )


def check_rows(name: str, table: str, rows: int, remedy: str) -> None:
    if rows > MAX_TABLE_ROWS:
        raise ScenarioError.at(
            name, f"The table {table} would have {rows:,} rows; the limit is {MAX_TABLE_ROWS:,}. {remedy}"
        )


def check_guilds(boxes: Mapping[str, PreyBox], guilds: Mapping[str, Guild]) -> None:
    """A rate is consumption over observed prey, so whatever is eaten must have been observed."""
    for guild_name, guild in guilds.items():
        for box_name in sorted(guild.by_box.keys() - boxes.keys()):
            raise ScenarioError.at(
                f"guilds.{guild_name}.by_box.{box_name}", f"Use one of the boxes: {', '.join(boxes)}."
            )
        for box_name, box in boxes.items():
            if box.depth_m is None and guild.needs_depth(box_name, box):
                message = f"Give this: the guild {guild_name} has its biomass by area, and eats zooplankton."
                raise ScenarioError.at(f"boxes.{box_name}.depth_m", message)
            _check_prey(box_name, box, guild_name, guild.in_box(box_name, box))


def _check_prey(box_name: str, box: PreyBox, guild_name: str, guild: Guild) -> None:
    override = f"guilds.{guild_name}.by_box.{box_name}"
    observed = box.observed_zooplankton_mgc_m3
    if not is_zero(guild.zooplankton_mgc_m3_per_day) and not all(by_period(observed or 0.0, 12)):
        raise ScenarioError.at(
            f"boxes.{box_name}.observed_zooplankton_mgc_m3",
            f"The guild {guild_name} eats zooplankton here, so give a value above 0 for every month, "
            f"or set {override}.zooplankton_mgc_m3_per_day to 0.",
        )
    if box.benthos is None or is_zero(guild.benthos_mgc_m2_per_day):
        return
    for group, share in (guild.benthos_diet or {}).items():
        if share and not box.benthos.shares.get(group):
            own_diet = box_name in guild.by_box and guild.by_box[box_name].benthos_diet is not None
            raise ScenarioError.at(
                f"{override if own_diet else f'guilds.{guild_name}'}.benthos_diet.{group}",
                f"There is no {group} in boxes.{box_name}.benthos.shares. Add it there, "
                f"or give a diet without it in {override}.benthos_diet.",
            )


def benthic_links(boxes: Mapping[str, PreyBox], guilds: Mapping[str, Guild]) -> int:
    return len(guilds) * sum(len(box.benthos.shares) for box in boxes.values() if box.benthos)
