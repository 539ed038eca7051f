"""The warnings of the static guilds, most of them about inputs that could not affect the run."""

from collections.abc import Iterator, Mapping

from pydantic import BaseModel

from clupea_models.common.wording import unused_input
from clupea_models.core.result import Notice
from clupea_models.ecosystem.guild_predation.scenario import GuildPredation
from clupea_models.ecosystem.guild_predation.scenario_parts import BenthosSeason, Guild, GuildInBox, PreyBox
from clupea_models.ecosystem.guild_predation.seasons import is_zero


def changed(path: str, part: BaseModel, *fields: str) -> list[str]:
    """Those of `fields` (or of all) that differ from their defaults."""
    declared = type(part).model_fields
    return [f"{path}.{name}" for name in fields or declared if getattr(part, name) != declared[name].default]


def eats_zooplankton(guild: Guild) -> bool:
    return not is_zero(guild.zooplankton_mgc_m3_per_day)


def unused_by_guilds(
    boxes: Mapping[str, PreyBox], guilds: Mapping[str, Guild], season: BenthosSeason
) -> Iterator[Notice]:
    for name, guild in guilds.items():
        yield from _unused_by_guild(f"guilds.{name}", guild, boxes)
    deep = [
        f"boxes.{name}.depth_m"
        for name, box in boxes.items()
        if box.depth_m and not any(guild.needs_depth(name, box) for guild in guilds.values())
    ]
    yield from unused_input(deep, "no guild's `feeding` takes zooplankton there")
    if not any(box.benthos for box in boxes.values()):
        yield from unused_input(changed("benthos_season", season), "no box has benthos")
    elif season.high_factor == 1:
        yield from unused_input(changed("benthos_season", season, "low_day", "high_day"), "high_factor is 1")


def _unused_by_guild(path: str, guild: Guild, boxes: Mapping[str, PreyBox]) -> Iterator[Notice]:
    # For each box, the fields that act there.
    acting: dict[str, set[str]] = {}
    for name, box in boxes.items():
        local = guild.in_box(name, box)
        eats_benthos = box.benthos is not None and not is_zero(local.benthos_mgc_m2_per_day)
        acting[name] = {"zooplankton_mgc_m3_per_day"}
        if guild.feeding:
            acting[name].add("biomass_mgc_m2")
        if box.benthos:
            acting[name].add("benthos_mgc_m2_per_day")
        if eats_benthos:
            acting[name].add("benthos_diet")
        if eats_benthos or eats_zooplankton(local):
            acting[name].add("herring_share")
    if guild.consumption_multiplier == 0 or not any("herring_share" in each for each in acting.values()):
        yield from unused_input(changed(path, guild) or [path], "the guild eats nothing")
        return
    idle, inherited = [], set()
    for name, fields in acting.items():
        own = guild.by_box[name].model_dump(exclude_none=True).keys() if name in guild.by_box else set()
        inherited |= fields - own
        idle += [f"{path}.by_box.{name}.{each}" for each in sorted(own - fields)]
    if never := sorted(GuildInBox.model_fields.keys() - {"biomass_mgc_m2"} - inherited):
        idle += changed(path, guild, *never)
    yield from unused_input(idle, "the guild eats no such prey there, or by_box replaces the value")


def exhausted_prey(highest_rate: float) -> Iterator[Notice]:
    if highest_rate > 1:
        yield Notice(
            "prey_exhausted",
            f"The guilds eat up to {highest_rate:.3g} times the observed prey in one day. Check the units "
            "of consumption and biomass.",
        )


def of_run(scenario: GuildPredation, highest_rate: float) -> Iterator[Notice]:
    yield from exhausted_prey(highest_rate)
    yield from unused_by_guilds(scenario.boxes, scenario.guilds, scenario.benthos_season)
    shares = []
    for name, guild in scenario.guilds.items():
        shares += changed(f"guilds.{name}", guild, "herring_share")
        for box, local in guild.by_box.items():
            shares += changed(f"guilds.{name}.by_box.{box}", local, "herring_share")
    yield from unused_input(shares, "the guilds are whole without the herring model")
