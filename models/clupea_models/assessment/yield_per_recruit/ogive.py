"""Maturity from a table by age or by length, such as that of the model `maturity`."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Age, Floats, Row, check_unique, field


class MaturityRow(Row):
    age: Age | None = field("Age.", "year", default=None, is_key=True, keeps_blanks=True, binds_by_name=True)
    length_cm: float | None = field(
        "Length, in a table without ages.",
        "cm",
        default=None,
        ge=0,
        le=1e5,
        is_key=True,
        keeps_blanks=True,
        binds_by_name=True,
    )
    maturity: float = field("Share of the fish that spawn.", "1", ge=0, le=1)


@dataclass(frozen=True)
class Ogive:
    """Straight between its rows, and level beyond the first and the last."""

    by: str
    places: Floats
    shares: Floats

    @classmethod
    def of(cls, rows: list[MaturityRow]) -> Self:
        by = _key_of(rows)
        places, shares = np.array(sorted((getattr(row, by), row.maturity) for row in rows)).T
        return cls(by, places, shares)

    def at(self, places: Floats) -> Floats:
        return np.interp(places, self.places, self.shares)


def check_ogive(rows: list[MaturityRow], has_lengths: bool) -> None:
    by = _key_of(rows)
    for index, row in enumerate(rows):
        if getattr(row, by) is None:
            raise ScenarioError.at(
                f"maturity.{index}.{by}", "Give an age in every row, or a length_cm in every row."
            )
    check_unique("maturity", rows, by)
    if by != "age" and not has_lengths:
        raise ScenarioError.at(
            "maturity", "Maturity by length needs a growth curve with linf_cm. Otherwise give it by age."
        )


def _key_of(rows: list[MaturityRow]) -> str:
    return "length_cm" if rows[0].age is None else "age"
