"""The North Sea of Bryant et al. (1995)."""

from clupea_models.core.model import Example, packaged_json

NORTH_SEA = Example(
    "north-sea",
    "North Sea herring in three boxes. Physiology and mortality are Tables 2-4 of Bryant et al. (1995). "
    "The food, the deep share of the stock, the recruits and the renewal rate are calibrated to its "
    "Table 6; the boxes, the first year classes and the guilds are assumed.",
    packaged_json(__package__, "data/north-sea.json"),
    "North Sea herring",
)
EXAMPLES = [
    NORTH_SEA,
    Example(
        "june-minimum",
        "The same inputs under two other readings of the paper, which reach its biomass of 1 June with no "
        "refit. Growth then answers too strongly to fishing, and the paper calls its thresholds relative.",
        {**NORTH_SEA.scenario, "readings": {"thresholds": "absolute", "quarter_values": "start"}},
        "The readings that reach the June minimum",
    ),
]
