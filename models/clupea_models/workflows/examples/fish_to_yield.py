from clupea_models.common.invented_fish import DESCRIPTION
from clupea_models.core.model import Example

EXAMPLE = Example(
    name="fish-to-yield",
    title="From a table of fish to yield per recruit",
    description="An age-length key gives growth and total mortality; with weight and maturity at length they "
    f"give yield per recruit, for an assumed M of 0.2. {DESCRIPTION}",
    scenario={
        "steps": {
            "key": {"model": "age-length-key", "example": "survey"},
            "weight": {"model": "length-weight", "example": "survey"},
            "maturity": {"model": "maturity", "example": "survey"},
            "growth": {
                "model": "growth-curve",
                "scenario": {
                    "observations": {
                        "step": "key",
                        "table": "ages",
                        "columns": {"size": "mean_length_cm", "sample_size": "count"},
                    },
                    "size_unit": "cm",
                },
            },
            "mortality": {"model": "catch-curve", "scenario": {"catches": {"step": "key", "table": "ages"}}},
            "yield": {
                "model": "yield-per-recruit",
                "scenario": {
                    "linf_cm": {"step": "growth", "summary": "asymptote"},
                    "k": {"step": "growth", "summary": "k"},
                    "t0": {"step": "growth", "summary": "t0"},
                    "length_weight": {
                        "a": {"step": "weight", "summary": "a"},
                        "b": {"step": "weight", "summary": "b"},
                    },
                    "maturity": {"step": "maturity", "table": "ogive"},
                    "m": 0.2,
                    "recruit_age": 1,
                    "capture_age": {"step": "mortality", "summary": "first_age"},
                    "z": {"step": "mortality", "summary": "z_weighted"},
                },
            },
        }
    },
)
