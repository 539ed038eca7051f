"""What a reader of a herring run must be told."""

import math
from collections.abc import Iterator

import numpy as np

from clupea_models.common.wording import unused_input
from clupea_models.core.result import Notice
from clupea_models.ecosystem.guild_predation.notices import (
    changed,
    eats_zooplankton,
    exhausted_prey,
    unused_by_guilds,
)
from clupea_models.ecosystem.guild_predation.seasons import by_period, is_zero
from clupea_models.ecosystem.shelf_herring.accuracy import TOLERATED_STEP_ERROR
from clupea_models.ecosystem.shelf_herring.scenario import MAX_STEPS_PER_DAY, ShelfHerring
from clupea_models.ecosystem.shelf_herring.simulation import Simulation, initial_fish, static_module
from clupea_models.ecosystem.shelf_herring.stock import CAUSES, STATES

FEEDING = (
    "assimilation_efficiency",
    "search_coefficient",
    "search_exponent",
    "handling_coefficient",
    "handling_exponent",
    "hungry_handling",
    "torpid_handling",
    "control_sensitivity",
)
ACTING_IN_STATE = {"hungry": ("hungry_handling",), "torpid": ("torpid_handling", "torpid_maintenance")}
FATES_OF_CAUSE = {
    "piscivores": ("piscivores_to_dissolved", "piscivores_to_detritus"),
    "birds_mammals": ("birds_mammals_to_detritus",),
    "fishing": ("catch_to_detritus",),
}
NO_OLDER_FISH = Notice(
    "no_older_fish", "The run ends with no fish in class 2 or older, so final_mean_weight_g has no value."
)


def of_run(run: Simulation, step_error: float) -> Iterator[Notice]:
    scenario = run.scenario
    if step_error > TOLERATED_STEP_ERROR:
        wanted = math.ceil(scenario.steps_per_day * step_error / (TOLERATED_STEP_ERROR / 2))
        yield Notice(
            "step_too_long",
            f"The time step causes errors of about {step_error:.1%} in biomass, weights, catch or "
            f"consumption. Raise steps_per_day to {min(wanted, MAX_STEPS_PER_DAY)}; if the warning stays, "
            "check the units of the rates.",
        )
    if run.record.unpaid.any():
        yield Notice(
            "starvation",
            f"Fish ran out of reserves, first in year {np.flatnonzero(run.record.unpaid)[0] + 1}. The model "
            "has no death by starvation, so it overstates their numbers: see unpaid_maintenance_tc.",
        )
    herring = scenario.herring
    early_recruits = herring.recruitment_day < herring.spawning_day and run.forcing.recruits[0]
    if herring.classes > 1 and early_recruits and initial_fish(scenario)[0, 0]:
        yield Notice(
            "recruits_pooled",
            "Recruits arrive before the classes move up, so in year 1 they merge with the initial fish of "
            "class 1. In later years class 1 is empty on 1 January: start it empty too.",
        )
    if not herring.maturity[-1] and any(herring.maturity):
        yield Notice(
            "empty_ages",
            "The last class is the plus group, and has a maturity of 0: fish that reach it never spawn "
            "again, and grow too heavy. If it only pads the lists, take it off.",
        )
    yield from exhausted_prey(_highest_guild_rate(run))
    yield from _unused_settings(scenario)
    yield from _unused_prey(scenario)
    yield from unused_by_guilds(scenario.boxes, scenario.guilds, scenario.benthos_season)
    if run.record.stock.any():
        yield from _unused_biology(run)
    else:
        yield from unused_input(
            ["herring", "f_multiplier", "readings", "boxes.*.stock_share"], "there are no fish"
        )


def _highest_guild_rate(run: Simulation) -> float:
    scenario = run.scenario
    # Daily rates would add to the cost of every run, so they are found only where they could pass 1.
    grazed = {name: box for name, box in scenario.boxes.items() if _benthos_rate_ceiling(scenario, name) > 1}
    benthos = static_module(scenario).benthos(grazed, scenario.calendar.step_middles(1))
    totals = [run.forcing.guild_rate.sum(axis=2), *(prey.rates.sum(axis=0) for prey in benthos)]
    return float(max(each.max() for each in totals))


