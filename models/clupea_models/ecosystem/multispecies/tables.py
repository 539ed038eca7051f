"""The summary and the tables of a simulation."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from clupea_models.common.columns import Arrays, grid, texts
from clupea_models.core.result import Columns, Summary
from clupea_models.core.scenario import Floats
from clupea_models.ecosystem.multispecies.assembly import Simulation, switching_roles
from clupea_models.ecosystem.multispecies.layout import Records
from clupea_models.ecosystem.multispecies.schedule import by_age


def ratio(part: Floats, whole: Floats, otherwise: Any = np.nan) -> Floats:
    return np.where(whole > 0, part / whole, otherwise)


def _by_species(run: Simulation, values: Floats) -> Floats:
    return np.add.reduceat(values, _youngest(run), axis=-1)


def _youngest(run: Simulation) -> list[int]:
    return [run.groups[name].start for name in run.ages]


def _present(run: Simulation) -> NDArray[np.bool_]:
    """By age."""
    return np.array([species.present for species in run.species])[run.stock_of_age]


def _biomass(fish: Records) -> Floats:
    biomass: Floats = fish["numbers"] * fish["weight"]
    return biomass


def _new_year_biomass(run: Simulation) -> Floats:
    """By year and age, and last on the 1 January after the run, with that day's recruits."""
    closing = _biomass(run.trace.state)
    closing[_youngest(run)] += run.forcing.recruits[:, -1] * run.forcing.recruit_weight[:, -1]
    return np.concatenate([_biomass(run.trace.ages), closing[None]])


def _spawning_stock(run: Simulation, biomass: Floats) -> Floats:
    maturity = [
        share
        for species, ages in zip(run.species, run.ages.values(), strict=True)
        for share in by_age(species.maturity, ages, np.nan if species.present else 0.0)
    ]
    return _by_species(run, biomass * maturity)


def stock_values(run: Simulation, years: slice = slice(None)) -> dict[str, Floats]:
    """By year and species."""
    ages = run.trace.ages[years]
    return {
        "biomass_t": _by_species(run, _biomass(ages) * (run.system.fish["age"] > 0)),
        "catch_t": _by_species(run, run.forcing.ages["f"][years] * ages["mean_biomass"]),
        "feeding_level": _by_species(run, ages["feeding_level"]) / [len(each) for each in run.ages.values()],
    }


def age_values(run: Simulation) -> dict[str, Floats]:
    """By year and age."""
    ages, f, present = run.trace.ages, run.forcing.ages["f"], _present(run)
    return {
        "numbers_millions": ages["numbers"],
        "weight_g": ages["weight"] * present,
        "mean_numbers_millions": ages["mean_numbers"],
        "mean_weight_g": ratio(ages["mean_biomass"], ages["mean_numbers"], np.where(present, np.nan, 0.0)),
        "catch_millions": f * ages["mean_numbers"],
        "catch_t": f * ages["mean_biomass"],
        "f": f,
        "m2": ages["m2"],
        "starvation": ages["starvation"],
        "feeding_level": ages["feeding_level"],
        "eaten_t": ages["eaten"],
        "consumed_t": ages["consumed"],
    }


def _carried_over(run: Simulation) -> NDArray[np.bool_]:
    """The ages that can hold last year's fish: all but the recruits', or the only one."""
    return np.array([age > ages.start or len(ages) == 1 for ages in run.ages.values() for age in ages])


def _equilibrium_gap(run: Simulation, before: Floats, after: Floats) -> float:
    """The last year's changes in biomass at age, summed without sign, over the species' biomass."""
    change, before, after = _by_species(
        run, np.array([abs(after - before), before, after]) * _carried_over(run)
    )
    return float(ratio(change, np.maximum(before, after), 0.0).max())


def summary(run: Simulation) -> Summary:
    last = {column: values[0].tolist() for column, values in stock_values(run, slice(-1, None)).items()}
    biomass = _new_year_biomass(run)
    found: Summary = {
        "total_catch_t": sum(last["catch_t"]),
        "total_biomass_t": sum(last["biomass_t"]),
        "equilibrium_gap": _equilibrium_gap(run, biomass[-2], biomass[-1]),
    }
    spawning = _spawning_stock(run, biomass).T.tolist()
    for stock, (name, ssb) in enumerate(zip(run.ages, spawning, strict=True)):
        found |= {f"{name}_{column}": values[stock] for column, values in last.items()}
        if run.scenario.species[name].maturity:
            found |= {
                f"{name}_ssb_t": ssb[-2],
                f"{name}_closing_ssb_t": ssb[-1],
                f"{name}_lowest_ssb_t": min(ssb),
            }
    return found


