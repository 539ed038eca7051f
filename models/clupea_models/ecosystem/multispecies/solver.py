"""The years and months of a run, by classical Runge-Kutta steps on cumulative mortality and cube-root weight.

Nothing but numbers and weights passes from one year to the next, so a continued run is exact.
"""

import math
from typing import Any

from clupea_models.common.compiling import compiled, kernel
from clupea_models.core.scenario import Floats
from clupea_models.ecosystem.multispecies.equations import food_demand, starvation_mortality
from clupea_models.ecosystem.multispecies.layout import Forcing, Records, System, Trace, Workspace
from clupea_models.ecosystem.multispecies.rates import find_rates

# The most that one step may hold: of the gap between a second-order step and this one, relative to
# numbers or weight; and of mortality, beyond which the integrals of catch and consumption suffer.
MAX_BEND = 1e-3
MAX_STEP_MORTALITY = 0.5
# After this much mortality in a year, what is left of an age adds nothing to those integrals.
VANISHED = 25.0
LEAST_SIZE = 1e-10
NEGLIGIBLE_SIZE = 1e-6
# A planned step is divided into at most this many.
TICKS = 2**40


@compiled
def join(group: Any, numbers: float, weight: float) -> None:
    """Pool fish into an age, with the weight averaged by numbers."""
    total = group.numbers + numbers
    if group.numbers > 0:
        group.weight = group.weight * (group.numbers / total) + weight * (numbers / total)
    else:
        group.weight = weight
    group.numbers = total


@compiled
def start_year(system: System, forcing: Forcing, year: int, state: Records, record: Records) -> None:
    for s in range(len(system.species)):
        join(state[system.species[s].start], forcing.recruits[s, year], forcing.recruit_weight[s, year])
    for i in range(len(state)):
        record[i].numbers, record[i].weight = state[i].numbers, state[i].weight
        state[i].size = max(state[i].weight ** (1 / 3), LEAST_SIZE)
        state[i].mortality = 0.0


@compiled
def grow_older(species: Records, state: Records) -> None:
    for i in range(len(state)):
        state[i].weight = state[i].size ** 3
    for s in range(len(species)):
        youngest, oldest = int(species[s].start), int(species[s].stop) - 1
        if not species[s].plus_group:
            state[oldest].numbers = 0.0
        for i in range(oldest, youngest, -1):
            join(state[i], state[i - 1].numbers, state[i - 1].weight)
            state[i - 1].numbers = 0.0


