"""Warnings about the inputs that had no effect on a run."""

from collections.abc import Iterator, Mapping
from itertools import chain

import numpy as np

from clupea_models.common.wording import unused_input
from clupea_models.core.result import Notice
from clupea_models.ecosystem.multispecies.assembly import Simulation
from clupea_models.ecosystem.multispecies.fields import HistoryOf
from clupea_models.ecosystem.multispecies.notices import rows_left_out
from clupea_models.ecosystem.multispecies.parts import PreySwitching, Starvation
from clupea_models.ecosystem.multispecies.schedule import HISTORY_COLUMNS, simulated
from clupea_models.ecosystem.multispecies.unused_by_species import Idle, idle_prey, idle_species

_USUAL_STARVATION = Starvation()
_USUAL_SWITCHING = PreySwitching(enabled=False)


def unused_inputs(run: Simulation) -> Iterator[Notice]:
    by_reason: dict[str, list[str]] = {}
    lacking = _lacking(run)
    of_stocks = chain(idle_species(run, lacking), _idle_predators(run, lacking), _idle_food(run, lacking))
    for inputs, reason in chain(
        of_stocks, _idle_starvation(run), _idle_switching(run, lacking), _idle_settings(run)
    ):
        if inputs:
            by_reason.setdefault(reason, []).extend(inputs)
    for reason, inputs in by_reason.items():
        yield from unused_input(inputs, reason)
    for name in run.schedules:
        if history := run.scenario.history_of(name):
            yield from _idle_history(run, name, history)
    for name, predator in sorted(run.scenario.predators.items()):
        used = simulated(run.scenario, predator.sizes["year"])
        yield from rows_left_out(f"predators.{name}.sizes", int((~used).sum()), len(used), "years")


def _idle_history(run: Simulation, name: str, history: HistoryOf) -> Iterator[Notice]:
    scenario, youngest = run.scenario, run.ages[name].start
    year, age = (history.rows[key][history.own] for key in ("year", "age"))
    # The recruits of the year after the last count in the closing stock.
    used = (simulated(scenario, year) & (age >= youngest)) | (
        simulated(scenario, year - 1) & (age == youngest)
    )
    yield from rows_left_out(history.field, int((~used).sum()), len(used), "years or ages", f" of {name}")
    counted = ~np.isnan(run.schedules[name].history["numbers_millions"])
    if not any(history.rows.given(column)[history.own].any() for column in HISTORY_COLUMNS):
        reason = f"no row of {name} has any of {', '.join(HISTORY_COLUMNS)}; name those to take in `columns`"
        yield from unused_input([history.field], reason)
    elif counted[1:].any() and not counted[:, 0].any() and not scenario.restart_years:
        yield Notice(
            "unused_input",
            f"No effect from the numbers of {name} after the first year in `{history.field}`, because none "
            f"is at the recruits' age, {youngest}. To take the recruits from them, set recruit_age.",
        )


def _lacking(run: Simulation) -> dict[str, str]:
    """The species and foods of which there is never any, each with that as a reason."""
    forcing, lacking = run.forcing, {}
    fed = np.logical_and(forcing.food.any(axis=1), forcing.monthly_pattern.any(axis=1)).tolist()
    for name, has_biomass in zip(sorted(run.scenario.food), fed, strict=True):
        if not has_biomass:
            lacking[name] = f"{name} has no biomass"
    for name in run.ages:
        if not run.trace.ages["numbers"][:, run.part(name)].any():
            lacking[name] = f"{name} has no fish" if name in run.schedules else f"{name} is not present"
    return lacking


def _idle_predators(run: Simulation, lacking: Mapping[str, str]) -> Idle:
    for name in sorted(run.scenario.predators):
        if not _eats(run, name):
            yield [f"predators.{name}"], "it ate nothing"
        for fields, reason in idle_prey(run, name, lacking):
            yield [f"predators.{name}.{each}" for each in fields], reason


def _eats(run: Simulation, name: str) -> bool:
    predators = run.system.links["predator"]
    return bool(
        run.trace.eaten[:, (predators >= run.groups[name].start) & (predators < run.groups[name].stop)].any()
    )


def _idle_food(run: Simulation, lacking: Mapping[str, str]) -> Idle:
    eaters = [
        each for name, each in run.scenario.eaters.items() if name in run.schedules or name not in run.ages
    ]
    for name in sorted(run.scenario.food):
        likings = [each.prey[name] for each in eaters if name in each.prey]
        if not any(liking.vulnerability for liking in likings):
            yield [f"food.{name}"], "no species that is present eats it"
        elif name in lacking:
            yield [f"food.{name}"], lacking[name]
        elif not any(liking.vulnerability and liking.selectivity for liking in likings):
            yield [f"food.{name}.individual_weight_g"], "size_selectivity is 0"


def _changed(prefix: str, given: Starvation | PreySwitching, usual: Starvation | PreySwitching) -> list[str]:
    """The settings that differ from their defaults: a stored scenario does not show which were typed."""
    return [
        f"{prefix}.{name}"
        for name, value in vars(given).items()
        if name != "enabled" and value != getattr(usual, name)
    ]


def _idle_starvation(run: Simulation) -> Idle:
    given = run.scenario.starvation
    changed = _changed("starvation", given, _USUAL_STARVATION)
    if not run.trace.report["hungry"][0]:
        yield changed if given.enabled else ["starvation.enabled", *changed], "no fish went hungry"
    elif not given.enabled:
        yield changed, "starvation is off"


def _idle_switching(run: Simulation, lacking: Mapping[str, str]) -> Idle:
    given = run.scenario.prey_switching
    if given is None:
        return
    changed = _changed("prey_switching", given, _USUAL_SWITCHING)
    if not given.enabled:
        yield changed, "prey switching is off"
    elif given.predator in lacking:
        yield ["prey_switching"], lacking[str(given.predator)]
    else:
        yield from _idle_curves(given, changed, run.trace.report[0], lacking)


def _idle_curves(given: PreySwitching, changed: list[str], seen: np.void, lacking: Mapping[str, str]) -> Idle:
    if not seen["preferred_free"]:
        yield ["prey_switching.preferred_curve"], "it was always 0, or its prey was lacking"
    elif given.alternative in lacking:
        yield ["prey_switching.preferred_curve.midpoint"], lacking[str(given.alternative)]
    ceiling = [name for name in changed if name == "prey_switching.fallback_max"]
    curve = [name for name in changed if name == "prey_switching.fallback_curve"]
    if all(prey in lacking for prey in given.fallback):
        yield curve + ceiling, "there is no fallback prey"
        return
    if not seen["fallback_free"]:
        yield curve, "it never lay between 0 and fallback_max"
    elif given.preferred in lacking and given.alternative in lacking:
        yield ["prey_switching.fallback_curve.midpoint"], lacking[str(given.alternative)]
    if not seen["fallback_capped"]:
        yield ceiling, "the fallback curve never reached it"


def _idle_settings(run: Simulation) -> Idle:
    scenario = run.scenario
    if scenario.observed_weights_timing != "new_year" and not (
        scenario.observed_weights or scenario.observed_lengths
    ):
        yield ["observed_weights_timing"], "there are no observed_weights"
