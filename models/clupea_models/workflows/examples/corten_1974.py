from statistics import NormalDist

from clupea_models.common import celtic_sea
from clupea_models.common.growth.equations import length_at_age
from clupea_models.core.model import Example

_AUTUMNS = range(1966, 1972)
_FISH_A_SEASON = 1500


def _invented_fish() -> list[dict[str, float]]:
    """With the ages of Table 1, and lengths around the published curve. A third of them are aged."""
    fish: list[dict[str, float]] = []
    for year in _AUTUMNS:
        for length in range(18, 35):
            unaged = 0.0
            for age, percent in zip(celtic_sea.AGES, celtic_sea.PERCENT_AT_AGE[year], strict=True):
                lengths = NormalDist(float(length_at_age(age, 30.43, 0.59, -0.22)), 1)
                count = _FISH_A_SEASON * percent / 100 * (lengths.cdf(length + 1) - lengths.cdf(length))
                if aged := round(count / 3):
                    fish.append({"group": year, "length_cm": length + 0.5, "age": age, "count": aged})
                    unaged += count - aged
            if unaged:
                fish.append({"group": year, "length_cm": length + 0.5, "count": round(unaged)})
    return fish


_YIELD = {"k": {"step": "table_6", "summary": "k"}, "f": 0.5}
_CATCHES = {
    "step": "table_3",
    "table": "seasons",
    "column": "total_catch_t",
    "where": {"year": {"min": 1966, "max": 1970}},
}

EXAMPLE = Example(
    name="corten-1974",
    title="Corten (1974): Celtic Sea herring",
    description="The paper's tables and figures, each from the printed stage before it, since they do not "
    "form one chain. Its fish are not printed: those behind Table 1 are invented to match it.",
    scenario={
        "steps": {
            "table_1": {"model": "age-length-key", "scenario": {"fish": _invented_fish()}},
            "tables_2_and_4_figure_3": {"model": "cpue-assessment", "example": "celtic-sea-parts"},
            "table_3": {"model": "cpue-assessment", "example": "celtic-sea-seasons"},
            "table_4_mortality": {"model": "cpue-assessment", "example": "celtic-sea"},
            "figure_4_table_5": {"model": "cpue-assessment", "example": "celtic-sea-printed"},
            "table_6": {"model": "growth-curve", "example": "celtic-sea-ford-walford"},
            "figure_5": {"model": "yield-per-recruit", "example": "celtic-sea", "scenario": _YIELD},
            "figure_6": {
                "model": "yield-per-recruit",
                "example": "celtic-sea",
                "scenario": _YIELD
                | {"transition": {"from_f": 0.15, "to_f": 0.6, "years": 8, "observed_catch_t": _CATCHES}},
            },
            "stronger_year_classes": {
                "model": "yield-per-recruit",
                "example": "celtic-sea",
                "scenario": _YIELD
                | {
                    "recruitment_multiplier": {
                        "step": "figure_4_table_5",
                        "table": "periods",
                        "column": "relative_strength",
                        "where": {"period": "after"},
                    }
                },
            },
        }
    },
)
