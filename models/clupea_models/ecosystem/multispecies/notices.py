"""Warnings about a run, and about the inputs that had no effect on it."""

from collections.abc import Iterator, Mapping
from itertools import chain

import numpy as np

from clupea_models.common.wording import unused_input
from clupea_models.core.result import Notice
from clupea_models.ecosystem.multispecies.parts import PreySwitching, Species, Starvation
from clupea_models.ecosystem.multispecies.scenario import INITIAL_FIELDS
from clupea_models.ecosystem.multispecies.simulation import (
    Simulation,
    derives_half_saturation,
    overlap_prey,
    selection_of,
)

MAX_EQUILIBRIUM_GAP = 0.02
_USUAL_STARVATION = Starvation()
_USUAL_SWITCHING = PreySwitching(enabled=False)

# The inputs, and why they had no effect.
Idle = Iterator[tuple[list[str], str]]


def notices(run: Simulation, equilibrium_gap: float) -> list[Notice]:
    by_reason: dict[str, list[str]] = {}
    lacking = _lacking(run)
    of_stocks = chain(_idle_species(run, lacking), _idle_food(run, lacking))
    for inputs, reason in chain(
        of_stocks, _idle_starvation(run), _idle_switching(run, lacking), _idle_timing(run)
    ):
        by_reason.setdefault(reason, []).extend(inputs)
    idle = [notice for reason, inputs in by_reason.items() for notice in unused_input(inputs, reason)]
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
    varies_by_year = any(np.ptp(values, axis=1).any() for values in yearly)
    if gap > MAX_EQUILIBRIUM_GAP and not varies_by_year:
        yield Notice(
            "not_at_equilibrium",
            f"A species' biomass at age still changed by {gap:.1%} in the last year. "
            "For an equilibrium, raise years.",
        )
    if (scenario.initial_state or varies_by_year) and derives_half_saturation(scenario):
        yield Notice(
            "half_saturation_derived",
            "With competition off, the half-saturations are means over this whole run, so the inputs of "
            "later years also change earlier ones. To compare with another run or to continue it, give its "
            "half_saturation table as each species' half_saturation_t.",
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


def _idle_species(run: Simulation, lacking: Mapping[str, str]) -> Idle:
    continued = {row.species for row in run.scenario.initial_state}
    for stock, (name, species) in enumerate(zip(run.groups, run.species, strict=True)):
        if not species.present:
            yield [f"species.{name}"], lacking[name]
            continue
        idle = [
            *_idle_fishing(run, stock, species, len(run.groups[name])),
            *_idle_feeding(run, name, lacking),
        ]
        if name in continued:
            idle.append((_given(species, *INITIAL_FIELDS), "initial_state takes their place"))
        if name in lacking:
            # Without competitors the feeding level is 1 on any food.
            feeding = ("half_saturation_g", "prey") if species.half_saturation_t is None else ()
            idle.append((_given(species, "m1", "maturity", "plus_group", *feeding), lacking[name]))
        for fields, reason in idle:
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
    if species.full_capture_age is not None and (given := species.selection):
        shift = species.full_capture_age - given.index(max(given))
        # Only a plateau may fall off the old end unremarked, and only zeros off the young end.
        lost = [age for age in range(ages - shift, ages) if given[age] != max(given)]
        lost += [age for age in range(-shift) if given[age]]
        if shift < 0 and given[-shift] != selection[0]:
            lost.append(-shift)
        yield (
            [f"selection.{age}" for age in lost],
            "full_capture_age slides these values out of the fished ages",
        )


def _idle_feeding(run: Simulation, name: str, lacking: Mapping[str, str]) -> Idle:
    scenario, species = run.scenario, run.scenario.species[name]
    if scenario.competition.enabled:
        yield _given(species, "half_saturation_t"), "competition is on"
    elif not derives_half_saturation(scenario):
        yield _given(species, "half_saturation_g"), "competition is off and half_saturation_t is given"
    switching = scenario.switching
    for prey, liking in sorted(species.prey.items()):
        best = f"prey.{prey}.log_weight_ratio"
        if prey in lacking or not liking.vulnerability:
            # Even uneaten, a prey may set the overlap between ages, or the ceiling in prey switching.
            idle = [best]
            if prey != overlap_prey(species):
                idle.append(f"prey.{prey}.{'size_sd' if liking.size_sd else 'size_selectivity'}")
            if prey in lacking and not (
                switching and (switching.predator, switching.preferred) == (name, prey)
            ):
                idle.append(f"prey.{prey}.vulnerability")
            yield idle, lacking.get(prey, "the vulnerability is 0")
        elif liking.selectivity == 0:
            yield [best], "size_selectivity is 0"
    if not any(liking.vulnerability and prey not in lacking for prey, liking in species.prey.items()):
        idle = ["growth.assimilation", "growth.max_intake"]
        yield (
            idle + _given(species, "half_saturation_g", "half_saturation_t"),
            "the species has nothing to eat",
        )


def _lacking(run: Simulation) -> dict[str, str]:
    """The species and foods of which there is never any, each with that as a reason."""
    forcing, lacking = run.forcing, {}
    for stock, name in enumerate(sorted(run.scenario.food)):
        if not (forcing.food[stock].any() and forcing.monthly_pattern[stock].any()):
            lacking[name] = f"{name} has no biomass"
    for stock, (name, ages) in enumerate(run.groups.items()):
        if not (forcing.recruits[stock].any() or run.history.ages["numbers"][0, ages].any()):
            lacking[name] = (
                f"{name} has no fish" if run.scenario.species[name].present else f"{name} is not present"
            )
    return lacking


def _idle_food(run: Simulation, lacking: Mapping[str, str]) -> Idle:
    for name in sorted(run.scenario.food):
        likings = [each.prey[name] for each in run.species if each.present and name in each.prey]
        if not any(liking.vulnerability for liking in likings):
            yield [f"food.{name}"], "no species that is present eats it"
        elif name in lacking:
            yield [f"food.{name}"], lacking[name]
        elif not any(liking.vulnerability and liking.selectivity for liking in likings):
            yield [f"food.{name}.individual_weight_g"], "size_selectivity is 0"


def _changed(prefix: str, given: Starvation | PreySwitching, usual: Starvation | PreySwitching) -> list[str]:
    """The settings that differ from their defaults: a stored scenario does not show which were typed."""
    return [
        f"{prefix}.{name}" for name, value in given if name != "enabled" and value != getattr(usual, name)
    ]


def _idle_starvation(run: Simulation) -> Idle:
    given = run.scenario.starvation
    changed = _changed("starvation", given, _USUAL_STARVATION)
    if not run.history.report["hungry"][0]:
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
        yield from _idle_curves(given, changed, run.history.report[0], lacking)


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


def _idle_timing(run: Simulation) -> Idle:
    if run.scenario.observed_weights_timing != "new_year" and not run.scenario.observed_weights:
        yield ["observed_weights_timing"], "there are no observed_weights"
