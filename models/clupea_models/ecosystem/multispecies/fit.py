"""Modelled against observed values: the checks of Horbowy (1989), Tables 4, 5 and 11 and Figure 6."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from clupea_models.common.wording import listed, unused_input
from clupea_models.core.result import Columns, Notice, Outcome, Summary
from clupea_models.ecosystem.multispecies import tables
from clupea_models.ecosystem.multispecies.scenario import pooled_prey
from clupea_models.ecosystem.multispecies.simulation import Simulation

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
        rows = [row for row in getattr(scenario, given) if _is_modelled(run, row, quantity)]
        if left_out := len(getattr(scenario, given)) - len(rows):
            notices += unused_input(
                [given], f"{left_out} of its rows lie outside the simulated years or ages"
            )
        pairs = sorted(pair_up(run, rows), key=_order)
        fits[f"{quantity}_fit"] = partial(_columns, pairs, columns)
        correlations += _correlations(quantity, pairs)
        if quantity == "catch":
            summary = _catch_errors(run, pairs)
    if lacking := [name for name, value in summary.items() if value is None]:
        notices.append(
            Notice("no_catch_error", f"{listed(lacking)}: no simulated year has an observed catch above 0.")
        )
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
    pooled = quantity == "catch_at_age" and run.scenario.species[name].plus_group
    known_age = pooled or (getattr(row, "age", None) or 0) < len(run.groups[name])
    return bool(known_age and 0 <= row.year - run.scenario.first_year < run.scenario.years)


def _catches(run: Simulation, rows: Sequence[Any]) -> Iterator[Pair]:
    catches = dict(zip(run.groups, tables.stock_values(run)["catch_t"].T.tolist(), strict=True))
    for row in rows:
        modelled = catches[row.species][row.year - run.scenario.first_year]
        yield Pair(row.year, row.species, None, None, row.catch_t, modelled)


def _at_age(run: Simulation, column: str, observed: dict[tuple[int, str, int], float]) -> Iterator[Pair]:
    modelled = tables.age_values(run)[column].tolist()
    for (year, name, age), value in observed.items():
        yield Pair(
            year, name, age, None, value, modelled[year - run.scenario.first_year][run.groups[name][age]]
        )


def _catches_at_age(run: Simulation, rows: Sequence[Any]) -> Iterator[Pair]:
    pooled: dict[tuple[int, str, int], float] = defaultdict(float)
    for row in sorted(rows, key=lambda row: row.age):
        pooled[row.year, row.species, min(row.age, len(run.groups[row.species]) - 1)] += row.catch_millions
    return _at_age(run, "catch_millions", pooled)


def _weights(run: Simulation, rows: Sequence[Any]) -> Iterator[Pair]:
    column = "weight_g" if run.scenario.observed_weights_timing == "new_year" else "mean_weight_g"
    return _at_age(run, column, {(row.year, row.species, row.age): row.weight_g for row in rows})


def _diets(run: Simulation, rows: Sequence[Any]) -> Iterator[Pair]:
    links: dict[tuple[str, int | None], list[tuple[int, str]]] = defaultdict(list)
    for index, (predator, age, prey) in enumerate(run.links()):
        links[predator, age].append((index, prey))
        links[predator, None].append((index, prey))
    by_year = run.history.eaten.tolist()
    for row in rows:
        eaten, diet = by_year[row.year - run.scenario.first_year], links[row.predator, row.age]
        wanted = pooled_prey(row.prey, run.scenario.species[row.predator])
        part = sum(eaten[index] for index, prey in diet if prey in wanted)
        whole = sum(eaten[index] for index, _ in diet)
        yield Pair(
            row.year, row.predator, row.age, row.prey, row.diet_share, part / whole if whole else np.nan
        )


def _catch_errors(run: Simulation, pairs: Sequence[Pair]) -> Summary:
    """The last row of Table 4."""
    errors: dict[str, list[float]] = {row.species: [] for row in run.scenario.observed_catches}
    for pair in pairs:
        if pair.observed > 0:
            errors[pair.species].append(abs(pair.relative_difference))
    return {f"{name}_catch_error": sum(own) / len(own) if own else None for name, own in errors.items()}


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
_COMPARISONS = {
    "observed_catches": ("catch", _catches, _compared("year species", "t") | _DIFFERENCE),
    "observed_catch_at_age": ("catch_at_age", _catches_at_age, _compared("year species age", "millions")),
    "observed_weights": ("weight", _weights, _compared("year species age", "g") | _DIFFERENCE),
    "observed_diets": ("diet", _diets, _compared("year predator age prey", "share")),
}
