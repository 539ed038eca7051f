"""From a `vpa` scenario to its summary, tables and warnings."""

from collections.abc import Callable
from functools import partial

import numpy as np

from clupea_models.assessment.age_range import AgeRange
from clupea_models.assessment.recent_years import USUAL_AVERAGE_YEARS, averaged, last, rates_at_age
from clupea_models.assessment.stock import Stock
from clupea_models.assessment.vpa import diagnostics
from clupea_models.assessment.vpa.equations import from_terminal_f, mohns_rho, with_plus_group
from clupea_models.assessment.vpa.examples import EXAMPLES
from clupea_models.assessment.vpa.notices import about_the_indices, about_the_retrospective, about_the_stock
from clupea_models.assessment.vpa.outputs import PANELS, REVISED
from clupea_models.assessment.vpa.scenario import VpaScenario, Xsa
from clupea_models.assessment.vpa.xsa import Tuning, tuned
from clupea_models.common.columns import Arrays, grid, joined, texts, with_nulls
from clupea_models.core.result import Columns, Outcome

_GRAMS_A_KG = 1000


def warm_up() -> None:
    compute(VpaScenario.model_validate({**EXAMPLES[0].scenario, "retrospective_years": 0}))


def compute(scenario: VpaScenario) -> Outcome:
    catches, exact = scenario.catches(), scenario.catch_equation == "exact"
    tunings: list[Tuning] = []
    if scenario.indices is None:
        catch, m = catches["catch_thousands"][:, :-1], catches["m"][:, :-1]
        stock = with_plus_group(catches, *from_terminal_f(catch, m, scenario.given_f(catches), exact))
    else:
        for peel in range(scenario.peels + 1):
            peeled = catches.during(slice(len(catches.years) - peel))
            tunings.append(tuned(peeled, scenario.indices, scenario.xsa or Xsa(), exact))
        stock = tunings[0].stock
    years = _years(stock, scenario.fbar_ages)
    summary = {name: column[-1].item() for name, column in years.items()} | {
        "recruit_age": stock.ages[0],
        "plus_age": stock.ages[-1],
        "fbar_min_age": scenario.fbar_ages.min,
        "fbar_max_age": scenario.fbar_ages.max,
    }
    if not np.isnan(reported := scenario.reported_catch()).all():
        years["reported_catch_t"] = reported
        years["sum_of_products_ratio"] = years["catch_t"] / np.where(reported > 0, reported, np.nan)
    tables: dict[str, Callable[[], Columns]] = {
        "years": lambda: years,
        "ages": partial(_ages, stock),
        "recent_ages": partial(_recent_ages, stock, scenario.fbar_ages),
        "panels": partial(_panels, years),
    }
    warnings = list(about_the_stock(scenario, stock, years))
    if tunings:
        summary["passes"] = tunings[0].passes
        tables |= {name: partial(table, tunings[0]) for name, table in diagnostics.TABLES.items()}
        warnings += about_the_indices(scenario, tunings[0])
    if peels := [_years(each.stock, scenario.fbar_ages) for each in tunings[1:]]:
        for name, column in REVISED.items():
            ends = np.array([peel[column][-1] for peel in peels])
            summary[name] = mohns_rho(ends, years[column][-2::-1][: len(peels)])
        tables["retrospective"] = partial(_retrospective, [*peels[::-1], years])
        warnings += about_the_retrospective(tunings[1:], summary)
    return Outcome(with_nulls(summary), tables, warnings)


def _years(stock: Stock, fbar_ages: AgeRange) -> Arrays:
    numbers, weight = stock["numbers_thousands"], stock["stock_weight_kg"]
    return {
        "year": stock.years,
        "ssb_t": stock.ssb(),
        "fbar": stock.fbar(fbar_ages),
        "recruits_thousands": numbers[:, 0],
        "biomass_t": np.where(weight > 0, numbers * weight, 0).sum(axis=1),
        "catch_t": (stock["catch_thousands"] * stock["catch_weight_kg"]).sum(axis=1),
    }


def _ages(stock: Stock) -> Columns:
    cells = {name: column.ravel() for name, column in stock.columns.items()}
    return grid({"year": stock.years}, {"age": stock.ages}) | cells


def _recent_ages(stock: Stock, fbar_ages: AgeRange) -> Columns:
    mean = averaged(last(stock, USUAL_AVERAGE_YEARS), fbar_ages)
    return {
        "age": stock.ages,
        "weight_g": _GRAMS_A_KG * mean.weight,
        "catch_weight_g": _GRAMS_A_KG * mean.catch_weight,
        **rates_at_age(mean),
    }


def _panels(years: Arrays) -> Columns:
    values = np.concatenate([years[column] for column in PANELS])
    return grid({"panel": texts(PANELS.values())}, {"year": years["year"]}) | {"value": values}


def _retrospective(fits: list[Arrays]) -> Columns:
    return joined(
        {"last_year": np.full(len(fit["year"]), fit["year"][-1])}
        | {name: fit[name] for name in ("year", *REVISED.values())}
        for fit in fits
    )
