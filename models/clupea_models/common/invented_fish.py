"""An invented survey for the examples: all fish are measured, and a few of each length class aged."""

import math
import random
from collections import Counter
from typing import Any

LINF_CM, K, T0 = 70.0, 0.25, -0.3
Z = 0.6
A, B = 0.008, 3.05
LENGTH_50_CM = {"female": 38.0, "male": 33.0}
CLASS_WIDTH_CM = 2
DESCRIPTION = (
    f"Invented fish, drawn with an asymptote of {LINF_CM:g} cm, K {K}, Z {Z} from age 2, and weights of {A} "
    f"L^{B} g. Females mature at {LENGTH_50_CM['female']:g} cm and males at {LENGTH_50_CM['male']:g} cm."
)


def _survey(measured: int = 2000, aged_in_class: int = 12) -> list[dict[str, Any]]:
    draw = random.Random(1)
    ages = range(1, 21)
    shares = [0.5 if age == 1 else math.exp(-Z * (age - 2)) for age in ages]
    aged: list[dict[str, Any]] = []
    in_class, unaged = Counter[int](), Counter[int]()
    for age in draw.choices(ages, shares, k=measured):
        length = round(LINF_CM * -math.expm1(-K * (age - T0)) * draw.normalvariate(1, 0.09))
        in_class[length // CLASS_WIDTH_CM] += 1
        if in_class[length // CLASS_WIDTH_CM] > aged_in_class:
            unaged[length] += 1
            continue
        sex = draw.choice(list(LENGTH_50_CM))
        is_mature = draw.random() < 1 / (1 + math.exp(-0.3 * (length - LENGTH_50_CM[sex])))
        aged.append(
            {
                "length_cm": length,
                "age": age,
                "weight_g": round(A * length**B * draw.lognormvariate(0, 0.09), 1),
                "stage": draw.choice(["ripening", "spent"]) if is_mature else "immature",
                "group": sex,
            }
        )
    return aged + [{"length_cm": length, "count": count} for length, count in sorted(unaged.items())]


_FISH = _survey()


def fish(*columns: str) -> list[dict[str, Any]]:
    """These columns of the survey, for the rows that have any of them besides a length."""
    rows = [{name: row[name] for name in columns if name in row} for row in _FISH]
    return [row for row in rows if row.keys() - {"length_cm"}]
