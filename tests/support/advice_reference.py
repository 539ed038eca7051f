"""XSA and the stochastic projections in plain numpy, to check and to time the models against."""

import numpy as np


def grids(rows, *names):
    rows = sorted(rows, key=lambda row: (row["year"], row["age"]))
    years = rows[-1]["year"] - rows[0]["year"] + 1
    return [np.array([row[name] for row in rows], dtype=float).reshape(years, -1) for name in names]


def plain_xsa(scenario):
    """Numbers and F at the true ages, by Pope's step. Every fleet and age must have enough years."""
    xsa, rows = scenario["xsa"], scenario["stock"]
    catch, m = (each[:, :-1] for each in grids(rows, "catch_thousands", "m"))
    first_year, youngest = min(row["year"] for row in rows), min(row["age"] for row in rows)
    (years, ages), fleets = catch.shape, sorted({row["fleet"] for row in scenario["indices"]})
    index, start, end = np.ones((3, len(fleets), years, ages)) * np.reshape([1, 0, 1], (3, 1, 1, 1))
    seen = np.zeros(index.shape, bool)
    for row in scenario["indices"]:
        cell = (fleets.index(row["fleet"]), row["year"] - first_year, row["age"] - youngest)
        if 0 <= cell[1] < years and 0 <= cell[2] < ages and row["index"] > 0:
            index[cell], start[cell], end[cell], seen[cell] = row["index"], row["start"], row["end"], True
    back, span = np.arange(years)[::-1], xsa.get("taper_years") or np.inf
    taper = (1 - np.minimum(back / span, 1) ** 3) ** 3
    w, log_index = seen * taper[:, None], np.log(index)
    total = w.sum(axis=1, keepdims=True)
    total[total == 0] = np.nan
    q_age = np.minimum(np.arange(ages), xsa["plateau_age"] - youngest)
    young = xsa["power_up_to_age"] - youngest + 1 if xsa.get("power_up_to_age") is not None else 0
    cohort = np.subtract.outer(np.arange(years), np.arange(ages)) + ages - 1
    edge = (np.r_[:years, [years - 1] * (ages - 1)], np.r_[[ages - 1] * years, ages - 2 : -1 : -1])
    survivors, before = np.maximum(catch[edge], 1), np.zeros_like(catch)

    def mean(values):
        return (w * values).sum(axis=1, keepdims=True) / total

    for done in range(100_000):
        f, numbers, summed_f = np.zeros((3, years, ages))
        for age in reversed(range(ages)):
            left, later = survivors[cohort[:, age]], np.zeros(years)
            if age < ages - 1:
                left[:-1], later[:-1] = numbers[1:, age + 1], summed_f[1:, age + 1]
            f[:, age] = np.log1p(catch[:, age] * np.exp(-m[:, age] / 2) / left)
            numbers[:, age], summed_f[:, age] = left * np.exp(f[:, age] + m[:, age]), f[:, age] + later
        if done > 5 and np.abs(f - before).max() < 1e-12:
            return numbers, f
        before, z, n = f, f + m, np.log(numbers)
        u = log_index - np.log((np.exp(-start * z) - np.exp(-end * z)) / ((end - start) * z))
        predicted = u - mean(u - n)[..., q_age]
        variance = mean((predicted - n) ** 2) * total / (total - 1) * (1 + 1 / total)
        if young and done >= 5:
            du, dn, is_young = u - mean(u), n - mean(n), np.arange(ages) < young
            predicted = np.where(is_young, mean(n) + du * mean(dn**2) / mean(du * dn), predicted)
            spread = mean((predicted - n) ** 2) * total / (total - 2)
            variance = np.where(is_young, spread * (1 + (1 + du**2 / mean(du**2)) / total), variance)
        weight = w * np.exp(-summed_f) / np.maximum(variance, xsa.get("minimum_se", 0.3) ** 2)
        estimate = predicted - n + np.log(survivors)[cohort]
        sums = np.bincount(cohort.ravel(), np.nansum(weight * estimate, axis=0).ravel())
        weights = np.bincount(cohort.ravel(), np.nansum(weight, axis=0).ravel())
        by_age, by_year = f[:, :-1][:, -xsa["f_shrinkage_ages"] :], f[-6:-1, -2::-1]
        target = np.r_[by_age.sum(1) / (by_age > 0).sum(1), by_year.sum(0) / (by_year > 0).sum(0)]
        shrunk = np.maximum(catch[edge], 1e-300) * (target + m[edge]) / (target * np.expm1(target + m[edge]))
        shrinkage = (catch[edge] > 0) / xsa["f_shrinkage_se"] ** 2
        sums, weights = sums + shrinkage * np.log(shrunk), weights + shrinkage
        for age in range(young):
            usual = np.average(n[:, age + 1], weights=taper)
            precision = (taper.sum() - 1) / (taper @ (n[:, age + 1] - usual) ** 2)
            sums[-1 - age] += precision * usual
            weights[-1 - age] += precision
        survivors = np.exp(sums / weights)
    raise AssertionError("No convergence")


