"""The whole scenario: its inputs, and the checks that span them."""

from collections.abc import Collection, Iterable, Mapping
from itertools import islice
from typing import Self

import numpy as np
from pydantic import model_validator

from clupea_models.core.errors import FieldProblem, ScenarioError
from clupea_models.core.scenario import check_unique, check_yearly
from clupea_models.core.validation import MAX_REPORTED_PROBLEMS
from clupea_models.ecosystem.multispecies.fields import MAX_AGE_GROUPS, Fields, pooled_prey
from clupea_models.ecosystem.multispecies.gaps import (
    check_predator_is_whole,
    check_restarts,
    check_species_is_whole,
)
from clupea_models.ecosystem.multispecies.schedule import simulated
from clupea_models.ecosystem.multispecies.species import MAX_AGES, MAX_TABLE_ROWS

# Steps times the cost of one, which is counted in predator-prey pairs.
MAX_WORK = 2_000_000_000
PAIRS_PER_AGE_GROUP = 10

YEARLY_FIELDS = ("recruits_millions", "recruit_weight_g", "f", "f_multiplier", "catch_t")
_OBSERVED_BY_YEAR = ("observed_biomass", "observed_catches")
_OBSERVED_BY_AGE = (
    "observed_numbers",
    "observed_m2",
    "observed_catch_at_age",
    "observed_weights",
    "observed_lengths",
)


class Ecosystem(Fields):
    @model_validator(mode="after")
    def _parts_fit_together(self) -> Self:
        _check_names(self)
        _check_yearly_lists(self)
        _check_switching(self)
        ages = self.ages()
        _check_state(self, ages)
        _check_history(self, ages)
        _check_species(self, ages)
        _check_size(self, ages)
        for name in ages:
            check_species_is_whole(self, name, ages[name])
        for name in self.predators:
            check_predator_is_whole(self, name)
        check_restarts(self)
        _check_observations(self)
        return self


def _check_known(place: str, name: str | None, known: Collection[str], kind: str) -> None:
    if name not in known:
        raise ScenarioError.at(place, f"{name!r} is not {kind}. Use one of: {', '.join(sorted(known))}.")


def _refuse_all(problems: Iterable[FieldProblem]) -> None:
    """One edit, such as other years, can break many fields; the user hears of them together."""
    if listed := list(islice(problems, MAX_REPORTED_PROBLEMS)):
        raise ScenarioError(listed)


def _check_names(scenario: Fields) -> None:
    if "total" in scenario.species:
        raise ScenarioError.at(
            "species.total", "The summary uses total_catch_t for the sum. Rename this species."
        )
    for name, species in scenario.species.items():
        if (
            stem := name.removesuffix("_closing").removesuffix("_lowest")
        ) != name and stem in scenario.species:
            raise ScenarioError.at(
                f"species.{name}", f"The summary uses {name}_ssb_t for {stem}. Rename this species."
            )
        for rival in species.competitors:
            _check_known(f"species.{name}.competitors.{rival}", rival, scenario.species, "a species")
    for name in scenario.food:
        if name in scenario.species:
            raise ScenarioError.at(f"food.{name}", "A species has the same name. Rename one of the two.")
    edible = scenario.species.keys() | scenario.food.keys()
    for name in sorted(scenario.predators.keys() & edible):
        raise ScenarioError.at(
            f"predators.{name}", "A species or a food has the same name. Rename one of the two."
        )
    _refuse_all(
        {
            "field": f"{scenario.place_of(name)}.prey.{prey}",
            "message": f"{prey!r} is not a species or a food. Use one of: {', '.join(sorted(edible))}. To "
            "remove a prey, keep it and set a species' present to false or a food's biomass_t to 0.",
        }
        for name, eater in scenario.eaters.items()
        for prey in eater.prey
        if prey not in edible
    )


def _check_yearly_lists(scenario: Fields) -> None:
    given = {f"food.{name}.biomass_t": food.biomass_t for name, food in scenario.food.items()}
    for name, species in scenario.species.items():
        given |= {f"species.{name}.{yearly}": getattr(species, yearly) for yearly in YEARLY_FIELDS}
        given |= {f"species.{name}.growth.{yearly}": value for yearly, value in vars(species.growth).items()}
    problems = []
    for place, value in given.items():
        try:
            check_yearly(place, value, scenario.years)
        except ScenarioError as error:
            problems += error.errors
    _refuse_all(problems)


def _check_switching(scenario: Fields) -> None:
    switching = scenario.switching
    if switching is None:
        return
    _check_known("prey_switching.predator", switching.predator, scenario.species, "a species")
    diet = scenario.species[str(switching.predator)].prey
    roles = {"preferred": switching.preferred, "alternative": switching.alternative}
    roles |= {f"fallback.{index}": name for index, name in enumerate(switching.fallback)}
    seen = set()
    for role, name in roles.items():
        _check_known(f"prey_switching.{role}", name, diet, f"a prey of {switching.predator}")
        if name in seen:
            raise ScenarioError.at(f"prey_switching.{role}", f"{name!r} is named twice. Give it one role.")
        seen.add(name)


