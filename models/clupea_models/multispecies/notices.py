"""Warnings about a run, and about the inputs that had no effect on it."""

from collections.abc import Iterator, Sequence

import numpy as np

from clupea_models.core.result import Notice
from clupea_models.multispecies.parts import PreySwitching, Species, Starvation
from clupea_models.multispecies.scenario import INITIAL_FIELDS
from clupea_models.multispecies.simulation import Simulation, derives_half_saturation, selection_of

MAX_EQUILIBRIUM_GAP = 0.02
MAX_LISTED = 12
_USUAL_STARVATION = Starvation()
_USUAL_SWITCHING = PreySwitching(enabled=False)

# The inputs, and why they had no effect.
Idle = Iterator[tuple[list[str], str]]


def listing(names: Sequence[str]) -> str:
    more = f" and {len(names) - MAX_LISTED} more" if len(names) > MAX_LISTED else ""
    return ", ".join(names[:MAX_LISTED]) + more


def unused(inputs: Sequence[str], reason: str) -> Notice:
    return Notice("unused_input", f"{listing(inputs)}: unused, because {reason}.")


def notices(run: Simulation, equilibrium_gap: float) -> list[Notice]:
    by_reason: dict[str, list[str]] = {}
    for find in (_idle_species, _idle_food, _idle_starvation, _idle_switching, _idle_timing):
        for inputs, reason in find(run):
            by_reason.setdefault(reason, []).extend(inputs)
    idle = [unused(inputs, reason) for reason, inputs in by_reason.items() if inputs]
    return [*_cautions(run, equilibrium_gap), *idle]


def _cautions(run: Simulation, gap: float) -> Iterator[Notice]:
    scenario = run.scenario
    if (shortest := run.history.report["shortest_step"][0]) < 1:
        yield Notice(
            "step_refined",
            f"Some rates were too fast for the step, which was cut to 1/{1 / shortest:.0f} of its "
            "length. The results hold; if you expected no such rates, check the units.",
        )
    yearly = (run.forcing.f, run.forcing.recruits, run.forcing.recruit_weight, run.forcing.food)
    if gap > MAX_EQUILIBRIUM_GAP and not any(np.ptp(values, axis=1).any() for values in yearly):
        yield Notice(
            "not_at_equilibrium",
            f"A species' biomass at age still changed by {gap:.1%} in the last year. "
            "For an equilibrium, raise years.",
        )
    if scenario.initial_state and derives_half_saturation(scenario):
        yield Notice(
            "half_saturation_derived",
            "With competition off, the half-saturations are means over this run alone. To continue another "
            "run, give its half_saturation table as each species' half_saturation_t.",
        )
    for name, food in sorted(scenario.food.items()):
        if abs((mean := sum(food.monthly_pattern) / 12) - 1) > 0.02:
            yield Notice(
                "pattern_mean_not_one",
                f"food.{name}.monthly_pattern averages {mean:.3g}, so the year's mean biomass is {mean:.3g} "
                "times biomass_t.",
            )


def _given(species: Species, *fields: str) -> list[str]:
    return [name for name in fields if getattr(species, name) is not None]


def _idle_species(run: Simulation) -> Idle:
    continued = {row.species for row in run.scenario.initial_state}
    for stock, (name, species) in enumerate(zip(run.groups, run.species, strict=True)):
        if not species.present:
            yield [f"species.{name}"], "the species is not present"
            continue
        if name in continued:
            replaced = _given(species, *INITIAL_FIELDS)
            yield [f"species.{name}.{each}" for each in replaced], "initial_state takes their place"
        ages = len(run.groups[name])
        for fields, reason in (*_idle_fishing(run, stock, species, ages), *_idle_feeding(run, species)):
            yield [f"species.{name}.{each}" for each in fields], reason


