from clupea_models.assessment import simulated
from clupea_models.core.model import Example

_FBAR_AGES = {end: {"step": "assessment", "summary": f"fbar_{end}_age"} for end in ("min", "max")}
_ASSESSED = {"ages": {"step": "assessment", "table": "ages"}, "fbar_ages": _FBAR_AGES}

EXAMPLE = Example(
    name="catch-to-advice",
    title="From catch at age to advice",
    description="Assesses a stock by XSA, fits its recruitment, finds F0.1 and Fmsy, and gives the catch "
    f"options under the advice rule. {simulated.DESCRIPTION} Its Blim and trigger are invented.",
    scenario={
        "steps": {
            "assessment": {"model": "vpa", "example": "simulated-xsa"},
            "recruitment": {
                "model": "stock-recruitment",
                "scenario": {
                    "years": {"step": "assessment", "table": "years"},
                    "recruit_age": {"step": "assessment", "summary": "recruit_age"},
                },
            },
            "per_recruit": {
                "model": "yield-per-recruit",
                "scenario": {
                    "ages": {"step": "assessment", "table": "recent_ages", "columns": {"m": "m"}},
                    "fbar_ages": _FBAR_AGES,
                },
            },
            "points": {
                "model": "reference-points",
                "scenario": {
                    **_ASSESSED,
                    "stochastic": {"f_error_sd": 0.2, "f_error_autocorrelation": 0.4, **simulated.LIMITS},
                    "seed": 1,
                },
            },
            "advice": {
                "model": "forecast",
                "scenario": {
                    **_ASSESSED,
                    "rule": {"f_msy": {"step": "points", "summary": "f_msy_stochastic"}, **simulated.LIMITS},
                },
            },
        }
    },
)
