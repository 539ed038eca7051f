"""The North Sea of Bryant et al. (1995)."""

from clupea_models.core.model import Example, packaged_json

NORTH_SEA = Example(
    "north-sea",
    "North Sea herring in three boxes. Physiology and mortality are Tables 2-4 of Bryant et al. (1995). "
    "The food, the deep share of the stock, the recruits and the renewal rate are calibrated to its "
    "Table 6; the boxes, the first year classes and the guilds are assumed.",
    packaged_json(__package__, "data/north-sea.json"),
)
EXAMPLES = [NORTH_SEA]
