"""An input table that the model gets as numpy columns, so that a million rows cost no million objects."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass
from functools import cache, partial
from operator import attrgetter
from types import NoneType
from typing import Annotated, Any, ClassVar, Generic, Self, TypeVar, get_args

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, GetCoreSchemaHandler, TypeAdapter, ValidationError
from pydantic_core import ErrorDetails, SchemaSerializer, core_schema

from clupea_models.core.columns import TAKES_CELLS, Cells
from clupea_models.core.documents import Path
from clupea_models.core.errors import ScenarioError, dotted
from clupea_models.core.result import cells
from clupea_models.core.scenario import Row, repeated_row
from clupea_models.core.schema import alternatives, json_types, schema_of
from clupea_models.core.validation import MAX_REPORTED_PROBLEMS, refusal

R = TypeVar("R", bound=Row)
Mask = NDArray[np.bool_]
MAX_NAMED_ROWS = 8
# Bounds the memory that the errors of a wholly wrong column take.
_CHUNK_ROWS = 50_000
_FEW_ROWS = 100
_KEPT = "\0kept"


class Rows(Generic[R]):
    """Declare a table as `Rows[SomeRow]` in place of `list[SomeRow]`, and read it as `rows["age"]`.

    Every field of the row is a read-only column. Numbers are floats with NaN for null, or integers where
    the field is whole and never null. Text is objects, with None.
    """

    __pydantic_serializer__: ClassVar[SchemaSerializer]

    def __init__(self, row: type[R], columns: Mapping[str, NDArray[Any]], plus: Mapping[str, Mask]) -> None:
        self._row, self._columns, self._plus = row, columns, plus
        # As in Cells; None for rows that were given as a list.
        self._origin: str | None = None
        self._row_numbers: NDArray[np.int64] | None = None
        self._keeps_labels = False

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self._columns[name]

    def __len__(self) -> int:
        return len(next(iter(self._columns.values())))

    def __eq__(self, other: object) -> bool:
        return other is self or (isinstance(other, Rows) and other.as_list() == self.as_list())

    def __repr__(self) -> str:
        return f"Rows[{self._row.__name__}]({len(self)} rows)"

    def given(self, name: str) -> Mask:
        """The rows in which a column is not null."""
        column = self[name]
        is_given: Mask = np.not_equal(column, np.array(None)) if column.dtype == object else ~np.isnan(column)
        return is_given

    def labelled_plus(self, name: str = "age") -> Mask:
        """The rows whose age was written as a plus group, such as 10+."""
        return self._plus.get(name, np.broadcast_to(False, len(self)))

    def keeping_labels(self) -> Self:
        """The same rows, stored with 10+ for 10, for a model whose numbers depend on the label."""
        labelled = copy(self)
        labelled._keeps_labels = True
        return labelled

    def coded(self, name: str) -> tuple[list[Any], NDArray[np.intp]]:
        """A column's distinct values, sorted and with None last, and each row's place among them."""
        column = self[name]
        if column.dtype != object:
            values, codes = np.unique(column, return_inverse=True)
            return cells(values), codes
        if not column.strides[0]:
            return column[:1].tolist(), np.zeros(len(column), np.intp)
        listed = column.tolist()
        labels = sorted(set(listed), key=lambda label: (label is None, isinstance(label, str), label))
        places = {label: place for place, label in enumerate(labels)}
        return labels, np.fromiter(map(places.__getitem__, listed), np.intp, len(listed))

    def named(self, chosen: Sequence[int] | NDArray[Any]) -> str:
        """Rows, by index or by mask, as the user knows them: "rows 4, 9 of the file"."""
        indices = np.asarray(chosen)
        indices = np.flatnonzero(indices) if indices.dtype == bool else indices
        numbers = indices + 1 if self._row_numbers is None else self._row_numbers[indices]
        return named_rows(numbers, self._origin or "the list (counted from 1)")

    def refuse(self, table: str, wrong: Mask, column: str, message: str) -> None:
        """Raise an error at the first row that is `wrong`, if any. `table` is this table's field."""
        if wrong.any():
            raise ScenarioError.at(dotted(table, int(wrong.argmax()), column), message)

    def repeats(self, *key: str) -> Mask:
        """The rows that have the same values in the `key` columns as an earlier row."""
        groups = np.zeros(len(self), np.intp)
        repeated = np.ones(len(self), bool)
        for name in key:
            labels, codes = self.coded(name)
            _, firsts, groups = np.unique(
                groups * len(labels) + codes, return_index=True, return_inverse=True
            )
        repeated[firsts] = False
        return repeated

    def check_unique(self, table: str, *key: str) -> None:
        for index in np.flatnonzero(self.repeats(*key))[:1].tolist():
            raise repeated_row(table, index, {name: cells(self[name][[index]])[0] for name in key})

    def as_list(self) -> list[dict[str, Any]]:
        """The rows as a scenario stores them."""
        return Cells({column.name: self._stored(column) for column in _columns_of(self._row)}).rows()

    def _stored(self, column: "_Column") -> list[Any]:
        values = cells(self[column.name])
        if column.is_whole:
            values = [None if value is None else int(value) for value in values]
        if self._keeps_labels:
            for index in np.flatnonzero(self.labelled_plus(column.name)):
                values[index] = f"{values[index]:g}+"
        return values

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> Any:
        (row,) = get_args(source)
        return core_schema.no_info_wrap_validator_function(
            partial(_validated, row),
            core_schema.list_schema(handler.generate_schema(row), strict=True),
            serialization=_SERIALIZATION,
            metadata={"pydantic_js_updates": {TAKES_CELLS: True}},
        )


