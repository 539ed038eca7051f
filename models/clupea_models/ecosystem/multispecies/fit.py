"""Modelled against observed values: the checks of Horbowy (1989), Tables 4, 5 and 11 and Figures 4 to 6."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from clupea_models.common.wording import listed
from clupea_models.core.result import Columns, Notice, Outcome, Summary
from clupea_models.ecosystem.multispecies import tables
from clupea_models.ecosystem.multispecies.assembly import Simulation
from clupea_models.ecosystem.multispecies.fields import pooled_prey
from clupea_models.ecosystem.multispecies.notices import rows_left_out
from clupea_models.ecosystem.multispecies.outputs import SCORED

# Two points always lie on a line.
LEAST_PAIRS = 3


class Pair(NamedTuple):
    year: int
    species: str
    age: int | None
    prey: str | None
    observed: float
    modelled: float

    @property
    def relative_difference(self) -> float:
        return self.modelled / self.observed - 1 if self.observed > 0 else np.nan


class Correlation(NamedTuple):
    quantity: str
    species: str
    age: int | None
    prey: str | None
    n: int
    correlation: float


class Comparison(NamedTuple):
    """`quantity` names the table and the summary value; `columns` maps the table's to a Pair's attributes."""

    quantity: str
    pair_up: Callable[[Simulation, Sequence[Any]], Iterator[Pair]]
    columns: dict[str, str]


def compare(run: Simulation) -> Outcome:
    """The summary values, tables and warnings that the observations add."""
    scenario = run.scenario
    fits: dict[str, Columns | Callable[[], Columns]] = {}
    summary: Summary = {}
    correlations: list[Correlation] = []
    notices: list[Notice] = []
    for given, (quantity, pair_up, columns) in _COMPARISONS.items():
        if not getattr(scenario, given):
            continue
        observed = getattr(scenario, given)
        rows = [row for row in observed if _is_modelled(run, row, quantity)]
        notices += rows_left_out(given, len(observed) - len(rows), len(observed), "years or ages")
        pairs = sorted(pair_up(run, rows), key=_order)
        fits[f"{quantity}_fit"] = partial(_columns, pairs, columns)
        correlations += _correlations(quantity, pairs)
        if given in SCORED:
            errors = _mean_errors(quantity, observed, pairs)
            summary |= errors
            if lacking := [name for name, value in errors.items() if value is None]:
                message = f"{listed(lacking)}: null, because nothing that is simulated was observed above 0."
                notices.append(Notice(f"no_{quantity}_error", message))
    if lacking_count := sum(np.isnan(each.correlation) for each in correlations):
        notices.append(
            Notice(
                "no_correlation",
                f"{lacking_count} of the correlations are null: they have fewer than {LEAST_PAIRS} pairs, "
                "or values that do not vary.",
            )
        )
    if correlations:
        fits["correlations"] = partial(
            _columns, sorted(correlations, key=_order), {name: name for name in Correlation._fields}
        )
    return Outcome(summary, fits, notices)


def _order(row: Pair | Correlation) -> tuple[Any, ...]:
    return row[0], row.species, -1 if row.age is None else row.age, row.prey or ""


def _columns(rows: Sequence[Any], attributes: dict[str, str]) -> Columns:
    return {column: [getattr(row, attribute) for row in rows] for column, attribute in attributes.items()}


def _is_modelled(run: Simulation, row: Any, quantity: str) -> bool:
    name = row.predator if quantity == "diet" else row.species
    known_age = True
    if (age := getattr(row, "age", None)) is not None:
        pooled = quantity in ("catch_at_age", "numbers") and run.scenario.species[name].plus_group
        known_age = age in run.ages[name] or (pooled and age > run.ages[name].start)
    return bool(known_age and 0 <= row.year - run.scenario.first_year < run.scenario.years)


def _of_stocks(column: str, run: Simulation, rows: Sequence[Any]) -> Iterator[Pair]:
    modelled = dict(zip(run.ages, tables.stock_values(run)[column].T.tolist(), strict=True))
    for row in rows:
        value = modelled[row.species][row.year - run.scenario.first_year]
        yield Pair(row.year, row.species, None, None, getattr(row, column), value)


def _at_age(column: str, run: Simulation, rows: Sequence[Any], modelled_column: str = "") -> Iterator[Pair]:
    """Rows beyond the oldest age are added to it."""
    observed: dict[tuple[int, str, int], float] = defaultdict(float)
    for row in sorted(rows, key=lambda row: row.age):
        observed[row.year, row.species, min(row.age, run.ages[row.species][-1])] += getattr(row, column)
    modelled = tables.age_values(run)[modelled_column or column].tolist()
    for (year, name, age), value in observed.items():
        group = run.groups[name][age - run.ages[name].start]
        yield Pair(year, name, age, None, value, modelled[year - run.scenario.first_year][group])


def _sizes(column: str, run: Simulation, rows: Sequence[Any]) -> Iterator[Pair]:
    at_new_year = run.scenario.observed_weights_timing == "new_year"
    return _at_age(column, run, rows, "weight_g" if at_new_year else "mean_weight_g")


def _diets(run: Simulation, rows: Sequence[Any]) -> Iterator[Pair]:
    links: dict[tuple[str, int | None], list[tuple[int, str]]] = defaultdict(list)
    for index, (predator, age, prey) in enumerate(run.links()):
        for key in {age, None}:
            links[predator, key].append((index, prey))
    by_year, eaters = run.trace.eaten.tolist(), run.scenario.eaters
    for row in rows:
        eaten, diet = by_year[row.year - run.scenario.first_year], links[row.predator, row.age]
        wanted = pooled_prey(row.prey, eaters[row.predator].prey)
        part = sum(eaten[index] for index, prey in diet if prey in wanted)
        whole = sum(eaten[index] for index, _ in diet)
        yield Pair(
            row.year, row.predator, row.age, row.prey, row.diet_share, part / whole if whole else np.nan
        )


def _mean_errors(quantity: str, observed: Sequence[Any], pairs: Sequence[Pair]) -> Summary:
    """As the last row of Table 4."""
    errors: dict[str, list[float]] = {row.species: [] for row in observed}
    for pair in pairs:
        if not math.isnan(difference := pair.relative_difference):
            errors[pair.species].append(abs(difference))
    return {f"{name}_{quantity}_error": sum(own) / len(own) if own else None for name, own in errors.items()}


def _correlations(quantity: str, pairs: Sequence[Pair]) -> Iterator[Correlation]:
    series: dict[tuple[str, int | None, str | None], list[Pair]] = defaultdict(list)
    for pair in pairs:
        series[pair.species, pair.age, pair.prey].append(pair)
    # Figure 6 also sets all ages of a predator in one scatter.
    over_ages: dict[tuple[str, int | None, str | None], list[Pair]] = defaultdict(list)
    for pair in pairs if quantity == "diet" else ():
        if pair.age is not None:
            over_ages[pair.species, None, pair.prey].append(pair)
    for name, groups in ((quantity, series), ("diet_over_ages", over_ages)):
        for key, own in groups.items():
            known = [(pair.observed, pair.modelled) for pair in own if pair.modelled == pair.modelled]
            yield Correlation(name, *key, len(known), _pearson(known))


def _pearson(pairs: Sequence[tuple[float, float]]) -> float:
    if len(pairs) < LEAST_PAIRS:
        return np.nan
    values = np.array(pairs).T
    values /= values.max(axis=1, keepdims=True)
    # A series that varies by rounding alone, as at an equilibrium, has no correlation worth the name.
    return float(np.corrcoef(values)[0, 1]) if (values.min(axis=1) < 1 - 1e-10).all() else np.nan


def _compared(keys: str, unit: str) -> dict[str, str]:
    columns = {key: "species" if key == "predator" else key for key in keys.split()}
    return columns | {f"observed_{unit}": "observed", f"modelled_{unit}": "modelled"}


_DIFFERENCE = {"relative_difference": "relative_difference"}
_TONNES = _compared("year species", "t") | _DIFFERENCE
_BY_AGE = "year species age"
_MILLIONS = _compared(_BY_AGE, "millions")
_LENGTH_AND_WEIGHT = {key: key for key in _BY_AGE.split()} | {"length_cm": "observed", "weight_g": "modelled"}
_COMPARISONS = {
    "observed_biomass": Comparison("biomass", partial(_of_stocks, "biomass_t"), _TONNES),
    "observed_numbers": Comparison("numbers", partial(_at_age, "numbers_millions"), _MILLIONS | _DIFFERENCE),
    "observed_m2": Comparison("m2", partial(_at_age, "m2"), _compared(_BY_AGE, "m2") | _DIFFERENCE),
    "observed_catches": Comparison("catch", partial(_of_stocks, "catch_t"), _TONNES),
    "observed_catch_at_age": Comparison("catch_at_age", partial(_at_age, "catch_millions"), _MILLIONS),
    "observed_weights": Comparison(
        "weight", partial(_sizes, "weight_g"), _compared(_BY_AGE, "g") | _DIFFERENCE
    ),
    "observed_lengths": Comparison("length", partial(_sizes, "length_cm"), _LENGTH_AND_WEIGHT),
    "observed_diets": Comparison("diet", _diets, _compared("year predator age prey", "share")),
}
