"""From a `forecast` scenario to its summary, tables and warnings."""

import math
from collections.abc import Callable

import numpy as np

from clupea_models.assessment.forecast.equations import ForecastYear
from clupea_models.assessment.forecast.notices import about_the_inputs, about_the_targets
from clupea_models.assessment.forecast.scenario import ForecastScenario, Option
from clupea_models.assessment.recent_years import averaged, last, rates_at_age
from clupea_models.assessment.stock import Stock
from clupea_models.assessment.yield_per_recruit.at_age import aged
from clupea_models.assessment.yield_per_recruit.equations import Rates
from clupea_models.common.columns import texts, with_nulls
from clupea_models.core.result import Columns, Outcome
from clupea_models.core.scenario import Floats

_POINTS = 61


def compute(scenario: ForecastScenario) -> Outcome:
    stock, rule = scenario.stock(), scenario.rule
    status_quo = float(last(stock, scenario.average_years).fbar(scenario.fbar_ages).mean())
    intermediate = _intermediate_year(scenario, stock)
    catch = scenario.intermediate_catch_t
    f = status_quo if catch is None else intermediate.f_for_catch(catch)
    advice, catch_before = intermediate.following(f), float(intermediate.catch(f))
    summary = {
        "intermediate_year": stock.years[-1] + 1,
        "intermediate_fbar": f,
        "intermediate_catch_t": catch_before,
        "intermediate_ssb_t": intermediate.ssb(f),
        "advice_year": stock.years[-1] + 2,
        "status_quo_fbar": status_quo,
        "recruits_thousands": intermediate.recruits,
    }
    shown_f = status_quo if rule is None else advice.advised_f(rule)
    if rule is not None:
        summary |= {f"advice_{name}": value for name, value in _outcomes(advice, shown_f).items()}
    if scenario.options is None:
        solved = {name: advice.f_of(each) for name, each in _customary(scenario, status_quo).items()}
        solved = ({"Advice rule": shown_f} if rule else {}) | solved
        options = [(name, each) for name, each in solved.items() if not math.isnan(each) or math.isnan(f)]
    else:
        options = [(_basis(each), advice.f_of(each)) for each in scenario.options]
    bases, option_f = texts(name for name, _ in options), np.array([each for _, each in options])
    reach = 1.2 * np.nanmax([*option_f, shown_f, 1.5 * status_quo])
    tables: dict[str, Callable[[], Columns]] = {
        "options": lambda: {"basis": bases, **_with_changes(_outcomes(advice, option_f), catch_before)},
        "curve": lambda: _outcomes(advice, np.linspace(0, reach, _POINTS)),
        "years": lambda: _years(scenario, stock, intermediate, [f, shown_f, shown_f]),
        "ages": lambda: _ages(stock, intermediate, advice),
    }
    warnings = [
        *about_the_inputs(scenario, stock),
        *about_the_targets(scenario, intermediate, f, options, shown_f),
    ]
    return Outcome(with_nulls(summary), tables, warnings)


def _intermediate_year(scenario: ForecastScenario, stock: Stock) -> ForecastYear:
    recruits = scenario.recruits_thousands
    if recruits is None:
        seen = last(stock, scenario.recruitment_years)["numbers_thousands"][:, 0]
        recruits = math.exp(np.log(seen[seen > 0]).mean())
    numbers = np.nan_to_num(stock["numbers_thousands"][-1], nan=recruits)
    survivors = numbers * np.exp(-stock["f"][-1] - stock["m"][-1])
    mean = averaged(last(stock, scenario.average_years), scenario.fbar_ages)
    return ForecastYear(mean, aged(survivors, recruits), recruits)


def _customary(scenario: ForecastScenario, status_quo: float) -> dict[str, Option]:
    targets: dict[str, tuple[str, float | None]] = {
        "F = 0": ("fbar", 0.0),
        "F = half the recent mean": ("fbar", status_quo / 2),
        "F = recent mean": ("fbar", status_quo),
        "Catch as in the year before": ("catch_t", scenario.intermediate_catch_t),
    }
    if rule := scenario.rule:
        targets["F = Fmsy"] = ("fbar", rule.f_msy)
        targets["SSB after = Btrigger"] = ("ssb_after_t", rule.b_trigger_t)
        targets["SSB after = Blim"] = ("ssb_after_t", rule.b_lim_t)
    return {
        basis: Option.model_construct().model_copy(update={name: value})
        for basis, (name, value) in targets.items()
        if value is not None
    }


def _basis(option: Option) -> str:
    if option.basis:
        return option.basis
    if option.catch_t is not None:
        return f"Catch = {option.catch_t:,.8g} t"
    return (
        f"F = {option.fbar:.3g}" if option.ssb_after_t is None else f"SSB after = {option.ssb_after_t:,.8g} t"
    )


def _outcomes(year: ForecastYear, f: Rates) -> dict[str, Rates]:
    return {"fbar": f, "catch_t": year.catch(f), "ssb_t": year.ssb(f), "ssb_after_t": year.ssb_after(f)}


def _with_changes(outcomes: dict[str, Floats], catch_before: float) -> dict[str, Floats]:
    ssb = np.where(outcomes["ssb_t"] > 0, outcomes["ssb_t"], np.nan)
    return outcomes | {
        "ssb_change_percent": 100 * (outcomes["ssb_after_t"] / ssb - 1),
        "catch_change_percent": 100 * (outcomes["catch_t"] / (catch_before or np.nan) - 1),
    }


def _years(scenario: ForecastScenario, stock: Stock, year: ForecastYear, fbars: list[float]) -> Columns:
    ssb = []
    for f in fbars:
        ssb.append(year.ssb(f))
        year = year.following(f)
    years = np.arange(stock.years[0], stock.years[-1] + len(fbars) + 1)
    return {
        "year": years,
        "forecast": years > stock.years[-1],
        "ssb_t": np.append(stock.ssb(), ssb),
        "fbar": np.append(stock.fbar(scenario.fbar_ages), fbars),
    }


def _ages(stock: Stock, intermediate: ForecastYear, advice: ForecastYear) -> Columns:
    mean = intermediate.stock
    return {
        "age": stock.ages,
        "intermediate_numbers_thousands": intermediate.numbers,
        "advice_numbers_thousands": advice.numbers,
        "catch_weight_kg": mean.catch_weight,
        "stock_weight_kg": mean.weight,
        **rates_at_age(mean),
    }
