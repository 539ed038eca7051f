"""What is given for a species, by year and age: its own fields, with history laid over them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from clupea_models.core.rows import Mask
from clupea_models.core.scenario import Floats
from clupea_models.ecosystem.multispecies.fields import Fields
from clupea_models.ecosystem.multispecies.parts import KnownPredator
from clupea_models.ecosystem.multispecies.species import Species

HISTORY_COLUMNS = ("f", "m1", "numbers_millions", "weight_g")


@dataclass(frozen=True)
class Schedule:
    """NaN is a value that nothing gives. Recruits and history run on to the 1 January after the last year."""

    # By year and age. `selection` is 0 where history gives F.
    f: Floats
    selection: Floats
    m1: Floats
    history: dict[str, Floats]
    # By year. The year after the last is like the last, unless history has it or the run spawns it.
    recruits: Floats
    recruit_weight: Floats
    spawned: Mask
    # By age, on the first 1 January and before the recruits enter.
    numbers: Floats
    weights: Floats

    @cached_property
    def f_is_known(self) -> Mask:
        """The years in which history gives the F of every selected age."""
        return np.asarray(~self.selection.any(axis=1) & ~np.isnan(self.history["f"][:-1]).all(axis=1))


def schedule_of(scenario: Fields, name: str, ages: range) -> Schedule:
    species, years = scenario.species[name], scenario.years
    f, selection, m1 = np.empty((3, years, len(ages)))
    selection[:], m1[:] = selection_of(species, ages), by_age(species.m1, ages, np.nan)
    full_f = np.multiply(species.f, species.f_multiplier) if species.catch_t is None else 0.0
    np.multiply(full_f, selection.T, out=f.T)
    recruits, recruit_weight = np.empty((2, years + 1))
    for values, own in ((recruits, species.recruits_millions), (recruit_weight, species.recruit_weight_g)):
        values[:-1] = np.nan if own is None else own
        values[-1] = values[-2]
    spawned = np.zeros(years + 1, bool)
    if species.recruitment:
        spawned[ages.start :], recruits[ages.start :] = True, 0.0
    history, start = _history(scenario, name, ages), _initial_state(scenario, name, ages)
    given = Schedule(f, selection, m1, history, recruits, recruit_weight, spawned, start[0], start[1])
    if scenario.history_of(name):
        _lay_history_over(given)
    return given


def _lay_history_over(given: Schedule) -> None:
    f, m1, numbers, weights = given.history.values()
    for values, known in (
        (given.f, f[:-1]),
        (given.m1, m1[:-1]),
        (given.numbers[1:], numbers[0, 1:]),
        (given.weights[1:], weights[0, 1:]),
        (given.recruits, numbers[:, 0]),
        (given.recruit_weight, weights[:, 0]),
    ):
        overwrite(values, known)
    for values, known in ((given.recruits, numbers), (given.recruit_weight, weights)):
        if np.isnan(known[-1, 0]):
            values[-1] = values[-2]
    given.selection[~np.isnan(f[:-1])] = 0.0
    given.spawned[~np.isnan(numbers[:, 0])] = False


def overwrite(values: Floats, known: Floats) -> None:
    np.copyto(values, known, where=~np.isnan(known))


def by_age(value: float | list[float] | None, ages: range, otherwise: float = 0.0) -> list[float]:
    return (
        value[ages.start :]
        if isinstance(value, list)
        else [otherwise if value is None else value] * len(ages)
    )


def selection_of(species: Species, ages: range) -> list[float]:
    """Selection after the slide to `full_capture_age`. An unfished age 0 stays so, short of full capture."""
    given = species.selection or [1.0] * ages.stop
    if species.full_capture_age is None:
        return given[ages.start :]
    shift = species.full_capture_age - given.index(max(given))
    slid = [given[min(age - shift, ages[-1])] if age >= shift else 0.0 for age in range(ages.stop)]
    return ([0.0, *slid[1:]] if given[0] == 0 and species.full_capture_age > 0 else slid)[ages.start :]


def simulated(scenario: Fields, years: Floats) -> Mask:
    return (years >= scenario.first_year) & (years < scenario.first_year + scenario.years)


def predator_sizes(scenario: Fields, predator: KnownPredator) -> tuple[Floats, Floats]:
    """Weight, and food eaten in tonnes a year, by simulated year, quarter and size. NaN where no row is."""
    rows = predator.sizes
    kept, quarterly = simulated(scenario, rows["year"]), rows.given("quarter").any()
    quarters = 4 if quarterly else 1
    period = (rows["year"][kept] - scenario.first_year) * quarters
    period += rows["quarter"][kept].astype(int) - 1 if quarterly else 0
    order = np.lexsort((rows["size_class"][kept], period))
    period = period[order]
    size = np.arange(len(period)) - np.searchsorted(period, period)
    found = np.full((2, scenario.years * quarters, size.max(initial=0) + 1), np.nan)
    eaten = rows["numbers_millions"] * rows["ration_g"] * quarters
    found[:, period, size] = rows["weight_g"][kept][order], eaten[kept][order]
    weight, demand = found.reshape(2, scenario.years, quarters, -1).repeat(4 // quarters, axis=2)
    return weight, demand


def _history(scenario: Fields, name: str, ages: range) -> dict[str, Floats]:
    cells = np.full((len(HISTORY_COLUMNS), scenario.years + 1, len(ages)), np.nan)
    if history := scenario.history_of(name):
        year, age = history.rows["year"] - scenario.first_year, history.rows["age"] - ages.start
        kept = history.own & (year >= 0) & (year <= scenario.years) & (age >= 0) & (age < len(ages))
        cells[:, year[kept], age[kept]] = [history.rows[column][kept] for column in HISTORY_COLUMNS]
        cells[-1, cells[-1] == 0] = np.nan
    return dict(zip(HISTORY_COLUMNS, cells, strict=True))


def _initial_state(scenario: Fields, name: str, ages: range) -> Floats:
    species, state = scenario.species[name], np.full((2, len(ages)), np.nan)
    state[0, 0] = 0.0
    if rows := [row for row in scenario.initial_state if row.species == name]:
        for row in rows:
            # The only age holds last year's survivors. Any other youngest age is the recruits' alone.
            if row.age > ages.start or (row.age == ages.start and len(ages) == 1):
                state[:, row.age - ages.start] = row.numbers_millions, row.weight_g or np.nan
        return state
    lists = (species.initial_numbers_millions_from_age_1, species.initial_weights_g_from_age_1)
    for values, given in zip(state, lists, strict=True):
        if given:
            values[1:] = given[ages.start :]
    return state
