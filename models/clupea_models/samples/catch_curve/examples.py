"""The examples of `catch-curve`."""

from clupea_models.common import celtic_sea
from clupea_models.core.model import Example

_CELTIC_SEA = {"catches": celtic_sea.rows_by_age(celtic_sea.INDEX_AT_AGE, "count"), "plus_group": True}
EXAMPLES = [
    Example(
        "celtic-sea",
        "Celtic Sea herring: the published fish per hour of Corten (1974), Table 4, pooled. They are not "
        "counts, so there is no Chapman-Robson estimate. The paper itself fits no catch curve.",
        _CELTIC_SEA | {"first_age": 4},
    ),
    Example(
        "celtic-sea-year-classes",
        "The same indices, following each year class through the seasons.",
        _CELTIC_SEA | {"first_age": 4, "grouping": "year_class"},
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
    ),
]
