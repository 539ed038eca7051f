"""The simulated stock of the examples. `tests/support/stock_files.py` made it."""

from typing import Any

import numpy as np

from clupea_models.assessment.stock import Stock
from clupea_models.core.model import packaged_json

DESCRIPTION = (
    "A simulated stock, no real one: ages 1 to 8+ in 1995-2024, with Beverton-Holt recruitment, overfished "
    "around 2011."
)
FBAR_AGES = {"min": 3, "max": 6}
XSA = {"plateau_age": 4, "f_shrinkage_se": 1.5, "f_shrinkage_ages": 3}
LIMITS = {"b_lim_t": 45_000, "b_trigger_t": 63_000}

_DATA = packaged_json("clupea_models.assessment", "data/simulated.json")
_YEARS, _AGES = np.arange(1995, 2025), np.arange(1, 9)
_SEASONS = {"spring": {"start": 0.1, "end": 0.2}, "autumn": {"start": 0.7, "end": 0.85}}
_TRUTH = Stock(
    _YEARS,
    _AGES,
    {name: np.broadcast_to(each, (len(_YEARS), len(_AGES))) for name, each in _DATA["stock"].items()},
)


def _rows(*left_out: str) -> list[dict[str, Any]]:
    columns = {name: each.tolist() for name, each in _TRUTH.columns.items() if name not in left_out}
    return [
        {"year": year, "age": age} | {name: each[row][column] for name, each in columns.items()}
        for row, year in enumerate(_YEARS.tolist())
        for column, age in enumerate(_AGES.tolist())
    ]


STOCK = _rows("f", "numbers_thousands")
TRUE_AGES = _rows("catch_thousands")
TRUE_YEARS = [
    {"year": row["year"], "ssb_t": round(ssb), "recruits_thousands": row["numbers_thousands"]}
    for row, ssb in zip(TRUE_AGES[:: len(_AGES)], _TRUTH.ssb().tolist(), strict=True)
]
TERMINAL_F = [
    {name: row[name] for name in ("year", "age", "f")}
    for row in TRUE_AGES
    if row["age"] == _AGES[-2] or (row["year"] == _YEARS[-1] and row["age"] < _AGES[-1])
]
INDICES = [
    {"fleet": fleet, "year": year, "age": age, "index": index} | _SEASONS[fleet]
    for fleet, rows in _DATA["indices"].items()
    for year, row in zip(_YEARS[-len(rows) :].tolist(), rows, strict=True)
    for age, index in enumerate(row, 1)
]
