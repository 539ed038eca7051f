"""From a scenario to the compiled loop and back."""

from dataclasses import dataclass

import numpy as np

from clupea_models.core.errors import ModelError
from clupea_models.core.scenario import Floats, yearly
from clupea_models.ecosystem.guild_predation.equations import StaticModule
from clupea_models.ecosystem.shelf_herring.layout import Forcing, Record, Traits
from clupea_models.ecosystem.shelf_herring.scenario import ShelfHerring
from clupea_models.ecosystem.shelf_herring.stock import CAUSES, FISHING, STATES


@dataclass(frozen=True)
class Simulation:
    """Boxes and guilds are in the order of their sorted names."""

    scenario: ShelfHerring
    forcing: Forcing
    record: Record
    # At the end: numbers, structure and reserve by class; food by box.
    fish: Floats
    food: Floats

    def live_kt(self, carbon_mg: Floats) -> Floats:
        return carbon_mg / (self.scenario.herring.mgc_per_g * 1e9)

    @property
    def closing_carbon(self) -> Floats:
        """In each year class."""
        numbers, structure, reserve = self.fish
        carbon: Floats = numbers * (structure + reserve)
        return carbon

    @property
    def catch_kt(self) -> Floats:
        return self.live_kt(self.record.died[..., FISHING].sum(axis=(1, 2)))


def static_module(scenario: ShelfHerring) -> StaticModule:
    return StaticModule(scenario.guilds, scenario.benthos_season, scenario.calendar, beside_herring=True)


def simulate(scenario: ShelfHerring, steps_per_day: int) -> Simulation:
    # Imported late, so that the server starts without numba.
    from clupea_models.ecosystem.shelf_herring import kernel

    forcing = _forcing(scenario, steps_per_day)
    fish, food = initial_fish(scenario), _initial_food(scenario)
    record = _blank_record(scenario)
    rates = np.zeros((kernel.RATE_ROWS, scenario.herring.classes))
    kernel.advance(fish, food, rates, _traits(scenario), forcing, record)
    if not all(np.isfinite(values).all() for values in (fish, food, *record)):
        raise ModelError(
            "The weights or fluxes left the range of numbers. Check the units of the food and the "
            "physiology, the sign of handling_exponent, and that no observed zooplankton is nearly 0."
        )
    return Simulation(scenario, forcing, record, fish, food)


def _traits(scenario: ShelfHerring) -> Traits:
    physiology, readings = scenario.herring.physiology, scenario.readings
    ideal = physiology.ideal_ratio
    threshold_unit = ideal if readings.thresholds == "relative" else 1.0
    derived = {
        "control_slope": physiology.control_sensitivity / (ideal if readings.allocation == "relative" else 1),
        "hungry_ratio": physiology.hungry_threshold * threshold_unit,
        "torpid_ratio": physiology.torpid_threshold * threshold_unit,
        "maintained_reserve": readings.maintenance_weight == "total",
    }
    values = vars(physiology) | derived
    return Traits(*(float(values[name]) for name in Traits._fields))


def _forcing(scenario: ShelfHerring, steps_per_day: int) -> Forcing:
    calendar, herring, static = scenario.calendar, scenario.herring, static_module(scenario)
    times = calendar.step_middles(steps_per_day)
    boxes = sorted(scenario.boxes.items())
    food, share = np.empty((2, len(times), len(boxes)))
    guild_rate = np.empty((len(times), len(boxes), len(scenario.guilds)))
    for index, (name, box) in enumerate(boxes):
        food[:, index] = calendar.monthly(box.food_mgc_m3, times)
        share[:, index] = calendar.quarterly(box.stock_share, times)
        guild_rate[:, index] = static.zooplankton_rates(name, box, times).T
    # Rounded shares would otherwise leak carbon.
    share /= share.sum(axis=1, keepdims=True)
    detail_index = np.full(scenario.years, -1, np.int64)
    for index, year in enumerate(scenario.detailed):
        detail_index[year - 1] = index
    return Forcing(
        steps_per_day=steps_per_day,
        quarter_starts=calendar.quarter_starts,
        spawning_day=herring.spawning_day,
        recruitment_day=herring.recruitment_day,
        recruit_weight=float(herring.recruit_weight_g * herring.mgc_per_g),
        responsive=scenario.food_mode == "responsive",
        renewal=float(scenario.renewal),
        volume=np.array([box.volume_m3 for _, box in boxes], float),
        maturity=np.array(herring.maturity, float),
        recruits=yearly(herring.recruits, scenario.years),
        f_multiplier=yearly(scenario.f_multiplier, scenario.years),
        detail_index=detail_index,
        food=food,
        stock_share=share,
        guild_rate=guild_rate,
        mortality=np.column_stack(
            [calendar.quarterly(getattr(herring.mortality_per_day, cause), times) for cause in CAUSES]
        ),
    )


def initial_fish(scenario: ShelfHerring) -> Floats:
    herring = scenario.herring
    fish = np.zeros((3, herring.classes))
    if scenario.initial_state is None:
        fish[0] = herring.initial_numbers
        fish[1:] = np.array(herring.initial_weights_g) * herring.mgc_per_g / 2
    for row in scenario.initial_state or []:
        if row.year_class:
            fish[:, row.year_class - 1] = row.numbers, row.structure_mgc, row.reserve_mgc
    return fish


def _initial_food(scenario: ShelfHerring) -> Floats:
    given = {row.box: row.food_mgc_m3 for row in scenario.initial_state or []}
    new_year = np.zeros(1)
    return np.array(
        [
            given[name] if name in given else scenario.calendar.monthly(box.food_mgc_m3, new_year)[0]
            for name, box in sorted(scenario.boxes.items())
        ],
        float,
    )


def _blank_record(scenario: ShelfHerring) -> Record:
    years, days, detailed = scenario.years, scenario.calendar.days, len(scenario.detailed)
    classes, boxes = scenario.herring.classes, len(scenario.boxes)
    return Record(
        stock=np.zeros((years, days)),
        new_year=np.zeros((years, 3, classes)),
        opening_fish=np.zeros(years),
        opening_food=np.zeros(years),
        daily_fish=np.zeros((detailed, days, 3, classes)),
        daily_state=np.zeros((detailed, days, classes), np.int64),
        daily_food=np.zeros((detailed, days, boxes)),
        herring_intake=np.zeros((years, 4, boxes)),
        guild_intake=np.zeros((years, 4, boxes, len(scenario.guilds))),
        respired=np.zeros((years, 4, boxes)),
        died=np.zeros((years, 4, boxes, len(CAUSES))),
        food_supplied=np.zeros(years),
        food_lost=np.zeros(years),
        caught=np.zeros(years),
        unpaid=np.zeros(years),
        spawned=np.zeros((years, classes)),
        state_steps=np.zeros(len(STATES), np.int64),
    )
