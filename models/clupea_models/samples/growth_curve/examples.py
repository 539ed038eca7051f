"""The examples of `growth-curve`."""

import math
import random

from clupea_models.core.model import Example, packaged_json

_CELTIC_SEA = [
    {"age": age, "size": length_cm, "sample_size": fish}
    for age, length_cm, fish in [
        (3, 26.14, 747),
        (4, 28.20, 469),
        (5, 28.90, 272),
        (6, 29.52, 171),
        (7, 29.93, 100),
        (8, 30.34, 68),
        (9, 30.25, 63),
        (10, 30.48, 37),
    ]
]
_BALTIC_SURVEY = [
    {"age": survey["age"], "size": survey["first_midpoint_cm"] + 0.5 * place, "count": count}
    for survey in packaged_json(__package__, "data/baltic_survey.json")
    for place, count in enumerate(survey["counts"])
    if count
]


def _two_sexes() -> list[dict[str, object]]:
    draw = random.Random(1)
    return [
        {
            "age": age,
            "size": round(asymptote * -math.expm1(-k * (age + 0.5)) + draw.triangular(-4, 4), 1),
            "group": sex,
        }
        for sex, asymptote, k in [("female", 42, 0.28), ("male", 36, 0.35)]
        for age in range(1, 11)
        for _ in range(4)
    ]


EXAMPLES = [
    Example(
        "celtic-sea",
        "Published mean lengths (cm) of Celtic Sea herring, weighted by sample size: Corten (1974), "
        "Table 6, with the plus group as age 10.",
        {"observations": _CELTIC_SEA},
        "Celtic Sea herring",
    ),
    Example(
        "celtic-sea-ford-walford",
        "The same means by the method that Corten (1974) used, which gave 30.43 cm and K = 0.59.",
        {"observations": _CELTIC_SEA, "method": "ford_walford"},
        "Celtic Sea herring, by Ford-Walford",
    ),
    Example(
        "baltic-1981",
        "Survey lengths (cm) of the 1981 Baltic herring year class: Beyer & Lassen (1994), Table 1. Ages "
        "1.75 and 2.75 are as published, less two negative counts; later ages are reconstructed from a "
        "damaged scan to match the printed totals, means and standard deviations.",
        {"observations": _BALTIC_SURVEY, "errors": "lognormal"},
        "Baltic herring of 1981",
    ),
    Example(
        "two-sexes",
        "Invented lengths (cm) of females and males, with a bootstrap and the test of a common curve.",
        {"observations": _two_sexes(), "bootstrap_samples": 1000, "seed": 1},
        "Females and males (invented)",
    ),
]
