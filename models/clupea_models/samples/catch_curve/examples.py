"""The examples of `catch-curve`."""

from clupea_models.common import celtic_sea
from clupea_models.core.model import Example

_CELTIC_SEA = {"catches": celtic_sea.rows_by_age(celtic_sea.INDEX_AT_AGE, "count"), "plus_group": True}
_TWO_AREAS = {
    "fished": (64, 231, 109, 58, 22, 13, 5, 2),
    "closed": (41, 172, 118, 71, 52, 29, 22, 12, 9, 5, 4, 2),
}
EXAMPLES = [
    Example(
        "celtic-sea",
        "Celtic Sea herring: the published fish per hour of Corten (1974), Table 4, pooled. They are not "
        "counts, so there is no Chapman-Robson estimate. The paper itself fits no catch curve.",
        _CELTIC_SEA | {"first_age": 4},
        "Celtic Sea herring",
    ),
    Example(
        "celtic-sea-year-classes",
        "The same indices, following each year class through the seasons.",
        _CELTIC_SEA | {"first_age": 4, "grouping": "year_class"},
        "Celtic Sea herring, by year class",
    ),
    Example(
        "aged-sample",
        "An invented sample of aged fish, for all three methods. The first age comes from the peak.",
        {
            "catches": [
                {"age": age, "count": count}
                for age, count in enumerate((21, 96, 183, 104, 71, 36, 25, 11, 9, 4, 2), start=1)
            ]
        },
        "A sample of aged fish (invented)",
    ),
    Example(
        "two-areas",
        "Invented samples from a fished and a closed area, with the test of equal Z.",
        {
            "catches": [
                {"age": age, "count": count, "group": area}
                for area, counts in _TWO_AREAS.items()
                for age, count in enumerate(counts, start=1)
            ]
        },
        "A fished and a closed area (invented)",
    ),
]
