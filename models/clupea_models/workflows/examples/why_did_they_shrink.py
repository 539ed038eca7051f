from typing import Any

from clupea_models.core.model import Example

_COLUMNS = ("year", "age", "weight_g", "numbers", "m2")
_STOCK = [
    (2015, 2, 23.8, 100, 0.523),
    (2015, 3, 40.8, 62, 0.239),
    (2015, 4, 59.4, 40, 0.113),
    (2015, 5, 78.1, 25, 0.09),
    (2016, 2, 24.1, 95, 0.47),
    (2016, 3, 42.1, 63, 0.196),
    (2016, 4, 61.0, 39, 0.108),
    (2016, 5, 79.2, 25, 0.078),
    (2017, 2, 23.9, 110, 0.327),
    (2017, 3, 44.5, 60, 0.15),
    (2017, 4, 65.3, 40, 0.076),
    (2017, 5, 83.7, 25, 0.047),
    (2018, 2, 24.2, 105, 0.208),
    (2018, 3, 37.4, 69, 0.123),
    (2018, 4, 57.7, 38, 0.053),
    (2018, 5, 77.2, 25, 0.036),
    (2019, 2, 24.2, 120, 0.08),
    (2019, 3, 34.8, 66, 0.069),
    (2019, 4, 48.2, 44, 0.035),
    (2019, 5, 66.3, 24, 0.02),
    (2020, 2, 24.1, 125, 0.054),
    (2020, 3, 37.2, 76, 0.028),
    (2020, 4, 48.7, 42, 0.022),
    (2020, 5, 60.9, 28, 0.014),
]
_FOOD = {2015: 2.4, 2016: 2.6, 2017: 2.0, 2018: 1.7, 2019: 1.9, 2020: 1.5}
_BEFORE, _AFTER = {"year": 2015}, {"year": {"min": 2017, "max": 2019}}


def _table(*columns: str) -> list[dict[str, float]]:
    return [{name: row[_COLUMNS.index(name)] for name in columns} for row in _STOCK]


def _yearly(step: str, column: str, where: dict[str, Any]) -> dict[str, Any]:
    return {"step": step, "table": "years", "column": column, "where": where}


def _regime(years: dict[str, Any]) -> dict[str, Any]:
    return {
        "feeding_level": _yearly("food", "feeding_level", years),
        "predation_level": _yearly("predation", "level", years),
    }


EXAMPLE = Example(
    name="why-did-they-shrink",
    title="Why did they shrink?",
    description="Fits growth to food and predation to size, and splits the fall in weight from 2015 to "
    "2017-2019 between the two. All the data are invented.",
    scenario={
        "steps": {
            "food": {
                "model": "food-growth-fit",
                "scenario": {
                    "weights": _table("year", "age", "weight_g"),
                    "numbers": _table("year", "age", "numbers"),
                    "conditions": [{"year": year, "food": food} for year, food in _FOOD.items()],
                },
            },
            "predation": {
                "model": "predation-fit",
                "scenario": {"observations": _table("year", "weight_g", "m2")},
            },
            "split": {
                "model": "growth-attribution",
                "scenario": {
                    "cohort": {
                        "first_age": 2,
                        "years": 3,
                        "initial": {"mean_cm": 15.8, "sd_cm": 1.5},
                        "growth": {
                            "k": {"step": "food", "summary": "k"},
                            "winf_g": _yearly("food", "asymptote_g", _BEFORE),
                        },
                        "predation": {
                            "exponent": {"step": "predation", "summary": "exponent"},
                            "reference_length_cm": {"step": "predation", "summary": "reference_length_cm"},
                            "m2_by_quarter": {"step": "predation", "table": "quarters", "column": "m2"},
                        },
                    },
                    "before": _regime(_BEFORE),
                    "after": _regime(_AFTER),
                },
            },
        }
    },
)
