"""What can be run: the models, the kinds of study and their examples."""

from typing import Annotated, Any

from fastapi import APIRouter, Path, Request, Response

from clupea.catalog.posted_schema import posted_schema
from clupea.catalog.schemas import DescribedModel, DescribedStudy, OfferedList, Outputs
from clupea.catalog.store import Catalog, Runnable, example_of, study_kind
from clupea.web.replies import json_reply
from clupea.web.requests import provided
from clupea_models.studies.kinds import KINDS

router = APIRouter(prefix="/v1")
ModelId = Annotated[str, Path(description="A model's id.")]
KindId = Annotated[str, Path(description="A kind of study.")]


def offered(each: Runnable) -> dict[str, Any]:
    named = {name: getattr(each, name) for name in ("id", "title", "description", "version")}
    return {**named, "examples": [example.name for example in each.examples]}


@router.get("/models", response_model=OfferedList, tags=["models"])
async def list_models(request: Request) -> Response:
    return json_reply({"items": [offered(model) for model in provided(request, Catalog).models.values()]})


@router.get("/models/{model}", response_model=DescribedModel, tags=["models"])
async def get_model(request: Request, model: ModelId) -> Response:
    """A model with its inputs and outputs."""
    found = provided(request, Catalog).model(model)
    descriptions = {example.name: example.description for example in found.examples}
    details = {
        "example_descriptions": descriptions,
        "schema": posted_schema(found.scenario, plain_numbers=True),
        "outputs": Outputs.model_validate(found, from_attributes=True).model_dump(),
    }
    return json_reply({**offered(found), **details})


@router.get("/models/{model}/examples/{name}", response_model=dict[str, Any], tags=["models"])
async def get_example(request: Request, model: ModelId, name: str) -> Response:
    """A whole scenario, ready to edit and post."""
    return json_reply(example_of(provided(request, Catalog).model(model), name).scenario)


@router.get("/studies", response_model=OfferedList, tags=["studies"])
async def list_study_kinds() -> Response:
    return json_reply({"items": [offered(kind) for kind in KINDS.values()]})


@router.get("/studies/{kind}", response_model=DescribedStudy, tags=["studies"])
async def get_study_kind(kind: KindId) -> Response:
    found = study_kind(kind)
    return json_reply({**offered(found), "schema": posted_schema(found.request, plain_numbers=True)})


@router.get("/studies/{kind}/examples/{name}", response_model=dict[str, Any], tags=["studies"])
async def get_study_example(kind: KindId, name: str) -> Response:
    """A whole request, ready to edit and post."""
    return json_reply(example_of(study_kind(kind), name).scenario)
