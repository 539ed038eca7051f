"""Whole requests, as a user posts them. Nothing else in the studies names a model."""

from clupea_models.core.model import Example

_BALTIC = {"model": "multispecies", "example": "baltic-average"}
_COD_F = {"name": "cod_f", "paths": ["species.cod.f_multiplier"]}
_CLUPEID_F = {"name": "clupeid_f", "paths": ["species.herring.f_multiplier", "species.sprat.f_multiplier"]}
_CATCHES = ["total_catch_t", "cod_catch_t", "herring_catch_t", "sprat_catch_t", "cod_ssb_t"]
_CELTIC_SEA = {"model": "yield-per-recruit", "example": "celtic-sea"}
_UNCERTAIN_RATES = [
    {"name": "m", "paths": ["m"], "distribution": "uniform", "low": 0.1, "high": 0.25},
    {"name": "k", "paths": ["k"], "distribution": "uniform", "low": 0.4, "high": 0.8},
]
_PHYSIOLOGY = [
    "search_coefficient",
    "search_exponent",
    "handling_coefficient",
    "handling_exponent",
    "maintenance_coefficient",
]
# Year, mean length in cm and fish measured, as printed (Beyer & Lassen 1994, Table 1).
_SURVEYS = [
    (1983, 18.2, 4863),
    (1984, 19.14, 5043),
    (1985, 20.56, 3038),
    (1986, 20.73, 2615),
    (1990, 25.74, 194),
]

SWEEP = [
    Example(
        "fishing-strategies",
        "Baltic catches at multiples of the mean fishing mortality on cod and on herring and sprat, after "
        "Figure 8 of Horbowy (1989). The scenario is calibrated to that paper's results.",
        {
            **_BALTIC,
            "inputs": [
                {**_COD_F, "values": [0.4, 0.7, 1, 1.3, 1.6, 1.9]},
                {**_CLUPEID_F, "values": [0.7, 1, 1.3]},
            ],
            "outputs": _CATCHES,
        },
    ),
]

MONTE_CARLO = [
    Example(
        "uncertain-f01",
        "F0.1 of Celtic Sea herring (Corten 1974) when M and K are uncertain. Their ranges are invented.",
        {
            **_CELTIC_SEA,
            "inputs": _UNCERTAIN_RATES,
            "outputs": ["f01", "f01_catch_t"],
            "samples": 1000,
            "seed": 1,
            "thresholds": [{"output": "f01", "below": 0.2}],
        },
    ),
    Example(
        "cod-stock-risk",
        "The Baltic stocks of Horbowy (1989) when the levels of cod recruitment and fishing are uncertain, "
        "with the risk of a small cod spawning stock. The distributions and the limit are invented.",
        {
            **_BALTIC,
            "inputs": [
                {
                    "name": "cod_recruits",
                    "paths": ["species.cod.recruits_millions"],
                    "distribution": "lognormal",
                    "mean": 1300,
                    "sd": 400,
                },
                {**_COD_F, "distribution": "triangular", "low": 0.7, "mode": 1, "high": 1.6},
            ],
            "outputs": ["total_catch_t", "cod_ssb_t"],
            "samples": 200,
            "seed": 1,
            "thresholds": [{"output": "cod_ssb_t", "below": 400_000}],
            "bands": [{"table": "stocks", "column": "biomass_t", "by": ["year", "species"]}],
        },
    ),
]

SENSITIVITY = [
    Example(
        "herring-growth",
        "The weight of North Sea herring after ten years with each fitted parameter of growth 10% smaller "
        "and larger, after Figure 6 of Bryant et al. (1995). The scenario's food is calibrated.",
        {
            "model": "shelf-herring",
            "example": "north-sea",
            "scenario": {"years": 10},
            "inputs": [{"name": name, "paths": [f"herring.physiology.{name}"]} for name in _PHYSIOLOGY],
            "outputs": ["final_mean_weight_g", "final_biomass_kt"],
            "method": "one_at_a_time",
            "step": 0.1,
        },
    ),
    Example(
        "f01-sobol",
        "How much of the uncertainty in F0.1 of Celtic Sea herring (Corten 1974) comes from M, and how much "
        "from K. Their ranges are invented.",
        {
            **_CELTIC_SEA,
            "inputs": _UNCERTAIN_RATES,
            "outputs": ["f01"],
            "method": "sobol",
            "samples": 512,
            "seed": 1,
        },
    ),
]

CALIBRATION = [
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
    ),
]

OPTIMISATION = [
    Example(
        "best-fishing-strategy",
        "The largest Baltic catch within the strategies of Horbowy (1989, Figure 8) that keeps 400,000 t of "
        "spawning cod. That floor is invented, and the scenario is calibrated to the paper's results.",
        {
            **_BALTIC,
            "inputs": [{**_COD_F, "low": 0.4, "high": 1.9}, {**_CLUPEID_F, "low": 0.7, "high": 1.3}],
            "maximise": "total_catch_t",
            "constraints": [{"output": "cod_ssb_t", "min": 400_000}],
        },
    ),
]
