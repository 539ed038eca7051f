"""Whole requests, as a user posts them."""

from clupea_models.core.model import Example

# Year, mean length in cm and fish measured, as printed (Beyer & Lassen 1994, Table 1).
_SURVEYS = [
    (1983, 18.2, 4863),
    (1984, 19.14, 5043),
    (1985, 20.56, 3038),
    (1986, 20.73, 2615),
    (1990, 25.74, 194),
]


EXAMPLES = [
    Example(
        "true-growth-1981",
        "The growth of the 1981 year class of Baltic herring, free of size-selective mortality, fitted to "
        "the surveys' mean lengths as printed in Table 1 of Beyer & Lassen (1994), who found it by trial "
        "and error. Each mean is weighted by the fish measured.",
        {
            "model": "cohort",
            "example": "baltic-1981-surveys",
            "inputs": [
                {"name": "k", "paths": ["growth.k"], "low": 0.05, "high": 0.6},
                {"name": "linf_cm", "paths": ["growth.linf_cm"], "low": 20, "high": 35},
            ],
            "targets": [
                {
                    "table": "years",
                    "column": "mean_length_cm",
                    "by": ["year"],
                    "observations": [
                        {"key_1": year, "value": mean, "weight": fish} for year, mean, fish in _SURVEYS
                    ],
                }
            ],
        },
        title="The true growth of the 1981 year class",
    ),
]