def named_rows(numbers: NDArray[Any], origin: str) -> str:
    # One row of a matrix in a file gives many rows of the table.
    distinct = np.unique(numbers)
    shown = ", ".join(map(str, distinct[:MAX_NAMED_ROWS]))
    more = f" and {len(distinct) - MAX_NAMED_ROWS:,} more" if len(distinct) > MAX_NAMED_ROWS else ""
    return f"{'row' if len(distinct) == 1 else 'rows'} {shown}{more} of {origin}"


def document_of(scenario: BaseModel, opened: Collection[str] = ()) -> dict[str, Any]:
    """A scenario as JSON values, but that a table which came as columns stays so, and is not validated
    again. A table that one of the dotted paths in `opened` leads into becomes a list all the same."""
    kept: list[Rows[Any]] = []
    document = scenario.model_dump(mode="json", context={_KEPT: kept})

    def restored(value: Any, path: Path) -> Any:
        if isinstance(value, list):
            return [restored(item, (*path, index)) for index, item in enumerate(value)]
        if not isinstance(value, dict):
            return value
        if _KEPT not in value:
            return {key: restored(inner, (*path, key)) for key, inner in value.items()}
        rows = kept[value[_KEPT]]
        return rows.as_list() if any(f"{each}.".startswith(f"{dotted(*path)}.") for each in opened) else rows

    return restored(document, ()) if kept else document


def _serialized(rows: Rows[Any], info: core_schema.SerializationInfo) -> Any:
    if rows._origin is None or not info.context or _KEPT not in info.context:
        return rows.as_list()
    info.context[_KEPT].append(rows)
    return {_KEPT: len(info.context[_KEPT]) - 1}


_SERIALIZATION = core_schema.plain_serializer_function_ser_schema(_serialized, info_arg=True)
# A study's request holds its base scenario untyped.
Rows.__pydantic_serializer__ = SchemaSerializer(core_schema.any_schema(serialization=_SERIALIZATION))


@dataclass(frozen=True)
class _Column:
    name: str
    dtype: type
    is_whole: bool
    takes_labels: bool
    adapter: TypeAdapter[list[Any]]

    def array(self, values: list[Any]) -> NDArray[Any]:
        return (
            np.fromiter(values, object, len(values)) if self.dtype is object else np.array(values, self.dtype)
        )

    def validated(self, values: list[Any]) -> NDArray[Any]:
        """Ages and groups are read by Python, and they repeat, so each is read once."""
        if self.dtype is object or self.takes_labels or self.is_whole:
            # True would pass for 1 in a set.
            distinct = list(set(values)) if set(map(type, values)) <= {int, float, str, NoneType} else values
            with suppress(ValidationError):
                if len(distinct) < len(values):
                    meanings = dict(zip(distinct, self.adapter.validate_python(distinct), strict=True))
                    return self.array(list(map(meanings.__getitem__, values)))
        return self.array(self.adapter.validate_python(values))


