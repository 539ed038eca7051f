"""The simulated stock."""

from clupea_models.assessment import simulated
from clupea_models.core.model import Example

_ASSESSED = {"ages": simulated.TRUE_AGES, "fbar_ages": simulated.FBAR_AGES}

EXAMPLES = [
    Example(
        "simulated",
        f"{simulated.DESCRIPTION} The equilibrium under the curve fitted to its true numbers.",
        _ASSESSED | {"curve": "beverton_holt"},
        "Equilibrium of a simulated stock",
    ),
    Example(
        "simulated-stochastic",
        f"{simulated.DESCRIPTION} The limits and the error in F are invented.",
        _ASSESSED
        | {"stochastic": {"f_error_sd": 0.2, "f_error_autocorrelation": 0.4, **simulated.LIMITS}, "seed": 1},
        "Stochastic Fmsy and Fp05 of a simulated stock",
    ),
]
