"""The passes of extended survivors analysis (Shepherd 1999; Darby & Flatman 1994), compiled.

Arrays have a row a year and a column a true age. Cohorts are numbered from 0, the first born.
A cohort without an estimate has NaN for its survivors, and stays out of every mean.
"""

import math

from clupea_models.assessment.vpa.equations import f_from_survivors
from clupea_models.assessment.vpa.xsa_arrays import Cohorts, Fleets, Settings
from clupea_models.common.compiling import compiled, kernel

FIRST_POWER_PASS = 6
MIN_POWER_POINTS = 5
TOLERANCE = 1e-12
# Among sparse old ages, shrinkage can raise F in every pass until it overflows.
RUNAWAY_F = 50
# Indices without any error would get an infinite weight.
_LEAST_VARIANCE = 1e-20
# Only below this are expm1 and log1p worth their time, which is thrice that of exp and log.
_SMALL = 0.01

compiled(f_from_survivors)


@kernel
def iterate(cohorts: Cohorts, fleets: Fleets, settings: Settings) -> tuple[int, float]:
    """The number of passes made, and the largest change of an F in the last: infinite if one ran away."""
    passes, change = 0, math.inf
    while passes < settings.max_passes and (passes <= FIRST_POWER_PASS or change >= TOLERANCE):
        passes += 1
        change = step_back(cohorts, settings.exact)
        move_to_new_year(fleets, cohorts)
        for series in range(len(fleets.log_q)):
            calibrate(fleets, series, passes >= FIRST_POWER_PASS)
            predict_survivors(fleets, series, cohorts, settings.minimum_se)
        shrink_to_mean_f(cohorts, settings)
        shrink_to_mean_population(cohorts, settings)
        combine(cohorts, fleets)
        if change == math.inf:
            break
    return passes, change


@compiled
def step_back(cohorts: Cohorts, exact: bool) -> float:
    """A year at a time, since its ages need not wait for one another."""
    years, ages = cohorts.catch.shape
    change = 0.0
    for year in range(years - 1, -1, -1):
        for age in range(ages):
            log_survivors = cohorts.log_survivors[year - age + ages - 1]
            if year == years - 1 or age == ages - 1:
                alive, later_z, spared = math.exp(log_survivors), 0.0, 1.0
            else:
                after = (year + 1, age + 1)
                alive, later_z, spared = cohorts.n[after], cohorts.summed_z[after], cohorts.spared[after]
            cell = (year, age)
            m, half_survival = cohorts.m[cell], cohorts.half_survival[cell]
            taken = cohorts.catch[cell] / alive if cohorts.catch[cell] > 0 else 0.0
            exp_f = 1 + taken * half_survival
            if exact or exp_f < 1 + _SMALL:
                f = f_from_survivors(taken, m, exact)
                exp_f = math.exp(f)
            else:
                f = math.log(exp_f)
            if abs(f - cohorts.f[cell]) > change:
                change = abs(f - cohorts.f[cell])
            if f > RUNAWAY_F:
                change = math.inf
            cohorts.f[cell], cohorts.n[cell] = f, alive * exp_f / half_survival**2
            cohorts.summed_z[cell], cohorts.spared[cell] = later_z + f + m, spared / exp_f
            cohorts.log_n[cell] = log_survivors + cohorts.summed_z[cell]
    return change


@compiled
def last_cell(cohort: int, years: int, ages: int) -> tuple[int, int]:
    return (cohort, ages - 1) if cohort < years else (years - 1, ages + years - 2 - cohort)


@compiled
def move_to_new_year(fleets: Fleets, cohorts: Cohorts) -> None:
    for point in range(len(fleets.u)):
        year, age = fleets.year[point], fleets.age[point]
        z = cohorts.f[year, age] + cohorts.m[year, age]
        season = (fleets.end[point] - fleets.start[point]) * z
        dead = 1 - math.exp(-season) if season > _SMALL else -math.expm1(-season)
        mean_alive = dead / season if season > 0 else 1.0
        fleets.u[point] = fleets.log_index[point] + fleets.start[point] * z - math.log(mean_alive)
        fleets.n[point] = cohorts.log_n[year, age]
        fleets.w[point] = 0.0 if math.isnan(fleets.n[point]) else cohorts.taper[year]


