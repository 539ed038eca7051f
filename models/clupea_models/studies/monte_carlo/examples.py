"""Whole requests, as a user posts them."""

from clupea_models.core.model import Example
from clupea_models.studies.shared.examples import BALTIC, CELTIC_SEA, COD_F, UNCERTAIN_RATES

_RECRUITS = {
    "name": "cod_recruits",
    "paths": ["species.cod.recruits_millions"],
    "distribution": "lognormal",
    "mean": 1300,
    "sd": 400,
}
_FISHING = {**COD_F, "distribution": "triangular", "low": 0.7, "mode": 1, "high": 1.6}
_COD_RISK = {
    **BALTIC,
    "outputs": ["total_catch_t", "cod_ssb_t"],
    "seed": 1,
    "thresholds": [{"output": "cod_ssb_t", "below": 400_000}],
    "bands": [{"table": "stocks", "column": "biomass_t", "by": ["year", "species"]}],
}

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
        title="F0.1 with uncertain M and K",
    ),
    Example(
        "cod-stock-risk",
        "The Baltic stocks of Horbowy (1989) when the levels of cod recruitment and fishing are uncertain, "
        "with the risk of a small cod spawning stock. One recruitment holds for all years. The "
        "distributions and the limit are invented.",
        {**_COD_RISK, "inputs": [_RECRUITS, _FISHING], "samples": 200},
        title="Risk to Baltic cod, with an uncertain level of recruitment",
    ),
    Example(
        "cod-stock-risk-yearly",
        "As cod-stock-risk, but with cod recruitment drawn anew each year, so that good and poor year "
        "classes partly make up for one another. The distributions and the limit are invented.",
        {**_COD_RISK, "inputs": [{**_RECRUITS, "yearly": True}, _FISHING], "samples": 1000},
        title="Risk to Baltic cod, with recruitment that varies by year",
    ),
]