@compiled
def start_month(system: System, forcing: Forcing, year: int, month: int, work: Workspace) -> None:
    fish_count, foods, hunters = len(system.fish), len(forcing.food), forcing.hunters[year, month // 3]
    for k in range(foods):
        amount = forcing.food[k, year] * forcing.monthly_pattern[k, month]
        work.biomass[fish_count + k] = work.stock_biomass[len(system.species) + k] = amount
    for j in range(len(hunters)):
        work.log_weight[fish_count + foods + j] = hunters[j].log_weight


@compiled
def starve(
    system: System, given: Records, now: Records, state: Records, record: Records, report: Records
) -> None:
    """Set the starvation mortality that holds for a month."""
    fish, hunger = system.fish, system.starvation[0]
    for i in range(len(fish)):
        gain = given[i].assimilation * given[i].max_intake * now[i].feeding_level
        upkeep = given[i].catabolism * now[i].size
        state[i].starvation = 0.0
        report[0].hungry |= gain < upkeep
        if gain < upkeep and hunger.enabled:
            state[i].starvation = starvation_mortality(
                gain / upkeep, fish[i].age, hunger.b1, hunger.b2, hunger.u, hunger.interval
            )
            record[i].starvation += state[i].starvation / 12


@compiled
def set_stage(given: Records, state: Records, stages: Records, stage: int, step: float) -> None:
    """Numbers and sizes at the start, the middle (twice) and the end of a step."""
    span = step if stage == 3 else step / 2
    for i in range(len(state)):
        numbers, size = state[i].numbers, state[i].size
        if stage > 0:
            before = stages[stage - 1, i]
            numbers *= math.exp(-span * (given[i].f + given[i].m1 + state[i].starvation + before.m2))
            size = max(size + span * before.growth, LEAST_SIZE)
        stages[stage, i].numbers, stages[stage, i].size = numbers, size


@compiled
def strain(given: Records, state: Records, stages: Records, step: float, report: Records) -> float:
    """How long the step is for the age that it suits least; above 1 it is too long."""
    worst = 0.0
    for i in range(len(state)):
        a, b, c, d = stages[0, i], stages[1, i], stages[2, i], stages[3, i]
        m2_bend = abs(a.m2 - b.m2 - c.m2 + d.m2) / (1 + state[i].mortality)
        weight_bend = 3 * abs(a.growth - b.growth - c.growth + d.growth) / (b.size + NEGLIGIBLE_SIZE)
        own = step * (m2_bend + weight_bend) * (1 / MAX_BEND)
        if a.numbers > 0 and state[i].mortality < VANISHED:
            z = given[i].f + given[i].m1 + state[i].starvation + max(a.m2, d.m2)
            # Cubed, to shrink with the step as the bends do.
            own = max(own, (step * z * (1 / MAX_STEP_MORTALITY)) ** 3)
        if not own <= worst:
            report[0].group = i
            if math.isnan(own):
                return math.inf
            worst = own
    return worst


@compiled
def take_step(given: Records, stages: Records, step: float, state: Records, record: Records) -> None:
    for i in range(len(state)):
        total, m2, gain = record[i], 0.0, 0.0
        for stage in range(4):
            now, span = stages[stage, i], step * (1 / 6 if stage == 0 or stage == 3 else 1 / 3)
            biomass, demand = now.numbers * now.size**3, food_demand(now.numbers, now.size)
            m2 += span * now.m2
            gain += span * now.growth
            total.mean_numbers += span * now.numbers
            total.mean_biomass += span * biomass
            total.feeding_level += span * now.feeding_level
            total.half_saturation += span * now.half_saturation
            total.eaten += span * now.m2 * biomass
            total.consumed += span * given[i].max_intake * now.feeding_level * demand
            total.demand += span * demand
        total.m2 += m2
        mortality = step * (given[i].f + given[i].m1 + state[i].starvation) + m2
        state[i].mortality += mortality
        state[i].numbers *= math.exp(-mortality)
        state[i].size = max(state[i].size + gain, LEAST_SIZE)


@compiled
def integrate(by_stage: Floats, step: float, total: Floats) -> None:
    for k in range(len(total)):
        total[k] += step / 6 * (by_stage[0, k] + 2 * (by_stage[1, k] + by_stage[2, k]) + by_stage[3, k])


@kernel
def simulate(
    system: System, forcing: Forcing, steps: int, start: int, stop: int, work: Workspace, trace: Trace
) -> bool:
    """Add these years to `trace`. False if no step is short enough; its report then says where."""
    state, report = trace.state, trace.report
    for year in range(start, stop):
        given, record = forcing.ages[year], trace.ages[year]
        report[0].year = year
        start_year(system, forcing, year, state, record)
        for month in range(12):
            start_month(system, forcing, year, month, work)
            hunters = forcing.hunters[year, month // 3]
            done, ticks = 0, TICKS
            while done < steps * TICKS:
                step = ticks / TICKS / (12 * steps)
                for stage in range(4):
                    set_stage(given, state, work.stages, stage, step)
                    find_rates(system, given, hunters, work, stage, report)
                    if stage == 0 and done == 0 and ticks == TICKS:
                        starve(system, given, work.stages[0], state, record, report)
                load = strain(given, state, work.stages, step, report)
                report[0].steps_left -= 1
                if report[0].steps_left == 0 or (load > 1 and ticks == 1):
                    return False
                if load > 1:
                    ticks //= 2
                    continue
                take_step(given, work.stages, step, state, record)
                integrate(work.eating, step, trace.eaten[year])
                integrate(work.switch, step, trace.switch[year])
                report[0].shortest_step = min(report[0].shortest_step, ticks / TICKS)
                done += ticks
                if load < 0.1 and ticks < TICKS and done % (2 * ticks) == 0:
                    ticks *= 2
        grow_older(system.species, state)
    return True
