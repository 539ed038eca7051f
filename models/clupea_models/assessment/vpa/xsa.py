"""Sets up XSA for a stock and its indices, and runs it."""

from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from clupea_models.assessment.stock import Stock
from clupea_models.assessment.vpa.equations import with_plus_group
from clupea_models.assessment.vpa.scenario import IndexRow, Xsa, usable
from clupea_models.assessment.vpa.xsa_arrays import Cohorts, Fleets, Places, Settings
from clupea_models.core.rows import Rows
from clupea_models.core.scenario import Floats

Arrays = TypeVar("Arrays", Cohorts, Fleets)


@dataclass(frozen=True)
class Tuning:
    stock: Stock
    cohorts: Cohorts
    fleets: Fleets
    # By point: its fleet's name, and its series.
    fleet: NDArray[Any]
    series: Places
    passes: int
    # The largest change of an F in the last pass.
    change: float
    converged: bool


def tuned(stock: Stock, indices: Rows[IndexRow], xsa: Xsa, exact: bool) -> Tuning:
    from clupea_models.assessment.vpa.xsa_kernel import FIRST_POWER_PASS, TOLERANCE, iterate

    youngest = int(stock.ages[0])
    recruiting = 0 if xsa.power_up_to_age is None else max(xsa.power_up_to_age - youngest + 1, 0)
    settings = Settings(
        exact=exact,
        minimum_se=xsa.minimum_se,
        shrinkage_se=xsa.f_shrinkage_se,
        shrinkage_years=xsa.f_shrinkage_years,
        shrinkage_ages=xsa.f_shrinkage_ages,
        population_ages=recruiting if xsa.population_shrinkage else 0,
        max_passes=xsa.max_passes,
    )
    cohorts = _cohorts(stock, taper(stock.years[-1] - stock.years, xsa))
    fleets, names = _fleets(stock, indices, xsa.plateau(stock) - youngest, recruiting)
    passes, change = iterate(cohorts, fleets, settings)
    return Tuning(
        stock=with_plus_group(stock, np.exp(cohorts.log_n), cohorts.f),
        cohorts=cohorts,
        fleets=fleets,
        fleet=names,
        series=np.repeat(np.arange(len(fleets.log_q)), np.diff(fleets.first)),
        passes=passes,
        change=change,
        converged=passes > FIRST_POWER_PASS and change < TOLERANCE,
    )


def taper(years_back: Places, xsa: Xsa) -> Floats:
    if xsa.taper_years is None:
        return np.ones(len(years_back))
    share = np.minimum(years_back / xsa.taper_years, 1)
    return np.where(share < 1, (1 - share**xsa.taper_power) ** xsa.taper_power, 0.0)


def _cohorts(stock: Stock, year_weights: Floats) -> Cohorts:
    catch, m = (stock[name][:, :-1].copy() for name in ("catch_thousands", "m"))
    last_catches = np.append(catch[:, -1], catch[-1, -2::-1])
    by_cell = {name: np.zeros_like(catch) for name in ("f", "n", "log_n", "summed_z", "spared")}
    given = {
        "taper": year_weights,
        "catch": catch,
        "m": m,
        "half_survival": np.exp(-m / 2),
        "log_survivors": np.log(np.maximum(last_catches, 1)),
    }
    return _with_zeros(Cohorts, len(last_catches), given | by_cell)


def _fleets(
    stock: Stock, indices: Rows[IndexRow], plateau: int, recruiting: int
) -> tuple[Fleets, NDArray[Any]]:
    rows, (_, codes) = np.flatnonzero(usable(indices, stock)), indices.coded("fleet")
    rows = rows[np.lexsort((indices["year"][rows], indices["age"][rows], codes[rows]))]
    year, age, ages = (
        indices["year"][rows] - stock.years[0],
        indices["age"][rows] - stock.ages[0],
        len(stock.ages),
    )
    keys, first = np.unique(codes[rows] * ages + age, return_index=True)
    sources = keys - np.maximum(keys % ages - plateau, 0)
    given = {
        "year": year,
        "age": age,
        "cohort": year - age + ages - 2,
        "start": indices["start"][rows],
        "end": indices["end"][rows],
        "log_index": np.log(indices["index"][rows]),
        **{name: np.zeros(len(rows)) for name in ("u", "n", "w", "estimate", "weight")},
        "first": np.append(first, len(rows)),
        "q_source": np.where(np.isin(sources, keys), np.searchsorted(keys, sources), -1),
        "is_recruiting": keys % ages < recruiting,
    }
    return _with_zeros(Fleets, len(keys), given), indices["fleet"][rows]


def _with_zeros(kind: type[Arrays], length: int, given: dict[str, Any]) -> Arrays:
    return kind._make(given.get(name, np.zeros(length)) for name in kind._fields)
