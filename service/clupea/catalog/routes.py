"""What can be run: the models, the kinds of study and their examples."""

from typing import Annotated, Any

from fastapi import APIRouter, Path, Request, Response
from pydantic import BaseModel, Field

from clupea.catalog.offer import example_of, study_kind
from clupea.catalog.schemas import posted_schema
from clupea.web.replies import json_reply
from clupea.web.requests import services_of
from clupea_models.core.model import Model
from clupea_models.core.result import Output, TableSpec
from clupea_models.studies.kinds import KINDS
from clupea_models.studies.study import StudyKind

router = APIRouter(prefix="/v1")
ModelId = Annotated[str, Path(description="A model's id.")]
KindId = Annotated[str, Path(description="A kind of study.")]


class Offered(BaseModel):
    id: str
    title: str
    description: str
    version: str = Field(description="Raised whenever the same input would give other numbers.")
    examples: list[str]


class OfferedList(BaseModel):
    items: list[Offered]


class NamedPlot(BaseModel):
    name: str
    title: str


class Outputs(BaseModel):
    summary: list[Output]
    tables: list[TableSpec]
    plots: list[NamedPlot]


class DescribedModel(Offered):
    example_descriptions: dict[str, str] = Field(
        description="The source and standing of each example's data."
    )
    json_schema: dict[str, Any] = Field(alias="schema", description="The JSON Schema of the body to post.")
    outputs: Outputs


def _offered(each: Model[Any] | StudyKind) -> dict[str, Any]:
    named = {name: getattr(each, name) for name in ("id", "title", "description", "version")}
    return {**named, "examples": [example.name for example in each.examples]}


@router.get("/models", response_model=OfferedList, tags=["models"])
async def list_models(request: Request) -> Response:
    return json_reply({"items": [_offered(model) for model in services_of(request).offer.models.values()]})


@router.get("/models/{model}", response_model=DescribedModel, tags=["models"])
async def get_model(request: Request, model: ModelId) -> Response:
    """A model with its inputs and outputs."""
    found = services_of(request).offer.model(model)
    plots = [{"name": plot.name, "title": plot.title} for plot in found.plots]
    outputs = {"summary": found.summary, "tables": found.tables, "plots": plots}
    descriptions = {example.name: example.description for example in found.examples}
    details = {
        "example_descriptions": descriptions,
        "schema": posted_schema(found.scenario),
        "outputs": outputs,
    }
    return json_reply({**_offered(found), **details})


@router.get("/models/{model}/examples/{name}", response_model=dict[str, Any], tags=["models"])
async def get_example(request: Request, model: ModelId, name: str) -> Response:
    """A whole scenario, ready to edit and post."""
    return json_reply(example_of(services_of(request).offer.model(model), name).scenario)


@router.get("/studies", response_model=OfferedList, tags=["studies"])
async def list_study_kinds() -> Response:
    return json_reply({"items": [_offered(kind) for kind in KINDS.values()]})


@router.get("/studies/{kind}/examples/{name}", response_model=dict[str, Any], tags=["studies"])
async def get_study_example(kind: KindId, name: str) -> Response:
    """A whole request, ready to edit and post."""
    return json_reply(example_of(study_kind(kind), name).scenario)
