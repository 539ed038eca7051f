"""What a calibration is fitted to: observed values, and the model's counterpart of each."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.core.result import Result
from clupea_models.core.scenario import Floats
from clupea_models.studies.calibration.scenario import KEYS, Target
from clupea_models.studies.shared.subject import Subject
from clupea_models.studies.shared.tables import TableColumn, UnusableTable, comparable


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
