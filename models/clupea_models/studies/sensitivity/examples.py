"""Whole requests, as a user posts them."""

from clupea_models.core.model import Example
from clupea_models.studies.shared.examples import CELTIC_SEA, UNCERTAIN_RATES

_PHYSIOLOGY = [
    "search_coefficient",
    "search_exponent",
    "handling_coefficient",
    "handling_exponent",
    "maintenance_coefficient",
]


EXAMPLES = [
    Example(
        "herring-growth",
        "The weight of North Sea herring after ten years with each fitted parameter of growth 10% smaller "
        "and larger, after Figure 6 of Bryant et al. (1995). The scenario's food is calibrated.",
        {
            "model": "shelf-herring",
            "example": "north-sea",
            "scenario": {"years": 10},
            "inputs": [{"name": name, "paths": [f"herring.physiology.{name}"]} for name in _PHYSIOLOGY],
            "outputs": ["final_mean_weight_g", "final_biomass_kt"],
            "method": "one_at_a_time",
            "step": 0.1,
        },
        title="What governs the growth of North Sea herring",
    ),
    Example(
        "f01-sobol",
        "How much of the uncertainty in F0.1 of Celtic Sea herring (Corten 1974) comes from M, and how much "
        "from K. Their ranges are invented.",
        {
            **CELTIC_SEA,
            "inputs": UNCERTAIN_RATES,
            "outputs": ["f01"],
            "method": "sobol",
            "samples": 512,
            "seed": 1,
        },
        title="Whether M or K matters more to F0.1",
    ),
]
