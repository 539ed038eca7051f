"""The warnings of `yield-per-recruit`."""

import math
from collections.abc import Iterator

import numpy as np

from clupea_models.assessment.yield_per_recruit.at_age import StockAtAge
from clupea_models.assessment.yield_per_recruit.ogive import Ogive
from clupea_models.assessment.yield_per_recruit.reference_points import HIGHEST_F, Stock
from clupea_models.assessment.yield_per_recruit.scenario import YieldScenario
from clupea_models.common.growth.equations import length_at_age
from clupea_models.common.wording import listed, unused_input
from clupea_models.core.result import Notice, Summary

_DEFAULTS = {name: declared.default for name, declared in YieldScenario.model_fields.items()}
_CURVE_INPUTS = ("winf_g", "linf_cm", "length_weight", "k", "t0", "weight_exponent", "selection_range_years")
_AGE_INPUTS = ("capture_age", "maturity_age", "max_age")
# An ogive that ends within this of 0 and of 1 is whole.
_OGIVE_TAIL = 0.1


def notices(scenario: YieldScenario, stock: Stock, summary: Summary) -> list[Notice]:
    return [
        *_unused(scenario),
        *_about_the_table(scenario),
        *_about_the_ogive(scenario),
        *_about_the_curve(scenario, stock, summary),
    ]


def _unused(scenario: YieldScenario) -> Iterator[Notice]:
    def given(*names: str) -> list[str]:
        return [name for name in names if getattr(scenario, name) != _DEFAULTS[name]]

    rows = scenario.used_ages
    if scenario.ages is None:
        yield from unused_input(given("plus_group", "spawning_time", "fbar_ages"), "there is no table `ages`")
        if scenario.length_weight is not None:
            yield from unused_input(given("weight_exponent"), "the b of `length_weight` replaces it")
        elif not scenario.maturity or Ogive.of(scenario.maturity).by == "age":
            yield from unused_input(given("linf_cm"), "`winf_g` is given, and no maturity by length")
    else:
        names = given(*_CURVE_INPUTS, *_AGE_INPUTS)
        names += given("recruit_age") if scenario.recruit_age != scenario.first_age else []
        names += given("m") if all(row.m is not None for row in rows) else []
        timed = all(None not in (row.f_before_spawning, row.m_before_spawning) for row in rows)
        names += given("spawning_time") if timed and scenario.has_maturity else []
        yield from unused_input(names, "the table `ages` is given")
    if scenario.maturity is not None:
        names = ["ages.maturity"] if rows and rows[0].maturity is not None else []
        yield from unused_input(names if rows else given("maturity_age"), "the table `maturity` is given")
    if not scenario.has_maturity:
        names = given("spawning_share") + (given("spawning_time") if scenario.ages else [])
        yield from unused_input(names, "there is no maturity_age, nor a maturity at each age")
    if scenario.anchor is None:
        yield from unused_input(given("recruitment_multiplier"), "there is no anchor")


def _about_the_table(scenario: YieldScenario) -> Iterator[Notice]:
    if not (rows := scenario.used_ages):
        return
    if padding := sorted(row.age for row in scenario.ages or () if row.age > rows[-1].age):
        role = "the plus group" if scenario.plus_group else "the oldest"
        yield Notice(
            "empty_ages",
            f"The oldest rows hold only zeros, and were left out: age {listed(padding)}. Age {rows[-1].age} "
            f"is {role}. To let the fish die after it, set plus_group to false.",
        )
    youngest = next((row.age for row in rows if row.weight_g), rows[-1].age)
    if weightless := [row.age for row in rows if row.age > youngest and not row.weight_g]:
        yield Notice(
            "zero_weight",
            f"Fish of age {listed(weightless)} weigh nothing, though younger ones do, so yield and biomass "
            "are too low. If 0 stands for no sample, give a weight, or end the table before that age.",
        )


def _about_the_ogive(scenario: YieldScenario) -> Iterator[Notice]:
    if scenario.maturity is None:
        return
    ogive, rows = Ogive.of(scenario.maturity), scenario.used_ages
    youngest, oldest = scenario.first_age, rows[-1].age if rows else scenario.max_age or math.inf
    if ogive.by != "age":
        linf, k = scenario.linf_cm or 0.0, scenario.k or 0.0
        youngest, oldest = length_at_age(np.array([youngest, oldest]), linf, k, scenario.t0)
    for end, side, is_cut in (
        (0, "below", youngest < ogive.places[0] and ogive.shares[0] > _OGIVE_TAIL),
        (-1, "above", oldest > ogive.places[-1] and ogive.shares[-1] < 1 - _OGIVE_TAIL),
    ):
        if is_cut:
            yield Notice(
                "ogive_cut_short",
                f"The table `maturity` stops at {ogive.by} {ogive.places[end]:g}, with "
                f"{ogive.shares[end]:.0%} mature. All fish {side} that are given the same share, which "
                "biases the spawning biomass. Add rows for them.",
            )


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
        if scenario.fbar_ages is None and not 0.99 <= (highest := stock.selection.max()) <= 1.01:
            yield Notice(
                "selection_not_scaled",
                f"The highest selection is {highest:g}, not 1, so every F here is a multiplier of the "
                "selection column and not the mortality of fully selected fish. For a mean F, give "
                "fbar_ages.",
            )
    elif (summary["capture_age"] or 0.0) < scenario.t0:
        yield Notice(
            "capture_before_t0",
            "Capture starts before t0, and fish that young are taken to weigh nothing. Check that t0 and "
            "the ages count from the same birthday.",
        )