def _check_state(scenario: Fields, ages: Mapping[str, range]) -> None:
    check_unique("initial_state", scenario.initial_state, "species", "age")
    given: dict[str, set[int]] = {}
    for index, row in enumerate(scenario.initial_state):
        _check_known(f"initial_state.{index}.species", row.species, ages, "a species")
        oldest = min(ages[row.species].stop, MAX_AGES) - 1
        if row.age > oldest:
            raise ScenarioError.at(
                f"initial_state.{index}.age", f"The oldest age of {row.species} is {oldest}."
            )
        if row.numbers_millions > 0 and row.weight_g == 0:
            raise ScenarioError.at(f"initial_state.{index}.weight_g", "Living fish need a weight above 0.")
        given.setdefault(row.species, set()).add(row.age)
    for name, found in given.items():
        if missing := set(ages[name][1:]) - found:
            raise ScenarioError.at(
                "initial_state",
                f"{name} has no row for age {min(missing)}. Give every age but the recruits', even if empty.",
            )


def _check_history(scenario: Fields, ages: Mapping[str, range]) -> None:
    if rows := scenario.history:
        for name in rows.coded("species")[0]:
            place = f"history.{np.argmax(rows['species'] == name)}.species"
            _check_known(place, name, ages, "a species")
            if scenario.species[name].history:
                raise ScenarioError.at(place, f"species.{name}.history is given too. Keep one of the two.")
        rows.check_unique("history", "species", "year", "age")
    for name in ages:
        if history := scenario.history_of(name):
            oldest = min(ages[name].stop, MAX_AGES) - 1
            too_old = history.own & (history.rows["age"] > oldest)
            message = f"The oldest age of {name} is {oldest}. Pool older ages into it."
            history.rows.refuse(history.field, too_old, "age", message)
            if history.rows is not rows:
                history.rows.check_unique(history.field, "year", "age")


def _check_species(scenario: Fields, ages: Mapping[str, range]) -> None:
    for name, species in scenario.species.items():
        oldest = ages[name].stop - 1
        if not ages[name]:
            raise ScenarioError.at(f"species.{name}.recruit_age", f"The oldest age is {oldest}.")
        if species.present and (species.full_capture_age or 0) > oldest:
            raise ScenarioError.at(f"species.{name}.full_capture_age", f"The oldest age is {oldest}.")
    # One half-saturation left to be derived takes a run with competition on, in which all species feed.
    feeders = {
        name: species for name, species in scenario.species.items() if species.present and species.prey
    }
    if scenario.competition.enabled or any(each.half_saturation_t is None for each in feeders.values()):
        for name, species in feeders.items():
            if species.half_saturation_g is None and not species.competitors:
                raise ScenarioError.at(
                    f"species.{name}.half_saturation_g",
                    "Give this or competitors, unless competition is off and every species has "
                    "half_saturation_t.",
                )


def _eater_sizes(scenario: Fields, ages: Mapping[str, range]) -> dict[str, int]:
    """The ages of each species, and the most sizes that each known predator has at one time."""
    sizes = {name: len(own) for name, own in ages.items()}
    for name, predator in scenario.predators.items():
        rows = predator.sizes
        periods = (rows["year"] * 5 + np.nan_to_num(rows["quarter"]))[simulated(scenario, rows["year"])]
        sizes[name] = int(np.unique(periods, return_counts=True)[1].max(initial=0))
    return sizes


def step_cost(scenario: Fields, ages: Mapping[str, range]) -> int:
    sizes = _eater_sizes(scenario, ages)
    return sum(
        sizes[name] * (PAIRS_PER_AGE_GROUP + sum(sizes.get(prey, 1) for prey in eater.prey))
        for name, eater in scenario.eaters.items()
    )


def _check_size(scenario: Fields, ages: Mapping[str, range]) -> None:
    sizes = _eater_sizes(scenario, ages)
    if (groups := sum(sizes.values())) > MAX_AGE_GROUPS:
        raise ScenarioError.at(
            "species",
            f"There are {groups} ages and predator sizes; the limit is {MAX_AGE_GROUPS}. Pool the oldest.",
        )
    rows = sum(sizes[name] * max(1, len(eater.prey)) for name, eater in scenario.eaters.items())
    cost = 12 * step_cost(scenario, ages)
    if scenario.years > (most_years := min(MAX_TABLE_ROWS // rows, MAX_WORK // cost)):
        raise ScenarioError.at(
            "years",
            f"With these species, ages and prey the limit is {most_years} years. "
            "For more, continue from the run's final_state.",
        )
    if scenario.steps_per_month > (most_steps := MAX_WORK // (cost * scenario.years)):
        raise ScenarioError.at(
            "steps_per_month",
            f"With these species, ages, prey and years the limit is {most_steps} steps a month.",
        )


def _check_observations(scenario: Fields) -> None:
    for table in (*_OBSERVED_BY_YEAR, *_OBSERVED_BY_AGE):
        rows = getattr(scenario, table)
        for index, row in enumerate(rows):
            _check_known(f"{table}.{index}.species", row.species, scenario.species, "a species")
        check_unique(table, rows, "year", "species", *(["age"] if table in _OBSERVED_BY_AGE else []))
    eaters = scenario.eaters
    for index, diet in enumerate(scenario.observed_diets):
        _check_known(
            f"observed_diets.{index}.predator", diet.predator, eaters, "a species or a known predator"
        )
        if diet.age is not None and diet.predator in scenario.predators:
            raise ScenarioError.at(
                f"observed_diets.{index}.age", "A known predator has no ages. Leave it out."
            )
        eaten = eaters[diet.predator].prey
        for prey in pooled_prey(diet.prey, eaten):
            _check_known(f"observed_diets.{index}.prey", prey, eaten, f"a prey of {diet.predator}")
    check_unique("observed_diets", scenario.observed_diets, "year", "predator", "age", "prey")
