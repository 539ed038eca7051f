"""The warnings of `yield-per-recruit`."""

from collections.abc import Iterator

from clupea_models.assessment.yield_per_recruit.at_age import StockAtAge
from clupea_models.assessment.yield_per_recruit.reference_points import HIGHEST_F, Stock
from clupea_models.assessment.yield_per_recruit.scenario import YieldScenario
from clupea_models.common.wording import unused_input
from clupea_models.core.result import Notice, Summary

_DEFAULTS = {name: declared.default for name, declared in YieldScenario.model_fields.items()}
_CURVE_INPUTS = ("winf_g", "k", "t0", "weight_exponent", "selection_range_years")
_AGE_INPUTS = ("capture_age", "maturity_age", "max_age")


def notices(scenario: YieldScenario, stock: Stock, summary: Summary) -> list[Notice]:
    return [*_unused(scenario), *_about_the_curve(scenario, stock, summary)]


def _unused(scenario: YieldScenario) -> Iterator[Notice]:
    def given(*names: str) -> list[str]:
        return [name for name in names if getattr(scenario, name) != _DEFAULTS[name]]

    if scenario.ages is None:
        yield from unused_input(given("plus_group", "spawning_time"), "there is no table `ages`")
    else:
        names = given(*_CURVE_INPUTS, *_AGE_INPUTS)
        names += given("recruit_age") if scenario.recruit_age != scenario.first_age else []
        names += given("m") if all(row.m is not None for row in scenario.ages) else []
        yield from unused_input(names, "the table `ages` is given")
    if not scenario.has_maturity:
        names = given("spawning_share") + (given("spawning_time") if scenario.ages else [])
        yield from unused_input(names, "there is no maturity_age, nor a maturity at each age")
    if scenario.anchor is None:
        yield from unused_input(given("recruitment_multiplier"), "there is no anchor")


def _about_the_curve(scenario: YieldScenario, stock: Stock, summary: Summary) -> Iterator[Notice]:
    if summary["f01"] is None:
        yield Notice(
            "no_f01",
            f"There is no F0.1: nothing is caught, or the curve has not flattened by F = {HIGHEST_F:g}. "
            "Check the weights, the selection and the ages.",
        )
    if (peak := summary["f_max_yield_per_recruit_g"]) is None:
        yield Notice(
            "no_maximum", f"The yield curve has no peak up to F = {HIGHEST_F:g}, so there is no Fmax."
        )
    elif stock.yield_per_recruit(HIGHEST_F) > peak * (1 + 1e-9):
        yield Notice("local_maximum", "Fmax is a local peak: at a far higher F the curve climbs above it.")
    if scenario.has_maturity and summary["f_spawning_share"] is None:
        yield Notice(
            "spawning_share_not_reached",
            f"No F brings spawning biomass down to {scenario.spawning_share:g} of its unfished level: "
            "more than that spawns before it can be caught, or no fish spawns at all.",
        )
    if scenario.transition is not None and not stock.yield_per_recruit(scenario.transition.from_f):
        yield Notice("no_catch_before_step", "Nothing is caught before the step, so relative_catch is null.")
    if isinstance(stock, StockAtAge):
        if not 0.99 <= (highest := stock.selection.max()) <= 1.01:
            yield Notice(
                "selection_not_scaled",
                f"The highest selection is {highest:g}, not 1, so every F here is a multiplier of the "
                "selection column and not the mortality of fully selected fish.",
            )
    elif (summary["capture_age"] or 0.0) < scenario.t0:
        yield Notice(
            "capture_before_t0",
            "Capture starts before t0, and fish that young are taken to weigh nothing. Check that t0 and "
            "the ages count from the same birthday.",
        )
