"""The herring of Beyer & Lassen (1994), with invented food."""

from clupea_models.core.model import Example
from clupea_models.growth.cohort.examples import section_4_2

EXAMPLES = [
    Example(
        "less-food-fewer-cod",
        "The herring of section 4.2 of Beyer & Lassen (1994), with their published fall in predation "
        "from 1982 to 1992. The feeding levels are invented.",
        {
            "cohort": section_4_2(sd_cm=1.5),
            "before": {"feeding_level": 0.5, "predation_level": 1},
            "after": {"feeding_level": 0.45, "predation_level": 0.0333},
        },
        "Less food and fewer cod",
    )
]