@compiled
def calibrate(fleets: Fleets, series: int, allows_power: bool) -> None:
    """Fit u = ln q + slope x n for one fleet and age. The slope is 1 but in the power model."""
    first, end = fleets.first[series], fleets.first[series + 1]
    count, total, mean_u, mean_n = 0, 0.0, 0.0, 0.0
    for point in range(first, end):
        w = fleets.w[point]
        if w > 0:
            count, total = count + 1, total + w
            mean_u, mean_n = mean_u + w * fleets.u[point], mean_n + w * fleets.n[point]
    mean_u, mean_n = mean_u / total, mean_n / total
    slope, spread_u = 1.0, math.inf
    if allows_power and fleets.is_recruiting[series] and count >= MIN_POWER_POINTS and total > 2:
        uu, un, nn = 0.0, 0.0, 0.0
        for point in range(first, end):
            w = fleets.w[point]
            if w > 0:
                du, dn = fleets.u[point] - mean_u, fleets.n[point] - mean_n
                uu, un, nn = uu + w * du * du, un + w * du * dn, nn + w * dn * dn
        if abs(un) > _LEAST_VARIANCE and nn > _LEAST_VARIANCE:
            slope, spread_u = un / nn, uu
    log_q, source = mean_u - slope * mean_n, fleets.q_source[series]
    if source != series:
        log_q = fleets.log_q[source] if source >= 0 else math.nan
    squares = 0.0
    for point in range(first, end):
        w = fleets.w[point]
        if w > 0:
            squares += w * ((fleets.u[point] - log_q) / slope - fleets.n[point]) ** 2
    freedom = total - (1 if spread_u == math.inf else 2)
    fleets.log_q[series], fleets.slope[series], fleets.total[series] = log_q, slope, total
    fleets.mean_u[series], fleets.spread_u[series] = mean_u, spread_u
    fleets.variance[series] = squares / freedom if count >= 2 and freedom > 0 else math.nan


@compiled
def predict_survivors(fleets: Fleets, series: int, cohorts: Cohorts, minimum_se: float) -> None:
    log_q, slope, mean_u = fleets.log_q[series], fleets.slope[series], fleets.mean_u[series]
    at_mean = fleets.variance[series] * (1 + 1 / fleets.total[series])
    widening = fleets.variance[series] / fleets.spread_u[series]
    for point in range(fleets.first[series], fleets.first[series + 1]):
        year, age, u = fleets.year[point], fleets.age[point], fleets.u[point]
        variance = at_mean + widening * (u - mean_u) ** 2
        fleets.weight[point] = 0.0
        if fleets.w[point] > 0 and variance >= 0:
            fleets.estimate[point] = (u - log_q) / slope - cohorts.summed_z[year, age]
            variance = max(variance, minimum_se**2, _LEAST_VARIANCE)
            fleets.weight[point] = fleets.w[point] * cohorts.spared[year, age] / variance


@compiled
def shrink_to_mean_f(cohorts: Cohorts, settings: Settings) -> None:
    """The survivors if the last cell had the F of the ages below it, or of the years before it."""
    years, ages = cohorts.catch.shape
    for cohort in range(len(cohorts.log_survivors)):
        year, age = last_cell(cohort, years, ages)
        is_oldest = age == ages - 1
        count, total = 0, 0.0
        window = min(settings.shrinkage_ages, age) if is_oldest else min(settings.shrinkage_years, year)
        for back in range(1, window + 1):
            f = cohorts.f[year, age - back] if is_oldest else cohorts.f[year - back, age]
            if f > 0:
                count, total = count + 1, total + f
        catch, cohorts.f_weight[cohort] = cohorts.catch[year, age], 0.0
        if count and catch > 0:
            f = total / count
            z = f + cohorts.m[year, age]
            cohorts.f_estimate[cohort] = math.log(catch * z / (f * -math.expm1(-z))) - z
            cohorts.f_weight[cohort] = 1 / settings.shrinkage_se**2


@compiled
def shrink_to_mean_population(cohorts: Cohorts, settings: Settings) -> None:
    """The survivors of a recruiting age if they were as many as is usual at the next age."""
    years, ages = cohorts.catch.shape
    for age in range(settings.population_ages):
        total, mean, squares = 0.0, 0.0, 0.0
        for year in range(years):
            w, log_n = cohorts.taper[year], cohorts.log_n[year, age + 1]
            if w > 0 and not math.isnan(log_n):
                total += w
                step = log_n - mean
                mean += w / total * step
                squares += w * step * (log_n - mean)
        cohort = years + ages - 2 - age
        cohorts.population_estimate[cohort] = mean
        cohorts.population_weight[cohort] = max(total - 1, 0.0) / max(squares, _LEAST_VARIANCE)


@compiled
def combine(cohorts: Cohorts, fleets: Fleets) -> None:
    """Each cohort's log survivors become the weighted mean of their estimates."""
    sums, weights = cohorts.log_survivors, cohorts.weight
    for cohort in range(len(sums)):
        weights[cohort] = cohorts.f_weight[cohort] + cohorts.population_weight[cohort]
        sums[cohort] = cohorts.f_weight[cohort] * cohorts.f_estimate[cohort]
        sums[cohort] += cohorts.population_weight[cohort] * cohorts.population_estimate[cohort]
    for point in range(len(fleets.u)):
        if fleets.weight[point] > 0:
            weights[fleets.cohort[point]] += fleets.weight[point]
            sums[fleets.cohort[point]] += fleets.weight[point] * fleets.estimate[point]
    for cohort in range(len(sums)):
        sums[cohort] /= weights[cohort]
