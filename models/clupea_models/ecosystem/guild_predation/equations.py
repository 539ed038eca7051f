"""The static fish module: Bryant et al. (1995), sections 2.1 and 2.2.4."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from clupea_models.core.scenario import Floats
from clupea_models.ecosystem.guild_predation.scenario_parts import Benthos, BenthosSeason, Guild, PreyBox
from clupea_models.ecosystem.guild_predation.seasons import Calendar, Days, is_zero


def predation_rate(consumption: Floats, observed_prey: Floats) -> Floats:
    """Daily mortality of the prey. Where nothing is eaten, the prey may be absent."""
    return np.divide(consumption, observed_prey, out=np.zeros_like(consumption), where=consumption > 0)


def benthos_ramp(season: BenthosSeason, days_per_year: int, times: Days) -> Floats:
    """Observed benthos relative to its low."""
    return np.interp(times, [season.low_day, season.high_day], [1, season.high_factor], period=days_per_year)


def fates(guild: Guild) -> tuple[float, float, float]:
    """The parts of a guild's food that are dissolved, become detritus, and leave the system."""
    return with_export(guild.dissolved_share, guild.detritus_share)


def with_export(dissolved: float, detritus: float) -> tuple[float, float, float]:
    return dissolved, detritus, max(1 - dissolved - detritus, 0.0)


@dataclass(frozen=True)
class Prey:
    """One prey in one box, at a series of times. `rates` has a row for each guild, sorted by name."""

    box: str
    name: str
    observed: Floats
    modelled: Floats
    rates: Floats

    @property
    def fluxes(self) -> Floats:
        return self.rates * self.modelled


@dataclass(frozen=True)
class StaticModule:
    guilds: Mapping[str, Guild]
    season: BenthosSeason
    calendar: Calendar
    beside_herring: bool

    def zooplankton_rates(self, box_name: str, box: PreyBox, times: Days) -> Floats:
        consumption = np.zeros((len(self.guilds), len(times)))
        for index, (guild, scale) in enumerate(self._guilds_in(box_name, box)):
            if not is_zero(guild.zooplankton_mgc_m3_per_day):
                consumption[index] = scale * self.calendar.quarterly(guild.zooplankton_mgc_m3_per_day, times)
        observed = self.calendar.monthly(box.observed_zooplankton_mgc_m3 or 0.0, times)
        return predation_rate(consumption, observed)

    def benthos(self, boxes: Mapping[str, PreyBox], times: Days) -> list[Prey]:
        """Every benthic group, sorted by box and name."""
        return [
            prey
            for name, box in sorted(boxes.items())
            if box.benthos
            for prey in self._benthic_groups(name, box, box.benthos, times)
        ]

    def _benthic_groups(self, box_name: str, box: PreyBox, benthos: Benthos, times: Days) -> Iterator[Prey]:
        spring_carbon = benthos.spring_afdw_g_m2 * self.season.mgc_per_g_afdw
        total = spring_carbon * benthos_ramp(self.season, self.calendar.days, times)
        eaters = [
            (guild.benthos_diet or benthos.shares, scale * self.calendar.quarterly(eaten, times))
            for guild, scale in self._guilds_in(box_name, box)
            for eaten in [guild.benthos_mgc_m2_per_day]
        ]
        for group, share in sorted(benthos.shares.items()):
            observed = share * total
            given = benthos.modelled_mgc_m2.get(group)
            modelled = observed if given is None else self.calendar.monthly(given, times)
            consumption = np.array([diet.get(group, 0.0) * eaten for diet, eaten in eaters])
            rates = predation_rate(consumption.reshape(-1, len(times)), observed)
            yield Prey(box_name, group, observed, modelled, rates)

    def _guilds_in(self, box_name: str, box: PreyBox) -> Iterator[tuple[Guild, float]]:
        """Each guild as it is in the box, with the factor on its consumption."""
        for name in sorted(self.guilds):
            guild = self.guilds[name].in_box(box_name, box)
            replaced = guild.herring_share if self.beside_herring else 0.0
            yield guild, guild.consumption_multiplier * (1 - replaced)
