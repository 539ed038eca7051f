"""The Celtic Sea herring of Corten (1974)."""

from clupea_models.common import celtic_sea
from clupea_models.core.model import Example, packaged_json

CHOICES = {
    "first_full_age": 4,
    "recruit_age": 3,
    "periods": {
        "before": {"first_year": 1962, "last_year": 1965},
        "after": {"first_year": 1966, "last_year": 1969},
    },
}
FROM_INDICES = CHOICES | {
    "indices": celtic_sea.rows_by_age(celtic_sea.INDEX_AT_AGE, "index"),
    "effort": [{"year": year, "effort": effort} for year, effort in enumerate(celtic_sea.EFFORT, 1958)],
}
AS_PRINTED = FROM_INDICES | {
    "mortality": [{"year": year, "z": z} for year, z in enumerate(celtic_sea.PRINTED_Z, 1959)],
    "strengths": [
        {"year_class": year_class, "strength": strength}
        for year_class, strength in enumerate(celtic_sea.PRINTED_STRENGTH, 1955)
    ],
}
FROM_SEASONS = CHOICES | {
    "seasons": [
        dict(
            zip(("year", "catch_t", "effort_h", "total_catch_t", "number_per_kg"), (year, *row), strict=True)
        )
        for year, row in celtic_sea.SEASONS.items()
    ],
    "age_composition": celtic_sea.rows_by_age(celtic_sea.PERCENT_AT_AGE, "percent"),
}

# Table 2, and from 1966 the percentages of Table 1.
_PARTS = packaged_json(__package__, "data/celtic-sea-parts.json")
FROM_PARTS = {
    "first_full_age": 4,
    "recruit_age": 3,
    "assumed_m": 0.15,
    "seasons": [{name: value for name, value in row.items() if name != "percent"} for row in _PARTS],
    "age_composition": [
        {"year": row["year"], "part": row["part"], "age": age, "percent": percent}
        for row in _PARTS
        for age, percent in zip(celtic_sea.AGES, row.get("percent", ()), strict=False)
    ],
}

EXAMPLES = [
    Example(
        "celtic-sea",
        "Celtic Sea herring: the published effort (in 100 000 hours) and indices of Corten (1974), "
        "Tables 3 and 4. Z and all that follows are computed, and differ somewhat from the paper's.",
        FROM_INDICES,
        "Celtic Sea herring, from indices",
    ),
    Example(
        "celtic-sea-printed",
        "The same with the published Z of Table 4 and strengths of Table 5 in place of computed ones. "
        "That gives the paper's M of 0.21 and its mean strengths of 360 and 546.",
        AS_PRINTED,
        "The same with the printed mortalities",
    ),
    Example(
        "celtic-sea-seasons",
        "The same stock reconstructed from the published catches, effort and samples of Tables 1 to 3. "
        "From 1966 it uses the samples of September-November; the paper's pooled ones are not printed.",
        FROM_SEASONS,
        "The same from catches and samples",
    ),
    Example(
        "celtic-sea-parts",
        "The published catch and effort in three parts of each season (Table 2), and from 1966 their samples "
        "(Table 1). Pooling these by the fish caught is our reconstruction of Table 4.",
        FROM_PARTS,
        "The same from parts of each season",
    ),
]
