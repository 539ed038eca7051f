"""From a `yield-per-recruit` scenario to its summary, tables and warnings."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from clupea_models.assessment.yield_per_recruit.at_age import StockAtAge
from clupea_models.assessment.yield_per_recruit.equations import LifeHistory, Rates, growing_stock
from clupea_models.assessment.yield_per_recruit.notices import notices
from clupea_models.assessment.yield_per_recruit.ogive import Ogive
from clupea_models.assessment.yield_per_recruit.reference_points import (
    Stock,
    f01_and_f_max,
    f_at_spawning_share,
)
from clupea_models.assessment.yield_per_recruit.scenario import YieldScenario
from clupea_models.assessment.yield_per_recruit.scenario_parts import Transition
from clupea_models.common.growth.equations import weight_at_length
from clupea_models.core.errors import ModelError
from clupea_models.core.result import Columns, Outcome, Summary
from clupea_models.core.scenario import Floats

_GRIDS = {top: np.linspace(0, top, 61).round(4) for top in (0.15, 0.3, 0.6, 1.5, 3, 6, 15, 30, 60)}


def is_quick(scenario: YieldScenario) -> bool:
    return (
        scenario.transition is None
        and scenario.isopleths is None
        and len(scenario.f_values or ()) <= 201
        and len(scenario.ages or ()) <= 100
        and len(scenario.maturity or ()) <= 201
    )


def compute(scenario: YieldScenario) -> Outcome:
    summary: Summary = {"recruit_age": scenario.first_age}
    stock: Stock
    if scenario.ages is None:
        life = life_history(scenario)
        stock, summary["capture_age"] = growing_stock(life), life.capture_age
    else:
        stock = _stock_at_age(scenario)
    millions = _recruits_millions(scenario, stock)
    f01, f_max = f01_and_f_max(stock)
    points = {"f01": f01, "f_max": f_max}
    summary["unfished_biomass_per_recruit_g"] = stock.biomass(0.0)
    if scenario.has_maturity:
        points["f_spawning_share"] = f_at_spawning_share(stock, scenario.spawning_share)
        summary["unfished_spawning_biomass_per_recruit_g"] = stock.spawning_biomass(0.0)
    if millions is not None:
        summary["recruits_millions"] = millions
    for name, f in points.items():
        summary[name] = f
        for column, value in _yields(math.nan if f is None else stock.yield_per_recruit(f), millions).items():
            summary[f"{name}_{column}"] = None if f is None else value
    if scenario.given_f is not None:
        summary |= _equilibrium(scenario, stock, scenario.given_f, millions)
        if scenario.has_maturity and not summary["unfished_spawning_biomass_per_recruit_g"]:
            summary["spawning_share"] = None

    def curve() -> Columns:
        f = _f_values(scenario, f01)
        return {"f": f, **_equilibrium(scenario, stock, f, millions)}

    def reference_points() -> Columns:
        names = sorted(points)
        yields = np.array([summary[f"{name}_yield_per_recruit_g"] for name in names], dtype=float)
        f = np.array([points[name] for name in names], dtype=float)
        within = f <= _f_values(scenario, f01)[-1]
        return {"name": names, "f": f, **_yields(yields, millions), "within_curve": within}

    tables: dict[str, Callable[[], Columns]] = {"curve": curve, "reference_points": reference_points}
    if (step := scenario.transition) is not None:
        tables["transition"] = lambda: _transition(stock, step, millions)
    if scenario.isopleths is not None:
        tables["isopleths"] = lambda: _isopleths(scenario, stock, _f_values(scenario, f01), millions)
    return Outcome(summary, tables, notices(scenario, stock, summary))


def life_history(scenario: YieldScenario) -> LifeHistory:
    assert scenario.k is not None and scenario.m is not None
    recruit_age, linf, relation = scenario.first_age, scenario.linf_cm or math.nan, scenario.length_weight
    ogive = Ogive.of(scenario.maturity) if scenario.maturity else None
    return LifeHistory(
        winf=float(weight_at_length(linf, relation.a, relation.b))
        if relation
        else scenario.winf_g or math.nan,
        k=scenario.k,
        t0=scenario.t0,
        exponent=relation.b if relation else scenario.weight_exponent,
        m=scenario.m,
        recruit_age=recruit_age,
        capture_age=recruit_age if scenario.capture_age is None else scenario.capture_age,
        selection_range=scenario.selection_range_years,
        maturity_age=recruit_age if ogive else max(recruit_age, scenario.maturity_age or 0.0),
        max_age=scenario.max_age or math.inf,
        ogive=ogive,
        linf=linf,
    )


def _stock_at_age(scenario: YieldScenario) -> StockAtAge:
    rows = scenario.used_ages

    def column(name: str, otherwise: Rates = None) -> Floats:
        given = np.array([getattr(row, name) for row in rows], dtype=float)
        return given if otherwise is None else np.where(np.isnan(given), otherwise, given)

    age, weight, selection = column("age"), column("weight_g"), column("selection")
    if scenario.fbar_ages is not None:
        selection /= selection[scenario.fbar_ages.places(rows[0].age)].mean()
    return StockAtAge(
        age=age,
        weight=weight,
        catch_weight=column("catch_weight_g", weight),
        selection=selection,
        maturity=Ogive.of(scenario.maturity).at(age) if scenario.maturity else column("maturity", 0.0),
        m=column("m", scenario.m),
        f_before_spawning=column("f_before_spawning", scenario.spawning_time),
        m_before_spawning=column("m_before_spawning", scenario.spawning_time),
        plus_group=scenario.plus_group,
    )


def _recruits_millions(scenario: YieldScenario, stock: Stock) -> float | None:
    """Grams per recruit times millions of recruits are tonnes."""
    anchor = scenario.anchor
    if anchor is None:
        return None
    f = anchor.mean("f") or anchor.mean("z") - (scenario.m or 0.0)
    grams = float(stock.yield_per_recruit(f))
    if not grams > 0:
        raise ModelError(
            "Nothing is caught at the anchor's F, so its catch cannot scale the curve. Check the weights, "
            "the selection, and that fish live to the age at first capture."
        )
    return scenario.recruitment_multiplier * anchor.mean("catch_t") / grams


def _f_values(scenario: YieldScenario, f01: float | None) -> Floats:
    if scenario.f_values is not None:
        return np.array(sorted(set(scenario.f_values)))
    return _GRIDS[next((top for top in _GRIDS if top >= 4 * (f01 or 0.3)), 60)].copy()


def _yields(grams: Rates, millions: float | None) -> dict[str, Rates]:
    if millions is None:
        return {"yield_per_recruit_g": grams}
    return {"yield_per_recruit_g": grams, "catch_t": grams * millions}


def _equilibrium(scenario: YieldScenario, stock: Stock, f: Rates, millions: float | None) -> dict[str, Rates]:
    values = _yields(stock.yield_per_recruit(f), millions)
    values["biomass_per_recruit_g"] = stock.biomass(f)
    if scenario.has_maturity:
        spawners = values["spawning_biomass_per_recruit_g"] = stock.spawning_biomass(f)
        values["spawning_share"] = spawners / (stock.spawning_biomass(0.0) or math.nan)
    return values


def _transition(stock: Stock, step: Transition, millions: float | None) -> Columns:
    grams = stock.transition(step.from_f, step.to_f, step.years)
    old, new = (stock.yield_per_recruit(f) for f in (step.from_f, step.to_f))
    observed = {}
    if step.observed_catch_t is not None:
        observed["observed_catch_t"] = np.append(step.observed_catch_t, [math.nan] * step.years)[: step.years]
    return {
        "year": np.arange(1, step.years + 1),
        **_yields(grams, millions),
        **observed,
        "relative_catch": grams / (old or math.nan),
        "equilibrium_relative_catch": np.full(step.years, new / (old or math.nan)),
    }


def _isopleths(scenario: YieldScenario, stock: Stock, f: Floats, millions: float | None) -> Columns:
    given = scenario.isopleths.capture_ages if scenario.isopleths else None
    stocks: list[Stock]
    if isinstance(stock, StockAtAge):
        ages = np.unique(given or stock.age)
        stocks = [replace(stock, selection=(stock.age >= age).astype(float)) for age in ages]
    else:
        life = life_history(scenario)
        ages = np.unique(given or _capture_ages(life))
        stocks = [growing_stock(replace(life, capture_age=age)) for age in ages.tolist()]
    grams = np.concatenate([each.yield_per_recruit(f) for each in stocks])
    return {"capture_age": np.repeat(ages, len(f)), "f": np.tile(f, len(ages)), **_yields(grams, millions)}


def _capture_ages(life: LifeHistory) -> Floats:
    """Round steps from recruitment to twice as far as the critical age or the present age at capture."""
    span = 2 * (max(life.critical_age(), life.capture_age) - life.recruit_age) or 1 / max(life.m, life.k)
    span = min(span, life.max_age - life.recruit_age, 1000.0)
    step = next(step for step in (0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, 25) if 40 * step >= span)
    ages = life.recruit_age + (step * np.arange(math.ceil(span / step) + 1, dtype=float)).round(2)
    return ages[ages < life.max_age]
