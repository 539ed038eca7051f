"""From a scenario of `food-growth-fit` to its summary and tables."""

from collections.abc import Sequence

import numpy as np

from clupea_models.common.columns import with_nulls
from clupea_models.common.growth.fit import Fit
from clupea_models.core.result import Columns, Outcome
from clupea_models.core.rows import Mask
from clupea_models.core.scenario import Floats
from clupea_models.growth.food_growth_fit import notices
from clupea_models.growth.food_growth_fit.equations import asymptotic_weight, feeding_level
from clupea_models.growth.food_growth_fit.fit import Candidate, Growth, check_solvable, fit_k, ranked
from clupea_models.growth.food_growth_fit.hindcast import errors, hindcast
from clupea_models.growth.food_growth_fit.outputs import REGRESSION
from clupea_models.growth.food_growth_fit.response import Response, chance_of_food
from clupea_models.growth.food_growth_fit.scenario import FoodGrowthFit
from clupea_models.growth.food_growth_fit.series import Food, Integers, Stock, Weights, by_year, food_series


def compute(scenario: FoodGrowthFit) -> Outcome:
    weights = every_weight = Weights.of(scenario.weights)
    years = weights.years
    stock = Stock.of(scenario.numbers, weights)
    given_demand = by_year(years, ((row.year, row.demand) for row in scenario.conditions))
    demand = stock.demand if scenario.numbers else given_demand
    warnings = [*notices.of_stock(stock, weights)]
    summary: dict[str, float] = {}
    tables: dict[str, Columns] = {}
    if (k := scenario.k) is None:
        for_k = weights.between(scenario.k_first_age, scenario.k_last_age)
        curve = fit_k(for_k)
        k = float(curve.parameters[1])
        summary |= {"k_se": curve.standard_errors[1], "asymptote_g": curve.parameters[0]}
        tables["mean_weights"] = _mean_weights(curve)
        warnings += notices.of_k(curve, for_k)
    last_age = None if scenario.increment_last_age is None else scenario.increment_last_age + 1
    weights = weights.between(scenario.increment_first_age, last_age)
    growth = Growth(weights, k, demand, np.isin(years, scenario.exclude_years))

    if not (foods := food_series(scenario, years)):
        foods = [Food("constant", np.ones(len(years)), np.zeros(len(years), dtype=bool))]
        warnings.append(notices.CONSTANT_FOOD)
    candidates = ranked(growth, foods)
    by_rank = len(foods) == len(scenario.foods)
    chosen = next(each for each in candidates if by_rank or each.food is foods[0])
    check_solvable(growth, chosen)
    food, fit = chosen.food, chosen.response
    warnings += [
        *notices.of_weights(scenario, every_weight),
        *notices.of_plus_group(scenario, growth, int(every_weight.ages[-1])),
        *notices.of_outlying_years(growth, food),
        *notices.of_response(fit),
        *notices.of_years(growth, food),
        *notices.of_candidates(growth, candidates, chosen_by_rank=by_rank),
        *notices.of_options(scenario, growth, foods),
    ]

    used, density = growth.used(food), growth.density_response(food)
    level = feeding_level(fit["q"], demand / food.amount)
    summary |= {output.name: fit[output.name] for output in REGRESSION}
    summary |= {"k": k, "mean_feeding_level": level[used].mean(), "density_r": density["r"]}
    if scenario.has_food:
        summary["food_p"] = chance_of_food(demand[used], food.amount[used], growth.increment[used])
        warnings += notices.of_food(food, summary["food_p"], fit, density)
    # All three model the same cells. A line with no slope has the harmonic mean of the increments.
    acts = np.where(np.isnan(demand / food.amount), np.nan, 1)
    with_food, by_density, without_food = (
        hindcast(weights.weight_g, increment, k)
        for increment in (fit["a"] * level, acts * density.increment(demand), acts / fit.line.centre.value)
    )
    summary |= _scores(weights.weight_g, with_food, by_density, without_food)
    if fit.status == "ok" and np.isnan(summary["hindcast_variance_explained"]):
        warnings.append(notices.NOTHING_TO_EXPLAIN)
    variants = growth.variants(food) | ({"density_alone": density} if scenario.has_food else {})
    tables |= {
        "years": _years(growth, chosen, level),
        "increments": _cells(
            years, weights.ages, ~np.isnan(growth.increments), normalised_increment=growth.increments
        ),
        "fits": {"fit": list(variants), **_regressions(list(variants.values()))},
        "hindcast": _cells(
            years,
            weights.ages,
            ~np.isnan(weights.weight_g) | ~np.isnan(without_food),
            weight_g=weights.weight_g,
            modelled_weight_g=with_food,
            density_weight_g=by_density,
            no_food_weight_g=without_food,
        ),
    }
    if scenario.numbers:
        known = ~np.isnan(stock.numbers + stock.weight_g)
        tables["stock"] = _cells(years, stock.ages, known, numbers=stock.numbers, weight_g=stock.weight_g)
    if scenario.foods:
        tables["foods"] = _foods(candidates, chosen)
    return Outcome(with_nulls(summary), tables, warnings)


def _scores(
    observed_g: Floats, with_food: Floats, by_density: Floats, without_food: Floats
) -> dict[str, float]:
    error, variance = errors(observed_g, with_food)
    plain_error, plain_variance = errors(observed_g, without_food)
    density_error, density_variance = errors(observed_g, by_density)
    return {
        "density_relative_error": density_error,
        "density_variance_g2": density_variance,
        "hindcast_relative_error": error,
        "hindcast_variance_g2": variance,
        "no_food_relative_error": plain_error,
        "no_food_variance_g2": plain_variance,
        "hindcast_variance_explained": 1 - variance / plain_variance if plain_error > 1e-9 else np.nan,
    }


def _mean_weights(curve: Fit) -> Columns:
    age = curve.sample.age
    return {"age": age.astype(np.int64), "weight_g": curve.sample.size, "fitted_weight_g": curve.size_at(age)}


def _years(growth: Growth, chosen: Candidate, level: Floats) -> Columns:
    food, fit = chosen.food, chosen.response
    ratio = growth.demand / food.amount
    return {
        "year": growth.weights.years,
        "food": food.amount,
        "demand": growth.demand,
        "demand_over_food": ratio,
        "ages": (~np.isnan(growth.increments)).sum(axis=1),
        "normalised_increment": growth.increment,
        "fitted_normalised_increment": fit["a"] * level,
        "reciprocal_increment": np.where(growth.increment > 0, 1 / growth.increment, np.nan),
        "fitted_reciprocal_increment": fit.line.at(ratio)[0],
        "feeding_level": level,
        "asymptote_g": asymptotic_weight(fit["a"] * level, growth.k),
        "used": growth.used(food),
        "excluded": growth.excluded,
        "food_filled": food.filled,
    }


def _cells(years: Integers, ages: Integers, kept: Mask, **grids: Floats) -> Columns:
    year, age = np.nonzero(kept)
    columns = {name: grid[kept] for name, grid in grids.items()}
    return {"year": years[year], "age": ages[age], **columns}


def _regressions(fits: Sequence[Response]) -> Columns:
    values = {output.name: [fit[output.name] for fit in fits] for output in REGRESSION}
    return {"status": [fit.status for fit in fits], **values}


def _foods(candidates: Sequence[Candidate], chosen: Candidate) -> Columns:
    return {
        "rank": np.arange(1, len(candidates) + 1),
        "food": [each.food.name for each in candidates],
        "reported": [each is chosen for each in candidates],
        "ranking_r": [each.ranking_r for each in candidates],
        **_regressions([each.response for each in candidates]),
    }
