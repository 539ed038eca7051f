"""The simulated stock."""

from clupea_models.assessment import simulated
from clupea_models.core.model import Example

EXAMPLES = [
    Example(
        "simulated",
        f"{simulated.DESCRIPTION} The true curve has a = 400 000 and b = 30 000, and sigma is 0.4.",
        {"years": simulated.TRUE_YEARS, "recruit_age": 1},
        "A simulated stock",
    )
]
