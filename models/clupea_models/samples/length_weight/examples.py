"""The examples of `length-weight`."""

from clupea_models.common.invented_fish import DESCRIPTION, fish
from clupea_models.core.model import Example

EXAMPLES = [
    Example("survey", DESCRIPTION, {"fish": fish("length_cm", "weight_g")}, "Fish of a survey (invented)"),
    Example(
        "two-sexes",
        "The same invented fish by sex, with the test of a common curve. The sexes were drawn alike.",
        {"fish": fish("length_cm", "weight_g", "group")},
        "Females and males (invented)",
    ),
]
