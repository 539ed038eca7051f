"""Celtic Sea herring, and an invented stock."""

from clupea_models.core.model import Example

CELTIC_SEA = {
    "winf_g": 250,
    "k": 0.59,
    "t0": -0.22,
    "m": 0.15,
    "recruit_age": 3,
    "capture_age": 3,
    "anchor": {"f": 0.15, "catch_t": 10000},
}
# Age, weight, selection and maturity.
INVENTED_AGES = [
    (1, 150, 0.1, 0.0),
    (2, 600, 0.45, 0.2),
    (3, 1400, 0.85, 0.6),
    (4, 2400, 1.0, 0.9),
    (5, 3500, 1.0, 1.0),
    (6, 4500, 1.0, 1.0),
    (7, 5400, 1.0, 1.0),
    (8, 6800, 1.0, 1.0),
]

EXAMPLES = [
    Example(
        "celtic-sea",
        "Celtic Sea herring, Figure 5 of Corten (1974). K, t0, M and the anchor are published. Capture "
        "at age 3 and no maximum age are reconstructed. The asymptotic weight is invented, and cancels "
        "from the tonnes.",
        CELTIC_SEA,
        "Celtic Sea herring",
    ),
    Example(
        "celtic-sea-transition",
        "The same stock when F steps from 0.15 to 0.6, Figure 6 of Corten (1974), with isopleths and "
        "spawning biomass, which the paper has not. Maturity at age 3 is assumed.",
        CELTIC_SEA
        | {"maturity_age": 3, "transition": {"from_f": 0.15, "to_f": 0.6, "years": 8}, "isopleths": {}},
        "Celtic Sea herring after a rise in fishing",
    ),
    Example(
        "table-by-age",
        "An invented cod-like stock, given as weight, selection and maturity at age, with a plus group.",
        {
            "m": 0.2,
            "ages": [
                dict(zip(("age", "weight_g", "selection", "maturity"), row, strict=True))
                for row in INVENTED_AGES
            ],
        },
        "A stock given as a table by age",
    ),
]
