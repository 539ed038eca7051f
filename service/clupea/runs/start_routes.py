"""The routes that start a run: one typed operation for each model and kind of study, and the patches."""

from collections.abc import Awaitable, Callable
from typing import Any

from anyio import to_thread
from fastapi import APIRouter, Request, Response

from clupea.catalog.offer import SINGLE, Offer
from clupea.errors import NotFoundError
from clupea.runs import drafts, lifecycle
from clupea.runs.naming import Naming
from clupea.runs.patches import patched_example
from clupea.runs.preparation import Draft
from clupea.runs.shapes import Run
from clupea.runs.store import OPEN
from clupea.runs.views import run_href, run_view
from clupea.services import Services
from clupea.web.openapi import IDEMPOTENCY_KEY, PATCH_BODY, PREFER, python_name, query_parameters, typed_body
from clupea.web.replies import json_reply
from clupea.web.requests import (
    origin_of,
    prefix_of,
    read_body,
    read_json,
    seconds_to_wait,
    services_of,
)
from clupea_models.core.validation import validate
from clupea_models.studies.kinds import KINDS

DEFAULT_WAIT_SECONDS = 10
Drafter = Callable[[Services, Any], Awaitable[Draft]]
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


def add_start_routes(router: APIRouter, offer: Offer) -> None:
    """Give it the application's own router: an included one is searched twice for each request."""
    for model in offer.models.values():
        router.add_api_route(
            f"/v1/models/{model.id}/runs",
            _starter(_single(model.id)),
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
            _starter(_study(kind.id)),
            name=f"study_{python_name(kind.id)}",
            summary=kind.title,
            description=kind.description,
            tags=["studies"],
            openapi_extra=typed_body(kind) | _PARAMETERS,
            **STARTS,
        )
    patched: dict[str, Any] = {"tags": ["start a run"], "openapi_extra": PATCH_BODY | _PARAMETERS, **STARTS}
    router.add_api_route("/v1/models/{model}/examples/{name}/runs", run_example, **patched)
    router.add_api_route("/v1/runs/{run_id}/reruns", rerun, **patched)
    router.add_api_route("/v1/models/{model}/runs", _unknown_model, methods=["POST"], include_in_schema=False)
    router.add_api_route("/v1/studies/{kind}", _unknown_kind, methods=["POST"], include_in_schema=False)


async def run_example(request: Request, model: str, name: str) -> Response:
    """Run an example, as it is or changed by a JSON merge patch (RFC 7396)."""

    async def draft(services: Services, patch: Any) -> Draft:
        return await _single(model)(services, patched_example(services.offer.model(model), name, patch))

    return await _start(request, draft, is_patch=True)


async def rerun(request: Request, run_id: str) -> Response:
    """Run a stored scenario or study again, as it is or changed by a JSON merge patch (RFC 7396)."""

    async def draft(services: Services, patch: Any) -> Draft:
        return await to_thread.run_sync(drafts.rerun, services, run_id, patch)

    return await _start(request, draft, is_patch=True)


async def _unknown_model(request: Request, model: str) -> Response:
    raise NotFoundError.among("model", model, services_of(request).offer.models)


async def _unknown_kind(kind: str) -> Response:
    raise NotFoundError.among("kind of study", kind, KINDS)


def _single(model_id: str) -> Drafter:
    async def draft(services: Services, scenario: Any) -> Draft:
        if drafts.needs_no_database(services, model_id, scenario):
            return Draft(SINGLE, model_id, scenario)
        return await to_thread.run_sync(drafts.single, services, model_id, scenario)

    return draft


def _study(kind: str) -> Drafter:
    async def draft(services: Services, study: Any) -> Draft:
        return await to_thread.run_sync(drafts.study, services, kind, study)

    return draft


def _starter(draft: Drafter) -> Callable[..., Awaitable[Response]]:
    async def start(request: Request) -> Response:
        return await _start(request, draft, is_patch=False)

    return start


async def _start(request: Request, draft: Drafter, *, is_patch: bool) -> Response:
    services, body = services_of(request), await read_body(request)
    naming = _naming(request)

    async def make_draft() -> Draft:
        return await draft(services, await read_json(body, when_empty=dict if is_patch else None))

    submission = lifecycle.Submission(origin_of(request, body), naming.label, naming.tag)
    run = await lifecycle.start(services, make_draft, submission)
    request.scope["run_id"] = run["id"]
    run = await lifecycle.awaited(services, run, seconds_to_wait(request, DEFAULT_WAIT_SECONDS))
    prefix = prefix_of(request)
    status = 202 if run["status"] in OPEN else 201
    return json_reply(run_view(run, prefix), status, {"Location": run_href(prefix, run["id"])})


def _naming(request: Request) -> Naming:
    if not request.scope["query_string"]:
        return _UNNAMED
    return validate(Naming, {**request.query_params, "tag": request.query_params.getlist("tag")})
