"""From a scenario of `guild-predation` to its summary and tables."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from clupea_models.common.columns import Arrays, grid, texts
from clupea_models.core.result import Outcome
from clupea_models.core.scenario import Floats
from clupea_models.ecosystem.guild_predation.equations import Prey, StaticModule, predation_rate
from clupea_models.ecosystem.guild_predation.notices import of_run
from clupea_models.ecosystem.guild_predation.outputs import PER_M2, PER_M3
from clupea_models.ecosystem.guild_predation.scenario import GuildPredation
from clupea_models.ecosystem.guild_predation.scenario_parts import QUARTER_POSITIONS, ZOOPLANKTON
from clupea_models.ecosystem.guild_predation.seasons import Calendar, Days
from clupea_models.ecosystem.guild_predation.tables import prey_axis, quarterly_fluxes

DAYS = np.arange(365)
DAY_STARTS = DAYS.astype(np.float64)


def compute(scenario: GuildPredation) -> Outcome:
    calendar = Calendar(quarter_position=QUARTER_POSITIONS[scenario.quarter_values])
    static = StaticModule(scenario.guilds, scenario.benthos_season, calendar, beside_herring=False)
    zooplankton_at = partial(_zooplankton, scenario, static)
    benthos_at = partial(static.benthos, scenario.boxes)
    summary: dict[str, float] = {}
    tables: dict[str, Callable[[], Arrays]] = {
        "mortality": lambda: _mortality(static, zooplankton_at(DAY_STARTS) + benthos_at(DAY_STARTS))
    }
    every_prey: list[Prey] = []
    highest = 0.0
    for kind, prey_at, stock_unit, flux_unit in (
        ("zooplankton", zooplankton_at, "mgc_m3", PER_M3),
        ("benthos", benthos_at, "mgc_m2", PER_M2),
    ):
        if prey := prey_at(calendar.step_middles(1)):
            rates = np.array([each.rates.sum(axis=0) for each in prey])
            observed = np.array([each.observed for each in prey])
            summary[f"mean_{kind}_mortality_per_day"] = _mean_mortality(prey, rates, observed)
            summary[f"max_{kind}_mortality_per_day"] = rates.max()
            boxes = len({each.box for each in prey})
            summary[f"{kind}_eaten_{flux_unit}"] = sum(each.fluxes.sum() for each in prey) / (365 * boxes)
            tables[kind] = partial(_daily, prey_at, stock_unit)
            tables[f"{kind}_fluxes"] = partial(quarterly_fluxes, static, prey, flux_unit)
            every_prey += prey
            highest = max(highest, rates.max())
    tables["prey"] = partial(_yearly_means, every_prey)
    return Outcome(summary, tables, list(of_run(scenario, highest)))


def _zooplankton(scenario: GuildPredation, static: StaticModule, times: Days) -> list[Prey]:
    prey = []
    for name, box in sorted(scenario.boxes.items()):
        if box.observed_zooplankton_mgc_m3 is not None:
            observed = static.calendar.monthly(box.observed_zooplankton_mgc_m3, times)
            modelled = (
                observed if box.food_mgc_m3 is None else static.calendar.monthly(box.food_mgc_m3, times)
            )
            prey.append(
                Prey(name, ZOOPLANKTON, observed, modelled, static.zooplankton_rates(name, box, times))
            )
    return prey


def _mean_mortality(prey: Sequence[Prey], rates: Floats, observed: Floats) -> float:
    """Over days and boxes alike; within a box, the groups count by their biomass."""
    _, firsts = np.unique([each.box for each in prey], return_index=True)
    eaten, present = np.add.reduceat(rates * observed, firsts), np.add.reduceat(observed, firsts)
    return float(predation_rate(eaten, present).mean())


def _yearly_means(prey: Sequence[Prey]) -> Arrays:
    prey = sorted(prey, key=lambda each: (each.box, each.name))
    return prey_axis(prey) | {"mortality_per_day": np.array([each.rates.sum(axis=0).mean() for each in prey])}


def _daily(prey_at: Callable[[Days], list[Prey]], unit: str) -> Arrays:
    prey = prey_at(DAY_STARTS)
    values = {
        f"observed_{unit}": [each.observed for each in prey],
        f"modelled_{unit}": [each.modelled for each in prey],
        "mortality_per_day": [each.rates.sum(axis=0) for each in prey],
        f"eaten_{unit}_per_day": [each.fluxes.sum(axis=0) for each in prey],
    }
    return grid({"day": DAYS}, prey_axis(prey)) | {
        name: np.array(rows).T.ravel() for name, rows in values.items()
    }


def _mortality(static: StaticModule, prey: Sequence[Prey]) -> Arrays:
    prey = sorted(prey, key=lambda each: (each.box, each.name))
    keys = grid({"day": DAYS}, prey_axis(prey), {"guild": texts(sorted(static.guilds))})
    return keys | {"mortality_per_day": np.array([each.rates for each in prey]).transpose(2, 0, 1).ravel()}
