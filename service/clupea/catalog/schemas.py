"""The replies about models and kinds of study. A class's name is public, in OpenAPI."""

from typing import Any

from pydantic import BaseModel, Field


class Offered(BaseModel):
    id: str
    title: str
    description: str
    version: str = Field(description="Raised whenever the same input would give other numbers.")
    examples: list[str]


class OfferedList(BaseModel):
    items: list[Offered]


class Output(BaseModel):
    """A summary value or a table column. The unit is "1" for a pure number and "" for text or a switch."""

    name: str
    unit: str
    description: str


class TableSpec(BaseModel):
    name: str
    description: str
    columns: list[Output]


class NamedPlot(BaseModel):
    name: str
    title: str


class Outputs(BaseModel):
    summary: list[Output]
    tables: list[TableSpec]
    plots: list[NamedPlot]


class DescribedStudy(Offered):
    json_schema: dict[str, Any] = Field(alias="schema", description="The JSON Schema of the body to post.")


class DescribedModel(Offered):
    example_descriptions: dict[str, str] = Field(
        description="The source and standing of each example's data."
    )
    json_schema: dict[str, Any] = Field(alias="schema", description="The JSON Schema of the body to post.")
    outputs: Outputs
