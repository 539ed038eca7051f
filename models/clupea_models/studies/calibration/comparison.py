"""What a calibration is fitted to: observed values, and the model's counterpart of each."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clupea_models.core.errors import ModelError, ScenarioError
from clupea_models.core.result import Result
from clupea_models.core.scenario import Floats
from clupea_models.studies.calibration.scenario import KEYS, MAX_OBSERVATIONS, Target
from clupea_models.studies.shared.subject import Subject
from clupea_models.studies.shared.tables import TableColumn, UnusableTable, comparable

# Modelled values times inputs. It bounds what a pause must store.
MAX_JACOBIAN_CELLS = 120_000


class Comparison:
    """The fitted or the held-out part of a target. Observations that share a key share one modelled value."""

    def __init__(self, subject: Subject, target: Target, index: int, *, held_out: bool) -> None:
        self.target, self.index, self.held_out = target, index, held_out
        self._field = where = f"targets.{index}"
        self.column = None
        if target.output is not None:
            self.quantity = subject.output(f"{where}.output", target.output)
        else:
            table, column = target.table or "", target.column or ""
            self.column = TableColumn(subject, where, table, column, target.by or (), target.where)
            self.quantity = self.column.column
        given = self._given()
        usable = [row for row, (value, weight) in enumerate(given) if value is not None and weight > 0]
        if not usable:
            part = "values" if target.observations is None else "observations"
            raise ScenarioError.at(f"{where}.{part}", "There is no observed value with a weight above 0.")
        kept = [row for row in usable if target.holds_out(self._key(row)) == held_out]
        if held_out and not kept:
            raise ScenarioError.at(f"{where}.held_out_where", "No observation lies in these ranges.")
        # Positions in `values` or `observations`.
        self.rows = np.array(kept)
        self.observed: Floats = np.array([given[row][0] for row in kept], dtype=float)
        self.weights: Floats = target.weight * np.array([given[row][1] for row in kept])
        if target.scale == "log" and (self.observed <= 0).any():
            raise ScenarioError.at(
                self._field_of(kept[int(np.argmax(self.observed <= 0))]),
                "The log scale needs values above 0. Leave this one out, or use the linear scale.",
            )
        self.keys = [self._key(row) for row in kept]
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


class Observations:
    """Those of all targets in one row, with the `fitted` ones before those that are held out."""

    def __init__(self, subject: Subject, targets: Sequence[Target]) -> None:
        parts = [
            Comparison(subject, target, index, held_out=held_out)
            for held_out in (False, True)
            for index, target in enumerate(targets)
            if target.held_out == held_out or target.held_out_where
        ]
        self.parts = parts = [part for part in parts if part.size]
        self.fitted = sum(len(part.rows) for part in parts if not part.held_out)
        if not self.fitted:
            raise ScenarioError.at("targets", "Every observation is held out. Leave some to fit.")
        sizes = [part.size for part in parts]
        self.size = sum(sizes)
        starts = np.cumsum([0, *sizes[:-1]])
        self.slots = np.concatenate([start + part.slots for start, part in zip(starts, parts, strict=True)])
        most = MAX_JACOBIAN_CELLS // len(subject.variables)
        if self.size > most or len(self.slots) > MAX_OBSERVATIONS:
            raise ScenarioError.at(
                "targets",
                f"With {len(subject.variables)} inputs, give at most {MAX_OBSERVATIONS:,} observations, of "
                f"at most {most:,} different modelled values.",
            )
        self._logged = np.repeat([part.target.scale == "log" for part in parts], sizes)
        self.logged = self._logged[self.slots]
        self.observed = np.concatenate([part.observed for part in parts])
        self.weights = np.concatenate([part.weights for part in parts])
        self._on_scale = _on_scale(self.observed, self.logged)
        self.root_weights: Floats = np.sqrt(self.weights[: self.fitted])

    def modelled(self, result: Result, unscored: list[str] | None = None) -> Floats:
        """What is held out has no say in the search, not even by failing: it is NaN then."""
        values = []
        for part in self.parts:
            try:
                values.append(part.modelled(result))
            except ModelError as error:
                if not part.held_out:
                    raise
                values.append(np.full(part.size, np.nan))
                if unscored is not None:
                    unscored.append(str(error))
        return np.concatenate(values)

    def on_scale(self, modelled: Floats) -> Floats:
        return _on_scale(modelled, self._logged)

    def differences(self, modelled: Floats) -> Floats:
        """Each observation less the model, on its target's scale."""
        return self._on_scale - self.on_scale(modelled).take(self.slots)

    def residuals(self, modelled: Floats) -> Floats:
        """The weighted differences of the fitted observations."""
        return self.root_weights * self.differences(modelled)[: self.fitted]

    def noise(self, modelled: Floats) -> float:
        """The length of the residuals that rounding error alone could give."""
        sizes = np.where(self._logged, 1, modelled).take(self.slots[: self.fitted])
        return 1e-12 * float(np.linalg.norm(self.root_weights * sizes))


def _on_scale(values: Floats, logged: NDArray[np.bool_]) -> Floats:
    return np.asarray(np.log(values, where=logged, out=values.copy()))
