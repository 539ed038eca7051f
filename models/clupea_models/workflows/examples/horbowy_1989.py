from typing import Any

from clupea_models.core.model import Example

_YEARS = range(1974, 1985)
# Grams by age and year, from the Baltic key run of 2022 by ICES's WGSAM.
_SPRAT_WEIGHTS: dict[int, list[float]] = {
    1: [3.8, 3.9, 4, 4.1, 4.2, 4.2, 4.3, 4.3, 4.4, 4.4, 4.4],
    2: [10, 10, 10, 10, 10, 11, 10, 14, 10, 10, 9],
    3: [12, 12, 12, 12, 12, 13, 14, 15, 14, 13, 13],
    4: [14, 14, 14, 14, 15, 14, 15, 16, 16, 15, 15],
    5: [14, 14, 14, 14, 15, 16, 15, 16, 17, 16, 16],
    6: [15, 15, 15, 15, 16, 16, 17, 15, 17, 17, 17],
}
_WEIGHTS: list[dict[str, Any]] = [
    {"year": year, "species": "sprat", "age": age, "weight_g": weight}
    for age, weights in _SPRAT_WEIGHTS.items()
    for year, weight in zip(_YEARS, weights, strict=True)
]
# Invented: centimetres by age, and a factor by year.
_COD_LENGTHS = {2: 26, 3: 34, 4: 42, 5: 51, 6: 59, 7: 67}
_GOOD_YEARS = [1.02, 1.0, 1.01, 1.03, 0.99, 0.98, 0.96, 0.97, 1.0, 0.99, 1.01]
_LENGTHS = [
    {"year": year, "species": "cod", "age": age, "length_cm": round(length * factor, 1)}
    for age, length in _COD_LENGTHS.items()
    for year, factor in zip(_YEARS, _GOOD_YEARS, strict=True)
]
_OBSERVED = {"observed_weights": _WEIGHTS, "observed_lengths": _LENGTHS}
_OFF = {"enabled": False}
_NO_COD = {"present": False}


def _hindcast(**patch: Any) -> dict[str, Any]:
    return {"model": "multispecies", "example": "baltic-1974-1984", "scenario": patch}


def _equilibrium(**species: Any) -> dict[str, Any]:
    return {"model": "multispecies", "example": "baltic-average", "scenario": {"species": species}}


_STEPS = {
    # Tables 6, 7, 9 and 10; Figures 3, 5 and 7. With the next two, Figure 10 and Table 11.
    "modified": _hindcast(**_OBSERVED),
    "no_switching": _hindcast(**_OBSERVED, prey_switching=_OFF),
    "unmodified": _hindcast(**_OBSERVED, prey_switching=_OFF, competition=_OFF, starvation=_OFF),
    # Figure 4.
    "cod_weight_on_length": {
        "model": "length-weight",
        "scenario": {"fish": {"step": "modified", "table": "length_fit"}},
    },
    "cod_in_1977": _hindcast(
        history=[{"species": "cod", "year": 1977, "age": age, "f": f} for age, f in ((2, 0.2), (3, 0.6))]
    ),
    "cod_recruitment": {
        "model": "stock-recruitment",
        "scenario": {
            "years": {
                "step": "modified",
                "table": "stocks",
                "where": {"species": "cod"},
                "columns": {"recruits_thousands": "recruits_millions"},
            },
            "recruit_age": 0,
        },
    },
    # Table 3, in the paper's two stages. Catabolism is three times the K of the growth curve.
    "sprat_growth": {
        "model": "growth-curve",
        "scenario": {
            "observations": [{"age": row["age"], "size": row["weight_g"]} for row in _WEIGHTS],
            "measure": "weight",
            "size_unit": "g",
        },
    },
    "sprat_feeding": {
        "study": "calibration",
        "request": {
            **_hindcast(
                species={
                    "sprat": {"growth": {"catabolism": {"step": "sprat_growth", "summary": "k", "scale": 3}}}
                }
            ),
            "inputs": [
                {
                    "name": "h",
                    "title": "Greatest intake, h",
                    "paths": ["species.sprat.growth.max_intake"],
                    "low": 1,
                    "high": 100,
                },
                {
                    "name": "q_factor",
                    "title": "Factor on q at every age",
                    "paths": ["species.sprat.half_saturation_g"],
                    "acts_as": "factor",
                    "low": 0.01,
                    "high": 10,
                },
            ],
            "targets": [
                {
                    "table": "ages",
                    "column": "weight_g",
                    "where": {"species": "sprat"},
                    "by": ["year", "age"],
                    "observations": [
                        {"key_1": row["year"], "key_2": row["age"], "value": row["weight_g"]}
                        for row in _WEIGHTS
                        if row["year"] > _YEARS.start and row["age"] > 1
                    ],
                    "scale": "log",
                }
            ],
            "starts": 1,
        },
    },
    # Figures 8 and 9.
    "strategies": {
        "study": "sweep",
        "request": {
            "model": "multispecies",
            "example": "baltic-average",
            "inputs": [
                {
                    "name": "cod_f",
                    "title": "Factor on the F of cod",
                    "paths": ["species.cod.f_multiplier"],
                    "values": [0.4, 0.7, 1, 1.3, 1.6, 1.9],
                },
                {
                    "name": "clupeid_f",
                    "title": "Factor on the F of herring and sprat",
                    "paths": ["species.herring.f_multiplier", "species.sprat.f_multiplier"],
                    "values": [0.7, 1, 1.3],
                },
                {
                    "name": "capture_age",
                    "title": "Age of full capture of cod",
                    "paths": ["species.cod.full_capture_age"],
                    "values": [3, 4, 5],
                },
            ],
            "outputs": [
                "total_catch_t",
                "cod_ssb_t",
                *(
                    f"{name}_{each}_t"
                    for each in ("catch", "biomass")
                    for name in ("cod", "herring", "sprat")
                ),
            ],
        },
    },
    "cod_unfished": _equilibrium(cod={"f": 0, "selection": None}),
    "no_cod": _equilibrium(cod=_NO_COD),
    "no_cod_triple_f": _equilibrium(cod=_NO_COD, herring={"f_multiplier": 3}, sprat={"f_multiplier": 3}),
    "no_cod_higher_m1": _equilibrium(
        cod=_NO_COD, herring={"f_multiplier": 3, "m1": 0.2}, sprat={"f_multiplier": 3, "m1": 0.5}
    ),
}

EXAMPLE = Example(
    name="horbowy-1989",
    title="Horbowy (1989): cod, herring and sprat in the Baltic",
    description="The paper's hindcast with and without its modifications, the fits behind its Table 3, and "
    "its fishing strategies. The scenarios are calibrated to its results, and it prints no observations: the "
    "sprat's weights are from ICES's Baltic key run of 2022, and the cod's lengths and their F at age in "
    "1977 are invented.",
    scenario={"steps": _STEPS},
)
