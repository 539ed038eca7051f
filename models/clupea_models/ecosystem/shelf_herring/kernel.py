"""The herring's equations and their time loop, compiled. Units are mg C, m and days.

Bryant et al. (1995) print only the intake; the rest is reconstructed from their sections 2.2 to 2.2.3.
Everything compiled stays in this file, because numba's cache notices changes in no other.
"""

import math
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from clupea_models.core.scenario import Floats
from clupea_models.ecosystem.shelf_herring.layout import Forcing, Integers, Moment, Record, Traits

Function = TypeVar("Function", bound=Callable[..., Any])

# In the order of STATES and CAUSES in herring_stock.py.
WELL_FED, HUNGRY, TORPID = range(3)
CAUSE_COUNT, FISHING = 4, 2
# Rows of the fish array, which has a column for each year class.
NUMBERS, STRUCTURE, RESERVE = range(3)
# Rows of the rates array, likewise.
SCALED_STRUCTURE, SEARCH, HANDLING, SATURATION, MAINTENANCE, CLEARANCE, INTAKE = range(7)
SEARCH_ANCHOR, HANDLING_ANCHOR, MAINTENANCE_ANCHOR, RATE_ROWS = range(7, 17, 3)
# For exponents from -2 to 2, the first term left out is below 1e-15.
SERIES_REACH, SERIES_TERMS = 1 / 64, 8

# Nothing here allocates, so arrays need no reference counts, which would cost more than the arithmetic.
_OPTIONS = {"error_model": "numpy", "_nrt": False}


def equation(function: Function) -> Function:
    inner = numba.njit(function, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS)
    return cast(Function, inner)


def entry_point(function: Function) -> Function:
    return cast(Function, numba.njit(function, cache=True, nogil=True, **_OPTIONS))


@equation
def nutritional_state(structure: float, reserve: float, traits: Traits) -> int:
    if reserve >= traits.hungry_ratio * structure:
        return WELL_FED
    return TORPID if reserve < traits.torpid_ratio * structure else HUNGRY


@equation
def handling_factor(state: int, traits: Traits) -> float:
    """Xi of Table 2."""
    if state == WELL_FED:
        return 1.0
    return traits.hungry_handling if state == HUNGRY else traits.torpid_handling


@equation
def clearance(search: float, saturation: float, food: float) -> float:
    """Type II intake over food, 1 / (1/V + xi T F), where `saturation` is xi T V (section 2.2)."""
    return search / (1 + saturation * food)


@equation
def structural_share(structure: float, reserve: float, traits: Traits) -> float:
    """The part of a surplus that becomes structure. At the ideal ratio it keeps that ratio."""
    excess = reserve / structure - traits.ideal_ratio
    return min(max((1 + traits.control_slope * excess) / (1 + traits.ideal_ratio), 0.0), 1.0)


@equation
def spawn_weight(structure: float, reserve: float, maturity: float, traits: Traits) -> float:
    """Linear in the ideal weight (Table 2), and paid from the reserve."""
    ideal_weight = (1 + traits.ideal_ratio) * structure
    return min(maturity * max(traits.spawn_slope * ideal_weight + traits.spawn_constant_mgc, 0.0), reserve)


@equation
def grazed_food(food: float, supply: float, loss: float) -> float:
    """One step, implicit in the food's own losses so that it cannot turn negative."""
    return (food + supply) / (1 + loss)


@equation
def join(fish: Floats, year_class: int, numbers: float, structure: float, reserve: float) -> None:
    """Add fish to a class. Its weights become means by number, which conserves mass (section 2.2.1)."""
    if numbers > 0:
        total = fish[NUMBERS, year_class] + numbers
        old, new = fish[NUMBERS, year_class] / total, numbers / total
        fish[NUMBERS, year_class] = total
        fish[STRUCTURE, year_class] = old * fish[STRUCTURE, year_class] + new * structure
        fish[RESERVE, year_class] = old * fish[RESERVE, year_class] + new * reserve


