from typing import Any

from clupea_models.core.model import Example


def _yearly(table: str, column: str, first: int, last: int) -> dict[str, Any]:
    return {
        "step": "assessment",
        "table": table,
        "column": column,
        "where": {"year": {"min": first, "max": last}},
    }


_STOCK = {
    "winf_g": 250,
    "k": {"step": "growth", "summary": "k"},
    "t0": {"step": "growth", "summary": "t0"},
    "m": 0.15,
    "recruit_age": {"step": "assessment", "summary": "recruit_age"},
    "anchor": {
        "z": _yearly("mortality", "z", 1962, 1965),
        "catch_t": _yearly("seasons", "total_catch_t", 1962, 1965),
    },
    "f": 0.5,
}
_LATER_RECRUITS = {
    "step": "assessment",
    "table": "periods",
    "column": "relative_strength",
    "where": {"period": "after"},
}

EXAMPLE = Example(
    name="catches-to-yield",
    title="From catches to yield",
    description="Celtic Sea herring, from the published lengths, catches, effort and ages of Corten (1974) "
    "to the catch that can last. M is his assumed 0.15. The asymptotic weight is invented, and cancels.",
    scenario={
        "steps": {
            "growth": {"model": "growth-curve", "example": "celtic-sea-ford-walford"},
            "assessment": {"model": "cpue-assessment", "example": "celtic-sea-seasons"},
            "catch_curve": {
                "model": "catch-curve",
                "scenario": {
                    "catches": {"step": "assessment", "table": "indices", "columns": {"count": "index"}},
                    "first_age": {"step": "assessment", "summary": "first_full_age"},
                    "plus_group": True,
                },
            },
            "yield": {"model": "yield-per-recruit", "scenario": _STOCK},
            "later_yield": {
                "model": "yield-per-recruit",
                "scenario": _STOCK | {"recruitment_multiplier": _LATER_RECRUITS},
            },
        }
    },
)
