"""The F that takes each given catch. The species eat one another, so all are found together."""

from collections.abc import Callable
from typing import Any

import numpy as np

from clupea_models.common.wording import rounded
from clupea_models.core.errors import ModelError
from clupea_models.core.scenario import Floats
from clupea_models.ecosystem.multispecies.assembly import Simulation

HIGHEST_F = 100.0
# Starvation sets in with a jump, so a catch can lie between two that are possible.
TOLERANCE = 1e-3


def take_catches(run: Simulation, year: int, advance: Callable[[], None]) -> None:
    """`advance` simulates this year from the run's state. The run is left at the end of the year."""
    from scipy.optimize import root

    trace, wanted = run.trace, _wanted(run, year)
    state, report = trace.state.copy(), trace.report.copy()
    names = [name for name, catch in wanted.items() if catch > 0]

    def caught(log_f: Floats) -> dict[str, float]:
        """The catch of each species in `wanted`, at this full F of those in `names`."""
        trace.state[:], trace.report[:] = state, report
        trace.ages[year] = trace.eaten[year] = trace.switch[year] = 0
        f = run.forcing.ages["f"][year]
        for name, full_f in zip(names, np.exp(np.minimum(log_f, np.log(HIGHEST_F))), strict=True):
            given = run.schedules[name]
            f[run.part(name)] = given.f[year] + full_f * given.selection[year]
        advance()
        by_age = f * trace.ages["mean_biomass"][year]
        return {name: float(by_age[run.part(name)].sum()) for name in wanted}

    def misses(step: Any, origin: Floats) -> Any:
        catches = caught(origin + step)
        return np.log([max(catches[name] / wanted[name], 1e-300) for name in names])

    log_f = np.full(len(names), np.log(0.01))
    if names:
        # Growing fish can give one catch at two values of F. Coming from below finds the lower.
        shift = np.minimum(log_f - misses(0.0, log_f), 0.0) - 1
        # The solver's first step is in proportion to its start, so it starts at 1 from `shift`.
        options: Any = {"factor": 1.0, "xtol": 1e-10}
        log_f = shift + root(misses, np.ones(len(names)), args=(shift,), options=options).x
    catches = caught(log_f)
    missed = {name: abs(catches[name] - catch) / (catch or 1) for name, catch in wanted.items()}
    if missed and missed[name := max(missed, key=missed.__getitem__)] > TOLERANCE:
        raise ModelError(
            f"In year {run.scenario.first_year + year} no fishing mortality takes the "
            f"{rounded(wanted[name])} t of species.{name}.catch_t; the nearest catch found is "
            f"{rounded(catches[name])} t. Check the catch and its unit, the selection and the stock."
        )


def _wanted(run: Simulation, year: int) -> dict[str, float]:
    """A year in which history gives the F of every fished age leaves nothing to solve for."""
    wanted = {}
    for name, given in run.schedules.items():
        catch = run.scenario.species[name].catch_t
        if catch is not None and not given.f_is_known[year]:
            wanted[name] = catch[year] if isinstance(catch, list) else catch
    return wanted
