"""What a calibration is fitted to: observed values, and the model's counterpart of each."""

from collections.abc import Hashable
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.core.result import Result
from clupea_models.core.scenario import Floats, Row, Scenario, field
from clupea_models.studies.request import AS_OUTPUT, LARGEST, Cell, Word, Words, number
from clupea_models.studies.subject import Subject
from clupea_models.studies.tables import TableColumn, UnusableTable, comparable

KEYS = ("key_1", "key_2", "key_3")
MAX_OBSERVATIONS = 100_000
_AS_KEY = "as the column"
_Number = Annotated[float, Field(ge=-LARGEST, le=LARGEST)]
_Weight = Annotated[float, Field(ge=0, le=LARGEST)]


class Observation(Row):
    key_1: Cell = field("The row's value in the first column of `by`.", _AS_KEY)
    key_2: Cell = field("Its value in the second column of `by`.", _AS_KEY, default=None, binds_by_name=True)
    key_3: Cell = field("Its value in the third column of `by`.", _AS_KEY, default=None, binds_by_name=True)
    value: float | None = number("The observed value.", AS_OUTPUT)
    weight: float = field(
        "Its weight, such as a sample size or 1 / variance.", "1", default=1.0, ge=0, le=LARGEST
    )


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
        return self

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


class Comparison:
    """One target, ready to set beside a run. Observations that share a key share one modelled value."""

    def __init__(self, subject: Subject, target: Target, where: str) -> None:
        self.target, self._field = target, where
        self.column = None
        if target.output is not None:
            self.quantity = subject.output(f"{where}.output", target.output)
        else:
            table, column = target.table or "", target.column or ""
            self.column = TableColumn(subject.model, where, table, column, target.by or (), target.where)
            self.quantity = self.column.column
        given = self._given()
        kept = [index for index, (value, weight) in enumerate(given) if value is not None and weight > 0]
        if not kept:
            part = "values" if target.observations is None else "observations"
            raise ScenarioError.at(f"{where}.{part}", "There is no observed value with a weight above 0.")
        # Positions in `values` or `observations`.
        self.rows = np.array(kept)
        self.observed: Floats = np.array([given[index][0] for index in kept], dtype=float)
        self.weights: Floats = target.weight * np.array([given[index][1] for index in kept])
        if target.scale == "log" and (self.observed <= 0).any():
            raise ScenarioError.at(
                self._field_of(kept[int(np.argmax(self.observed <= 0))]),
                "The log scale needs values above 0. Leave this one out, or use the linear scale.",
            )
        self.keys = [self._key(index) for index in kept]
        slots: dict[tuple[Hashable, ...], int] = {}
        # For each observation, its place among the modelled values.
        self.slots = np.array(
            [slots.setdefault(tuple(map(comparable, key)), len(slots)) for key in self.keys]
        )
        self._wanted = list(slots)
        self.size = len(slots)
        self._layout: Any = None
        self._positions = self.rows

    def _given(self) -> list[tuple[float | None, float]]:
        target = self.target
        if target.observations is not None:
            return [(row.value, row.weight) for row in target.observations]
        values = [target.value] if target.values is None else target.values
        return list(zip(values, target.weights or [1.0] * len(values), strict=True))

    def _key(self, index: int) -> tuple[Any, ...]:
        if self.target.observations is None:
            return (index,)
        return tuple(
            getattr(self.target.observations[index], name) for name in KEYS[: len(self.target.by or ())]
        )

    def _field_of(self, index: int) -> str:
        if self.target.observations is not None:
            return f"{self._field}.observations.{index}.value"
        return f"{self._field}.value" if self.column is None else f"{self._field}.values.{index}"

    def modelled(self, result: Result) -> Floats:
        """The model's value for each distinct key."""
        try:
            if self.column is None:
                values = np.array([result.summary.get(self.quantity.name)], dtype=float)
            else:
                values = self._from_table(self.column, result)
        except UnusableTable as problem:
            raise ModelError(f"{self._field}: {problem}") from None
        for faulty, what in (
            (np.isnan(values), "no"),
            ((values <= 0) & (self.target.scale == "log"), "no positive"),
        ):
            if faulty.any():
                row = self.rows[np.argmax(faulty[self.slots])]
                raise ModelError(f"The model gives {what} {self.quantity.name} for {self._field_of(row)}.")
        return values

    def _from_table(self, column: TableColumn, result: Result) -> Floats:
        keys, values = column.read(result)
        if self.target.values is not None and len(values) != len(self.target.values):
            raise UnusableTable(
                f"There are {len(self.target.values)} values for {len(values)} rows of {column.table}. "
                "Give one a row, with null where nothing was observed; or use `by` with `observations`."
            )
        if column.by and keys is not self._layout:
            found = column.positions(keys)
            for slot, key in enumerate(self._wanted):
                if key not in found:
                    lost = self.keys[int(np.argmax(self.slots == slot))]
                    raise UnusableTable(
                        f"The table {column.table} has no row with {column.describe(lost)}. Its rows run "
                        f"from {column.describe(keys[0])} to {column.describe(keys[-1])}."
                    )
            self._layout, self._positions = keys, np.array([found[key] for key in self._wanted])
        return values.take(self._positions)

    def residuals(self, modelled: Floats) -> Floats:
        """Observed less modelled, on the target's scale and unweighted."""
        beside = modelled.take(self.slots)
        return (
            np.log(self.observed) - np.log(beside) if self.target.scale == "log" else self.observed - beside
        )
