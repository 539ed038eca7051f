"""The North Sea of Bryant et al. (1995)."""

from clupea_models.core.model import Example, packaged_json

EXAMPLES = [
    Example(
        "north-sea",
        "The benthos of ten North Sea boxes, from Table 1 of Bryant et al. (1995). The paper prints "
        "neither the zooplankton nor the guilds' consumption and diets: these are assumed, and are the "
        "same in every box.",
        packaged_json(__package__, "data/north-sea-guilds.json"),
    )
]
