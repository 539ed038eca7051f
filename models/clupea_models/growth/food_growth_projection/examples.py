"""The constants of Horbowy (1997) on an invented stock."""

from clupea_models.core.model import Example
from clupea_models.growth.food_growth_fit.examples import FEEDING_LEVEL, A, K, steady_stock

_THINNED = {"k": K, "a": A, "feeding_level": FEEDING_LEVEL, "stock": steady_stock(), "density_change": -0.3}
_SOURCE = (
    "K and a are Horbowy's (1997), the feeding level is derived from that paper, and the stock is invented."
)

EXAMPLES = [
    Example(
        "thinned-herring",
        f"A stock thinned by 30% for ten years, with feedback. {_SOURCE}",
        _THINNED,
        "A stock thinned by 30%",
    ),
    Example(
        "no-feedback",
        f"The same without feedback, as in the paper's Figure 6. {_SOURCE}",
        {**_THINNED, "feedback": False},
        "The same without feedback",
    ),
]
