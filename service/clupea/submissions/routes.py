"""The routes that start a run: one typed operation for each model and kind of study, and the patches."""

from typing import Any

from fastapi import APIRouter, Request, Response

from clupea.catalog.openapi import python_name, typed_body
from clupea.catalog.store import WORKFLOWS, Catalog
from clupea.errors import NotFoundError
from clupea.runs.schemas import Run
from clupea.runs.store import OPEN
from clupea.runs.views import run_href, run_view
from clupea.runs.waiting import Waiting
from clupea.scenarios.assembly import ModelRequest, RerunRequest, RunRequest, StudyRequest
from clupea.scenarios.new_runs import Submission
from clupea.submissions.actions import Starter
from clupea.submissions.schemas import Naming
from clupea.submissions.stages import next_stage
from clupea.web.openapi import IDEMPOTENCY_KEY, PATCH_BODY, PREFER, query_parameters
from clupea.web.replies import json_reply
from clupea.web.requests import origin_of, prefix_of, provided, read_body, read_json, seconds_to_wait
from clupea.web.routing import FixedRoute
from clupea.workflows.actions import WorkflowRequest
from clupea_models.core.validation import validate
from clupea_models.studies.kinds import KINDS

DEFAULT_WAIT_SECONDS = 10
_LOCATION = {"Location": {"description": "The run's address.", "schema": {"type": "string"}}}
STARTS: dict[str, Any] = {
    "methods": ["POST"],
    "status_code": 201,
    "response_model": Run,
    "responses": {
        201: {"description": "The run has ended; see its `status`.", "headers": _LOCATION},
        202: {"description": "The run is stored and will be finished.", "model": Run, "headers": _LOCATION},
        422: {},
    },
}


_UNNAMED = Naming()
# Read by hand in `_start`: FastAPI's own reading took a tenth of the time of a quick run.
_PARAMETERS = {"parameters": [*query_parameters(Naming), PREFER, IDEMPOTENCY_KEY]}


def add_start_routes(router: APIRouter, catalog: Catalog) -> None:
    """Give it the application's own router: an included one is searched twice for each request."""
    for model in catalog.models.values():
        router.add_api_route(
            f"/v1/models/{model.id}/runs",
            run_model,
            route_class_override=FixedRoute,
            name=f"run_{python_name(model.id)}",
            summary=model.title,
            description=model.description,
            tags=["start a run"],
            openapi_extra=typed_body(model) | _PARAMETERS,
            **STARTS,
        )
    for kind in KINDS.values():
        router.add_api_route(
            f"/v1/studies/{kind.id}",
            run_study,
            route_class_override=FixedRoute,
            name=f"study_{python_name(kind.id)}",
            summary=kind.title,
            description=kind.description,
            tags=["studies"],
            openapi_extra=typed_body(kind) | _PARAMETERS,
            **STARTS,
        )
    router.add_api_route(
        "/v1/workflows",
        run_workflow,
        summary=WORKFLOWS.title,
        description=WORKFLOWS.description,
        tags=["workflows"],
        openapi_extra=typed_body(WORKFLOWS) | _PARAMETERS,
        **STARTS,
    )
    patched: dict[str, Any] = {"tags": ["start a run"], "openapi_extra": PATCH_BODY | _PARAMETERS, **STARTS}
    router.add_api_route("/v1/models/{model}/examples/{name}/runs", run_example, **patched)
    router.add_api_route("/v1/runs/{run_id}/reruns", rerun, **patched)
    router.add_api_route("/v1/models/{model}/runs", _unknown_model, methods=["POST"], include_in_schema=False)
    router.add_api_route("/v1/studies/{kind}", _unknown_kind, methods=["POST"], include_in_schema=False)


async def run_model(request: Request) -> Response:
    model, body = request.scope["route_path"].split("/")[3], await read_body(request)
    return await _start(request, body, ModelRequest(model, await read_json(body)))


async def run_study(request: Request) -> Response:
    kind, body = request.scope["route_path"].split("/")[3], await read_body(request)
    return await _start(request, body, StudyRequest(kind, await read_json(body)))


async def run_workflow(request: Request) -> Response:
    body = await read_body(request)
    return await _start(request, body, WorkflowRequest(await read_json(body)))


async def run_example(request: Request, model: str, name: str) -> Response:
    """Run an example, as it is or changed by a JSON merge patch (RFC 7396)."""
    body = await read_body(request)
    return await _start(request, body, ModelRequest(model, await read_json(body, is_patch=True), name))


async def rerun(request: Request, run_id: str) -> Response:
    """Repeat a stored run, study or workflow, as it is or changed by a JSON merge patch (RFC 7396)."""
    body = await read_body(request)
    return await _start(request, body, RerunRequest(run_id, await read_json(body, is_patch=True)))


async def _unknown_model(request: Request, model: str) -> Response:
    raise NotFoundError.among("model", model, provided(request, Catalog).models)


async def _unknown_kind(kind: str) -> Response:
    raise NotFoundError.among("kind of study", kind, KINDS)


async def _start(request: Request, body: bytes, asked: RunRequest | WorkflowRequest) -> Response:
    naming = _naming(request)
    submission = Submission(origin_of(request, body), naming.label, naming.tag)
    run = await provided(request, Starter).start(asked, submission)
    request.scope["run_id"] = run["id"]
    run = await provided(request, Waiting).for_end(run, seconds_to_wait(request, DEFAULT_WAIT_SECONDS))
    prefix = prefix_of(request)
    status = 202 if run["status"] in OPEN else 201
    reply = json_reply(run_view(run, prefix), status, {"Location": run_href(prefix, run["id"])})
    await next_stage()
    return reply


def _naming(request: Request) -> Naming:
    if not request.scope["query_string"]:
        return _UNNAMED
    return validate(Naming, {**request.query_params, "tag": request.query_params.getlist("tag")})