@cache
def _columns_of(row: type[Row]) -> list[_Column]:
    root, columns = schema_of(row), []
    for name, declared in row.model_fields.items():
        node = root["properties"][name]
        options = list(alternatives(root, node))
        takes_labels = any("pattern" in option for option in options) and len(json_types(root, node)) > 1
        types = {option.get("type") for option in options if not (takes_labels and "pattern" in option)}
        dtypes: dict[Any, type] = {frozenset({"integer"}): np.int64, frozenset({"boolean"}): bool}
        is_number = types <= {"number", "integer", "null"}
        dtype = dtypes.get(frozenset(types), float if is_number else object)
        cell: Any = Annotated[declared.annotation, *declared.metadata, None]
        adapter = TypeAdapter(list[cell], config={"strict": True, "allow_inf_nan": False})
        columns.append(_Column(name, dtype, is_number and "number" not in types, takes_labels, adapter))
    return columns


def _validated(row: type[Row], value: Any, as_objects: Callable[[Any], list[Row]]) -> Rows[Any]:
    if isinstance(value, Rows) and value._row is row:
        return value
    if not isinstance(value, Cells):
        if (table := _as_cells(value)) and _suits_columns(row, table):
            return _from_cells(row, table)
        return _from_objects(row, value, as_objects(value))
    if _suits_columns(row, value):
        rows = _from_cells(row, value)
    else:
        listed = value.rows()
        rows = _from_objects(row, listed, as_objects(listed))
    rows._origin = value.origin
    rows._row_numbers = None if value.row_numbers is None else np.asarray(value.row_numbers)
    return rows


def _as_cells(value: Any) -> Cells | None:
    """A long list of rows that all have the same fields, which is quicker to validate by column."""
    if type(value) is not list or len(value) < _FEW_ROWS or set(map(type, value)) != {dict}:
        return None
    names = value[0].keys()
    if any(each.keys() != names for each in value):
        return None
    return Cells({name: [each[name] for each in value] for name in names})


def _suits_columns(row: type[Row], table: Cells) -> bool:
    """Only whole rows can meet the row's own checks, or show a column to be missing or unknown."""
    fields, checks = row.model_fields, row.__pydantic_decorators__
    required = {name for name, declared in fields.items() if declared.is_required()}
    has_checks = checks.model_validators or checks.field_validators
    return not has_checks and required <= table.columns.keys() <= fields.keys()


def _from_objects(row: type[Row], given: list[Any], objects: list[Row]) -> Rows[Any]:
    arrays, written = {}, {}
    for column in _columns_of(row):
        arrays[column.name] = column.array(list(map(attrgetter(column.name), objects)))
        if column.takes_labels:
            written[column.name] = [each.get(column.name) if type(each) is dict else None for each in given]
    return _rows(row, arrays, written)


def _from_cells(row: type[Row], table: Cells) -> Rows[Any]:
    arrays, written = {}, {}
    details: list[ErrorDetails] = []
    count = 0
    for column in _columns_of(row):
        if column.name not in table.columns:
            default = row.model_fields[column.name].get_default(call_default_factory=True)
            arrays[column.name] = np.broadcast_to(column.array([default]), len(table))
            continue
        values, parts, found = table.columns[column.name], [column.array([])], list[ErrorDetails]()
        for start in range(0, len(values), _CHUNK_ROWS):
            try:
                parts.append(column.validated(values[start : start + _CHUNK_ROWS]))
            except ValidationError as error:
                count += error.error_count()
                if len(found) < MAX_REPORTED_PROBLEMS:
                    found += _located(error.errors(include_url=False), start, column.name)
        details += found
        arrays[column.name] = np.concatenate(parts)
        if column.takes_labels:
            written[column.name] = values
    if details:
        raise refusal(row, sorted(details, key=lambda detail: detail["loc"][0]), count)
    return _rows(row, arrays, written)


def _located(details: list[ErrorDetails], start: int, name: str) -> Iterable[ErrorDetails]:
    for detail in details[:MAX_REPORTED_PROBLEMS]:
        index, *rest = detail["loc"]
        yield {**detail, "loc": (start + int(index), name, *rest)}


def _rows(row: type[Row], arrays: dict[str, NDArray[Any]], written: dict[str, list[Any]]) -> Rows[Any]:
    plus = {}
    for name, values in written.items():
        if labels := {value for value in set(values) if type(value) is str and value.rstrip().endswith("+")}:
            plus[name] = np.fromiter(map(labels.__contains__, values), bool, len(values))
    for array in arrays.values():
        array.flags.writeable = False
    return Rows(row, arrays, plus)
