"""The North Sea of Bryant et al. (1995)."""

from clupea_models.core.model import Example, packaged_json

_NORTH_SEA = packaged_json(__package__, "data/north-sea-guilds.json")
EXAMPLES = [
    Example(
        "north-sea",
        "The benthos of ten North Sea boxes, from Table 1 of Bryant et al. (1995). The paper prints "
        "neither the zooplankton nor the guilds' consumption and diets: these are assumed, and are the "
        "same in every box.",
        _NORTH_SEA,
        "Ten boxes of the North Sea",
    ),
    Example(
        "from-rations",
        "Consumption from biomass, ration and diet, as in section 2.1 of the paper, which prints none of the "
        "three: all are invented. The benthos is that of box 8 in its Table 1.",
        {
            "boxes": {"box_08": {**_NORTH_SEA["boxes"]["box_08"], "depth_m": 30}},
            "guilds": {
                "herring": {
                    "feeding": {
                        "biomass_mgc_m2": 400,
                        "ration_per_day": [0.004, 0.035, 0.03, 0.008],
                        "zooplankton_share": 0.95,
                    }
                },
                "plaice": {
                    "feeding": {
                        "biomass_mgc_m2": 150,
                        "ration_per_day": [0.007, 0.017, 0.02, 0.01],
                        "benthos_share": 0.9,
                    }
                },
            },
        },
        "From biomass, ration and diet",
    ),
]