def _benthos_rate_ceiling(scenario: ShelfHerring, box: str) -> float:
    """As if every guild took its most from the rarest group, at the yearly low."""
    benthos = scenario.boxes[box].benthos
    if benthos is None:
        return 0.0
    eaten = sum(
        guild.consumption_multiplier
        * max(by_period(guild.in_box(box, scenario.boxes[box]).benthos_mgc_m2_per_day, 1))
        for guild in scenario.guilds.values()
    )
    rarest = min(share for share in benthos.shares.values() if share)
    return eaten / rarest / benthos.spring_afdw_g_m2 / scenario.benthos_season.mgc_per_g_afdw


def _unused_settings(scenario: ShelfHerring) -> Iterator[Notice]:
    herring = scenario.herring
    if scenario.food_mode == "forced":
        if scenario.food_renewal_per_day is not None:
            yield from unused_input(["food_renewal_per_day"], "the food is forced")
        if any(row.box for row in scenario.initial_state or []):
            yield from unused_input(["initial_state.*.food_mgc_m3"], "the food is forced")
    if scenario.initial_state is not None:
        replaced = changed("herring", herring, "initial_numbers", "initial_weights_g")
        yield from unused_input(replaced, "the run starts from initial_state")
    else:
        classes = enumerate(zip(herring.initial_numbers or [], herring.initial_weights_g or [], strict=True))
        empty = [f"herring.initial_weights_g.{i}" for i, (fish, weight) in classes if weight and not fish]
        yield from unused_input(empty, "the class starts empty")
    if is_zero(herring.recruits):
        yield from unused_input(
            changed("herring", herring, "recruit_weight_g", "recruitment_day"), "there are no recruits"
        )
    if is_zero(herring.mortality_per_day.fishing):
        if set(by_period(scenario.f_multiplier, 1)) != {1}:
            yield from unused_input(["f_multiplier"], "herring.mortality_per_day.fishing is 0")
    elif is_zero(scenario.f_multiplier):
        yield from unused_input(["herring.mortality_per_day.fishing"], "f_multiplier is 0")


def _unused_prey(scenario: ShelfHerring) -> Iterator[Notice]:
    idle = []
    for name, box in scenario.boxes.items():
        guilds = [guild.in_box(name, box) for guild in scenario.guilds.values()]
        if box.observed_zooplankton_mgc_m3 is not None and not any(map(eats_zooplankton, guilds)):
            idle.append(f"boxes.{name}.observed_zooplankton_mgc_m3")
        if box.benthos and all(is_zero(guild.benthos_mgc_m2_per_day) for guild in guilds):
            idle.append(f"boxes.{name}.benthos")
    yield from unused_input(idle, "no guild eats this prey there")


def _unused_biology(run: Simulation) -> Iterator[Notice]:
    herring, record = run.scenario.herring, run.record

    def physiology(*fields: str) -> list[str]:
        return changed("herring.physiology", herring.physiology, *fields)

    if not record.herring_intake.any():
        yield from unused_input((f"herring.physiology.{name}" for name in FEEDING), "the herring never eat")
    for state, fields in ACTING_IN_STATE.items():
        if not record.state_steps[STATES.index(state)]:
            yield from unused_input(physiology(*fields), f"no fish is ever {state}")
    spawned = record.spawned.sum(axis=0)
    barren = [f"herring.maturity.{i}" for i, part in enumerate(herring.maturity) if part and not spawned[i]]
    if not spawned.any():
        barren += physiology("spawn_slope", "spawn_constant_mgc")
    yield from unused_input(barren, "at spawning these fish are absent, immature or too light to spawn")
    for cause, fields in FATES_OF_CAUSE.items():
        if not record.died[..., CAUSES.index(cause)].any():
            yield from unused_input(changed("herring.fates", herring.fates, *fields), "no herring die so")
