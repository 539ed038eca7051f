"""Whole requests, as a user posts them."""

from clupea_models.core.model import Example
from clupea_models.studies.shared.examples import BALTIC, CELTIC_SEA, COD_F, UNCERTAIN_RATES

EXAMPLES = [
    Example(
        "uncertain-f01",
        "F0.1 of Celtic Sea herring (Corten 1974) when M and K are uncertain. Their ranges are invented.",
        {
            **CELTIC_SEA,
            "inputs": UNCERTAIN_RATES,
            "outputs": ["f01", "f01_catch_t"],
            "samples": 1000,
            "seed": 1,
            "thresholds": [{"output": "f01", "below": 0.2}],
        },
    ),
    Example(
        "cod-stock-risk",
        "The Baltic stocks of Horbowy (1989) when the levels of cod recruitment and fishing are uncertain, "
        "with the risk of a small cod spawning stock. The distributions and the limit are invented.",
        {
            **BALTIC,
            "inputs": [
                {
                    "name": "cod_recruits",
                    "paths": ["species.cod.recruits_millions"],
                    "distribution": "lognormal",
                    "mean": 1300,
                    "sd": 400,
                },
                {**COD_F, "distribution": "triangular", "low": 0.7, "mode": 1, "high": 1.6},
            ],
            "outputs": ["total_catch_t", "cod_ssb_t"],
            "samples": 200,
            "seed": 1,
            "thresholds": [{"output": "cod_ssb_t", "below": 400_000}],
            "bands": [{"table": "stocks", "column": "biomass_t", "by": ["year", "species"]}],
        },
    ),
]
