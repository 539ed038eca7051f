"""An estimate with its standard error, its interval and its test."""

import math
from dataclasses import dataclass

from scipy.special import fdtrc, ndtr, ndtri, stdtr, stdtrit

from clupea_models.core.result import Output

USUAL_LEVEL = 0.95
SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Estimate:
    """NaN where unknown. Without degrees of freedom its distribution is the normal one."""

    value: float = math.nan
    se: float = math.nan
    degrees_of_freedom: int | None = None

    def named(self, name: str, level: float = USUAL_LEVEL) -> dict[str, float]:
        half = self.se * critical_value(self.degrees_of_freedom, level)
        return {
            name: self.value,
            f"{name}_se": self.se,
            f"{name}_low": self.value - half,
            f"{name}_high": self.value + half,
        }

    def p_value(self, against: float = 0) -> float:
        """Two-sided."""
        if self.se == 0:
            return float(self.value == against)
        distance, freedom = -abs(self.value - against) / self.se, self.degrees_of_freedom
        return 2 * float(stdtr(freedom, distance) if freedom else ndtr(distance))


def critical_value(degrees_of_freedom: float | None, level: float = USUAL_LEVEL) -> float:
    """Standard errors from an estimate to either end of its interval."""
    tail = (1 + level) / 2
    return float(stdtrit(degrees_of_freedom, tail) if degrees_of_freedom else ndtri(tail))


@dataclass(frozen=True)
class FTest:
    """NaN where there is no test."""

    f: float = math.nan
    p: float = math.nan


def f_test(simpler_squares: float, squares: float, extra_parameters: int, freedom: float) -> FTest:
    """Whether a fit with more parameters, and `freedom` degrees of freedom left, beats a simpler one."""
    if not (squares > 0 and freedom > 0 and extra_parameters > 0):
        return FTest()
    f = max(simpler_squares - squares, 0) / extra_parameters / (squares / freedom)
    return FTest(f, float(fdtrc(extra_parameters, freedom, f)))


def estimate_outputs(name: str, unit: str, description: str, title: str = "") -> list[Output]:
    """The four outputs of `Estimate.named`. Pages set names that end so in one row."""
    value = Output(name, unit, description, title)
    return [
        value,
        Output(f"{name}_se", unit, f"Standard error of `{name}`.", f"{value.title}, standard error"),
        Output(
            f"{name}_low", unit, f"Lower end of the 95% interval of `{name}`.", f"{value.title}, lower limit"
        ),
        Output(
            f"{name}_high", unit, f"Upper end of the 95% interval of `{name}`.", f"{value.title}, upper limit"
        ),
    ]
