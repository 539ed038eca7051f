"""The table `ages`: its rows and their checks."""

from itertools import pairwise
from typing import Any

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Row, WholeAge, check_unique, field


def _optional(description: str, unit: str, le: float, **more: Any) -> Any:
    return field(description, unit, default=None, ge=0, le=le, keeps_blanks=True, **more)


class AgeRow(Row):
    age: WholeAge = field("Age.", "year", is_key=True)
    weight_g: float = field("Mean weight of a fish.", "g", ge=0, le=1e9, keeps_blanks=True)
    selection: float = field(
        "Fishing mortality at this age over F; 1 is fully selected.", "1", ge=0, le=100, keeps_blanks=True
    )
    maturity: float | None = _optional("Share of the fish that spawn.", "1", 1, binds_by_name=True)
    m: float | None = _optional(
        "Natural mortality, in place of the scenario's.", "1/year", 50, title="Natural mortality"
    )
    catch_weight_g: float | None = _optional(
        "Mean weight of a fish in the catch. By default `weight_g`.", "g", 1e9, binds_by_name=True
    )
    f_before_spawning: float | None = _optional(
        "Share of the year's F before spawning. By default `spawning_time`.", "1", 1, binds_by_name=True
    )
    m_before_spawning: float | None = _optional(
        "Share of the year's M before spawning. By default `spawning_time`.", "1", 1, binds_by_name=True
    )

    @property
    def is_empty(self) -> bool:
        """M does not count, as a spreadsheet often has it filled down."""
        return not (self.weight_g or self.catch_weight_g or self.selection or self.maturity)


def without_padding(rows: list[AgeRow]) -> list[AgeRow]:
    """By age, less the oldest rows of zeros, the last of which would pass for the plus group."""
    oldest = max((row.age for row in rows if not row.is_empty), default=max(row.age for row in rows))
    return sorted((row for row in rows if row.age <= oldest), key=lambda row: row.age)


def check_ages(rows: list[AgeRow], m: float | None) -> None:
    check_unique("ages", rows, "age")
    used = without_padding(rows)
    for age, following in pairwise(row.age for row in used):
        if following != age + 1:
            raise ScenarioError.at("ages", f"Age {age + 1} has no row. Give one for every age.")
    some_maturity = any(row.maturity is not None for row in used)
    for row in used:
        if some_maturity and row.maturity is None:
            raise ScenarioError.at(
                f"ages.{rows.index(row)}.maturity",
                "Give maturity at every age or at none; 0 means no spawners.",
            )
        if row.m is None and m is None:
            raise ScenarioError.at("m", f"Age {row.age} has no natural mortality of its own: give m.")
