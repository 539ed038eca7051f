"""The fields of a species that had no effect on a run."""

from collections.abc import Iterator, Mapping

import numpy as np

from clupea_models.ecosystem.multispecies.assembly import Simulation, overlap_prey
from clupea_models.ecosystem.multispecies.gaps import INITIAL_FIELDS
from clupea_models.ecosystem.multispecies.schedule import selection_of
from clupea_models.ecosystem.multispecies.simulation import derives_half_saturation
from clupea_models.ecosystem.multispecies.species import FIRST_AGES, Species

# The inputs, and why they had no effect.
Idle = Iterator[tuple[list[str], str]]
_BY_HISTORY = "history takes their place"


def idle_species(run: Simulation, lacking: Mapping[str, str]) -> Idle:
    for name, species in zip(run.ages, run.species, strict=True):
        if not species.present:
            yield [f"species.{name}"], lacking[name]
            continue
        idle = [
            *_idle_fishing(run, name),
            *_idle_feeding(run, name, lacking),
            *_idle_recruits(run, name),
            *_replaced(run, name),
        ]
        if name in lacking:
            # Without competitors the feeding level is 1 on any food.
            feeding = ("half_saturation_g", "prey") if species.half_saturation_t is None else ()
            idle.append(
                (_given(species, "m1", "maturity", "plus_group", "recruitment", *feeding), lacking[name])
            )
        for fields, reason in idle:
            yield [f"species.{name}.{each}" for each in fields], reason
        yield from _idle_state(run, name)


def _given(species: Species, *fields: str) -> list[str]:
    return [name for name in fields if getattr(species, name) is not None]


def _idle_state(run: Simulation, name: str) -> Idle:
    ages, known = run.ages[name], run.schedules[name].history
    for index, row in enumerate(run.scenario.initial_state):
        if row.species != name:
            continue
        if row.age < ages.start or (row.age == ages.start and len(ages) > 1):
            yield [f"initial_state.{index}"], "the recruits alone fill the youngest age"
        elif row.age > ages.start:
            for column in ("numbers_millions", "weight_g"):
                if not np.isnan(known[column][0, row.age - ages.start]):
                    yield [f"initial_state.{index}.{column}"], _BY_HISTORY


def _idle_recruits(run: Simulation, name: str) -> Idle:
    species, youngest, given = run.scenario.species[name], run.ages[name].start, run.schedules[name]
    for each in FIRST_AGES if youngest else ():
        # A weight cannot be 0, so any other may be a filler.
        if each != INITIAL_FIELDS[1] and isinstance(values := getattr(species, each), list):
            early = [f"{each}.{index}" for index, value in enumerate(values[:youngest]) if value]
            yield early, f"{name} enters as recruits at age {youngest}"
    if (recruitment := species.recruitment) is None:
        return
    if not given.spawned.any():
        yield ["recruitment"], "every year's recruits are given"
        return
    if recruitment.curve == "geometric_mean" and recruitment.b is not None:
        yield ["recruitment.b"], "the geometric mean has no b"
    if not np.isnan(given.history["numbers_millions"][:youngest, 0]).any():
        yield _given(species, "recruits_millions"), "recruitment takes its place"


def _replaced(run: Simulation, name: str) -> Idle:
    """The fields that another source gives in full."""
    species = run.scenario.species[name]
    if continued := any(row.species == name for row in run.scenario.initial_state):
        yield _given(species, *INITIAL_FIELDS), "initial_state takes their place"
    if run.scenario.history_of(name):
        _, m1, numbers, weights = (~np.isnan(each[:-1]) for each in run.schedules[name].history.values())
        known = {"m1": m1, "recruits_millions": numbers[:, 0], "recruit_weight_g": weights[:, 0]}
        if not continued:
            known |= dict(zip(INITIAL_FIELDS, (numbers[0, 1:], weights[0, 1:]), strict=True))
        yield _given(species, *(each for each in known if known[each].all())), _BY_HISTORY


