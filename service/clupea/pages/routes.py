"""The home page and the files that pages load, together with the routes of all other pages."""

from fastapi import APIRouter, Request, Response

from clupea.catalog.store import WORKFLOWS, Catalog, example_of
from clupea.errors import NotFoundError
from clupea.pages import (
    comparison_routes,
    help_routes,
    list_routes,
    model_routes,
    run_routes,
    sign_in,
    study_routes,
    workflow_routes,
)
from clupea.pages.rendering import STATIC_TYPES, page, static_file
from clupea.pages.starting import start
from clupea.submissions.schemas import Naming
from clupea.web.requests import provided
from clupea.workflows.actions import WorkflowRequest
from clupea_models.catalog import TOPICS
from clupea_models.studies.kinds import KINDS

_TOPIC_TITLES = {
    "samples": "From sampled fish",
    "growth": "Growth, food and predation",
    "assessment": "From catches to advice",
    "ecosystem": "Ecosystems",
}

router = APIRouter(include_in_schema=False)
for each in (
    comparison_routes,
    help_routes,
    list_routes,
    model_routes,
    run_routes,
    sign_in,
    study_routes,
    workflow_routes,
):
    router.include_router(each.router)


@router.get("/")
def show_home(request: Request) -> Response:
    models = provided(request, Catalog).models
    built_in = {name for names in TOPICS.values() for name in names}
    topics = {
        _TOPIC_TITLES[topic]: [models[name] for name in names if name in models]
        for topic, names in TOPICS.items()
    }
    topics["Your own models"] = [model for name, model in models.items() if name not in built_in]
    context = {"topics": topics, "kinds": KINDS, "workflows": WORKFLOWS, **list_routes.found_runs(request)}
    return page(request, "home.html", context)


@router.post("/workflows/examples/{name}")
async def run_workflow_example(request: Request, name: str) -> Response:
    example = example_of(WORKFLOWS, name)
    return await start(request, Naming(label=example.title), WorkflowRequest(example.scenario))


@router.get("/static/{name}")
def get_static_file(name: str) -> Response:
    if name not in STATIC_TYPES:
        raise NotFoundError.among("file", name, STATIC_TYPES)
    return Response(
        static_file(name), media_type=STATIC_TYPES[name], headers={"Cache-Control": "max-age=86400"}
    )
