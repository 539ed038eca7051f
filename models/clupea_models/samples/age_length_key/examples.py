"""The examples of `age-length-key`."""

from clupea_models.common.invented_fish import CLASS_WIDTH_CM, DESCRIPTION, A, B, fish
from clupea_models.core.model import Example

_SURVEY = {"fish": fish("length_cm", "age", "count"), "class_width_cm": CLASS_WIDTH_CM}
EXAMPLES = [
    Example(
        "survey", f"{DESCRIPTION} Up to 12 of each class are aged.", _SURVEY, "Fish of a survey (invented)"
    ),
    Example(
        "catch-at-age",
        "The same invented fish, taken as a sample of a catch of 500 t.",
        _SURVEY | {"catch_t": 500, "length_weight": {"a": A, "b": B}},
        "A catch in numbers at age (invented)",
    ),
]
