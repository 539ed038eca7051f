"""The fields of a scenario, and what follows from them directly."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

import numpy as np
from pydantic import ValidationInfo, ValidatorFunctionWrapHandler, field_validator

from clupea_models.core.rows import Mask, Rows
from clupea_models.core.scenario import Name, Scenario, Seed, Whole, Year, field
from clupea_models.ecosystem.multispecies.parts import (
    Competition,
    Food,
    KnownPredator,
    PreySwitching,
    Starvation,
)
from clupea_models.ecosystem.multispecies.rows import (
    HistoryRow,
    ObservedBiomass,
    ObservedCatch,
    ObservedCatchAtAge,
    ObservedDiet,
    ObservedLength,
    ObservedM2,
    ObservedNumbers,
    ObservedWeight,
    StateRow,
)
from clupea_models.ecosystem.multispecies.species import (
    MAX_FOODS,
    MAX_SPECIES,
    MAX_TABLE_ROWS,
    Preference,
    Species,
)

MAX_AGE_GROUPS = 1000


class HistoryOf(NamedTuple):
    """The table that holds a species' history: its field, its rows, and those that are the species' own."""

    field: str
    rows: Rows[Any]
    own: Mask


class Fields(Scenario):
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
    predators: dict[Name, KnownPredator] = field(
        "Predators whose numbers, sizes and rations are known, by name.",
        title="Known predators",
        default={},
        max_length=MAX_SPECIES,
    )
    competition: Competition = field("Competition for food.", default=Competition())
    starvation: Starvation = field("Mortality of fish that lose weight.", default=Starvation())
    prey_switching: PreySwitching | None = field(
        "Preferences that follow the biomass of the prey. Without it they are fixed.", default=None
    )
    initial_state: list[StateRow] = field(
        "The final_state table of another run, to continue from. For each species in it, it replaces the "
        "initial numbers and weights. Rows at the recruits' age are unused, except for a species of one age.",
        default=[],
        max_length=MAX_AGE_GROUPS,
    )
    history: Rows[HistoryRow] | None = field(
        "What an assessment gives, by species, year and age. Each value replaces the species' own in its "
        "cell. From a file or a run, name the values to take in `columns`.",
        default=None,
        max_length=MAX_TABLE_ROWS,
    )
    restart_years: list[Year] = field(
        "Years on whose 1 January the fish take the numbers and weights of history again, so that a "
        "calibration fits short stretches.",
        "year",
        default=[],
        max_length=10_000,
    )
    seed: Seed = None
    observed_biomass: list[ObservedBiomass] = field(
        "Biomass to compare with.", default=[], max_length=MAX_TABLE_ROWS
    )
    observed_numbers: list[ObservedNumbers] = field(
        "Numbers at age to compare with.", default=[], max_length=MAX_TABLE_ROWS
    )
    observed_m2: list[ObservedM2] = field(
        "Predation mortality at age to compare with.", default=[], max_length=MAX_TABLE_ROWS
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
    observed_lengths: list[ObservedLength] = field(
        "Lengths at age to set against the modelled weights.", default=[], max_length=MAX_TABLE_ROWS
    )
    observed_weights_timing: Literal["new_year", "year_mean"] = field(
        "Whether observed weights and lengths are of 1 January, or means over the year as in the catch.",
        title="Time of the observed sizes",
        default="new_year",
    )
    observed_diets: list[ObservedDiet] = field(
        "Diet shares to compare with.", default=[], max_length=MAX_TABLE_ROWS
    )

    @field_validator("seed", mode="wrap")
    @classmethod
    def _drawn_only_for_recruitment(
        cls, seed: Any, draw: ValidatorFunctionWrapHandler, given: ValidationInfo
    ) -> Any:
        """A seed drawn for nothing would make two equal requests differ."""
        spawns = any(each.recruitment for each in given.data.get("species", {}).values())
        return draw(seed) if spawns or seed is not None else None

    @property
    def switching(self) -> PreySwitching | None:
        return self.prey_switching if self.prey_switching and self.prey_switching.enabled else None

    @property
    def eaters(self) -> dict[str, Species | KnownPredator]:
        both: dict[str, Species | KnownPredator] = {**self.species, **self.predators}
        return dict(sorted(both.items()))

    def place_of(self, eater: str) -> str:
        return f"{'species' if eater in self.species else 'predators'}.{eater}"

    def history_of(self, name: str) -> HistoryOf | None:
        if rows := self.species[name].history:
            return HistoryOf(f"species.{name}.history", rows, np.ones(len(rows), bool))
        if self.history and (own := self.history["species"] == name).any():
            return HistoryOf("history", self.history, own)
        return None

    def ages(self) -> dict[str, range]:
        """The simulated ages. Names are sorted, so that their order in the request changes nothing."""
        in_state: dict[str, int] = {}
        for row in self.initial_state:
            in_state[row.species] = max(in_state.get(row.species, 0), row.age + 1)
        return {name: self._ages_of(name, in_state.get(name, 0)) for name in sorted(self.species)}

    def _ages_of(self, name: str, in_state: int) -> range:
        species, youngest, in_history = self.species[name], 0, 0
        if history := self.history_of(name):
            ages = history.rows["age"]
            in_history = int(ages[history.own].max()) + 1
            counted = history.own & history.rows.given("numbers_millions")
            if species.recruits_millions is None and counted.any():
                youngest = int(ages[counted].min())
        youngest = youngest if species.recruit_age is None else species.recruit_age
        return range(youngest, species.listed_ages or max(in_state, in_history, youngest + 1))


def pooled_prey(label: str, diet: Mapping[str, Preference]) -> list[str]:
    """The prey that a row of observed diets speaks of."""
    return [label] if label in diet else sorted({name.strip() for name in label.split("+")})
