"""An invented herring stock that grows by Horbowy's (1997) constants, whose own data were not published."""

import math
import random
from typing import Any

import numpy as np

from clupea_models.common.growth.equations import weight_at_age
from clupea_models.core.model import Example
from clupea_models.growth.food_growth_fit.equations import feeding_level, food_demand, next_weight

K, A, Q, FEEDING_LEVEL = 0.226, 2.49, 0.0455, 0.465
_AGES = range(2, 8)
_MYSIS = [2.3, 2.6, 1.7, 2.2, 2.7, 2.5, 1.3, 1.7, 1.5, 1.3, 1.6, 1.2]
_COPEPODS = [41, 35, 44, 38, 33, 45, 40, 34, 43, 36, 39, 37]
_RECRUITS = [1.0, 0.9, 1.2, 0.8, 1.0, 0.9, 1.1, 1.2, 1.0, 1.3, 1.1, 1.2]
_SURVIVAL = math.exp(-0.4)


def steady_stock() -> list[dict[str, float]]:
    """Weights that the average feeding level keeps as they are, under a total mortality of 0.4."""
    asymptote_g = (A * FEEDING_LEVEL / -math.expm1(-K)) ** 3
    return [
        {
            "age": age,
            "numbers": round(_SURVIVAL ** (age - 2), 6),
            "weight_g": round(float(weight_at_age(age, asymptote_g, K, -2)), 4),
        }
        for age in _AGES
    ]


def declining_stock() -> dict[str, Any]:
    """Twelve years of falling food, a hard winter in the fourth, and up to 2 % error in each weight."""
    draw = random.Random(1)
    numbers, weight_g = np.array([(row["numbers"], row["weight_g"]) for row in steady_stock()]).T
    scenario: dict[str, Any] = {"weights": [], "numbers": [], "foods": {"mysis": [], "copepods": []}}
    for place, year in enumerate(range(1984, 1996)):
        numbers[0] = _RECRUITS[place]
        for age, fish, weight in zip(_AGES, numbers.tolist(), weight_g.tolist(), strict=True):
            observed = round(weight * draw.uniform(0.98, 1.02), 1)
            scenario["weights"].append({"year": year, "age": age, "weight_g": observed})
            scenario["numbers"].append({"year": year, "age": age, "numbers": round(fish, 3)})
        scenario["foods"]["mysis"].append({"year": year, "food": _MYSIS[place]})
        scenario["foods"]["copepods"].append({"year": year, "food": _COPEPODS[place]})
        level = feeding_level(Q, food_demand(numbers, weight_g) / _MYSIS[place])
        weight_g[1:] = next_weight(weight_g[:-1], A * level * (0.8 if year == 1987 else 1), K)
        numbers[1:] = numbers[:-1] * _SURVIVAL
    return scenario


EXAMPLES = [
    Example(
        "invented-herring",
        "Invented weights, numbers and two food series, made with the K, a and q of Horbowy (1997) and "
        "analysed as in that paper. Mysis drives growth, and 1987 is an outlier.",
        {**declining_stock(), "increment_last_age": 5, "exclude_years": [1987]},
        "Invented herring, and two foods",
    )
]
