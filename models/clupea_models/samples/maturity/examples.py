"""The examples of `maturity`."""

from clupea_models.common.invented_fish import DESCRIPTION, fish
from clupea_models.core.model import Example

_MATURE = {"mature_stages": ["ripening", "spent"]}
EXAMPLES = [
    Example(
        "survey", DESCRIPTION, {"fish": fish("length_cm", "stage"), **_MATURE}, "Fish of a survey (invented)"
    ),
    Example(
        "two-sexes",
        "The same invented fish by sex, with the test of a common ogive.",
        {"fish": fish("length_cm", "stage", "group"), **_MATURE},
        "Females and males (invented)",
    ),
    Example(
        "by-age",
        "Invented counts of mature and immature fish in a random sample.",
        {
            "by": "age",
            "fish": [
                {"age": age, "stage": stage, "count": count}
                for stage, counts in {
                    "immature": (84, 101, 39, 9, 2, 0),
                    "mature": (1, 14, 43, 50, 33, 21),
                }.items()
                for age, count in enumerate(counts, start=1)
            ],
            "mature_stages": ["mature"],
        },
        "By age (invented)",
    ),
]
