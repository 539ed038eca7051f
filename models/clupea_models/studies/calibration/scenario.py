"""The request for a calibration: what to estimate, and what was observed."""

import math
from collections.abc import Hashable, Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Row, Scenario, field
from clupea_models.studies.request import AS_OUTPUT, LARGEST, Cell, Word, Words, number, unknown
from clupea_models.studies.shared.bounds import SearchRequest
from clupea_models.studies.shared.tables import comparable

KEYS = ("key_1", "key_2", "key_3")
MAX_OBSERVATIONS = 100_000
_AS_KEY = "as the column"
_Number = Annotated[float, Field(ge=-LARGEST, le=LARGEST)]
_Weight = Annotated[float, Field(ge=0, le=LARGEST)]


class Observation(Row):
    key_1: Cell = field("The row's value in the first column of `by`.", _AS_KEY, is_key=True)
    key_2: Cell = field(
        "Its value in the second column of `by`.", _AS_KEY, default=None, binds_by_name=True, is_key=True
    )
    key_3: Cell = field(
        "Its value in the third column of `by`.", _AS_KEY, default=None, binds_by_name=True, is_key=True
    )
    value: float | None = number("The observed value.", AS_OUTPUT)
    weight: float = field(
        "Its weight, such as a sample size or 1 / variance.", "1", default=1.0, ge=0, le=LARGEST
    )


class KeyRange(Scenario):
    min: float | None = number("The least value.", _AS_KEY, default=None)
    max: float | None = number("The greatest value.", _AS_KEY, default=None)

    def holds(self, key: Hashable) -> bool:
        low, high = -math.inf if self.min is None else self.min, math.inf if self.max is None else self.max
        return isinstance(key, float) and low <= key <= high


class Target(Scenario):
    """Either `output` with `value`, or `table` and `column` with `values` or `observations`."""

    output: Word | None = field("A summary value of the model.", default=None)
    value: float | None = number("Its observed value.", AS_OUTPUT, default=None)
    table: Word | None = field("A table of the model.", default=None)
    column: Word | None = field("The column that was observed.", default=None)
    where: dict[str, Cell] = field("Keeps the model's rows with these values.", _AS_KEY, default={})
    values: list[_Number | None] | None = field(
        "One for each row, in the table's order; null where nothing was observed.",
        AS_OUTPUT,
        default=None,
        max_length=MAX_OBSERVATIONS,
    )
    weights: list[_Weight] | None = field(
        "One for each of `values`.", "1", default=None, max_length=MAX_OBSERVATIONS
    )
    by: Words | None = field(
        "Up to three columns that match `observations` to the model's rows.", default=None
    )
    observations: list[Observation] | None = field(
        "Observed rows, in any order. Several may share a key.", default=None, max_length=MAX_OBSERVATIONS
    )
    weight: float = field(
        "Multiplies every squared residual of this target.", "1", default=1.0, gt=0, le=LARGEST
    )
    scale: Literal["linear", "log"] = field("Compare the values, or their logarithms.", default="linear")
    held_out: bool = field(
        "Leave this target out of the fit, and score the fitted model on it.", default=False
    )
    held_out_where: dict[str, KeyRange] = field(
        'Holds out only the observations in these ranges of the columns in `by`: {"year": {"min": 1990}}.',
        default={},
    )

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.output is not None or self.value is not None:
            needed, optional = ["output", "value"], []
        elif self.observations is not None or self.by is not None:
            needed, optional = ["table", "column", "by", "observations"], ["where"]
        else:
            needed, optional = ["table", "column", "values"], ["where", "weights"]
        forms = "A target is output and value, or table and column with either values or by and observations."
        for name in (
            "output",
            "value",
            "table",
            "column",
            "where",
            "values",
            "weights",
            "by",
            "observations",
        ):
            given = getattr(self, name) not in (None, {})
            if given != (name in needed) and name not in optional:
                raise ScenarioError.at(name, f"{'Remove' if given else 'Give'} {name}. {forms}")
        if self.weights is not None and len(self.weights) != len(self.values or ()):
            raise ScenarioError.at("weights", f"Give one for each of the {len(self.values or ())} values.")
        self._check_keys()
        for name in self.held_out_where:
            if self.held_out:
                raise ScenarioError.at("held_out_where", "Give either held_out or held_out_where.")
            if name not in (self.by or ()):
                raise unknown(f"held_out_where.{name}", "column in `by` named", name, self.by or ())
        return self

    def holds_out(self, key: Sequence[Any]) -> bool:
        if not self.held_out_where:
            return self.held_out
        cells = dict(zip(self.by or (), map(comparable, key), strict=True))
        return all(limits.holds(cells[name]) for name, limits in self.held_out_where.items())

    def _check_keys(self) -> None:
        count = len(self.by or ())
        if count > len(KEYS):
            raise ScenarioError.at("by", "Give at most three columns, and fix any others with `where`.")
        for index, row in enumerate(self.observations or ()):
            for place, name in enumerate(KEYS):
                if (getattr(row, name) is None) == (place < count):
                    raise ScenarioError.at(
                        f"observations.{index}.{name}",
                        f"Give one key for each column of `by`, which has {count}. For a dataset, name the "
                        f'file\'s key columns in `columns`, as in {{"{name}": "age"}}.',
                    )


class CalibrationRequest(SearchRequest):
    targets: list[Target] = field("What was observed.", min_length=1, max_length=100)
