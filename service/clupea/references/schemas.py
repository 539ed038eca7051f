"""A reference, as it is written."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Scenario
from clupea_models.core.validation import validate

SOURCES = ("dataset", "run", "step")


class Between(Scenario):
    """A range of numbers, the ends included."""

    min: float | None = None
    max: float | None = None

    @model_validator(mode="after")
    def _has_an_end(self) -> Self:
        if self.min is None and self.max is None:
            raise ValueError("Give `min`, `max` or both.")
        return self


def _shape(value: Any) -> str:
    shapes = {str: "<text>", bool: "<switch>", list: "<list>", dict: "<range>", Between: "<range>"}
    return shapes.get(type(value), "<number>")


_Text = Annotated[str, Tag("<text>")]
_Number = Annotated[float, Tag("<number>")]
_Switch = Annotated[bool, Tag("<switch>")]
_Value = Annotated[_Text | _Number | _Switch, Discriminator(_shape)]
Condition = Annotated[
    _Text | _Number | _Switch | Annotated[list[_Value], Tag("<list>")] | Annotated[Between, Tag("<range>")],
    Discriminator(_shape),
]
_Factor = Annotated[float, Field(gt=0, le=1e30)]
_Id = Annotated[str, Field(max_length=80)]
_Name = Annotated[str, Field(max_length=1000)]
_Run = Annotated[_Id | None, Field(description="The id of a run that has succeeded.")]
_Step = Annotated[_Id | None, Field(description="In a workflow, the name of a step, in place of `run`.")]
_Columns = Annotated[
    dict[str, str], Field(description="The model's column names, each with the source's name for it.")
]
_Where = Annotated[
    dict[str, Condition],
    Field(description="The source's column names, each with the value, list or range that a row must have."),
]
_Scales = Annotated[
    dict[str, _Factor],
    Field(description="The model's column names, each with a factor that converts the source's unit."),
]
_Combine = Annotated[
    Literal["sum", "mean"] | None,
    Field(description="Makes one row of those that share the model's key columns, such as year and age."),
]


class DatasetReference(Scenario):
    """The rows of an uploaded file, in place of a table."""

    dataset: _Id = Field(description="The id that the upload returned.")
    columns: _Columns = Field(default={})
    where: _Where = Field(default={})
    scale: _Scales = Field(default={})
    combine: _Combine = None


class RunReference(Scenario):
    """A table of a run, in place of a table. Its units are converted."""

    run: _Run = None
    step: _Step = None
    table: _Name = Field(description="The name of one of the run's tables.")
    columns: _Columns = Field(default={})
    where: _Where = Field(default={})
    scale: _Scales = Field(default={})
    combine: _Combine = None


class ValueReference(Scenario):
    """A summary value or a column, in place of a number or a list. A run's units are converted."""

    dataset: _Id | None = Field(default=None, description="The id of an upload, in place of `run`.")
    run: _Run = None
    step: _Step = None
    summary: _Name | None = Field(default=None, description="The name of one of the run's summary values.")
    table: _Name | None = Field(default=None, description="The run's table that holds `column`.")
    column: _Name | None = Field(default=None, description="For a number, `where` must leave one row of it.")
    where: _Where = Field(default={})
    scale: _Factor | None = Field(default=None, description="A factor, in place of the conversion of units.")

    @model_validator(mode="after")
    def _names_one_thing(self) -> Self:
        if self.dataset is not None:
            needed, rule = ["column"], "A dataset gives a `column`."
        else:
            needed = ["summary"] if self.summary is not None else ["table", "column"]
            rule = "A run gives a `summary` value, or a `table` and its `column`."
        for name in ("summary", "table", "column"):
            if (is_given := getattr(self, name) is not None) != (name in needed):
                raise ScenarioError.at(name, f"{'Remove' if is_given else 'Give'} `{name}`. {rule}")
        if self.summary is not None and self.where:
            raise ScenarioError.at("where", "A summary value has no rows. Give a `table` and its `column`.")
        return self


@dataclass(frozen=True)
class Reference:
    """Any of the three, validated. Two that mean the same are equal."""

    written: dict[str, Any] = field(compare=False)
    dataset: str | None = None
    run: str | None = None
    step: str | None = None
    summary: str | None = None
    table: str | None = None
    column: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    where: Mapping[str, Any] = field(default_factory=dict)
    scale: Mapping[str, float] | float | None = None
    combine: str | None = None

    def factor_of(self, column: str) -> float | None:
        return self.scale.get(column) if isinstance(self.scale, Mapping) else self.scale


def sources_named(value: Any) -> list[str]:
    return [kind for kind in SOURCES if value.get(kind) is not None] if isinstance(value, dict) else []


def shape_of(value: Any, *, is_table: bool) -> type[Scenario]:
    if not is_table:
        return ValueReference
    return DatasetReference if sources_named(value) in ([], ["dataset"]) else RunReference


def read_reference(value: dict[str, Any], *, is_table: bool) -> Reference:
    if len(named := sources_named(value)) > 1:
        raise ScenarioError.at(named[1], f"Name one source, not both `{named[0]}` and `{named[1]}`.")
    valid = validate(shape_of(value, is_table=is_table), value)
    return Reference(valid.model_dump(mode="json", exclude_unset=True), **dict(valid))
