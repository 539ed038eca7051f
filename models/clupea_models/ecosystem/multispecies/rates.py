"""Who eats whom at one instant: feeding levels, predation mortality and growth from numbers and sizes."""

import math

import numpy as np

from clupea_models.common.compiling import compiled
from clupea_models.core.scenario import Floats
from clupea_models.ecosystem.multispecies.equations import (
    competitors,
    crowding,
    feeding_level,
    food_demand,
    growth,
    search_rate,
    size_mismatch,
    switching_curve,
)
from clupea_models.ecosystem.multispecies.exponential import decay
from clupea_models.ecosystem.multispecies.layout import (
    ALTERNATIVE,
    FALLBACK,
    PREFERRED,
    Records,
    System,
    Workspace,
)

ONE = np.uint64(1)


@compiled
def weigh(species: Records, now: Records, log_weight: Floats, biomass: Floats, stock_biomass: Floats) -> None:
    for s in range(len(species)):
        total = 0.0
        for i in range(species[s].start, species[s].stop):
            log_weight[i] = 3 * math.log(now[i].size)
            biomass[i] = now[i].numbers * now[i].size ** 3
            total += biomass[i]
        stock_biomass[s] = total


@compiled
def switch_prey(switching: Records, stock_biomass: Floats, switch: Floats, report: Records) -> None:
    """The factor on each role's vulnerability. What exceeds the preferred prey's ceiling lowers the other."""
    given, seen = switching[0], report[0]
    preferred, alternative = stock_biomass[given.preferred], stock_biomass[given.alternative]
    wish = switching_curve(preferred, alternative, given.amplitude, given.midpoint, given.offset)
    excess = max(1.0, wish * given.preferred_vulnerability)
    fallback = switching_curve(
        stock_biomass[given.predator],
        preferred + alternative,
        given.fallback_amplitude,
        given.fallback_midpoint,
        given.fallback_offset,
    )
    switch[PREFERRED] = wish / excess
    switch[ALTERNATIVE] = 1 / excess
    switch[FALLBACK] = min(fallback, given.fallback_max)
    seen.preferred_free |= excess > 1 or (wish > 0 and preferred > 0)
    seen.fallback_free |= 0 < fallback < given.fallback_max
    seen.fallback_capped |= fallback > given.fallback_max


@compiled
def prefer_sizes(fish: Records, links: Records, log_weight: Floats, preference: Floats) -> None:
    # At a fish's best prey size its neighbour's preference no longer depends on that size.
    for j in range(len(fish) - 1):
        preference[j] = size_mismatch(log_weight[j + 1] - log_weight[j], 0.0, fish[j].overlap_selectivity)
    pair = np.uint64(len(fish))
    for k in range(len(links)):
        link = links[k]
        own, best, selectivity = log_weight[link.predator], link.log_weight_ratio, link.selectivity
        for i in range(link.start, link.stop):
            preference[pair] = size_mismatch(own - log_weight[i], best, selectivity)
            pair += ONE
    for each in range(len(preference)):
        preference[each] = decay(preference[each])


@compiled
def find_food(
    links: Records,
    preference: Floats,
    fish_count: int,
    switch: Floats,
    biomass: Floats,
    by_link: Floats,
    available: Floats,
) -> None:
    """The food available to each predator (phi), and the part that each link gives."""
    for j in range(len(available)):
        available[j] = 0.0
    pair = np.uint64(fish_count)
    for k in range(len(links)):
        link = links[k]
        suitable = 0.0
        for i in range(link.start, link.stop):
            suitable += preference[pair] * biomass[i]
            pair += ONE
        by_link[k] = suitable * link.vulnerability * switch[link.role]
        available[link.predator] += by_link[k]


@compiled
def share_food(system: System, now: Records, by_link: Floats, work: Workspace) -> None:
    """What competitors for outside food add to the half-saturation of each age."""
    for s in range(len(system.species)):
        work.stock_demand[s] = 0.0
    for j in range(len(now)):
        work.stock_demand[system.fish[j].stock] += food_demand(now[j].numbers, now[j].size)
        work.outside_food[j] = work.crowding[j] = 0.0
    for k in range(len(system.links)):
        link = system.links[k]
        if link.predator < len(now) <= link.start:
            work.outside_food[link.predator] += by_link[k]
    for k in range(len(system.rivals)):
        pair = system.rivals[k]
        demand = pair.coefficient * work.stock_demand[pair.rival]
        for j in range(system.species[pair.stock].start, system.species[pair.stock].stop):
            work.crowding[j] += crowding(demand, work.outside_food[j], work.available[j])


@compiled
def feed(
    fish: Records,
    given: Records,
    now: Records,
    overlap: Floats,
    crowded: Floats,
    available: Floats,
    search: Floats,
) -> None:
    for j in range(len(fish)):
        kind, body, own = fish[j], given[j], now[j]
        rivals = own.numbers
        if kind.has_younger:
            rivals += competitors(now[j - 1].numbers, now[j - 1].size, own.size, overlap[j - 1])
        if j + 1 < len(fish) and fish[j + 1].has_younger:
            rivals += competitors(now[j + 1].numbers, now[j + 1].size, own.size, overlap[j])
        own.half_saturation = kind.half_saturation_t + kind.half_saturation_g * rivals + crowded[j]
        own.feeding_level = feeding_level(available[j], own.half_saturation)
        own.growth = growth(
            body.assimilation * body.max_intake * own.feeding_level, body.catabolism, own.size
        )
        own.m2 = 0.0
        search[j] = search_rate(
            body.max_intake * food_demand(own.numbers, own.size), available[j], own.half_saturation
        )


@compiled
def take_rations(hunters: Records, available: Floats, search: Floats) -> None:
    """A known predator eats its ration however scarce its food is, as if it had no half-saturation."""
    first = len(search) - len(hunters)
    for j in range(len(hunters)):
        search[first + j] = search_rate(hunters[j].demand, available[first + j], 0.0)


@compiled
def hunt(
    links: Records, preference: Floats, switch: Floats, search: Floats, by_link: Floats, now: Records
) -> None:
    """Predation mortality; `by_link` turns from food available into food eaten."""
    pair = fish_count = np.uint64(len(now))
    for k in range(len(links)):
        link = links[k]
        by_link[k] *= search[link.predator]
        if link.start >= fish_count:
            pair += link.stop - link.start
            continue
        pressure = search[link.predator] * link.vulnerability * switch[link.role]
        for i in range(link.start, link.stop):
            now[i].m2 += preference[pair] * pressure
            pair += ONE


@compiled
def find_rates(
    system: System, given: Records, hunters: Records, work: Workspace, stage: int, report: Records
) -> None:
    """Complete a stage whose numbers and sizes are set."""
    now, by_link, switch = work.stages[stage], work.eating[stage], work.switch[stage]
    preference = work.size_preference
    weigh(system.species, now, work.log_weight, work.biomass, work.stock_biomass)
    if system.switching[0].enabled:
        switch_prey(system.switching, work.stock_biomass, switch, report)
    prefer_sizes(system.fish, system.links, work.log_weight, preference)
    find_food(system.links, preference, len(now), switch, work.biomass, by_link, work.available)
    if len(system.rivals):
        share_food(system, now, by_link, work)
    feed(system.fish, given, now, preference, work.crowding, work.available, work.search)
    take_rations(hunters, work.available, work.search)
    hunt(system.links, preference, switch, work.search, by_link, now)
