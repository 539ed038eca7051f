"""From a scenario to the solver's arrays, and through the solver."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from clupea_models.core.errors import ModelError
from clupea_models.ecosystem.multispecies import layout
from clupea_models.ecosystem.multispecies.layout import Floats, Forcing, History, Records, System, Workspace
from clupea_models.ecosystem.multispecies.parts import Curve, Species
from clupea_models.ecosystem.multispecies.scenario import MAX_WORK, Ecosystem, step_cost

# Steps that the solver may try for each one planned, within twice the limit on a scenario's work.
MAX_REFINEMENT = 5000


@dataclass(frozen=True)
class Simulation:
    scenario: Ecosystem
    # The groups of each species, in the order of their names.
    groups: Mapping[str, range]
    system: System
    forcing: Forcing
    history: History

    @property
    def species(self) -> list[Species]:
        return [self.scenario.species[name] for name in self.groups]

    @property
    def stock_of_age(self) -> NDArray[np.intp]:
        return self.system.fish["stock"].astype(np.intp)

    def links(self) -> list[tuple[str, int, str]]:
        """Predator, its age and prey, for each link."""
        return [
            (name, age, prey)
            for name, ages in self.groups.items()
            for age in range(len(ages))
            for prey in sorted(self.scenario.species[name].prey)
        ]


def simulate(scenario: Ecosystem) -> Simulation:
    ages = scenario.age_counts()
    sizes = ages | dict.fromkeys(sorted(scenario.food), 1)
    ends = accumulate(sizes.values())
    groups = {name: range(end - size, end) for (name, size), end in zip(sizes.items(), ends, strict=True)}
    fish_groups = {name: groups[name] for name in ages}
    system, forcing = _system(scenario, fish_groups, groups), _forcing(scenario, ages)
    most_steps = min(
        12 * scenario.years * (scenario.steps_per_month + MAX_REFINEMENT),
        2 * MAX_WORK // step_cost(scenario, ages),
    )
    if not scenario.competition.enabled:
        _fix_half_saturation(scenario, fish_groups, system, forcing, most_steps)
    history = _solve(scenario, fish_groups, system, forcing, most_steps)
    return Simulation(scenario, fish_groups, system, forcing, history)


def derives_half_saturation(scenario: Ecosystem) -> bool:
    return not scenario.competition.enabled and any(
        each.present and each.prey and each.half_saturation_t is None for each in scenario.species.values()
    )


def selection_of(species: Species, ages: int) -> list[float]:
    """Selection after the slide to `full_capture_age`. An unfished age 0 stays so, short of full capture."""
    given = species.selection or [1.0] * ages
    if species.full_capture_age is None:
        return given
    shift = species.full_capture_age - given.index(max(given))
    slid = [given[min(age - shift, ages - 1)] if age >= shift else 0.0 for age in range(ages)]
    return [0.0, *slid[1:]] if given[0] == 0 and species.full_capture_age > 0 else slid


def overlap_prey(species: Species) -> str | None:
    """The prey on whose size preference neighbouring ages overlap: the most vulnerable, then the broadest."""
    prey = species.prey
    return min(prey, key=lambda name: (-prey[name].vulnerability, prey[name].selectivity), default=None)


def _by_age(value: float | list[float] | None, ages: int) -> list[float]:
    return value if isinstance(value, list) else [value or 0.0] * ages


def _system(scenario: Ecosystem, fish_groups: Mapping[str, range], groups: Mapping[str, range]) -> System:
    fish = [
        row
        for stock, (name, ages) in enumerate(fish_groups.items())
        for row in _fish(scenario.species[name], stock, len(ages))
    ]
    species = [
        (ages.start, ages.stop, scenario.species[name].plus_group) for name, ages in fish_groups.items()
    ]
    hunger = scenario.starvation
    starvation = (hunger.b1, hunger.b2, hunger.u, hunger.interval_months / 12, hunger.enabled)
    return System(
        np.array(fish, layout.FISH),
        np.array(species, layout.SPECIES),
        _links(scenario, fish_groups, groups),
        np.array([starvation], layout.STARVATION),
        _switching(scenario, list(groups)),
    )


def _fish(species: Species, stock: int, ages: int) -> list[tuple[float, ...]]:
    if not species.present:
        return [(age, 0, 0, 0, 0, 0, 0, 0, 0, stock) for age in range(ages)]
    v, h, k = species.growth.assimilation, species.growth.max_intake, species.growth.catabolism
    prey = overlap_prey(species)
    overlap = 0.0 if prey is None else species.prey[prey].selectivity
    by_age = zip(
        _by_age(species.m1, ages),
        selection_of(species, ages),
        _by_age(species.half_saturation_g, ages),
        strict=True,
    )
    return [
        (age, v, h, k, m1, selected, q, 0.0, overlap, stock) for age, (m1, selected, q) in enumerate(by_age)
    ]


def _links(scenario: Ecosystem, fish_groups: Mapping[str, range], groups: Mapping[str, range]) -> Records:
    absent = {name for name, species in scenario.species.items() if not species.present}
    links = []
    for name, ages in fish_groups.items():
        roles: dict[str | None, int] = {}
        if (switching := scenario.switching) and switching.predator == name:
            roles = {switching.preferred: layout.PREFERRED, switching.alternative: layout.ALTERNATIVE}
            roles.update(dict.fromkeys(switching.fallback, layout.FALLBACK))
        diet = []
        for prey, liking in sorted(scenario.species[name].prey.items()):
            # An idle link keeps its place, for its rows in the tables, but holds no pair.
            eaten = range(0) if name in absent or prey in absent or not liking.vulnerability else groups[prey]
            taste = (liking.log_weight_ratio, liking.selectivity, liking.vulnerability)
            diet.append((taste, (eaten.start, eaten.stop, roles.get(prey, layout.FIXED))))
        links += [(*taste, predator, *target) for predator in ages for taste, target in diet]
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


def _forcing(scenario: Ecosystem, names: Iterable[str]) -> Forcing:
    f, recruits, weight = np.zeros((3, len(scenario.species), scenario.years))
    for stock, name in enumerate(names):
        species = scenario.species[name]
        if species.present:
            f[stock] = np.multiply(species.f, species.f_multiplier)
            recruits[stock], weight[stock] = species.recruits_millions, species.recruit_weight_g
    food, pattern = np.empty((len(scenario.food), scenario.years)), np.empty((len(scenario.food), 12))
    for stock, name in enumerate(sorted(scenario.food)):
        food[stock], pattern[stock] = scenario.food[name].biomass_t, scenario.food[name].monthly_pattern
    return Forcing(f, recruits, weight, food, pattern)


def _initial_state(scenario: Ecosystem, groups: Mapping[str, range], forcing: Forcing) -> Records:
    numbers: list[float] = []
    weights: list[float] = []
    for name, ages in groups.items():
        species, none = scenario.species[name], [0.0] * (len(ages) - 1)
        numbers += [0.0, *((species.present and species.initial_numbers_millions_from_age_1) or none)]
        weights += [0.0, *((species.present and species.initial_weights_g_from_age_1) or none)]
    for row in scenario.initial_state:
        if scenario.species[row.species].present:
            group = groups[row.species][row.age]
            numbers[group] = row.numbers_millions
            # An empty age needs some weight, for the feeding level that a fish in it would have.
            weights[group] = row.weight_g or forcing.recruit_weight[list(groups).index(row.species), 0]
    state = np.zeros(len(numbers), layout.STATE)
    state["numbers"], state["weight"] = numbers, weights
    return state


def _workspace(scenario: Ecosystem, system: System) -> Workspace:
    ages, foods = len(system.fish), len(scenario.food)
    log_weight: Floats = np.zeros(ages + foods)
    log_weight[ages:] = [math.log(scenario.food[name].individual_weight_g) for name in sorted(scenario.food)]
    pairs = int((system.links["stop"] - system.links["start"]).sum())
    return Workspace(
        log_weight=log_weight,
        biomass=np.zeros(ages + foods),
        available=np.zeros(ages),
        search=np.zeros(ages),
        stock_biomass=np.zeros(len(system.species) + foods),
        switch=np.ones(4),
        size_preference=np.zeros(ages + pairs),
        stages=np.zeros((4, ages), layout.STAGE),
        eating=np.zeros((4, len(system.links))),
    )


def _solve(
    scenario: Ecosystem, groups: Mapping[str, range], system: System, forcing: Forcing, most_steps: int
) -> History:
    # Imported late: numba takes long to load, and longer to compile.
    from clupea_models.ecosystem.multispecies import solver

    history = History(
        ages=np.zeros((scenario.years, len(system.fish)), layout.YEAR),
        eaten=np.zeros((scenario.years, len(system.links))),
        state=_initial_state(scenario, groups, forcing),
        report=np.array([(1.0, most_steps, 0, 0, 0, 0, 0, 0)], layout.REPORT),
    )
    if solver.simulate(system, forcing, scenario.steps_per_month, _workspace(scenario, system), history):
        return history
    year, group = int(history.report["year"][0]), int(history.report["group"][0])
    name = next(name for name, ages in groups.items() if group in ages)
    spent = history.report["steps_left"][0] == 0
    raise ModelError(
        f"In year {scenario.first_year + year}, {name} of age {group - groups[name].start} changed too fast "
        "to follow. A predator with a half-saturation near 0 can eat all its prey in an instant: raise "
        "it, and check the units of max_intake, the weights and the numbers."
        + (
            " If they are right, simulate fewer years at a time and continue from final_state."
            if spent
            else ""
        )
    )


def _fix_half_saturation(
    scenario: Ecosystem, groups: Mapping[str, range], system: System, forcing: Forcing, most_steps: int
) -> None:
    """Turn competition off: each half-saturation becomes the one given, or its mean with competition on."""
    constant = system.fish["half_saturation_t"]
    if derives_half_saturation(scenario):
        constant[:] = (
            _solve(scenario, groups, system, forcing, most_steps).ages["half_saturation"].mean(axis=0)
        )
    for name, ages in groups.items():
        species = scenario.species[name]
        if species.present and species.half_saturation_t is not None:
            constant[ages.start : ages.stop] = species.half_saturation_t
    system.fish["half_saturation_g"] = 0.0
