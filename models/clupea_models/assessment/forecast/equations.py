"""The advice year as a function of its mean F, and the F that meets a target. NaN is no such F."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from clupea_models.assessment.forecast.scenario import Option, Rule
from clupea_models.assessment.yield_per_recruit.at_age import StockAtAge
from clupea_models.assessment.yield_per_recruit.equations import Rates
from clupea_models.assessment.yield_per_recruit.reference_points import f_where_falls_to
from clupea_models.core.scenario import Floats


@dataclass(frozen=True)
class ForecastYear:
    stock: StockAtAge
    # On 1 January.
    numbers: Floats
    # Of every later year.
    recruits: float

    def catch(self, f: Rates) -> Rates:
        return self.stock.catch(self.numbers, f)

    def ssb(self, f: Rates) -> Rates:
        return self.stock.spawners(self.numbers, f)

    def following(self, f: Rates) -> "ForecastYear":
        return ForecastYear(self.stock, self.stock.next_year(self.numbers, f, self.recruits), self.recruits)

    def ssb_after(self, f: Rates) -> Rates:
        """With the same F going on until spawning."""
        return self.following(f).ssb(f)

    def f_for_catch(self, tonnes: float) -> float:
        return _solved(lambda f: -self.catch(f), -tonnes)

    def f_for_ssb_after(self, tonnes: float) -> float:
        return _solved(self.ssb_after, tonnes)

    def f_of(self, option: Option) -> float:
        if np.isnan(self.numbers).any():
            return math.nan
        if option.catch_t is not None:
            return self.f_for_catch(option.catch_t)
        return (
            self.f_for_ssb_after(option.ssb_after_t) if option.ssb_after_t is not None else option.fbar or 0.0
        )

    def advised_f(self, rule: Rule) -> float:
        """Where fishing precedes spawning, the stock that sets F depends on F, so the rule is solved."""
        f = self.f_of(Option(fbar=rule.f_msy))
        if self.ssb(f) < rule.b_trigger_t:
            f = _solved(lambda f: rule.f_msy * self.ssb(f) / rule.b_trigger_t - f, 0.0)
        if rule.b_lim_t is not None and self.ssb_after(f) < rule.b_lim_t:
            return 0.0 if self.ssb_after(0.0) <= rule.b_lim_t else self.f_for_ssb_after(rule.b_lim_t)
        return f


def _solved(curve: Callable[[Rates], Rates], target: float) -> float:
    if math.isclose(curve(0.0), target, rel_tol=1e-12):
        return 0.0
    return math.nan if (f := f_where_falls_to(curve, target)) is None else f
