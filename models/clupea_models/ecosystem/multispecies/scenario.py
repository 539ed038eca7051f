"""The whole scenario, and the checks that span its parts."""

from collections.abc import Collection, Iterable
from itertools import islice
from typing import Literal, Self

from pydantic import model_validator

from clupea_models.core.errors import FieldProblem, ScenarioError
from clupea_models.core.scenario import Name, Scenario, Whole, Year, check_unique, check_yearly, field
from clupea_models.core.validation import MAX_REPORTED_PROBLEMS
from clupea_models.ecosystem.multispecies.parts import (
    MAX_AGES,
    MAX_FOODS,
    MAX_SPECIES,
    Competition,
    Food,
    PreySwitching,
    Species,
    Starvation,
)
from clupea_models.ecosystem.multispecies.rows import (
    ObservedCatch,
    ObservedCatchAtAge,
    ObservedDiet,
    ObservedWeight,
    StateRow,
)

MAX_AGE_GROUPS = 1000
MAX_TABLE_ROWS = 1_000_000
# Steps times the cost of one, which is counted in predator-prey pairs.
MAX_WORK = 2_000_000_000
PAIRS_PER_AGE_GROUP = 10

YEARLY_FIELDS = ("recruits_millions", "recruit_weight_g", "f", "f_multiplier")
INITIAL_FIELDS = ("initial_numbers_millions_from_age_1", "initial_weights_g_from_age_1")


class Ecosystem(Scenario):
    first_year: Year = field("Number of the first simulated year.", "year", default=1)
    years: Whole = field("Years to simulate.", "year", default=10, ge=1, le=10_000)
    steps_per_month: Whole = field(
        "Least number of solver steps in a month; a step is divided where it is too long.",
        "1/month",
        default=1,
        ge=1,
        le=1000,
    )
    species: dict[Name, Species] = field("The fish, by name.", min_length=1, max_length=MAX_SPECIES)
    food: dict[Name, Food] = field("Food from outside, by name.", default={}, max_length=MAX_FOODS)
    competition: Competition = field("Competition between neighbouring ages.", default=Competition())
    starvation: Starvation = field("Mortality of fish that lose weight.", default=Starvation())
    prey_switching: PreySwitching | None = field(
        "Preferences that follow the biomass of the prey. Without it they are fixed.", default=None
    )
    initial_state: list[StateRow] = field(
        "The final_state table of another run, to continue from. For each species in it, it replaces the "
        "initial numbers and weights.",
        default=[],
        max_length=MAX_AGE_GROUPS,
    )
    observed_catches: list[ObservedCatch] = field(
        "Catches to compare with.", default=[], max_length=MAX_TABLE_ROWS
    )
    observed_catch_at_age: list[ObservedCatchAtAge] = field(
        "Catches in numbers at age to compare with.", default=[], max_length=MAX_TABLE_ROWS
    )
    observed_weights: list[ObservedWeight] = field(
        "Weights at age to compare with.", default=[], max_length=MAX_TABLE_ROWS
    )
    observed_weights_timing: Literal["new_year", "year_mean"] = field(
        "Whether observed_weights are of 1 January, or means over the year as in the catch.",
        default="new_year",
    )
    observed_diets: list[ObservedDiet] = field(
        "Diet shares to compare with.", default=[], max_length=MAX_TABLE_ROWS
    )

    @model_validator(mode="after")
    def _parts_fit_together(self) -> Self:
        _check_names(self)
        _check_yearly_lists(self)
        _check_switching(self)
        ages = self.age_counts()
        _check_state(self, ages)
        _check_species(self, ages)
        _check_size(self, ages)
        _check_observations(self)
        return self

    def age_counts(self) -> dict[str, int]:
        """Ages of each species. Names are sorted, so that their order in the request changes nothing."""
        in_state: dict[str, int] = {}
        for row in self.initial_state:
            in_state[row.species] = max(in_state.get(row.species, 1), row.age + 1)
        return {
            name: self.species[name].listed_ages or in_state.get(name, 1) for name in sorted(self.species)
        }

    @property
    def switching(self) -> PreySwitching | None:
        return self.prey_switching if self.prey_switching and self.prey_switching.enabled else None


def pooled_prey(label: str, predator: Species) -> list[str]:
    """The prey that a row of observed diets speaks of."""
    return [label] if label in predator.prey else sorted({name.strip() for name in label.split("+")})


def _check_known(place: str, name: str | None, known: Collection[str], kind: str) -> None:
    if name not in known:
        raise ScenarioError.at(place, f"{name!r} is not {kind}. Use one of: {', '.join(sorted(known))}.")


def _refuse_all(problems: Iterable[FieldProblem]) -> None:
    """One edit, such as other years, can break many fields; the user hears of them together."""
    if listed := list(islice(problems, MAX_REPORTED_PROBLEMS)):
        raise ScenarioError(listed)


