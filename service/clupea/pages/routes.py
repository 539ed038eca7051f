"""The home page and the files that pages load, together with the routes of all other pages."""

from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response

from clupea.catalog.store import SINGLE, WORKFLOW, Catalog
from clupea.errors import NotFoundError
from clupea.pages import help_routes, model_routes, run_routes, sign_in, study_routes
from clupea.pages.rendering import STATIC_TYPES, page, static_file
from clupea.runs.search import Filters
from clupea.runs.store import OPEN, RunStore
from clupea.web.requests import provided
from clupea_models.studies.kinds import KINDS

RECENT_RUNS = 15
STATUSES = (*OPEN, "successful", "failed", "cancelled")

router = APIRouter(include_in_schema=False)
for each in (help_routes, model_routes, run_routes, sign_in, study_routes):
    router.include_router(each.router)


@router.get("/")
def show_home(request: Request) -> Response:
    models = provided(request, Catalog).models
    chosen = {name: request.query_params.get(name, "").strip() for name in ("model", "kind", "status", "tag")}
    tags = [chosen["tag"]] if chosen["tag"] else []
    filters = Filters(chosen["model"] or None, chosen["kind"] or None, chosen["status"] or None, tags)
    runs = provided(request, RunStore).page(filters, RECENT_RUNS, request.query_params.get("cursor") or None)
    context = {
        "models": models,
        "kinds": KINDS,
        "choices": {"model": list(models), "kind": [SINGLE, WORKFLOW, *KINDS], "status": STATUSES},
        "chosen": chosen,
        "runs": runs.items,
        "older": runs.next and urlencode({**chosen, "cursor": runs.next}),
    }
    return page(request, "home.html", context)


@router.get("/static/{name}")
def get_static_file(name: str) -> Response:
    if name not in STATIC_TYPES:
        raise NotFoundError.among("file", name, STATIC_TYPES)
    return Response(
        static_file(name), media_type=STATIC_TYPES[name], headers={"Cache-Control": "max-age=86400"}
    )
