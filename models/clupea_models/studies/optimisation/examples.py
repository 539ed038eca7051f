"""Whole requests, as a user posts them."""

from clupea_models.core.model import Example
from clupea_models.studies.shared.examples import BALTIC, CLUPEID_F, COD_F

EXAMPLES = [
    Example(
        "best-fishing-strategy",
        "The largest Baltic catch within the strategies of Horbowy (1989, Figure 8) that keeps 400,000 t of "
        "spawning cod. That floor is invented, and the scenario is calibrated to the paper's results.",
        {
            **BALTIC,
            "inputs": [{**COD_F, "low": 0.4, "high": 1.9}, {**CLUPEID_F, "low": 0.7, "high": 1.3}],
            "maximise": "total_catch_t",
            "constraints": [{"output": "cod_ssb_t", "min": 400_000}],
        },
        title="The largest Baltic catch that spares the cod",
    ),
]
