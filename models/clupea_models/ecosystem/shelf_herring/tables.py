"""The tables of a herring run, each built when it is first read."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clupea_models.common.columns import Arrays, grid, texts
from clupea_models.core.scenario import Floats
from clupea_models.ecosystem.guild_predation.outputs import PER_M2, PER_M3
from clupea_models.ecosystem.guild_predation.tables import QUARTERS, flux_columns, quarterly_fluxes
from clupea_models.ecosystem.shelf_herring.carbon import Carbon
from clupea_models.ecosystem.shelf_herring.outputs import SETTLED_FOR, SETTLED_WITHIN
from clupea_models.ecosystem.shelf_herring.simulation import Simulation, static_module
from clupea_models.ecosystem.shelf_herring.stock import CAUSES, FISHING, STATES


def tables(run: Simulation, carbon: Carbon) -> dict[str, Callable[[], Arrays]]:
    scenario = run.scenario
    builders = [biomass, year_classes, growth, settling, catch, mortality, final_state]
    if scenario.detailed:
        builders += [daily_classes, daily_food]
    if scenario.guilds:
        builders.append(zooplankton_fluxes)
        if any(box.benthos for box in scenario.boxes.values()):
            builders.append(benthos_fluxes)
    return {build.__name__: partial(build, run) for build in builders} | {
        "fluxes": partial(fluxes, run, carbon),
        "carbon_budget": lambda: _years(run) | carbon.budget,
    }


def biomass(run: Simulation) -> Arrays:
    keys = _marked(run, _dated(run, grid(_years(run), _days(run))))
    return keys | {"biomass_kt": run.live_kt(run.record.stock).ravel()}


def year_classes(run: Simulation) -> Arrays:
    return _marked(run, grid(_years(run), _classes(run))) | _fish_columns(run, run.record.new_year)


def growth(run: Simulation) -> Arrays:
    """Fish move up a class within the year. Those that enter the plus group can no longer be told apart."""
    herring = run.scenario.herring
    fish = np.concatenate([run.record.new_year, run.fish[None]])
    parts = np.where(fish[:, :1] > 0, fish[:, 1:], np.nan) / herring.mgc_per_g
    if herring.spawning_day == 0:
        # The last year ends an instant before its fish move up.
        parts[-1] = np.nan
    opening, closing = parts[:-1, :, :-2], parts[1:, :, 1:-1]
    weight = closing.sum(axis=1).ravel()
    return {
        **_marked(run, grid(_years(run), {"year_class": np.arange(1, herring.classes - 1)})),
        "weight_gain_g": weight - opening.sum(axis=1).ravel(),
        "structure_gain_g": (closing - opening)[:, 0].ravel(),
        "closing_weight_g": weight,
        **({"closing_length_cm": herring.length_weight.length_cm(weight)} if herring.length_weight else {}),
    }


def settling(run: Simulation) -> Arrays:
    numbers, structure, reserve = np.moveaxis(run.record.new_year, 1, 0)
    return _classes(run) | {
        "weight_years": _years_to_settle(structure + reserve),
        "numbers_years": _years_to_settle(numbers),
    }


def _years_to_settle(values: Floats) -> Floats:
    is_off = np.abs(values - values[-1]) > SETTLED_WITHIN * values[-1]
    years = np.logical_or.accumulate(is_off[::-1]).sum(axis=0)
    return np.where((years + SETTLED_FOR <= len(values)) & (values[-1] > 0), years, np.nan)


def daily_classes(run: Simulation) -> Arrays:
    columns = _dated(run, grid(_detailed_years(run), _days(run), _classes(run)))
    columns |= _fish_columns(run, run.record.daily_fish)
    columns["state"] = texts(STATES)[run.record.daily_state.ravel()]
    columns["state"][columns["numbers"] == 0] = None
    return columns


def daily_food(run: Simulation) -> Arrays:
    scenario, calendar = run.scenario, run.scenario.calendar
    days = np.arange(float(calendar.days))
    given = np.column_stack(
        [calendar.monthly(box.food_mgc_m3, days) for _, box in sorted(scenario.boxes.items())]
    )
    given = np.broadcast_to(given, run.record.daily_food.shape)
    return _dated(run, grid(_detailed_years(run), _days(run), _boxes(run))) | {
        "food_mgc_m3": (run.record.daily_food if run.forcing.responsive else given).ravel(),
        "given_food_mgc_m3": given.ravel(),
    }


def catch(run: Simulation) -> Arrays:
    return _years(run) | {"catch_kt": run.catch_kt, "catch_numbers": run.record.caught}


def mortality(run: Simulation) -> Arrays:
    calendar = run.scenario.calendar
    daily = run.forcing.mortality.reshape(calendar.days, -1, len(CAUSES)).mean(axis=1)
    quarterly = calendar.quarter_means(daily.T).T
    rates = np.tile(quarterly, (run.scenario.years, 1, 1))
    rates[..., FISHING] *= run.forcing.f_multiplier[:, None]
    died = run.live_kt(run.record.died.sum(axis=2))
    columns = grid(_years(run), {"quarter": QUARTERS}) | {"total_per_day": rates.sum(axis=-1).ravel()}
    for index, cause in enumerate(CAUSES):
        columns |= {f"{cause}_per_day": rates[..., index].ravel(), f"{cause}_kt": died[..., index].ravel()}
    return columns


def fluxes(run: Simulation, carbon: Carbon) -> Arrays:
    exposure = _volume_days(run)
    return {
        **_marked(run, grid(_years(run), {"quarter": QUARTERS}, _boxes(run))),
        **{name: flux.ravel() for name, flux in carbon.by_box.items()},
        f"herring_{PER_M3}": (run.record.herring_intake / exposure).ravel(),
        f"guilds_{PER_M3}": (run.record.guild_intake.sum(axis=-1) / exposure).ravel(),
    }


def zooplankton_fluxes(run: Simulation) -> Arrays:
    scenario, forcing = run.scenario, run.forcing
    daily_rates = forcing.guild_rate.reshape(scenario.calendar.days, -1, *forcing.guild_rate.shape[1:]).mean(
        1
    )
    rates = scenario.calendar.quarter_means(daily_rates.T).T
    eaten = run.record.guild_intake / _volume_days(run)[..., None]
    keys = grid(_years(run), {"quarter": QUARTERS}, _boxes(run), {"guild": texts(sorted(scenario.guilds))})
    return keys | flux_columns(static_module(scenario), rates, eaten, PER_M3)


def benthos_fluxes(run: Simulation) -> Arrays:
    static = static_module(run.scenario)
    return quarterly_fluxes(
        static, static.benthos(run.scenario.boxes, static.calendar.step_middles(1)), PER_M2
    )


def final_state(run: Simulation) -> Arrays:
    classes = run.scenario.herring.classes
    boxes = sorted(run.scenario.boxes) if run.forcing.responsive else []
    numbers, structure, reserve = np.pad(run.fish, ((0, 0), (0, len(boxes))), constant_values=np.nan)
    return {
        "year_class": np.array([*range(1, classes + 1), *[None] * len(boxes)]),
        "numbers": numbers,
        "structure_mgc": structure,
        "reserve_mgc": reserve,
        "box": np.array([*[None] * classes, *boxes], dtype=object),
        "food_mgc_m3": np.append(np.full(classes, np.nan), run.food[: len(boxes)]),
    }


def _fish_columns(run: Simulation, fish: Floats) -> Arrays:
    numbers, structure, reserve = (row.ravel() for row in np.moveaxis(fish, -2, 0))
    # An empty class has no weight.
    grams = np.where(numbers > 0, 1 / run.scenario.herring.mgc_per_g, np.nan)
    return {
        "numbers": numbers,
        "weight_g": (structure + reserve) * grams,
        "structure_g": structure * grams,
        "reserve_g": reserve * grams,
        "biomass_kt": run.live_kt(numbers * (structure + reserve)),
    }


def _volume_days(run: Simulation) -> NDArray[Any]:
    """By quarter and box."""
    return np.outer(np.diff(run.forcing.quarter_starts), run.forcing.volume)


def _dated(run: Simulation, keys: Arrays) -> Arrays:
    return keys | {"elapsed_years": keys["year"] - 1 + keys["day"] / run.scenario.calendar.days}


def _marked(run: Simulation, keys: Arrays) -> Arrays:
    return keys | {"is_last_year": keys["year"] == run.scenario.years}


def _years(run: Simulation) -> Arrays:
    return {"year": np.arange(1, run.scenario.years + 1)}


def _detailed_years(run: Simulation) -> Arrays:
    return {"year": np.array(run.scenario.detailed)}


def _days(run: Simulation) -> Arrays:
    return {"day": np.arange(run.scenario.calendar.days)}


def _classes(run: Simulation) -> Arrays:
    return {"year_class": np.arange(1, run.scenario.herring.classes + 1)}


def _boxes(run: Simulation) -> Arrays:
    return {"box": texts(sorted(run.scenario.boxes))}
