"""The values taken for a reference, as they are kept with a run and put into its scenario."""

import hashlib
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import orjson

from clupea import blocks
from clupea.references.finding import VALUE, Wanted
from clupea.references.schemas import read_reference
from clupea.references.slots import TABLE_FORMS, Form
from clupea_models.core.columns import Cells, Drawn
from clupea_models.core.documents import Path, with_value


@dataclass(frozen=True)
class Binding:
    path: Path
    reference: dict[str, Any]
    # One of these two, as `provenance` names it.
    dataset: dict[str, Any] | None
    run: dict[str, Any] | None
    form: Form
    # The model's name of each column in `data`, with the source's.
    columns: dict[str, str]
    row_count: int
    warnings: list[dict[str, str]]
    # Packed columns, after one of row numbers.
    data: bytes
    # By the model's names: the unit that it asked for, and the one that the source states, where it does.
    wanted_units: dict[str, str | None] = field(default_factory=dict)
    stated_units: dict[str, str] = field(default_factory=dict)
    # How the fish without an age differ from the others, if they do.
    unaged: str | None = None

    @property
    def is_table(self) -> bool:
        return self.form in TABLE_FORMS

    @property
    def origin(self) -> str:
        return origin_of(self.reference)

    def serves(self, wanted: Wanted) -> bool:
        """Whether a later run may take these values, and so needs no source."""
        if self.is_table:
            fits = wanted.is_table and self.path[-1] == wanted.path[-1]
        else:
            fits = self.form == wanted.form
        return (
            fits
            and read_reference(self.reference, is_table=self.is_table) == wanted.reference
            and all(
                name in wanted.columns and wanted.unit(name) == unit
                for name, unit in self.wanted_units.items()
            )
        )

    def cells(self) -> Cells:
        row_numbers, *columns = blocks.unpack(self.data)
        return Cells(dict(zip(self.columns, columns, strict=True)), self.origin, row_numbers)

    def value(self) -> Any:
        cells = self.cells()
        if self.is_table:
            return cells if self.form == "cells" else cells.rows()
        values = cells.columns[VALUE]
        return values[0] if self.form in ("number", "either") and len(values) == 1 else values


def origin_of(reference: dict[str, Any]) -> str:
    """The source as messages name it."""
    if reference.get("dataset") is not None:
        return "the file"
    return f"the run's table {reference['table'][:80]!r}" if reference.get("table") else "the run's summary"


def with_values(document: Any, bindings: list[Binding]) -> Any:
    """The document as the model sees it."""
    for binding in bindings:
        if binding.form != "draws":
            document = with_value(document, binding.path, binding.value())
    for number, draws in enumerate(joint_draws(bindings)):
        for binding, values in zip(draws.bindings, draws.columns, strict=True):
            document = with_value(document, binding.path, Drawn(values, str(number)))
    return document


@dataclass(frozen=True)
class JointDraws:
    """Columns of the same rows of one table, less the rows in which any of them has no value."""

    bindings: list[Binding]
    columns: list[list[Any]]
    kept_rows: list[int]
    dropped_rows: list[int]


def joint_draws(bindings: list[Binding]) -> list[JointDraws]:
    alike: dict[Any, list[tuple[Binding, list[Any]]]] = defaultdict(list)
    for binding in bindings:
        if binding.form == "draws":
            row_numbers, values = blocks.unpack(binding.data)
            source = (binding.run or binding.dataset or {})["id"], binding.reference.get("table")
            # One row of a matrix in a file is many of its table: there only equal conditions tell.
            is_told_by_numbers = len(set(row_numbers)) == len(row_numbers)
            where = None if is_told_by_numbers else _canonical(binding.reference.get("where", {}))
            alike[tuple(row_numbers), source, where].append((binding, values))
    joint = []
    for (row_numbers, *_), members in alike.items():
        is_whole = [None not in row for row in zip(*(values for _, values in members), strict=True)]
        kept = [place for place, whole in enumerate(is_whole) if whole]
        joint.append(
            JointDraws(
                [binding for binding, _ in members],
                [[values[place] for place in kept] for _, values in members],
                [row_numbers[place] for place in kept],
                [number for number, whole in zip(row_numbers, is_whole, strict=True) if not whole],
            )
        )
    return joint


def input_digest(document: Any, bindings: list[Binding]) -> str:
    """Equal for two documents that give the model the same values, wherever those came from."""
    for binding in bindings:
        if binding.is_table:
            digest = hashlib.sha256(_canonical(binding.cells().columns)).hexdigest()
            document = with_value(document, binding.path, digest)
    document = with_values(document, [binding for binding in bindings if not binding.is_table])
    side_by_side = [[binding.path for binding in draws.bindings] for draws in joint_draws(bindings)]
    return hashlib.sha256(orjson.dumps([document, side_by_side])).hexdigest()


def _canonical(value: Any) -> bytes:
    return orjson.dumps(value, option=orjson.OPT_SORT_KEYS)
