"""The warnings of `vpa`."""

from collections.abc import Iterator, Mapping

import numpy as np

from clupea_models.assessment.stock import EXTREME_F, Stock
from clupea_models.assessment.vpa.diagnostics import catchability
from clupea_models.assessment.vpa.scenario import VpaScenario, Xsa, on_edge, usable
from clupea_models.assessment.vpa.xsa import Tuning
from clupea_models.common.columns import Arrays
from clupea_models.common.wording import counted, listed, rounded, unused_input
from clupea_models.core.result import Notice
from clupea_models.core.rows import Mask

# Sampling alone can put a real stock 15% from its reported tonnes.
_SUM_OF_PRODUCTS = (0.8, 1.25)
# The rule of thumb of Hurtado-Ferro et al. (2015) for long-lived fish.
_USUAL_RHO = (-0.15, 0.2)
# With less F than this in a lifetime, over four fifths of an error in the survivors stays in the recruits.
_LIGHT_FISHING = 0.2
_RECENT_YEARS = 5


def about_the_stock(scenario: VpaScenario, stock: Stock, years: Arrays) -> Iterator[Notice]:
    catch = stock["catch_thousands"]
    if scenario.terminal_f is not None:
        names = [name for name in ("xsa", "retrospective_years") if getattr(scenario, name)]
        yield from unused_input(names, "`terminal_f` is given")
        if (inner := ~on_edge(scenario.terminal_f, stock)).any():
            reason = f"only F in {stock.years[-1]} and at age {stock.ages[-2]} is taken, at true ages"
            yield Notice(
                "unused_input", f"No effect from {scenario.terminal_f.named(inner)}, because {reason}."
            )
    if scenario.plus_age is None:
        yield from stock.padding_notices()
    if not catch[:, -1].any():
        yield Notice(
            "empty_ages",
            f"The plus group, age {stock.ages[-1]}, has no catch in any year. If a younger age holds all "
            "older fish, it is taken for a single age, and the stock is overstated: give it as plus_age.",
        )
    if (closed := ~catch.any(axis=1)).any():
        yield Notice(
            "year_without_catch",
            f"Every catch is 0 in {listed(stock.years[closed])}, so F is 0 and the plus group is empty. If 0 "
            "stands for no data, the stock is understated: fill in the catches, or leave such years out.",
        )
    unweighed = (stock["catch_weight_kg"] == 0) | (stock["stock_weight_kg"] == 0) & (stock["maturity"] > 0)
    if (unweighed := unweighed & (catch > 0)).any():
        yield Notice(
            "zero_weight",
            f"Fish were caught but weigh 0 at {stock.places(unweighed)}, so catch or biomass in tonnes is "
            "too low. If 0 stands for no sample, give a weight.",
        )
    yield from _sum_of_products(years)
    if (unknown := np.isnan(stock["numbers_thousands"])).any():
        year, age = np.nonzero(unknown)
        born = np.unique(stock.years[year] - stock.ages[age])
        remedy = (
            _younger_plus_group(stock)
            or "Give those fish an index or a terminal F above 0, or leave out an age that is not caught."
        )
        yield Notice(
            "undetermined",
            f"The fish born in {listed(born)} have no estimate: neither an index nor a last catch and its F "
            f"tells their survivors. Their numbers are null, and so is every total that needs them. {remedy}",
        )
    if (extreme := stock["f"] > EXTREME_F).any():
        yield Notice(
            "extreme_f",
            f"F is above {EXTREME_F} at {stock.places(extreme)}: nearly all those fish were caught, which is "
            "seldom true. Check these catches, and the later catches and indices of the same fish.",
        )


def _younger_plus_group(stock: Stock) -> str | None:
    catch = stock["catch_thousands"][stock["catch_thousands"].any(axis=1), :-1]
    is_old = np.arange(catch.shape[1]) > catch.sum(axis=0).argmax()
    for age in stock.ages[:-1][is_old & (catch == 0).any(axis=0)]:
        return f"From age {age} some catches are 0: try a plus_age of {age} or less."
    return None


def _sum_of_products(years: Arrays) -> Iterator[Notice]:
    ratio, (low, high) = years.get("sum_of_products_ratio", np.empty(0)), _SUM_OF_PRODUCTS
    if (far := (ratio < low) | (ratio > high)).any():
        extremes = " to ".join(
            dict.fromkeys(rounded(each, 2) for each in (ratio[far].min(), ratio[far].max()))
        )
        yield Notice(
            "sum_of_products",
            f"Numbers times weights come to {extremes} times the reported tonnes in "
            f"{listed(years['year'][far])}. The biomass may be wrong by as much. Check that catches are in "
            "thousands and weights in kg, and that both count discards alike.",
        )


