"""Puts the web application together."""

from functools import cache, partial

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi_offline import FastAPIOffline
from starlette.exceptions import HTTPException
from starlette.middleware.cors import CORSMiddleware
from starlette.routing import Match

from clupea.access.guard import Guard
from clupea.catalog import openapi
from clupea.catalog import routes as catalog
from clupea.datasets import routes as datasets
from clupea.exports import routes as exports
from clupea.health import routes as health
from clupea.pages import routes as pages
from clupea.pages.refusals import refusal_page, wants_page
from clupea.runs import routes as runs
from clupea.runs.storage_format import versions
from clupea.services import Services
from clupea.submissions.routes import add_start_routes
from clupea.web.middleware import RequestMiddleware
from clupea.web.problems import refusal_for
from clupea.web.routing import FixedRoute
from clupea.workflows import routes as workflows
from clupea.workflows.schemas import Workflow

DESCRIPTION = """Fish growth, mortality and stock models. Post a scenario; the run and its result are stored
and served by id. A table in a scenario is an array of rows, or a reference to an uploaded dataset."""
DOCS_FILES = "/docs/files"
METHODS = ("GET", "HEAD", "POST", "PATCH", "DELETE")


def create_app(services: Services, *, on_loopback: bool = True) -> FastAPI:
    settings = services.settings
    app = FastAPIOffline(
        title="Clupea",
        version=versions()["clupea"],
        description=DESCRIPTION,
        redoc_url=None,
        # Else every request looks for OpenTelemetry.
        telemetry={"tracing": False, "metrics": False, "logs": False},
        static_url=DOCS_FILES,
        # Swagger UI would otherwise send the description to a validator on the internet.
        swagger_ui_parameters={"validatorUrl": None},
        generate_unique_id_function=lambda route: route.name,
        # Behind a proxy such a redirect would name the wrong host.
        redirect_slashes=False,
        exception_handlers={HTTPException: _refuse_later, RequestValidationError: _refuse_later},
    )
    app.state.provided = {type(each): each for each in vars(services).values()}
    add_start_routes(app.router, services.catalog)
    # Ahead of FastAPI's own routes, which take longer to rule out.
    app.router.routes.sort(key=lambda route: not isinstance(route, FixedRoute))
    for feature in (runs, exports, datasets, catalog, workflows, health, pages):
        app.include_router(feature.router)
    app.openapi = cache(partial(openapi.describe, app, services.catalog, Workflow))  # type: ignore[method-assign]
    guard = Guard(settings, services.keyring, on_loopback=on_loopback)
    app.add_middleware(RequestMiddleware, guard=guard, prefix=settings.root_path, refuse=_refuse)
    if settings.allowed_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.allowed_origins,
            allow_methods=METHODS,
            allow_headers=["Authorization", "Content-Type", "Idempotency-Key", "Prefer", "X-Request-ID"],
            expose_headers=["Content-Disposition", "Location", "Retry-After", "X-Request-ID"],
        )
    return app


def _refuse(request: Request, error: Exception) -> Response:
    refusal = refusal_for(error)
    return refusal_page(request, refusal) if wants_page(request) else refusal.reply()


async def _refuse_later(request: Request, error: Exception) -> Response:
    """Takes the place of FastAPI's own handlers, so that our middleware answers every error."""
    if isinstance(error, HTTPException) and error.status_code == 405:
        # Starlette names only the methods of the first route with this path.
        allowed = ", ".join(method for method in METHODS if _has_route(request, method))
        raise HTTPException(405, f"This address takes {allowed}.", {"Allow": allowed})
    raise error


def _has_route(request: Request, method: str) -> bool:
    if request.scope["route_path"].startswith(f"{DOCS_FILES}/"):
        return method in ("GET", "HEAD")
    scope = {**request.scope, "method": "GET" if method == "HEAD" else method}
    return any(route.matches(scope)[0] is Match.FULL for route in request.app.routes)
