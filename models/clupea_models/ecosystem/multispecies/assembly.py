"""From a scenario to the solver's arrays."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from clupea_models.ecosystem.multispecies import layout
from clupea_models.ecosystem.multispecies.layout import Forcing, Records, System, Trace, Workspace
from clupea_models.ecosystem.multispecies.parts import Curve
from clupea_models.ecosystem.multispecies.scenario import MAX_WORK, Ecosystem, step_cost
from clupea_models.ecosystem.multispecies.schedule import Schedule, by_age, predator_sizes, schedule_of
from clupea_models.ecosystem.multispecies.species import Species

# Steps that the solver may try for each one planned, within twice the limit on a scenario's work.
MAX_REFINEMENT = 5000


@dataclass(frozen=True)
class Simulation:
    scenario: Ecosystem
    # Of each species, in the order of their names; a schedule only of those present.
    ages: Mapping[str, range]
    schedules: Mapping[str, Schedule]
    # Of each species, food and known predator.
    groups: Mapping[str, range]
    system: System
    forcing: Forcing
    work: Workspace
    trace: Trace

    @property
    def species(self) -> list[Species]:
        return [self.scenario.species[name] for name in self.ages]

    @property
    def stock_of_age(self) -> NDArray[np.intp]:
        return self.system.fish["stock"].astype(np.intp)

    def part(self, name: str) -> slice:
        return slice(self.groups[name].start, self.groups[name].stop)

    def links(self) -> list[tuple[str, int | None, str]]:
        """Predator, its age and prey, for each link. A known predator has no ages."""
        return [
            (name, age, prey)
            for name, eater in self.scenario.eaters.items()
            for age in self.ages.get(name) or [None] * len(self.groups[name])
            for prey in sorted(eater.prey)
        ]


def set_up(scenario: Ecosystem) -> Simulation:
    """A simulation that stands at its first 1 January."""
    ages, foods = scenario.ages(), sorted(scenario.food)
    schedules = {
        name: schedule_of(scenario, name, own) for name, own in ages.items() if scenario.species[name].present
    }
    hunters = {name: _hunters(scenario, name) for name in sorted(scenario.predators)}
    sizes = {name: len(own) for name, own in ages.items()} | dict.fromkeys(foods, 1)
    sizes |= {name: own.shape[-1] for name, own in hunters.items()}
    ends = accumulate(sizes.values())
    groups = {name: range(end - size, end) for (name, size), end in zip(sizes.items(), ends, strict=True)}
    system = _system(scenario, ages, groups)
    shape = (scenario.years, len(system.fish))
    forcing = Forcing(
        np.zeros(shape, layout.GIVEN),
        np.concatenate([*hunters.values()], axis=-1)
        if hunters
        else np.zeros((scenario.years, 4, 0), layout.HUNTER),
        np.zeros((len(ages), scenario.years + 1)),
        np.zeros((len(ages), scenario.years + 1)),
        np.empty((len(foods), scenario.years)),
        np.empty((len(foods), 12)),
    )
    most_steps = min(
        12 * scenario.years * (scenario.steps_per_month + MAX_REFINEMENT),
        2 * MAX_WORK // step_cost(scenario, ages),
    )
    trace = Trace(
        ages=np.zeros(shape, layout.YEAR),
        eaten=np.zeros((scenario.years, len(system.links))),
        switch=np.zeros((scenario.years, 4)),
        state=np.zeros(len(system.fish), layout.STATE),
        report=np.array([(1.0, most_steps, 0, 0, 0, 0, 0, 0)], layout.REPORT),
    )
    work = _workspace(system, sum(sizes.values()), len(ages) + len(foods))
    run = Simulation(scenario, ages, schedules, groups, system, forcing, work, trace)
    _fill_species(run)
    for stock, name in enumerate(foods):
        food = scenario.food[name]
        forcing.food[stock], forcing.monthly_pattern[stock] = food.biomass_t, food.monthly_pattern
        work.log_weight[groups[name].start] = math.log(food.individual_weight_g)
    return run


def overlap_prey(species: Species) -> str | None:
    """The prey on whose size preference neighbouring ages overlap: the most vulnerable, then the broadest."""
    prey = species.prey
    return min(prey, key=lambda name: (-prey[name].vulnerability, prey[name].selectivity), default=None)


def switching_roles(scenario: Ecosystem) -> dict[str, int]:
    if (given := scenario.switching) is None:
        return {}
    pair = {str(given.preferred): layout.PREFERRED, str(given.alternative): layout.ALTERNATIVE}
    return pair | dict.fromkeys(given.fallback, layout.FALLBACK)


def _hunters(scenario: Ecosystem, name: str) -> Records:
    weight, demand = predator_sizes(scenario, scenario.predators[name])
    hunters = np.empty(weight.shape, layout.HUNTER)
    hunters["log_weight"], hunters["demand"] = (
        np.log(np.where(weight > 0, weight, 1.0)),
        np.nan_to_num(demand),
    )
    return hunters


def _fill_species(run: Simulation) -> None:
    for stock, name in enumerate(run.ages):
        if (given := run.schedules.get(name)) is None:
            continue
        ages, state = run.forcing.ages[:, run.part(name)], run.trace.state[run.part(name)]
        ages["f"], ages["m1"] = given.f, given.m1
        for parameter, value in vars(run.scenario.species[name].growth).items():
            ages[parameter].T[:] = value
        run.forcing.recruits[stock], run.forcing.recruit_weight[stock] = given.recruits, given.recruit_weight
        state["numbers"] = given.numbers
        # An empty age needs some weight, for the feeding level that a fish in it would have.
        state["weight"] = np.where(np.isnan(given.weights), given.recruit_weight[0], given.weights)


def _system(scenario: Ecosystem, ages: Mapping[str, range], groups: Mapping[str, range]) -> System:
    stocks = list(groups)
    fish = [
        row for stock, name in enumerate(ages) for row in _fish(scenario.species[name], stock, ages[name])
    ]
    species = [(groups[name].start, groups[name].stop, scenario.species[name].plus_group) for name in ages]
    rivals = [
        (coefficient, stock, stocks.index(rival))
        for stock, name in enumerate(ages)
        if scenario.species[name].present
        for rival, coefficient in sorted(scenario.species[name].competitors.items())
    ]
    hunger = scenario.starvation
    starvation = (hunger.b1, hunger.b2, hunger.u, hunger.interval_months / 12, hunger.enabled)
    return System(
        np.array(fish, layout.FISH),
        np.array(species, layout.SPECIES),
        _links(scenario, groups),
        np.array(rivals, layout.RIVAL),
        np.array([starvation], layout.STARVATION),
        _switching(scenario, stocks),
    )


def _fish(species: Species, stock: int, ages: range) -> list[tuple[float, ...]]:
    prey = overlap_prey(species)
    overlap = 0.0 if prey is None else species.prey[prey].selectivity
    per_fish = by_age(species.half_saturation_g if species.present else None, ages)
    return [(age, q, 0.0, overlap, stock, age > ages.start) for age, q in zip(ages, per_fish, strict=True)]


def _links(scenario: Ecosystem, groups: Mapping[str, range]) -> Records:
    absent = {name for name, species in scenario.species.items() if not species.present}
    links = []
    for name, eater in scenario.eaters.items():
        roles = (
            switching_roles(scenario) if scenario.switching and scenario.switching.predator == name else {}
        )
        diet = []
        for prey, liking in sorted(eater.prey.items()):
            # An idle link keeps its place, for its rows in the tables, but holds no pair.
            eaten = range(0) if name in absent or prey in absent or not liking.vulnerability else groups[prey]
            taste = (liking.log_weight_ratio, liking.selectivity, liking.vulnerability)
            diet.append((taste, (eaten.start, eaten.stop, roles.get(prey, layout.FIXED))))
        links += [(*taste, predator, *target) for predator in groups[name] for taste, target in diet]
    return np.array(links, layout.LINK)


def _switching(scenario: Ecosystem, stocks: list[str]) -> Records:
    given = scenario.switching
    if given is None:
        return np.zeros(1, layout.SWITCHING)
    names = [str(name) for name in (given.predator, given.preferred, given.alternative)]
    vulnerability = scenario.species[names[0]].prey[names[1]].vulnerability
    curves = (*_curve(given.preferred_curve), *_curve(given.fallback_curve))
    return np.array(
        [(*curves, given.fallback_max, vulnerability, 1, *map(stocks.index, names))], layout.SWITCHING
    )


def _curve(curve: Curve | None) -> tuple[float, float, float]:
    return (0.0, 0.0, 0.0) if curve is None else (curve.amplitude, curve.midpoint, curve.offset)


def _workspace(system: System, groups: int, stocks: int) -> Workspace:
    ages, pairs = len(system.fish), int((system.links["stop"] - system.links["start"]).sum())
    return Workspace(
        log_weight=np.zeros(groups),
        biomass=np.zeros(groups),
        available=np.zeros(groups),
        search=np.zeros(groups),
        outside_food=np.zeros(ages),
        crowding=np.zeros(ages),
        stock_biomass=np.zeros(stocks),
        stock_demand=np.zeros(stocks),
        size_preference=np.zeros(ages + pairs),
        stages=np.zeros((4, ages), layout.STAGE),
        eating=np.zeros((4, len(system.links))),
        switch=np.ones((4, 4)),
    )
