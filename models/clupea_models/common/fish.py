"""Inputs that the models of single fish share."""

from typing import Any

from clupea_models.common.groups import check_groups
from clupea_models.core.errors import ScenarioError
from clupea_models.core.rows import Mask, Rows
from clupea_models.core.scenario import Floats, Scenario, field

MAX_FISH_ROWS = 1_000_000
MAX_LENGTH_CM = 1e4
MIN_SIZE = 1e-9


def count_field() -> Any:
    return field(
        "The row is this many identical fish.", "fish", default=1, ge=0, le=10**12, binds_by_name=True
    )


def check_fish(table: str, rows: Rows[Any]) -> None:
    check_groups(table, rows)
    if not (rows["count"] != 0).any():
        raise ScenarioError.at(table, "Every row has a count of 0.")


def check_measured(table: str, rows: Rows[Any], *columns: str, has_fish: Mask | None = None) -> None:
    has_fish = rows["count"] != 0 if has_fish is None else has_fish
    for column in columns:
        rows.refuse(
            table,
            has_fish & (rows[column] < MIN_SIZE),
            column,
            f"A fish has a size of at least {MIN_SIZE:g}. If 0 stands for not measured, take such rows out; "
            "in a dataset, `where` does that with a `min` for this column.",
        )


class LengthWeight(Scenario):
    """Weight in g is `a` times length in cm to the power `b`."""

    a: float = field("Weight of a fish of 1 cm.", "g/cm^b", title="Coefficient a", gt=0, le=1e3)
    b: float = field("Power of length in weight.", "1", title="Exponent b", ge=0.5, le=6)

    def length_cm(self, weight_g: Floats) -> Floats:
        return (weight_g / self.a) ** (1 / self.b)
