"""The equilibrium of a stock under constant F: where its spawners per recruit meet the recruitment curve."""

import math
from dataclasses import dataclass

import numpy as np

from clupea_models.assessment.reference_points.scenario import MAX_F
from clupea_models.assessment.stock_recruitment.pairs import Curve
from clupea_models.assessment.yield_per_recruit.at_age import StockAtAge
from clupea_models.assessment.yield_per_recruit.equations import Rates
from clupea_models.assessment.yield_per_recruit.reference_points import f_where_falls_to

_SCAN_POINTS = 501
_REFINEMENTS = 3


@dataclass(frozen=True)
class Equilibrium:
    stock: StockAtAge
    curve: Curve

    def recruits(self, f: Rates) -> Rates:
        a, b, per_recruit = self.curve.a, self.curve.b, self.stock.spawning_biomass(f)
        if self.curve.is_unbounded:
            return per_recruit * math.nan
        match self.curve.name:
            case "ricker":
                recruits = np.log(a * per_recruit) / (b * per_recruit)
            case "beverton_holt":
                recruits = a - b / per_recruit
            case "segmented":
                recruits = a * b * (a * per_recruit >= 1)
            case "geometric_mean":
                recruits = a + 0 * per_recruit
        return np.fmax(recruits, 0)

    def at(self, f: Rates) -> dict[str, Rates]:
        recruits = self.recruits(f)
        return {
            "catch_t": recruits * self.stock.yield_per_recruit(f),
            "ssb_t": recruits * self.stock.spawning_biomass(f),
            "recruits_thousands": recruits,
        }

    def f_collapse(self) -> float:
        """Where a recruit no longer leaves the spawners to replace it, in any stock. NaN for never."""
        curve = self.curve
        if curve.name == "geometric_mean":
            return math.nan
        replacement = curve.b / curve.a if curve.name == "beverton_holt" else 1 / curve.a
        if self.stock.spawning_biomass(0.0) <= replacement:
            return 0.0
        return f_where_falls_to(self.stock.spawning_biomass, replacement) or math.nan

    def f_msy(self, f_collapse: float) -> float:
        """NaN where the yield is highest at collapse or at the cap."""
        # Just short of collapse, where a segmented curve still gives all its recruits.
        end = float(np.fmin(f_collapse * (1 - 1e-9), MAX_F))
        low, high = 0.0, end
        for _ in range(_REFINEMENTS):
            f = np.linspace(low, high, _SCAN_POINTS)
            catch = self.at(f)["catch_t"]
            best = int(catch.argmax())
            low, high = f[max(best - 1, 0)], f[min(best + 1, _SCAN_POINTS - 1)]
        return float(f[best]) if catch[best] > self.at(end)["catch_t"] * (1 + 1e-9) else math.nan
