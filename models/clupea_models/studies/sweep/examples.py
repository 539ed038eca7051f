"""Whole requests, as a user posts them."""

from clupea_models.core.model import Example
from clupea_models.studies.shared.examples import BALTIC, CLUPEID_F, COD_F

_CATCHES = ["total_catch_t", "cod_catch_t", "herring_catch_t", "sprat_catch_t", "cod_ssb_t"]

EXAMPLES = [
    Example(
        "fishing-strategies",
        "Baltic catches at multiples of the mean fishing mortality on cod and on herring and sprat, after "
        "Figure 8 of Horbowy (1989). The scenario is calibrated to that paper's results.",
        {
            **BALTIC,
            "inputs": [
                {**COD_F, "values": [0.4, 0.7, 1, 1.3, 1.6, 1.9]},
                {**CLUPEID_F, "values": [0.7, 1, 1.3]},
            ],
            "outputs": _CATCHES,
        },
        title="Fishing strategies in the Baltic",
    ),
]
