"""Refusals of a scenario that leaves some year or age without a value."""

import numpy as np

from clupea_models.common.wording import listed
from clupea_models.core.errors import ScenarioError
from clupea_models.ecosystem.multispecies.fields import Fields
from clupea_models.ecosystem.multispecies.schedule import predator_sizes, schedule_of

INITIAL_FIELDS = ("initial_numbers_millions_from_age_1", "initial_weights_g_from_age_1")
_OWN_SOURCES = ("m1", "recruits_millions", "recruit_weight_g", *INITIAL_FIELDS)


def check_species_is_whole(scenario: Fields, name: str, ages: range) -> None:
    species, history = scenario.species[name], scenario.history_of(name)
    if not species.present or not (history or any(getattr(species, each) is None for each in _OWN_SOURCES)):
        return
    given = schedule_of(scenario, name, ages)
    years, numbered = scenario.first_year + np.arange(scenario.years), np.array(ages)
    at_start = f"on 1 January {scenario.first_year} at age"
    weightless = np.isnan(given.weights) & (given.numbers > 0)
    gaps = [
        ("m1", "m1", "in year", years[np.isnan(given.m1).any(axis=1)]),
        (
            "recruits_millions",
            "numbers_millions",
            f"at age {ages.start} in year",
            years[np.isnan(given.recruits[:-1])],
        ),
        (
            "recruit_weight_g",
            "weight_g",
            f"at age {ages.start} in year",
            years[np.isnan(given.recruit_weight[:-1])],
        ),
        (INITIAL_FIELDS[0], "numbers_millions", at_start, numbered[np.isnan(given.numbers)]),
        (INITIAL_FIELDS[1], "weight_g", at_start, numbered[weightless]),
    ]
    for field, column, where, lacking in gaps:
        if len(lacking):
            state = ", or rows for the species in initial_state" if field in INITIAL_FIELDS else ""
            raise ScenarioError.at(
                f"species.{name}.{field}",
                f"Give this{state}, or {column} in history. There is no value {where} "
                f"{listed(lacking.tolist())}.",
            )


def check_predator_is_whole(scenario: Fields, name: str) -> None:
    lacking = np.isnan(predator_sizes(scenario, scenario.predators[name])[0][..., 0])
    periods = [
        f"{scenario.first_year + year}" + ("" if lacking[year].all() else f" quarter {quarter + 1}")
        for year, quarter in np.argwhere(lacking)
    ]
    if periods:
        raise ScenarioError.at(
            f"predators.{name}.sizes",
            f"There is no row for year {listed(dict.fromkeys(periods))}. Give every simulated year, with "
            "numbers of 0 where the predator is away.",
        )


def check_restarts(scenario: Fields) -> None:
    if not scenario.restart_years:
        return
    known: set[int] = set()
    for name in scenario.species:
        if history := scenario.history_of(name):
            has_state = history.rows.given("numbers_millions") | history.rows.given("weight_g")
            known.update(history.rows["year"][history.own & has_state].tolist())
    for index, year in enumerate(scenario.restart_years):
        if not 0 <= year - scenario.first_year < scenario.years:
            raise ScenarioError.at(f"restart_years.{index}", f"{year} is not a simulated year.")
        if year not in known:
            raise ScenarioError.at(f"restart_years.{index}", f"history has no numbers or weights for {year}.")