def _idle_fishing(run: Simulation, stock: int, species: Species, ages: int) -> Idle:
    selection = selection_of(species, ages)
    if not (any(selection) and run.forcing.f[stock].any()):
        factors = [
            name
            for name, usual in (("f", 0), ("f_multiplier", 1))
            if getattr(species, name) not in (0, usual)
        ]
        yield factors + _given(species, "selection", "full_capture_age"), "the species is never fished"
        return
    if not run.forcing.f[stock].all():
        f, multiplier = np.broadcast_arrays(species.f, species.f_multiplier)
        if isinstance(species.f, list) and f[multiplier == 0].any():
            yield ["f"], "f_multiplier is 0 in some years (it counts in the others)"
        if isinstance(species.f_multiplier, list) and not np.isin(multiplier[f == 0], (0, 1)).all():
            yield ["f_multiplier"], "f is 0 in some years (it counts in the others)"
    if species.full_capture_age is not None and species.selection:
        shift = species.full_capture_age - species.selection.index(max(species.selection))
        lost = range(ages - shift, ages) if shift > 0 else range(-shift + (species.selection[0] == 0))
        lost_values = [f"selection.{age}" for age in lost if shift and species.selection[age]]
        yield lost_values, "full_capture_age slides these values out of the fished ages"


def _idle_feeding(run: Simulation, species: Species) -> Idle:
    scenario = run.scenario
    if scenario.competition.enabled:
        yield _given(species, "half_saturation_t"), "competition is on"
    elif not derives_half_saturation(scenario):
        yield _given(species, "half_saturation_g"), "competition is off and half_saturation_t is given"
    eating = []
    for prey, liking in sorted(species.prey.items()):
        if prey in scenario.species and not scenario.species[prey].present:
            yield [f"prey.{prey}.log_weight_ratio"], "the prey is not present"
        elif prey in scenario.food and not _is_stocked(run, prey):
            yield [f"prey.{prey}.log_weight_ratio"], "the food has no biomass"
        elif liking.vulnerability == 0:
            yield [f"prey.{prey}.log_weight_ratio"], "the vulnerability is 0"
        else:
            eating.append(prey)
            if liking.selectivity == 0:
                yield [f"prey.{prey}.log_weight_ratio"], "size_selectivity is 0"
    if not eating:
        idle = ["growth.assimilation", "growth.max_intake"]
        yield (
            idle + _given(species, "half_saturation_g", "half_saturation_t"),
            "the species has nothing to eat",
        )


def _is_stocked(run: Simulation, name: str) -> bool:
    food = run.scenario.food[name]
    biomass = food.biomass_t
    return any(food.monthly_pattern) and (any(biomass) if isinstance(biomass, list) else biomass > 0)


def _idle_food(run: Simulation) -> Idle:
    for name in sorted(run.scenario.food):
        likings = [each.prey[name] for each in run.species if each.present and name in each.prey]
        if not any(liking.vulnerability for liking in likings):
            yield [f"food.{name}"], "no species that is present eats it"
        elif not _is_stocked(run, name):
            yield [f"food.{name}"], "the food has no biomass"
        elif not any(liking.vulnerability and liking.selectivity for liking in likings):
            yield [f"food.{name}.individual_weight_g"], "size_selectivity is 0"


def _changed(prefix: str, given: Starvation | PreySwitching, usual: Starvation | PreySwitching) -> list[str]:
    """The settings that differ from their defaults: a stored scenario does not show which were typed."""
    return [
        f"{prefix}.{name}" for name, value in given if name != "enabled" and value != getattr(usual, name)
    ]


def _idle_starvation(run: Simulation) -> Idle:
    given = run.scenario.starvation
    if not run.history.report["starved"][0]:
        reason = "no fish went hungry" if given.enabled else "starvation is off"
        yield _changed("starvation", given, _USUAL_STARVATION), reason


def _idle_switching(run: Simulation) -> Idle:
    given, seen = run.scenario.prey_switching, run.history.report[0]
    if given is None:
        return
    changed = _changed("prey_switching", given, _USUAL_SWITCHING)
    ceiling = [name for name in changed if name == "prey_switching.fallback_max"]
    curve = [name for name in changed if name == "prey_switching.fallback_curve"]
    if not given.enabled:
        yield changed, "prey switching is off"
    elif not run.scenario.species[str(given.predator)].present:
        yield ["prey_switching"], "the predator is not present"
    else:
        if not seen["preferred_free"]:
            yield ["prey_switching.preferred_curve"], "it never rose above 0"
        if not given.fallback:
            yield curve + ceiling, "there is no fallback prey"
        elif not seen["fallback_free"]:
            yield curve, "it never lay between 0 and fallback_max"
        if given.fallback and not seen["fallback_capped"]:
            yield ceiling, "the fallback curve never reached it"


def _idle_timing(run: Simulation) -> Idle:
    if run.scenario.observed_weights_timing != "new_year" and not run.scenario.observed_weights:
        yield ["observed_weights_timing"], "there are no observed_weights"
