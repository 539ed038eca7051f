from typing import Any

from clupea_models.core.model import Example
from clupea_models.studies.sensitivity.examples import EXAMPLES as SENSITIVITIES

_FISHING = {"halved": 0.5, "standard": 1, "doubled": 2}


def _herring(**patch: Any) -> dict[str, Any]:
    return {"model": "shelf-herring", "example": "north-sea", "scenario": patch}


def _a_year_more(f_multiplier: float) -> dict[str, Any]:
    relation = {name: {"step": "length_weight", "summary": name} for name in ("a", "b")}
    return _herring(
        years=1,
        f_multiplier=f_multiplier,
        initial_state={"step": "figures_3_4_5_7_table_6", "table": "final_state"},
        herring={"initial_numbers": None, "initial_weights_g": None, "length_weight": relation},
    )


_STEPS = {
    "table_1": {"model": "guild-predation", "example": "north-sea"},
    "consumption": {"model": "guild-predation", "example": "from-rations"},
    "figure_3_static": _herring(
        years=2,
        guilds={"pelagic_planktivores": {"herring_share": 0}},
        herring={"initial_numbers": [0] * 9, "initial_weights_g": [0] * 9, "recruits": 0},
    ),
    "figures_3_4_5_7_table_6": _herring(),
    "table_6_june_minimum": {"model": "shelf-herring", "example": "june-minimum"},
    **{
        f"table_5_{name}": _herring(years=1, f_multiplier=factor, readings={"quarter_values": "constant"})
        for name, factor in _FISHING.items()
    },
    "figure_6": {
        "study": "sensitivity",
        "request": next(each.scenario for each in SENSITIVITIES if each.name == "herring-growth"),
    },
    "length_weight": {"model": "length-weight", "example": "survey"},
    **{f"figures_8_9_{name}": _a_year_more(factor) for name, factor in _FISHING.items()},
}

EXAMPLE = Example(
    name="bryant-1995",
    title="Bryant et al. (1995): fish in a shelf sea",
    description="The paper's tables and figures, as far as they can do without the rest of ERSEM. Lay the "
    "steps of one figure over each other to see it. The food is calibrated, the guilds are assumed, and the "
    "length-weight relation for the check against Bailey's lengths comes from invented fish.",
    scenario={"steps": _STEPS},
)