def plain_scan(scenario, futures, trigger=None):
    """The median catch and the risk at each F, in the given futures."""
    names = ("numbers_thousands", "f", "m", "catch_weight_kg", "stock_weight_kg", "maturity")
    numbers, f, m, catch_weight, weight, maturity = grids(scenario["ages"], *names)
    f_before, m_before = grids(scenario["ages"], "f_before_spawning", "m_before_spawning")
    lag, ages, settings = (
        min(row["age"] for row in scenario["ages"]),
        scenario["fbar_ages"],
        scenario["stochastic"],
    )
    selection = f / f[:, ages["min"] - lag : ages["max"] - lag + 1].mean(axis=1, keepdims=True)
    spawning = weight * maturity * np.exp(-m_before * m)
    members, catches, risks = len(futures.members.a), [], []
    for intended in settings["f_values"]:
        fishing, stocks, caught = f[-1], list((numbers * spawning * np.exp(-f_before * f)).sum(axis=1)), []
        left = np.tile(numbers[-1] * np.exp(-f[-1] - m[-1]), (members, 1))
        for year in range(200):
            drawn, luck = futures.biology_year[year] - 5, futures.recruitment_factor[year]
            fish = np.column_stack([np.zeros(members), left[:, :-2], left[:, -2] + left[:, -1]])
            if lag:
                fish[:, 0] = futures.members.recruits(stocks[-lag] * np.ones(members)) * luck
            fbar = intended * futures.f_factor[year]
            if trigger:
                seen = (fish * spawning[drawn] * np.exp(-f_before[drawn] * fishing)).sum(axis=1)
                fbar = fbar * np.minimum(seen / trigger, 1)
            fishing = fbar[:, None] * selection[futures.selection_year[year] - 5]
            spawners = spawning[drawn] * np.exp(-f_before[drawn] * fishing)
            if not lag:
                fish[:, 0] = futures.members.recruits((fish * spawners).sum(axis=1)) * luck
            stocks.append((fish * spawners).sum(axis=1))
            z = fishing + m[drawn]
            left = fish * np.exp(-z)
            if year >= 150:
                caught.append(((fish - left) * fishing / z * catch_weight[drawn]).sum(axis=1))
        catches.append(np.median(caught))
        risks.append(np.mean(np.array(stocks[-50:]) < settings["b_lim_t"]))
    return np.array(catches), np.array(risks)


def futures_of(scenario):
    """The resampled curves and the random numbers that `reference-points` uses for this scenario."""
    from clupea_models.assessment.reference_points import MODEL
    from clupea_models.assessment.reference_points.resampling import futures
    from clupea_models.assessment.reference_points.scenario import pairs_of

    valid = MODEL.validate(scenario)
    stock = valid.stock()
    with np.errstate(all="ignore"):
        return futures(pairs_of(stock), stock.fbar(valid.fbar_ages)[-5:], valid.stochastic, valid.seed)
