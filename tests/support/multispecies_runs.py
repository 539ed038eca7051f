"""Scenarios and short cuts for the tests of the multispecies model."""

import numpy as np

from clupea_models.core.documents import merge_patch
from clupea_models.ecosystem.multispecies import MODEL

HINDCAST, AVERAGE = (example.scenario for example in MODEL.examples[:2])
NO_FOOD = {"food": {name: {"biomass_t": 0} for name in AVERAGE["food"]}}
NO_COD = {"species": {"cod": {"present": False}}}
# One species of one age, on one food that it takes at any size.
POND = {
    "years": 1,
    "species": {
        "roach": {
            "growth": {"assimilation": 0.4, "max_intake": 20, "catabolism": 0.9},
            "m1": 0.2,
            "f": 0.5,
            "half_saturation_t": 300,
            "prey": {"midges": {"log_weight_ratio": 5, "size_selectivity": 0}},
            "recruits_millions": 10,
            "recruit_weight_g": 8,
        }
    },
    "food": {"midges": {"biomass_t": 900, "individual_weight_g": 0.01}},
    "competition": {"enabled": False},
}


def patched(scenario, *patches):
    for patch in patches:
        scenario = merge_patch(scenario, patch)
    return scenario


def run(scenario, *patches):
    return MODEL.run(MODEL.validate(patched(scenario, *patches)))


def of(name, **fields):
    """A patch for one species."""
    return {"species": {name: fields}}


def of_all(**fields):
    return {"species": dict.fromkeys(AVERAGE["species"], fields)}


def fishing(cod, clupeids):
    return patched(of_all(f_multiplier=clupeids), of("cod", f_multiplier=cod))


def column(result, table, name, **where):
    columns = result.tables[table]
    kept = np.ones(len(columns[name]), dtype=bool)
    for key, value in where.items():
        kept &= columns[key] == value
    return columns[name][kept]


def codes(result):
    return {notice.code for notice in result.warnings}


def everything(result, without=""):
    """Every number of a result, in a form that compares exactly."""
    tables = [table for name, table in result.tables.items() if name != without]
    return result.summary, [
        each.tobytes() for table in tables for each in table.values() if each.dtype != object
    ]
