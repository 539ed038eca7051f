from typing import Any

from clupea_models.core.model import Example
from clupea_models.growth.cohort.examples import SURVEYS

_GROWTH_MODELS = ("contractive", "constant_sd", "constant_cv")
_LEVEL_OF_1992 = 0.0333
_SURVEY_OF_1990 = [row for row in SURVEYS if row["year"] == 1990]
# Invented: what the paper's selection curve gives, rounded.
_F_AT_AGE = {1: 0.19, 2: 0.24, 3: 0.25, 4: 0.25, 5: 0.25}


def _cohort(example: str, **patch: Any) -> dict[str, Any]:
    return {"model": "cohort", "example": example, "scenario": patch}


def _side_by_side(name: str, example: str, **patch: Any) -> dict[str, Any]:
    return {f"{name}_{model}": _cohort(example, growth={"model": model}, **patch) for model in _GROWTH_MODELS}


_STEPS = {
    **_side_by_side("figure_4", "figure-9", initial={"sd_cm": 1}, predation=None),
    "figures_5_and_6": {"model": "predation-fit", "example": "invented-herring"},
    "selection_curve": {
        "study": "calibration",
        "request": {
            **_cohort(
                "figure-9", initial={"sd_cm": 1.5}, fishing={"f": 0.5, "l50_cm": 15, "selection_range_cm": 4}
            ),
            "inputs": [
                {"name": "f", "paths": ["fishing.f"], "low": 0.05, "high": 1},
                {"name": "l50_cm", "paths": ["fishing.l50_cm"], "low": 8, "high": 20},
            ],
            "targets": [
                {
                    "table": "mortality_at_age",
                    "column": "f",
                    "by": ["age"],
                    "observations": [{"key_1": age, "value": f} for age, f in _F_AT_AGE.items()],
                }
            ],
        },
    },
    **_side_by_side("figure_8", "figure-9", initial={"sd_cm": 1}),
    "figure_9_wide": _cohort("figure-9"),
    "figure_9_narrow": _cohort("figure-9", initial={"sd_cm": 1.5}),
    "figure_9_alike": _cohort("figure-9", initial={"sd_cm": 0}),
    "figure_10_1982": _cohort("figure-10"),
    "figure_10_1992": _cohort("figure-10", predation={"level": _LEVEL_OF_1992}),
    "figure_10_unselected": _cohort(
        "figure-10", predation={"level": _LEVEL_OF_1992}, growth={"reference_length_cm": 14}
    ),
    "table_1_apparent_growth": {"model": "growth-curve", "example": "baltic-1981"},
    **_side_by_side("table_3_figure_11", "baltic-1981", observed=_SURVEY_OF_1990),
    "table_3_figure_7_1982": _cohort("baltic-1981", predation={"level": 1, "new_year_factor": 1}),
    "table_3_figure_7_1992": _cohort(
        "baltic-1981", predation={"level": _LEVEL_OF_1992, "new_year_factor": 1}
    ),
    "figure_12_from_1982": _cohort("baltic-1981-surveys"),
    "figure_12_from_1983": _cohort("figure-13"),
    **_side_by_side("figure_13", "figure-13", observed=_SURVEY_OF_1990),
    "figure_13_contractive": _cohort(
        "figure-13", observed=_SURVEY_OF_1990, growth={"model": "contractive", "linf_cm": 27}
    ),
}

EXAMPLE = Example(
    name="beyer-lassen-1994",
    title="Beyer & Lassen (1994): size-selective mortality",
    description="The paper's tables and figures. Lay the steps of one figure over each other to see it. The "
    "mortalities behind Figures 5 and 6 and the selection curve are not printed, and are invented; the "
    "surveys from 1984 on are reconstructed.",
    scenario={"steps": _STEPS},
)
