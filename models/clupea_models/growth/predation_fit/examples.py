"""An invented table of predation mortalities, since that of Beyer & Lassen (1994) is not printed."""

import math
from typing import Any

from clupea_models.core.model import Example
from clupea_models.growth.cohort.examples import BALTIC_1981


def _invented() -> dict[str, Any]:
    """The paper's fitted model at invented weights. A sine scatters it alike in every release."""
    predation = BALTIC_1981["predation"]
    levels = dict(enumerate([*predation["level"], 0.0333], start=1982))
    observations: list[dict[str, float]] = []
    for year, level in levels.items():
        for quarter, rate in enumerate(predation["m2_by_quarter"], start=1):
            for age in (1, 2, 4, 7):
                length = (25 - 0.25 * (year - 1982)) * (1 - math.exp(-0.45 * (age + quarter / 4 + 0.3)))
                scatter = math.exp(0.4 * math.sin(len(observations) ** 2))
                m2 = level * rate * (25 / length) ** predation["exponent"] * scatter
                weight = round(0.006 * length**3, 1)
                observations.append(
                    {"year": year, "quarter": quarter, "weight_g": weight, "m2": round(m2, 5)}
                )
    predators = [
        {"year": year, "biomass_t": round(7e5 * level * (1 + 0.15 * math.sin(year**2)), -3)}
        for year, level in levels.items()
    ]
    return {"observations": observations, "predators": predators}


EXAMPLES = [
    Example(
        "invented-herring",
        "Invented weights, mortalities and predator biomass, scattered around the factors in Table 2 of "
        "Beyer & Lassen (1994), whose own data are not published.",
        _invented(),
        title="Invented herring eaten by cod",
    )
]
