"""What passes in and out of the compiled loop. Units are mg C, m and days."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clupea_models.core.scenario import Floats

Integers = NDArray[np.int64]


class Traits(NamedTuple):
    """The physiology, with the chosen readings worked in."""

    ideal_ratio: float
    control_slope: float
    assimilation_efficiency: float
    hungry_ratio: float
    torpid_ratio: float
    hungry_handling: float
    torpid_handling: float
    maintenance_coefficient: float
    maintenance_exponent: float
    maintained_reserve: float
    torpid_maintenance: float
    search_coefficient: float
    search_exponent: float
    handling_coefficient: float
    handling_exponent: float
    spawn_slope: float
    spawn_constant_mgc: float


class Forcing(NamedTuple):
    steps_per_day: int
    quarter_starts: Integers
    spawning_day: int
    recruitment_day: int
    recruit_weight: float
    responsive: bool
    renewal: float
    volume: Floats  # box
    maturity: Floats  # class
    recruits: Floats  # year
    f_multiplier: Floats  # year
    detail_index: Integers  # year; -1 where the year is not reported daily
    food: Floats  # step of the year, box
    stock_share: Floats  # step, box
    guild_rate: Floats  # step, box, guild
    mortality: Floats  # step, cause


class Record(NamedTuple):
    """What happened. It starts as zeros; carbon is in mg for the whole box or stock."""

    stock: Floats  # year, day
    new_year: Floats  # year, row of the fish array, class
    opening_fish: Floats  # year; before any event of day 0
    opening_food: Floats  # year
    daily_fish: Floats  # detailed year, day, row of the fish array, class
    daily_state: Integers  # detailed year, day, class
    daily_food: Floats  # detailed year, day, box
    herring_intake: Floats  # year, quarter, box
    guild_intake: Floats  # year, quarter, box, guild
    respired: Floats  # year, quarter, box
    died: Floats  # year, quarter, box, cause
    food_supplied: Floats  # year
    food_lost: Floats  # year
    caught: Floats  # year; in fish
    unpaid: Floats  # year
    spawned: Floats  # year, class
    state_steps: Integers  # state


class Moment(NamedTuple):
    year: int
    quarter: int
    step: int
    dt: float
