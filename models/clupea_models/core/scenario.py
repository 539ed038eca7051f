"""The parts from which scenarios are declared."""

import re
import secrets
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, GetCoreSchemaHandler
from pydantic_core import PydanticUndefined, core_schema

from clupea_models.core.errors import ScenarioError
from clupea_models.core.titles import title_of

Floats = NDArray[np.float64]
# R's integers end here, and users paste seeds into R.
MAX_SEED = 2**31 - 1


class Scenario(BaseModel):
    """A scenario or a part of one. Strict, so that `true` or "1,5" never passes for a number."""

    model_config = ConfigDict(
        extra="forbid",
        allow_inf_nan=False,
        strict=True,
        frozen=True,
        field_title_generator=lambda name, _: title_of(name),
    )


class Row(Scenario):
    """A row of an input table. A field of type `list[SomeRow]` also takes an uploaded dataset."""

    model_config = ConfigDict(json_schema_extra={"x-row": True})


def field(
    description: str,
    unit: str | None = None,
    *,
    title: str | None = None,
    default: Any = PydanticUndefined,
    by: Literal["year", "quarter", "month", "age", "age_from_1", "year_class"] | None = None,
    is_key: bool = False,
    keeps_blanks: bool = False,
    binds_by_name: bool = False,
    **bounds: Any,
) -> Any:
    """Declare an input. A number needs a `unit` ("1" for none) and pydantic's `ge` or `gt`, and `le` or `lt`.

    Give a `title` for people unless the name is plain words. `by` says what the items of a list stand
    for, which gives its form a grid with headings. Three options serve the columns of a Row that
    comes from a dataset or a run. `combine` joins rows that agree in every column that `is_key`.
    With `keeps_blanks` an empty cell arrives as None; otherwise its row is dropped and counted. With
    `binds_by_name` an optional column that the model usually needs is matched by name, as a required one is.
    """
    marks: dict[str, Any] = {
        "unit": unit,
        "x-by": by,
        "x-key": is_key,
        "x-keeps-blanks": keeps_blanks,
        "x-binds-by-name": binds_by_name,
    }
    extra = {key: value for key, value in marks.items() if value}
    return Field(default=default, title=title, description=description, json_schema_extra=extra, **bounds)


@dataclass(frozen=True)
class OneOrMany:
    """One number or a list of them: `Annotated[float | list[float], OneOrMany(ge=0, le=5)]`."""

    le: float
    ge: float | None = None
    gt: float | None = None
    max_length: int = 10_000

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        number = core_schema.float_schema(
            ge=self.ge, gt=self.gt, le=self.le, allow_inf_nan=False, strict=True
        )
        numbers = core_schema.list_schema(number, min_length=1, max_length=self.max_length)
        # Tags in angle brackets are left out of the field names in errors.
        return core_schema.tagged_union_schema(
            {"<one>": number, "<many>": numbers},
            discriminator=lambda value: "<many>" if isinstance(value, list) else "<one>",
            serialization=core_schema.simple_ser_schema("any"),
        )


def check_yearly(name: str, value: float | list[float] | None, years: int) -> None:
    """Refuse a list that has not one value for each simulated year."""
    if isinstance(value, list) and len(value) != years:
        raise ScenarioError.at(
            name, f"Give one number, or one for each of the {years} years; the list has {len(value)}."
        )


def yearly(value: float | list[float], years: int) -> Floats:
    return np.array(value, dtype=float) if isinstance(value, list) else np.full(years, float(value))


def check_unique(table: str, rows: Iterable[Row], *key: str) -> None:
    """Refuse a table in which two rows have the same values in the `key` columns."""
    seen: set[Hashable] = set()
    for index, row in enumerate(rows):
        values = tuple(getattr(row, name) for name in key)
        if values in seen:
            raise repeated_row(table, index, dict(zip(key, values, strict=True)))
        seen.add(values)


def repeated_row(table: str, index: int, key: dict[str, Any]) -> ScenarioError:
    named = ", ".join(f"{name} {_whole(value)}" for name, value in key.items() if value is not None)
    return ScenarioError.at(
        f"{table}.{index}",
        f'An earlier row also has {named}. Make one row of them: in a reference, "combine": "sum" adds '
        'such rows up and "mean" averages them, or `where` chooses among them.',
    )


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _start_year(value: Any) -> Any:
    if not isinstance(value, str):
        return _whole(value)
    label = re.fullmatch(r"([0-9]{4})(?:\s*[/\u2013-]\s*([0-9]{2}|[0-9]{4}))?", value.strip())
    if label is None:
        raise ValueError("Give a year such as 1958, or a season such as 1958/59.")
    start, end = int(label[1]), label[2]
    if end is not None and int(end) != (start + 1) % 10 ** len(end):
        raise ValueError(f"A season ends in the year after it starts, as in {start}/{(start + 1) % 100:02}.")
    return start


def _without_plus(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    label = re.fullmatch(r"([0-9]{1,3})\s*\+", value.strip())
    if label is None:
        raise ValueError("Give an age as a number, or a plus group such as 10+.")
    return int(label[1])


def _checked_name(name: str) -> str:
    if "." in name or name != name.strip() or not name.isprintable():
        raise ValueError("A name holds no dot or control character, and no space at either end.")
    return name


def _drawn(seed: int | None) -> int:
    return secrets.randbelow(MAX_SEED) if seed is None else seed


@dataclass(frozen=True)
class _AlsoText:
    """Reads a label as a number first, and says in the JSON Schema that such labels are taken."""

    read: Callable[[Any], Any]
    pattern: str

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        return core_schema.no_info_before_validator_function(self.read, handler(source))

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        return {"anyOf": [handler(schema), {"type": "string", "pattern": self.pattern}]}


# JSON has one kind of number, and spreadsheets and R write 10 as 10.0.
Whole = Annotated[int, BeforeValidator(_whole)]
# These three carry their own bounds. A season such as "1958/59" is its first year; "10+" is 10.
Year = Annotated[int, Field(ge=0, le=9999), _AlsoText(_start_year, r"^[0-9]{4}([/-]([0-9]{2}|[0-9]{4}))?$")]
Age = Annotated[float, Field(ge=0, le=500), _AlsoText(_without_plus, r"^[0-9]{1,3}\+$")]
WholeAge = Annotated[
    int, Field(ge=0, le=500), _AlsoText(lambda value: _whole(_without_plus(value)), r"^[0-9]{1,3}\+$")
]
# The key of a map of named things; dotted paths must be able to reach it.
Name = Annotated[str, Field(min_length=1, max_length=60), AfterValidator(_checked_name)]
# Declare as `seed: Seed = None`. After validation it is always a number.
Seed = Annotated[
    Annotated[int, Field(ge=0, le=2**53), BeforeValidator(_whole)] | None,
    AfterValidator(_drawn),
    Field(
        description="Seed of the random numbers. When absent, one is drawn and stored with the run.",
        json_schema_extra={"unit": "1"},
        validate_default=True,
    ),
]