def about_the_indices(scenario: VpaScenario, tuning: Tuning) -> Iterator[Notice]:
    xsa, stock, indices = scenario.xsa or Xsa(), tuning.stock, scenario.indices
    assert indices is not None
    if np.isinf(tuning.change):
        yield Notice(
            "not_converged",
            "XSA finds no solution: F grows without bound at "
            f"{stock.places(stock['f'] == np.nanmax(stock['f']))}, so it was stopped, and no value here can "
            "be relied on. "
            + (
                _younger_plus_group(stock)
                or "Try a lower plus_age or plateau_age, or fewer f_shrinkage_ages."
            ),
        )
    elif not tuning.converged:
        yield Notice(
            "not_converged",
            f"After {counted(tuning.passes, 'pass', 'passes')} an F still moved by {tuning.change:.2g}, so "
            "the last years may be far from their solution. Raise max_passes, or lower f_shrinkage_se.",
        )
    if (lifetime_f := np.nansum(stock["f"][-_RECENT_YEARS:, :-1], axis=1).mean()) < _LIGHT_FISHING:
        yield Notice(
            "light_fishing",
            f"In the last years F adds up to only {rounded(lifetime_f, 2)} over all true ages. The catches "
            "then hardly set the size of the stock, which may be far too high. Check the indices for a "
            "drift in catchability, or use a method that does not rest on catches.",
        )
    if xsa.taper_years is None and xsa.taper_power != Xsa().taper_power:
        yield from unused_input(["xsa.taper_power"], "there is no `taper_years`")
    if xsa.power_up_to_age is not None and xsa.power_up_to_age < stock.ages[0]:
        yield from unused_input(["xsa.power_up_to_age"], f"the youngest age is {stock.ages[0]}")
    if (outside := (indices["index"] > 0) & ~usable(indices, stock)).any():
        other_year = ~np.isin(indices["year"], stock.years)
        places = {
            f"{fleet} in {year}" if is_other else f"{fleet} at age {age}{'+' if is_plus else ''}"
            for fleet, year, age, is_other, is_plus in zip(
                *(indices[name][outside] for name in ("fleet", "year", "age")),
                other_year[outside],
                indices.labelled_plus()[outside],
                strict=True,
            )
        }
        yield Notice(
            "indices_left_out",
            f"XSA uses single ages from {stock.ages[0]} to {stock.ages[-2]}, in {stock.years[0]} to "
            f"{stock.years[-1]}. These indices lie outside, and have no effect: {listed(sorted(places))}. If "
            "that is a surprise, check how their years and ages are counted.",
        )
    yield from _about_the_fleets(indices.coded("fleet")[0], tuning)


def _about_the_fleets(names: list[str], tuning: Tuning) -> Iterator[Notice]:
    table = catchability(tuning)
    used, heard = table["used"], set(table["fleet"][table["used"]])
    causes = (
        "A fleet's age needs two years or more inside the taper and, above the plateau, an index at the "
        "plateau's age. Lengthen the taper, or change plateau_age."
    )

    def named(series: Mask) -> str:
        pairs = zip(table["fleet"][series], table["age"][series], strict=True)
        return listed(f"{fleet} at age {age}" for fleet, age in pairs)

    if unused := [name for name in names if name not in heard]:
        left = "The answer is that without them" if heard else "The answer rests on shrinkage alone"
        yield Notice("fleet_unused", f"No index has a say from: {listed(unused)}. {left}. {causes}")
    if (silent := ~used & np.isin(table["fleet"], list(heard))).any():
        yield Notice("index_unused", f"These indices have no say: {named(silent)}. {causes}")
    if (constant := used & tuning.fleets.is_recruiting & np.isnan(table["power"])).any() and tuning.converged:
        yield Notice(
            "power_not_fitted",
            f"Catchability was kept constant for {named(constant)}: the power model needs five years that "
            "differ, with weights that add up to more than 2. Lengthen the taper, or lower power_up_to_age.",
        )
    if (falling := used & (table["power"] < 0)).any():
        yield Notice(
            "index_falls_with_stock",
            f"The power model has {named(falling)} fall as the stock rises, so a high index is read as a "
            "weak year class. Leave these indices out, or lower power_up_to_age.",
        )


def about_the_retrospective(peels: list[Tuning], summary: Mapping[str, float]) -> Iterator[Notice]:
    if unsettled := [each.stock.years[-1] for each in peels[::-1] if not each.converged]:
        yield Notice(
            "retrospective_not_converged",
            f"XSA did not converge in the fits that end in {listed(unsettled)}, so Mohn's rho is unsure. "
            "Raise max_passes, or lower f_shrinkage_se.",
        )
    if unknown := [name for name in summary if name.startswith("mohn_rho") and np.isnan(summary[name])]:
        yield Notice(
            "no_mohn_rho",
            f"There is no {listed(unknown)}: in one of the years taken off, that value is 0 or has no "
            "estimate. The table `retrospective` shows which. Try fewer retrospective_years.",
        )
    rho, (low, high) = summary["mohn_rho_ssb"], _USUAL_RHO
    if rho < low or rho > high:
        yield Notice(
            "retrospective_bias",
            f"With later years taken off, the last spawning stock was on average {abs(rho):.0%} too "
            f"{'high' if rho > 0 else 'low'}, and this year's may be too. Look for trends in the residuals, "
            "unreported catch, or shrinkage against a trend in F.",
        )