def _age_keys(run: Simulation) -> Arrays:
    return {"species": texts(run.ages)[run.stock_of_age], "age": run.system.fish["age"].astype(np.int64)}


def _year_by_year(run: Simulation, keys: Arrays, values: dict[str, Floats]) -> Columns:
    years = run.scenario.first_year + np.arange(run.scenario.years)
    return grid({"year": years}, keys) | {name: column.flatten() for name, column in values.items()}


def _outside_food(run: Simulation) -> Floats:
    """By year and species: the year's mean biomass of the foods that it eats, times their vulnerability."""
    vulnerability = [
        [each.prey[food].vulnerability if each.present and food in each.prey else 0.0 for each in run.species]
        for food in sorted(run.scenario.food)
    ]
    food = run.forcing.food.T * (run.forcing.monthly_pattern.sum(axis=1) / 12)
    found: Floats = food @ np.array(vulnerability).reshape(-1, len(run.ages))
    return found


def stocks(run: Simulation) -> Columns:
    ages = run.trace.ages
    numbers = ages["mean_numbers"]
    further = {
        "ssb_t": _spawning_stock(run, _biomass(ages)),
        "recruits_millions": run.forcing.recruits[:, :-1].T,
        "m2": ratio(_by_species(run, ages["m2"] * numbers), _by_species(run, numbers), 0.0),
        "eaten_t": _by_species(run, ages["eaten"]),
        "consumed_t": _by_species(run, ages["consumed"]),
        "demand": _by_species(run, ages["demand"]),
        "food_t": _outside_food(run),
    }
    return _year_by_year(run, {"species": texts(run.ages)}, stock_values(run) | further)


def ages(run: Simulation) -> Columns:
    return _year_by_year(run, _age_keys(run), age_values(run))


def _diet(run: Simulation, *, of_ages: bool) -> dict[str, Floats]:
    """Food eaten and its share: by year, predator and prey, or by year, species, age and prey."""
    years, start = run.scenario.years, 0
    eaten, shares = [], []
    for name, eater in run.scenario.eaters.items():
        stop = start + len(run.groups[name]) * len(eater.prey)
        own = run.trace.eaten[:, start:stop].reshape(years, len(run.groups[name]), len(eater.prey))
        start = stop
        if of_ages and name not in run.ages:
            continue
        own = own if of_ages else own.sum(axis=1)
        is_absent = name in run.ages and name not in run.schedules
        share = ratio(own, own.sum(axis=-1, keepdims=True), 0.0 if is_absent else np.nan)
        eaten.append(own.reshape(years, -1))
        shares.append(share.reshape(years, -1))
    return {"eaten_t": np.concatenate(eaten, axis=1), "diet_share": np.concatenate(shares, axis=1)}


def consumption(run: Simulation) -> Columns:
    pairs = [(name, prey) for name, eater in run.scenario.eaters.items() for prey in sorted(eater.prey)]
    keys = {"predator": texts(pair[0] for pair in pairs), "prey": texts(pair[1] for pair in pairs)}
    return _year_by_year(run, keys, _diet(run, of_ages=False))


def consumption_by_age(run: Simulation) -> Columns:
    links = [link for link in run.links() if link[1] is not None]
    keys = {
        "predator": texts(link[0] for link in links),
        "age": np.array([link[1] for link in links], dtype=np.int64),
        "prey": texts(link[2] for link in links),
    }
    return _year_by_year(run, keys, _diet(run, of_ages=True))


def switching(run: Simulation) -> Columns:
    roles = switching_roles(run.scenario)
    prey = sorted(roles)
    predator = run.scenario.switching.predator if run.scenario.switching else None
    index = run.trace.switch[:, [roles[name] for name in prey]] * (predator in run.schedules)
    keys = {"predator": texts([predator] * len(prey)), "prey": texts(prey)}
    return _year_by_year(run, keys, {"switching_index": index})


def half_saturation(run: Simulation) -> Columns:
    competing = run.scenario.competition.enabled
    used = (
        run.trace.ages["half_saturation"].mean(axis=0) if competing else run.system.fish["half_saturation_t"]
    )
    return {**_age_keys(run), "half_saturation_t": used.copy()}


def final_state(run: Simulation) -> Columns:
    state, carried = run.trace.state, _carried_over(run)
    values = {"numbers_millions": state["numbers"], "weight_g": state["weight"] * _present(run)}
    return {name: column[carried] for name, column in (_age_keys(run) | values).items()}
