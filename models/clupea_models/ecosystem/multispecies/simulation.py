"""A run through its years. The solver stops wherever a restart, recruits or a catch need the year before."""

import zlib
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from clupea_models.common.recruitment import CURVES
from clupea_models.core.errors import ModelError
from clupea_models.core.scenario import Floats
from clupea_models.ecosystem.multispecies.assembly import Simulation, set_up
from clupea_models.ecosystem.multispecies.catches import take_catches
from clupea_models.ecosystem.multispecies.scenario import Ecosystem
from clupea_models.ecosystem.multispecies.schedule import by_age, overwrite


def simulate(scenario: Ecosystem) -> Simulation:
    run = set_up(scenario)
    if not scenario.competition.enabled:
        run = _without_competition(run)
    return _solve(run)


def derives_half_saturation(scenario: Ecosystem) -> bool:
    return not scenario.competition.enabled and any(
        each.present and each.prey and each.half_saturation_t is None for each in scenario.species.values()
    )


def _without_competition(run: Simulation) -> Simulation:
    """Each half-saturation becomes the one given, or its mean with competition on."""
    constant = run.system.fish["half_saturation_t"]
    if derives_half_saturation(run.scenario):
        constant[:] = _solve(set_up(run.scenario)).trace.ages["half_saturation"].mean(axis=0)
    for name in run.schedules:
        if (given := run.scenario.species[name].half_saturation_t) is not None:
            constant[run.part(name)] = by_age(given, run.ages[name])
    run.system.fish["half_saturation_g"] = 0.0
    return replace(run, system=run.system._replace(rivals=run.system.rivals[:0]))


def _solve(run: Simulation) -> Simulation:
    scenario = run.scenario
    restarts = {year - scenario.first_year for year in scenario.restart_years}
    noise = {name: _noise(scenario, name) for name in run.schedules if scenario.species[name].recruitment}
    has_catches = any(scenario.species[name].catch_t is not None for name in run.schedules)
    stops = range(scenario.years + 1) if noise or has_catches else sorted({0, *restarts, scenario.years})
    for start, stop in pairwise(stops):
        if start in restarts:
            _restart(run, start)
        _spawn(run, start, noise)
        if has_catches:
            take_catches(run, start, partial(_advance, run, start, stop))
        else:
            _advance(run, start, stop)
    _spawn(run, scenario.years, noise)
    return run


def _restart(run: Simulation, year: int) -> None:
    for name, given in run.schedules.items():
        older = run.trace.state[run.part(name)][1:]
        overwrite(older["numbers"], given.history["numbers_millions"][year, 1:])
        overwrite(older["weight"], given.history["weight_g"][year, 1:])


def _noise(scenario: Ecosystem, name: str) -> Floats:
    """Standard normal, by year. It goes with the name and the calendar, so other runs share a good year."""
    generator = np.random.default_rng([scenario.seed or 0, zlib.crc32(name.encode())])
    return generator.standard_normal(scenario.first_year + scenario.years + 1)[scenario.first_year :]


def _spawn(run: Simulation, year: int, noise: dict[str, Floats]) -> None:
    for stock, (name, ages) in enumerate(run.ages.items()):
        species = run.scenario.species[name]
        if name in noise and (given := species.recruitment) and run.schedules[name].spawned[year]:
            # Recruits of age 0 have not yet entered, and so take no part in their own spawning.
            parents = (run.trace.ages[year - ages.start] if ages.start else run.trace.state)[run.part(name)]
            ssb = (parents["numbers"] * parents["weight"]) @ by_age(species.maturity, ages)
            thousands = CURVES[given.curve](ssb, given.a, given.b) * np.exp(given.sigma * noise[name][year])
            run.forcing.recruits[stock, year] = thousands / 1000


def _advance(run: Simulation, start: int, stop: int) -> None:
    # Imported late: numba takes long to load, and longer to compile.
    from clupea_models.ecosystem.multispecies import solver

    if solver.simulate(
        run.system, run.forcing, run.scenario.steps_per_month, start, stop, run.work, run.trace
    ):
        return
    report = run.trace.report[0]
    fish = run.system.fish[report["group"]]
    raise ModelError(
        f"In year {run.scenario.first_year + int(report['year'])}, {list(run.ages)[fish['stock']]} of age "
        f"{fish['age']:.0f} changed too fast to follow. A predator with a half-saturation near 0 can eat all "
        "its prey in an instant: raise it, and check the units of max_intake, the weights and the numbers."
        + (
            " So can a known predator: check its ration, and give it more other food."
            if run.scenario.predators
            else ""
        )
        + (
            " If they are right, simulate fewer years at a time and continue from final_state."
            if report["steps_left"] == 0
            else ""
        )
    )
