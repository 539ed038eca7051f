"""Scenarios from Beyer & Lassen (1994)."""

from typing import Any

from clupea_models.core.documents import merge_patch
from clupea_models.core.model import Example, packaged_json

BALTIC_1981 = packaged_json(__package__, "data/baltic-1981.json")
SURVEYS = [
    {"year": int(year), "length_cm": float(length), "count": count}
    for year, counts in packaged_json(__package__, "data/surveys.json").items()
    for length, count in counts.items()
]
_SURVEY_STANDING = (
    "The 1983 survey is as published in Table 1. Those of 1984 to 1986 are reconstructed from a damaged scan "
    "so that they give the printed number, mean and s.d.; that of 1990 is reconstructed and only approximate."
)


def section_4_2(sd_cm: float, reference_length_cm: float | None = None) -> dict[str, Any]:
    """The paper's illustration under the predation of 1982. That it has no fishing is our inference."""
    reference = {} if reference_length_cm is None else {"reference_length_cm": reference_length_cm}
    return {
        "initial": {"mean_cm": 14, "sd_cm": sd_cm},
        "years": 5,
        "first_age": 1,
        "m1": 0.2,
        "growth": {"model": "constant_cv", "k": 0.3, "linf_cm": 32, **reference},
        "predation": {
            "level": 1,
            "m2_by_quarter": [0.0713] * 4,
            "exponent": 5.165,
            "reference_length_cm": 25,
        },
    }


def _from_age_2() -> dict[str, Any]:
    classes = [
        {"length_cm": row["length_cm"], "count": row["count"]} for row in SURVEYS if row["year"] == 1983
    ]
    changes = {
        "first_year": 1983,
        "years": 7,
        "initial": {"classes": classes},
        "growth": {"k": 0.16, "reference_length_cm": 16.75},
        "predation": {"level": BALTIC_1981["predation"]["level"][1:8]},
        "observed": [row for row in SURVEYS if row["year"] > 1983],
    }
    return dict(merge_patch(BALTIC_1981, changes))


EXAMPLES = [
    Example(
        "baltic-1981",
        "The 1981 year class of Baltic herring from October 1982, as published by Beyer & Lassen (1994, "
        "Tables 1 to 3). They chose its growth parameters by trial and error.",
        BALTIC_1981,
        "Baltic herring born in 1981",
    ),
    Example(
        "baltic-1981-surveys",
        f"The same beside the later surveys (Beyer & Lassen 1994, Figures 11 and 12). {_SURVEY_STANDING}",
        {**BALTIC_1981, "observed": SURVEYS},
        "The same beside the surveys",
    ),
    Example(
        "figure-9",
        "The top curve of Figure 9 of Beyer & Lassen (1994): a wide start under the predation of 1982. "
        "Set initial.sd_cm to 1.5 and 0 for the other two.",
        section_4_2(sd_cm=3),
        "A wide start under heavy predation",
    ),
    Example(
        "figure-10",
        "The top curve of Figure 10 of Beyer & Lassen (1994): the reference curve starts 2 cm below the "
        "mean. Set predation.level to 0.0333, then growth.reference_length_cm to 14, for the other two.",
        section_4_2(sd_cm=1.5, reference_length_cm=12),
        "Fish already selected at the start",
    ),
    Example(
        "figure-13",
        f"The 1981 year class from October 1983 (Beyer & Lassen 1994, Figure 13). {_SURVEY_STANDING}",
        _from_age_2(),
        "The 1981 year class from age 2",
    ),
]
