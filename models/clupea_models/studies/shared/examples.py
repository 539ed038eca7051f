"""The parts that examples of several kinds share. Nothing but examples names a model in the studies."""

BALTIC = {"model": "multispecies", "example": "baltic-average"}
COD_F = {"name": "cod_f", "title": "Factor on cod F", "paths": ["species.cod.f_multiplier"]}
CLUPEID_F = {
    "name": "clupeid_f",
    "title": "Factor on herring and sprat F",
    "paths": ["species.herring.f_multiplier", "species.sprat.f_multiplier"],
}
CELTIC_SEA = {"model": "yield-per-recruit", "example": "celtic-sea"}
UNCERTAIN_RATES = [
    {"name": "m", "paths": ["m"], "distribution": "uniform", "low": 0.1, "high": 0.25},
    {"name": "k", "paths": ["k"], "distribution": "uniform", "low": 0.4, "high": 0.8},
]
