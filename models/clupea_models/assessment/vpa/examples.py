"""The simulated stock, tuned and untuned."""

from clupea_models.assessment import simulated
from clupea_models.core.model import Example

_CATCHES = {"stock": simulated.STOCK, "fbar_ages": simulated.FBAR_AGES}

EXAMPLES = [
    Example(
        "simulated-xsa",
        f"{simulated.DESCRIPTION} It is tuned to two surveys with errors of 25% and 35%.",
        _CATCHES | {"indices": simulated.INDICES, "xsa": simulated.XSA},
        "A simulated stock, tuned to two surveys",
    ),
    Example(
        "simulated-terminal-f",
        f"{simulated.DESCRIPTION} Given its true terminal F, the exact VPA recovers the truth.",
        _CATCHES | {"catch_equation": "exact", "terminal_f": simulated.TERMINAL_F},
        "A simulated stock, from given terminal F",
    ),
]
