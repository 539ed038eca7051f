"""The time loop of the herring, compiled. Units are mg C, m and days."""

import math

from clupea_models.common.compiling import compiled, kernel
from clupea_models.core.scenario import Floats
from clupea_models.ecosystem.shelf_herring.equations import (
    clearance,
    grazed_food,
    handling_factor,
    handling_time,
    maintenance,
    nutritional_state,
    search_volume,
    spawn_weight,
    structural_share,
)
from clupea_models.ecosystem.shelf_herring.layout import Forcing, Integers, Moment, Record, Traits
from clupea_models.ecosystem.shelf_herring.stock import CAUSES, FISHING

CAUSE_COUNT = len(CAUSES)
# Rows of the fish array, which has a column for each year class.
NUMBERS, STRUCTURE, RESERVE = range(3)
# Rows of the rates array, likewise. The first holds the structure for which the next two were found.
SCALED_STRUCTURE, SEARCH, HANDLING, SATURATION, MAINTENANCE, CLEARANCE, INTAKE, RATE_ROWS = range(8)


@compiled
def join(fish: Floats, year_class: int, numbers: float, structure: float, reserve: float) -> None:
    """Add fish to a class. Its weights become means by number, which conserves mass (section 2.2.1)."""
    if numbers > 0:
        total = fish[NUMBERS, year_class] + numbers
        old, new = fish[NUMBERS, year_class] / total, numbers / total
        fish[NUMBERS, year_class] = total
        fish[STRUCTURE, year_class] = old * fish[STRUCTURE, year_class] + new * structure
        fish[RESERVE, year_class] = old * fish[RESERVE, year_class] + new * reserve


@compiled
def spawn_and_age(fish: Floats, maturity: Floats, traits: Traits, spawned: Floats) -> None:
    oldest = fish.shape[1] - 1
    for i in range(oldest, -1, -1):
        spawn = spawn_weight(fish[STRUCTURE, i], fish[RESERVE, i], maturity[i], traits)
        fish[RESERVE, i] -= spawn
        spawned[i] += fish[NUMBERS, i] * spawn
        if i < oldest:
            join(fish, i + 1, fish[NUMBERS, i], fish[STRUCTURE, i], fish[RESERVE, i])
            fish[NUMBERS, i] = fish[STRUCTURE, i] = fish[RESERVE, i] = 0.0


@compiled
def stock_carbon(fish: Floats) -> float:
    total = 0.0
    for i in range(fish.shape[1]):
        total += fish[NUMBERS, i] * (fish[STRUCTURE, i] + fish[RESERVE, i])
    return total


@compiled
def set_rates(fish: Floats, rates: Floats, traits: Traits, state_steps: Integers) -> None:
    for i in range(fish.shape[1]):
        rates[INTAKE, i] = 0.0
        if fish[NUMBERS, i] > 0:
            structure, reserve = fish[STRUCTURE, i], fish[RESERVE, i]
            # Structure stands still for most of the year.
            if structure != rates[SCALED_STRUCTURE, i]:
                rates[SCALED_STRUCTURE, i] = structure
                rates[SEARCH, i] = search_volume(structure, traits)
                rates[HANDLING, i] = handling_time(structure, traits)
            state = nutritional_state(structure, reserve, traits)
            state_steps[state] += 1
            rates[SATURATION, i] = handling_factor(state, traits) * rates[HANDLING, i] * rates[SEARCH, i]
            rates[MAINTENANCE, i] = maintenance(structure, reserve, state, traits)


@compiled
def feed(fish: Floats, rates: Floats, food: Floats, forcing: Forcing, record: Record, now: Moment) -> None:
    """Herring and guilds graze each box. A fish's intake is the mean of its intakes in the boxes."""
    year, quarter, step, dt = now
    for box in range(len(food)):
        level, share, volume = forcing.food[step, box], forcing.stock_share[step, box], forcing.volume[box]
        present = food[box] if forcing.responsive else level
        if present == 0 and level == 0:
            continue
        cleared = guild_rate = 0.0
        for i in range(fish.shape[1]):
            each = share * clearance(rates[SEARCH, i], rates[SATURATION, i], present)
            cleared += fish[NUMBERS, i] * each
            rates[CLEARANCE, i] = each
        if forcing.responsive:
            for guild in range(forcing.guild_rate.shape[2]):
                guild_rate += forcing.guild_rate[step, box, guild]
            renewed = dt * forcing.renewal
            loss = renewed + dt * guild_rate + dt / volume * cleared
            food[box] = present = grazed_food(present, renewed * level, loss)
            record.food_supplied[year] += renewed * level * volume
            record.food_lost[year] += renewed * present * volume
        exposure = dt * present
        for i in range(fish.shape[1]):
            rates[INTAKE, i] += exposure * rates[CLEARANCE, i]
        record.herring_intake[year, quarter, box] += exposure * cleared
        for guild in range(forcing.guild_rate.shape[2]):
            eaten = exposure * volume * forcing.guild_rate[step, box, guild]
            record.guild_intake[year, quarter, box, guild] += eaten


