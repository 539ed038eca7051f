"""The herring model as a plain vectorised numpy loop. It shares no code with the product.

It reads a scenario with every field of the north-sea example written out, under the default readings.
"""

import numpy as np

MGC_PER_G = 180


def seasonal(values, times):
    middles = (np.arange(len(values)) + 0.5) * 365 / len(values)
    return np.interp(times, middles, values, period=365)


def by_box(scenario, name, times):
    return np.column_stack([seasonal(box[name], times) for box in scenario["boxes"].values()])


def spawn_and_age(n, s, r, maturity, p):
    line = p["spawn_slope"] * (1 + p["ideal_ratio"]) * s + p["spawn_constant_mgc"]
    r = r - np.minimum(maturity * np.maximum(line, 0), r)
    # The empty class gets a weight only to keep its powers finite.
    moved = [np.r_[first, values[:-1]] for first, values in ((0.0, n), (1.0, s), (1.0, r))]
    moved[0][-1] = n[-2:].sum()
    moved[1][-1], moved[2][-1] = (np.average(values[-2:], weights=n[-2:]) for values in (s, r))
    return moved


def reference_run(scenario):
    """Daily biomass and yearly catch in kt, and the closing weights in g."""
    herring, years, per_day = scenario["herring"], scenario["years"], scenario["steps_per_day"]
    p, dt, renewal = herring["physiology"], 1 / per_day, scenario["food_renewal_per_day"]
    times = (np.arange(365 * per_day) + 0.5) * dt
    level, share = by_box(scenario, "food_mgc_m3", times), by_box(scenario, "stock_share", times)
    density = share / [box["volume_m3"] for box in scenario["boxes"].values()]
    eaten = sum(
        (1 - guild.get("herring_share", 0)) * seasonal(guild["zooplankton_mgc_m3_per_day"], times)
        for guild in scenario["guilds"].values()
    )
    fixed_loss = 1 + dt * (renewal + eaten[:, None] / by_box(scenario, "observed_zooplankton_mgc_m3", times))
    supply = dt * renewal * level
    rates = {cause: seasonal(values, times) for cause, values in herring["mortality_per_day"].items()}
    ideal, responsive = p["ideal_ratio"], scenario["food_mode"] == "responsive"
    thresholds = ideal * np.array([p["torpid_threshold"], p["hungry_threshold"]])
    handling = p["handling_coefficient"] * np.array([p["torpid_handling"], p["hungry_handling"], 1])
    upkeep = p["maintenance_coefficient"] * np.array([p["torpid_maintenance"], 1, 1])

    n = np.array(herring["initial_numbers"], float)
    s = np.array(herring["initial_weights_g"]) * MGC_PER_G / 2
    r = s.copy()
    food = by_box(scenario, "food_mgc_m3", [0.0])[0]
    biomass, catch = np.zeros((years, 365)), np.zeros(years)
    for year in range(years):
        fishing = rates["fishing"] * np.broadcast_to(scenario["f_multiplier"], years)[year]
        z = rates["piscivores"] + rates["birds_mammals"] + rates["other"] + fishing
        survival = np.exp(-z * dt)
        caught = (1 - survival) * fishing / z
        for day in range(365):
            if day == herring["spawning_day"]:
                n, s, r = spawn_and_age(n, s, r, np.array(herring["maturity"]), p)
            if day == herring["recruitment_day"]:
                n[0] = np.broadcast_to(herring["recruits"], years)[year]
                s[0] = r[0] = herring["recruit_weight_g"] * MGC_PER_G / 2
            biomass[year, day] = n @ (s + r)
            for step in range(day * per_day, (day + 1) * per_day):
                ratio = r / s
                state = thresholds.searchsorted(ratio, "right")
                search = p["search_coefficient"] * s ** p["search_exponent"]
                handling_time = handling[state] * s ** p["handling_exponent"]
                if not responsive:
                    food = level[step]
                clearance = 1 / (1 / search + handling_time * food[:, None])
                if responsive:
                    food = (food + supply[step]) / (fixed_loss[step] + dt * density[step] * (clearance @ n))
                assimilation = p["assimilation_efficiency"] * ((share[step] * food) @ clearance)
                net = dt * (assimilation - upkeep[state] * (s + r) ** p["maintenance_exponent"])
                control = (1 + p["control_sensitivity"] * (ratio - ideal)) / (1 + ideal)
                laid_down = np.minimum(np.maximum(control, 0), 1) * np.maximum(net, 0)
                s, r = s + laid_down, np.maximum(r + net - laid_down, 0)
                catch[year] += caught[step] * (n @ (s + r))
                n = n * survival[step]
    per_kt = MGC_PER_G * 1e9
    return biomass.ravel() / per_kt, catch / per_kt, (s + r) / MGC_PER_G
