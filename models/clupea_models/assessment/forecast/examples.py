"""The simulated stock."""

from clupea_models.assessment import simulated
from clupea_models.core.model import Example

_ASSESSED = {"ages": simulated.TRUE_AGES, "fbar_ages": simulated.FBAR_AGES}

EXAMPLES = [
    Example(
        "simulated",
        f"{simulated.DESCRIPTION} The customary options from its true numbers, with invented reference "
        "points.",
        _ASSESSED | {"rule": {"f_msy": 0.3, **simulated.LIMITS}},
        "Advice for a simulated stock",
    ),
    Example(
        "simulated-options",
        f"{simulated.DESCRIPTION} A catch is assumed for 2025, and each kind of option is asked for.",
        _ASSESSED
        | {
            "intermediate_catch_t": 40_000,
            "options": [{"fbar": 0.2}, {"catch_t": 46_000}, {"ssb_after_t": 100_000}],
        },
        "Chosen catch options for a simulated stock",
    ),
]
