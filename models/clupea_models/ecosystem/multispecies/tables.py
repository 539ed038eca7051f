"""The summary and the tables of a simulation."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from clupea_models.common.columns import grid, texts
from clupea_models.core.result import Columns, Summary
from clupea_models.ecosystem.multispecies.layout import Floats
from clupea_models.ecosystem.multispecies.simulation import Simulation

ALL_YEARS = slice(None)
LAST_YEAR = slice(-1, None)


def ratio(part: Floats, whole: Floats, otherwise: Any = np.nan) -> Floats:
    return np.where(whole > 0, part / whole, otherwise)


def fishing_mortality(run: Simulation, years: slice = ALL_YEARS) -> Floats:
    """By year and age."""
    f: Floats = run.forcing.f[run.stock_of_age, years].T * run.system.fish["selection"]
    return f


def _by_species(run: Simulation, by_age: Floats) -> Floats:
    return np.add.reduceat(by_age, [ages.start for ages in run.groups.values()], axis=-1)


def _present(run: Simulation) -> NDArray[np.bool_]:
    return np.array([species.present for species in run.species])


def stock_values(run: Simulation, years: slice = ALL_YEARS) -> dict[str, Floats]:
    """By year and species."""
    ages = run.history.ages[years]
    biomass = ages["numbers"] * ages["weight"]
    maturity = [
        share
        for species, groups in zip(run.species, run.groups.values(), strict=True)
        for share in species.maturity or [np.nan if species.present else 0.0] * len(groups)
    ]
    return {
        "biomass_t": _by_species(run, biomass * (run.system.fish["age"] > 0)),
        "ssb_t": _by_species(run, biomass * maturity),
        "catch_t": _by_species(run, fishing_mortality(run, years) * ages["mean_biomass"]),
        "feeding_level": _by_species(run, ages["feeding_level"])
        / [len(each) for each in run.groups.values()],
    }


def age_values(run: Simulation) -> dict[str, Floats]:
    """By year and age."""
    ages, f = run.history.ages, fishing_mortality(run)
    present = _present(run)[run.stock_of_age]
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
    """The ages that can hold last year's fish: those from 1, or the only one."""
    return np.array([age > 0 or len(ages) == 1 for ages in run.groups.values() for age in range(len(ages))])


def equilibrium_gap(run: Simulation) -> float:
    """The last year's changes in biomass at age, summed without sign, over the species' biomass."""
    last, state = run.history.ages[-1], run.history.state
    carried = _carried_over(run)
    before, after = last["numbers"] * last["weight"], state["numbers"] * state["weight"]
    after[[ages.start for ages in run.groups.values()]] += (
        run.forcing.recruits[:, -1] * run.forcing.recruit_weight[:, -1]
    )
    change, before, after = _by_species(run, np.array([abs(after - before), before, after]) * carried)
    return float(ratio(change, np.maximum(before, after), 0.0).max())


def summary(run: Simulation) -> Summary:
    last = {column: values[0].tolist() for column, values in stock_values(run, LAST_YEAR).items()}
    found: Summary = {
        "total_catch_t": sum(last["catch_t"]),
        "total_biomass_t": sum(last["biomass_t"]),
        "equilibrium_gap": equilibrium_gap(run),
    }
    for stock, (name, species) in enumerate(zip(run.groups, run.species, strict=True)):
        for column, values in last.items():
            if column != "ssb_t" or species.maturity:
                found[f"{name}_{column}"] = values[stock]
    return found


def _age_keys(run: Simulation) -> dict[str, NDArray[Any]]:
    return {"species": texts(run.groups)[run.stock_of_age], "age": run.system.fish["age"].astype(np.int64)}


def _year_by_year(run: Simulation, keys: dict[str, NDArray[Any]], values: dict[str, Floats]) -> Columns:
    years = run.scenario.first_year + np.arange(run.scenario.years)
    return grid({"year": years}, keys) | {name: column.flatten() for name, column in values.items()}


def stocks(run: Simulation) -> Columns:
    ages = run.history.ages
    numbers = ages["mean_numbers"]
    further = {
        "m2": ratio(_by_species(run, ages["m2"] * numbers), _by_species(run, numbers), 0.0),
        "eaten_t": _by_species(run, ages["eaten"]),
        "consumed_t": _by_species(run, ages["consumed"]),
    }
    return _year_by_year(run, {"species": texts(run.groups)}, stock_values(run) | further)


def ages(run: Simulation) -> Columns:
    return _year_by_year(run, _age_keys(run), age_values(run))


def _diet(run: Simulation, *, by_age: bool) -> dict[str, Floats]:
    """Food eaten and its share, by year and by link, or by year and pair of predator and prey."""
    years, start = run.scenario.years, 0
    eaten, shares = [], []
    for species, groups in zip(run.species, run.groups.values(), strict=True):
        stop = start + len(groups) * len(species.prey)
        own = run.history.eaten[:, start:stop].reshape(years, len(groups), len(species.prey))
        own = own if by_age else own.sum(axis=1)
        share = ratio(own, own.sum(axis=-1, keepdims=True), np.nan if species.present else 0.0)
        eaten.append(own.reshape(years, -1))
        shares.append(share.reshape(years, -1))
        start = stop
    return {"eaten_t": np.hstack(eaten), "diet_share": np.hstack(shares)}


def consumption(run: Simulation) -> Columns:
    pairs = [(predator, prey) for predator, age, prey in run.links() if age == 0]
    keys = {"predator": texts(pair[0] for pair in pairs), "prey": texts(pair[1] for pair in pairs)}
    return _year_by_year(run, keys, _diet(run, by_age=False))


def consumption_by_age(run: Simulation) -> Columns:
    links = run.links()
    keys = {
        "predator": texts(link[0] for link in links),
        "age": np.array([link[1] for link in links], dtype=np.int64),
        "prey": texts(link[2] for link in links),
    }
    return _year_by_year(run, keys, _diet(run, by_age=True))


def half_saturation(run: Simulation) -> Columns:
    competing = run.scenario.competition.enabled
    used = (
        run.history.ages["half_saturation"].mean(axis=0)
        if competing
        else run.system.fish["half_saturation_t"]
    )
    return {**_age_keys(run), "half_saturation_t": used.copy()}


def final_state(run: Simulation) -> Columns:
    state, carried = run.history.state, _carried_over(run)
    values = {
        "numbers_millions": state["numbers"],
        "weight_g": state["weight"] * _present(run)[run.stock_of_age],
    }
    return {name: column[carried] for name, column in (_age_keys(run) | values).items()}
