from clupea_models.core.model import Example

EXAMPLE = Example(
    name="apparent-growth",
    title="The growth that samples would show",
    description="Fits predation to invented data, lets it act on the reconstructed Baltic herring cohort of "
    "1981, and fits a growth curve to the survivors' mean lengths, as one would to samples.",
    scenario={
        "steps": {
            "predation": {"model": "predation-fit", "example": "invented-herring"},
            "year_class": {
                "model": "cohort",
                "example": "baltic-1981",
                "scenario": {
                    "years": 11,
                    "growth": {"k": 0.17},
                    "fishing": None,
                    "predation": {
                        "exponent": {"step": "predation", "summary": "exponent"},
                        "level": {"step": "predation", "table": "years", "column": "level"},
                        "m2_by_quarter": {"step": "predation", "table": "quarters", "column": "m2"},
                    },
                },
            },
            "apparent": {
                "model": "growth-curve",
                "scenario": {
                    "observations": {
                        "step": "year_class",
                        "table": "years",
                        "columns": {"age": "elapsed_years", "size": "mean_length_cm"},
                    }
                },
            },
        }
    },
)
