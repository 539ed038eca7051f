"""Warnings about a run. Those about inputs without effect are in `unused.py`."""

from collections.abc import Iterator

import numpy as np

from clupea_models.core.result import Notice
from clupea_models.ecosystem.multispecies.assembly import Simulation
from clupea_models.ecosystem.multispecies.scenario import YEARLY_FIELDS
from clupea_models.ecosystem.multispecies.simulation import derives_half_saturation

MAX_EQUILIBRIUM_GAP = 0.02


def cautions(run: Simulation, gap: float) -> Iterator[Notice]:
    scenario = run.scenario
    if (shortest := run.trace.report["shortest_step"][0]) < 1:
        yield Notice(
            "step_refined",
            f"Some rates were too fast for the step, which was cut to 1/{1 / shortest:.0f} of its "
            "length. The results hold; if you expected no such rates, check the units.",
        )
    varies_by_year = _varies_by_year(run)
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


def _varies_by_year(run: Simulation) -> bool:
    """Whether what is given varies. Recruits that are spawned, and an F that is solved for, are not given."""
    scenario = run.scenario
    given = [food.biomass_t for food in scenario.food.values()]
    tabled = [run.forcing.hunters["demand"], run.forcing.hunters["log_weight"]] if scenario.predators else []
    for name, schedule in run.schedules.items():
        species = scenario.species[name]
        if species.recruitment and species.recruitment.sigma:
            return True
        given += [*(getattr(species, each) for each in YEARLY_FIELDS), *vars(species.growth).values()]
        if scenario.history_of(name):
            tabled += [schedule.f, schedule.m1, schedule.recruits[~schedule.spawned], schedule.recruit_weight]
    return (
        bool(scenario.restart_years)
        or any(isinstance(values, list) and len(set(values)) > 1 for values in given)
        or any(np.any(values != values[:1]) for values in tabled)
    )


def rows_left_out(table: str, count: int, total: int, outside: str, whose: str = "") -> list[Notice]:
    share, rest = (f"{count:,} of the {total:,}", " The others count.") if count < total else ("the", "")
    message = f"No effect from {share} rows{whose} in `{table}`, which lie outside the simulated {outside}."
    return [Notice("unused_input", message + rest)] if count else []