def _idle_fishing(run: Simulation, name: str) -> Idle:
    species, given = run.scenario.species[name], run.schedules[name]
    factors = [
        each for each, usual in (("f", 0), ("f_multiplier", 1)) if getattr(species, each) not in (0, usual)
    ]
    pattern = _given(species, "selection", "full_capture_age")
    if run.scenario.history_of(name) and (known := given.f_is_known).any():
        if known.all():
            yield factors + pattern + _given(species, "catch_t"), _BY_HISTORY
            return
        yield _given(species, "catch_t"), "history gives F in some years (it counts in the others)"
    if not (run.forcing.ages["f"][:, run.part(name)] * given.selection).any():
        yield factors + pattern, "the species' own F or catch is always 0"
        return
    if species.catch_t is not None:
        yield factors, "catch_t takes their place"
    elif isinstance(species.f, list) and isinstance(species.f_multiplier, list):
        f, multiplier = np.array(species.f), np.array(species.f_multiplier)
        if f[multiplier == 0].any():
            yield ["f"], "f_multiplier is 0 in some years (it counts in the others)"
        if not np.isin(multiplier[f == 0], (0, 1)).all():
            yield ["f_multiplier"], "f is 0 in some years (it counts in the others)"
    yield (
        _slid_out(species, run.ages[name].stop),
        "full_capture_age slides these values out of the fished ages",
    )


def _slid_out(species: Species, ages: int) -> list[str]:
    if species.full_capture_age is None or not (given := species.selection):
        return []
    shift = species.full_capture_age - given.index(max(given))
    # Only a plateau may fall off the old end unremarked, and only zeros off the young end.
    lost = [age for age in range(ages - shift, ages) if given[age] != max(given)]
    lost += [age for age in range(-shift) if given[age]]
    if shift < 0 and given[-shift] != selection_of(species, range(ages))[0]:
        lost.append(-shift)
    return [f"selection.{age}" for age in lost]


def _idle_feeding(run: Simulation, name: str, lacking: Mapping[str, str]) -> Idle:
    scenario, species = run.scenario, run.scenario.species[name]
    rivals = {f"competitors.{rival}": rival for rival in sorted(species.competitors)}
    eaten = [prey for prey, liking in species.prey.items() if liking.vulnerability and prey not in lacking]
    if scenario.competition.enabled:
        yield _given(species, "half_saturation_t"), "competition is on"
    elif not derives_half_saturation(scenario):
        yield (
            [*_given(species, "half_saturation_g"), *rivals],
            "competition is off and half_saturation_t is given",
        )
    if not any(prey in scenario.food for prey in eaten):
        yield list(rivals), "the species eats no outside food"
    yield from (([field], lacking[rival]) for field, rival in rivals.items() if rival in lacking)
    yield from idle_prey(run, name, lacking)
    if not eaten:
        idle = ["growth.assimilation", "growth.max_intake"]
        yield (
            idle + _given(species, "half_saturation_g", "half_saturation_t"),
            "the species has nothing to eat",
        )


def idle_prey(run: Simulation, name: str, lacking: Mapping[str, str]) -> Idle:
    switching, species = run.scenario.switching, run.scenario.species.get(name)
    for prey, liking in sorted((species or run.scenario.predators[name]).prey.items()):
        best = f"prey.{prey}.log_weight_ratio"
        if prey in lacking or not liking.vulnerability:
            # Even uneaten, a prey may set the overlap between ages, or the ceiling in prey switching.
            idle = [best]
            if not species or prey != overlap_prey(species):
                idle.append(f"prey.{prey}.{'size_sd' if liking.size_sd else 'size_selectivity'}")
            if prey in lacking and not (
                switching and (switching.predator, switching.preferred) == (name, prey)
            ):
                idle.append(f"prey.{prey}.vulnerability")
            yield idle, lacking.get(prey, "the vulnerability is 0")
        elif liking.selectivity == 0:
            yield [best], "size_selectivity is 0"
