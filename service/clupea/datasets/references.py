"""A reference to a dataset, which may stand wherever a scenario takes a table."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import Discriminator, Field, Tag, model_validator

from clupea_models.core.documents import Path
from clupea_models.core.errors import ScenarioError, dotted
from clupea_models.core.scenario import Scenario
from clupea_models.core.schema import Schema, child, row_schema
from clupea_models.core.validation import validate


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


class DatasetReference(Scenario):
    """The rows of an uploaded file, in place of a table."""

    dataset: str = Field(max_length=80, description="The id that the upload returned.")
    columns: dict[str, str] = Field(
        default={}, description="The model's column names, each with the file's name for it."
    )
    where: dict[str, Condition] = Field(
        default={},
        description="The file's column names, each with the value, list of values or range that a "
        "row must have.",
    )
    scale: dict[str, Annotated[float, Field(gt=0, le=1e30)]] = Field(
        default={}, description="The model's column names, each with a factor that converts the file's unit."
    )


@dataclass(frozen=True)
class Wanted:
    """A reference, its place in a document and the row that the model expects there."""

    path: Path
    reference: DatasetReference
    row: Schema


def references_in(root: Schema, document: Any, prefix: Path = ()) -> list[Wanted]:
    return list(_search(root, root, document, prefix))


def _search(root: Schema, node: Schema, value: Any, path: Path) -> Iterator[Wanted]:
    if row := row_schema(root, node):
        if isinstance(value, dict):
            yield Wanted(path, _reference(value, path), row)
        return
    for key, inner in value.items() if isinstance(value, dict) else enumerate(_objects(value)):
        if (isinstance(inner, dict) or _objects(inner)) and (inner_node := child(root, node, key)):
            yield from _search(root, inner_node, inner, (*path, key))


def _objects(value: Any) -> list[Any]:
    """A list that may hold references; a list of numbers need not be walked."""
    return value if isinstance(value, list) and value and isinstance(value[0], dict) else []


def _reference(value: dict[str, Any], path: Path) -> DatasetReference:
    if "dataset" not in value:
        advice = 'A table is a list of rows, such as [{"age": 1}], or an upload, such as {"dataset": "ID"}.'
        raise ScenarioError.at(dotted(*path), advice)
    try:
        return validate(DatasetReference, value)
    except ScenarioError as error:
        raise error.under(dotted(*path)) from None