@compiled
def grow(fish: Floats, rates: Floats, traits: Traits, dt: float) -> tuple[float, float]:
    """One Euler step. Returns the stock's maintenance: that paid, and that for which no reserve was left."""
    paid = unpaid = 0.0
    for i in range(fish.shape[1]):
        if fish[NUMBERS, i] > 0:
            cost = dt * rates[MAINTENANCE, i]
            assimilated = traits.assimilation_efficiency * rates[INTAKE, i]
            surplus = assimilated - cost
            if surplus > 0:
                laid_down = surplus * structural_share(fish[STRUCTURE, i], fish[RESERVE, i], traits)
                fish[STRUCTURE, i] += laid_down
                surplus -= laid_down
            affordable = min(cost, fish[RESERVE, i] + assimilated)
            fish[RESERVE, i] = max(fish[RESERVE, i] + surplus, 0.0)
            paid += fish[NUMBERS, i] * affordable
            unpaid += fish[NUMBERS, i] * (cost - affordable)
    return paid, unpaid


@compiled
def cause_rate(forcing: Forcing, cause: int, now: Moment) -> float:
    return float(
        forcing.mortality[now.step, cause] * (forcing.f_multiplier[now.year] if cause == FISHING else 1.0)
    )


@compiled
def die(fish: Floats, forcing: Forcing, record: Record, now: Moment) -> None:
    """Exponential survival. The dead go to the causes by rate, and to the boxes as the stock does."""
    z = 0.0
    for cause in range(CAUSE_COUNT):
        z += cause_rate(forcing, cause, now)
    if z == 0:
        return
    dying = -math.expm1(-z * now.dt)
    dead_carbon, dead_fish = dying * stock_carbon(fish), 0.0
    for i in range(fish.shape[1]):
        dead_fish += dying * fish[NUMBERS, i]
        fish[NUMBERS, i] -= dying * fish[NUMBERS, i]
    record.caught[now.year] += dead_fish * (cause_rate(forcing, FISHING, now) / z)
    for cause in range(CAUSE_COUNT):
        carbon = dead_carbon * (cause_rate(forcing, cause, now) / z)
        for box in range(len(forcing.volume)):
            record.died[now.year, now.quarter, box, cause] += carbon * forcing.stock_share[now.step, box]


@compiled
def copy_fish(fish: Floats, target: Floats) -> None:
    for row in range(3):
        for i in range(fish.shape[1]):
            target[row, i] = fish[row, i]


@compiled
def observe(fish: Floats, food: Floats, traits: Traits, record: Record, detail: int, day: int) -> None:
    copy_fish(fish, record.daily_fish[detail, day])
    for i in range(fish.shape[1]):
        record.daily_state[detail, day, i] = nutritional_state(fish[STRUCTURE, i], fish[RESERVE, i], traits)
    for box in range(len(food)):
        record.daily_food[detail, day, box] = food[box]


@kernel
def advance(
    fish: Floats, food: Floats, rates: Floats, traits: Traits, forcing: Forcing, record: Record
) -> None:
    """Take `fish` and `food` through every year, in place. `rates` is room to work in."""
    days, dt = forcing.quarter_starts[4], 1 / forcing.steps_per_day
    for year in range(len(forcing.recruits)):
        record.opening_fish[year] = stock_carbon(fish)
        for box in range(len(food)):
            record.opening_food[year] += food[box] * forcing.volume[box]
        quarter = 0
        # An event may fall on the year's last instant.
        for day in range(days + 1):
            if day == forcing.spawning_day:
                spawn_and_age(fish, forcing.maturity, traits, record.spawned[year])
            if day == forcing.recruitment_day:
                join(fish, 0, forcing.recruits[year], forcing.recruit_weight / 2, forcing.recruit_weight / 2)
            if day == days:
                break
            if day == forcing.quarter_starts[quarter + 1]:
                quarter += 1
            record.stock[year, day] = stock_carbon(fish)
            if day == 0:
                copy_fish(fish, record.new_year[year])
            if forcing.detail_index[year] >= 0:
                observe(fish, food, traits, record, forcing.detail_index[year], day)
            for step in range(day * forcing.steps_per_day, (day + 1) * forcing.steps_per_day):
                now = Moment(year, quarter, step, dt)
                set_rates(fish, rates, traits, record.state_steps)
                feed(fish, rates, food, forcing, record, now)
                paid, unpaid = grow(fish, rates, traits, dt)
                record.unpaid[year] += unpaid
                for box in range(len(food)):
                    record.respired[year, quarter, box] += paid * forcing.stock_share[step, box]
                die(fish, forcing, record, now)