@equation
def spawn_and_age(fish: Floats, maturity: Floats, traits: Traits, spawned: Floats) -> None:
    oldest = fish.shape[1] - 1
    for i in range(oldest, -1, -1):
        spawn = spawn_weight(fish[STRUCTURE, i], fish[RESERVE, i], maturity[i], traits)
        fish[RESERVE, i] -= spawn
        spawned[i] += fish[NUMBERS, i] * spawn
        if i < oldest:
            join(fish, i + 1, fish[NUMBERS, i], fish[STRUCTURE, i], fish[RESERVE, i])
            fish[NUMBERS, i] = fish[STRUCTURE, i] = fish[RESERVE, i] = 0.0


@equation
def stock_carbon(fish: Floats) -> float:
    total = 0.0
    for i in range(fish.shape[1]):
        total += fish[NUMBERS, i] * (fish[STRUCTURE, i] + fish[RESERVE, i])
    return total


@equation
def power(base: float, exponent: float, rates: Floats, anchor: int, i: int) -> float:
    """base ** exponent. Weights change slowly, so a binomial series about the last true power, kept in
    three rows from `anchor`, gives the same to rounding at a fraction of the cost.
    """
    known_base, inverse, known_power = anchor, anchor + 1, anchor + 2
    change = (base - rates[known_base, i]) * rates[inverse, i]
    if not abs(base - rates[known_base, i]) < SERIES_REACH * rates[known_base, i]:
        rates[known_base, i], rates[inverse, i] = base, 1 / base
        rates[known_power, i] = math.pow(base, exponent)
        change = 0.0
    series = 1.0
    for term in range(SERIES_TERMS):
        order = SERIES_TERMS - term
        series = 1 + (exponent - order + 1) / order * change * series
    return float(rates[known_power, i] * series)


@equation
def set_rates(fish: Floats, rates: Floats, traits: Traits, state_steps: Integers) -> None:
    """Search volume V, handling time T and maintenance (Tables 2 and 3)."""
    for i in range(fish.shape[1]):
        rates[INTAKE, i] = 0.0
        if fish[NUMBERS, i] > 0:
            structure, reserve = fish[STRUCTURE, i], fish[RESERVE, i]
            # Structure stands still for most of the year.
            if structure != rates[SCALED_STRUCTURE, i]:
                rates[SCALED_STRUCTURE, i] = structure
                search = power(structure, traits.search_exponent, rates, SEARCH_ANCHOR, i)
                handling = power(structure, traits.handling_exponent, rates, HANDLING_ANCHOR, i)
                rates[SEARCH, i] = traits.search_coefficient * search
                rates[HANDLING, i] = traits.handling_coefficient * handling
            state = nutritional_state(structure, reserve, traits)
            state_steps[state] += 1
            rates[SATURATION, i] = handling_factor(state, traits) * rates[HANDLING, i] * rates[SEARCH, i]
            weight = structure + traits.maintained_reserve * reserve
            upkeep = power(weight, traits.maintenance_exponent, rates, MAINTENANCE_ANCHOR, i)
            saving = traits.torpid_maintenance if state == TORPID else 1.0
            rates[MAINTENANCE, i] = saving * traits.maintenance_coefficient * upkeep


@equation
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


@equation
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


@equation
def cause_rate(forcing: Forcing, cause: int, now: Moment) -> float:
    return float(
        forcing.mortality[now.step, cause] * (forcing.f_multiplier[now.year] if cause == FISHING else 1.0)
    )


@equation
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


@equation
def copy_fish(fish: Floats, target: Floats) -> None:
    for row in range(3):
        for i in range(fish.shape[1]):
            target[row, i] = fish[row, i]


@equation
def observe(fish: Floats, food: Floats, traits: Traits, record: Record, detail: int, day: int) -> None:
    copy_fish(fish, record.daily_fish[detail, day])
    for i in range(fish.shape[1]):
        record.daily_state[detail, day, i] = nutritional_state(fish[STRUCTURE, i], fish[RESERVE, i], traits)
    for box in range(len(food)):
        record.daily_food[detail, day, box] = food[box]


@entry_point
def advance(
    fish: Floats, food: Floats, rates: Floats, traits: Traits, forcing: Forcing, record: Record
) -> None:
    """Take `fish` and `food` through every year, in place. `rates` is room to work in."""
    days, dt = forcing.quarter_starts[4], 1 / forcing.steps_per_day
    for year in range(len(forcing.recruits)):
        # Each year starts afresh, so that a continued run equals a whole one to the last bit.
        for row in range(RATE_ROWS):
            for i in range(fish.shape[1]):
                rates[row, i] = 0.0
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