def _check_names(scenario: Ecosystem) -> None:
    if "total" in scenario.species:
        raise ScenarioError.at(
            "species.total", "The summary uses total_catch_t for the sum. Rename this species."
        )
    for name in scenario.food:
        if name in scenario.species:
            raise ScenarioError.at(f"food.{name}", "A species has the same name. Rename one of the two.")
    edible = scenario.species.keys() | scenario.food.keys()
    _refuse_all(
        {
            "field": f"species.{name}.prey.{prey}",
            "message": f"{prey!r} is not a species or a food. Use one of: {', '.join(sorted(edible))}. To "
            "remove a prey, keep it and set a species' present to false or a food's biomass_t to 0.",
        }
        for name, species in scenario.species.items()
        for prey in species.prey
        if prey not in edible
    )


def _check_yearly_lists(scenario: Ecosystem) -> None:
    given = {
        f"species.{name}.{yearly}": getattr(species, yearly)
        for name, species in scenario.species.items()
        for yearly in YEARLY_FIELDS
    } | {f"food.{name}.biomass_t": food.biomass_t for name, food in scenario.food.items()}
    problems = []
    for place, value in given.items():
        try:
            check_yearly(place, value, scenario.years)
        except ScenarioError as error:
            problems += error.errors
    _refuse_all(problems)


def _check_switching(scenario: Ecosystem) -> None:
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


def _check_state(scenario: Ecosystem, ages: dict[str, int]) -> None:
    check_unique("initial_state", scenario.initial_state, "species", "age")
    given: dict[str, set[int]] = {}
    for index, row in enumerate(scenario.initial_state):
        _check_known(f"initial_state.{index}.species", row.species, ages, "a species")
        oldest = min(ages[row.species], MAX_AGES) - 1
        if row.age > oldest:
            raise ScenarioError.at(
                f"initial_state.{index}.age", f"The oldest age of {row.species} is {oldest}."
            )
        if row.numbers_millions > 0 and row.weight_g == 0:
            raise ScenarioError.at(f"initial_state.{index}.weight_g", "Living fish need a weight above 0.")
        given.setdefault(row.species, set()).add(row.age)
    for name, found in given.items():
        if missing := set(range(1, ages[name])) - found:
            raise ScenarioError.at(
                "initial_state",
                f"{name} has no row for age {min(missing)}. Give every age from 1, even if empty.",
            )


def _check_species(scenario: Ecosystem, ages: dict[str, int]) -> None:
    continued = {row.species for row in scenario.initial_state}
    present = {name: species for name, species in scenario.species.items() if species.present}
    for name, species in present.items():
        for initial in INITIAL_FIELDS:
            if getattr(species, initial) is None and ages[name] > 1 and name not in continued:
                raise ScenarioError.at(
                    f"species.{name}.{initial}", "Give this list, or rows for the species in initial_state."
                )
        if species.full_capture_age is not None and species.full_capture_age >= ages[name]:
            raise ScenarioError.at(f"species.{name}.full_capture_age", f"The oldest age is {ages[name] - 1}.")
    # One half-saturation left to be derived takes a run with competition on, in which all species feed.
    feeders = {name: species for name, species in present.items() if species.prey}
    if scenario.competition.enabled or any(each.half_saturation_t is None for each in feeders.values()):
        for name, species in feeders.items():
            if species.half_saturation_g is None:
                raise ScenarioError.at(
                    f"species.{name}.half_saturation_g",
                    "This is required, unless competition is off and every species has half_saturation_t.",
                )


def step_cost(scenario: Ecosystem, ages: dict[str, int]) -> int:
    return sum(
        count * (PAIRS_PER_AGE_GROUP + sum(ages.get(prey, 1) for prey in scenario.species[name].prey))
        for name, count in ages.items()
    )


def _check_size(scenario: Ecosystem, ages: dict[str, int]) -> None:
    if (groups := sum(ages.values())) > MAX_AGE_GROUPS:
        raise ScenarioError.at(
            "species",
            f"The species have {groups} ages in all; the limit is {MAX_AGE_GROUPS}. Pool the oldest.",
        )
    rows = sum(count * max(1, len(scenario.species[name].prey)) for name, count in ages.items())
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


def _check_observations(scenario: Ecosystem) -> None:
    keys = {
        "observed_catches": ("year", "species"),
        "observed_catch_at_age": ("year", "species", "age"),
        "observed_weights": ("year", "species", "age"),
    }
    for table, key in keys.items():
        rows = getattr(scenario, table)
        for index, row in enumerate(rows):
            _check_known(f"{table}.{index}.species", row.species, scenario.species, "a species")
        check_unique(table, rows, *key)
    for index, diet in enumerate(scenario.observed_diets):
        _check_known(f"observed_diets.{index}.predator", diet.predator, scenario.species, "a species")
        predator = scenario.species[diet.predator]
        for prey in pooled_prey(diet.prey, predator):
            _check_known(f"observed_diets.{index}.prey", prey, predator.prey, f"a prey of {diet.predator}")
    check_unique("observed_diets", scenario.observed_diets, "year", "predator", "age", "prey")
