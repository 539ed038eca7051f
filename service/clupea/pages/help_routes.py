"""The manual, with each model's inputs and outputs listed from its declaration."""

from fastapi import APIRouter, Request, Response

from clupea.catalog.store import Catalog
from clupea.errors import NotFoundError
from clupea.pages import manual
from clupea.pages.field_tables import input_rows
from clupea.pages.rendering import page
from clupea.web.requests import prefix_of, provided
from clupea_models.core.schema import schema_of

router = APIRouter(prefix="/help")


@router.get("")
def show_contents(request: Request) -> Response:
    models = provided(request, Catalog).models
    titles = {
        address: manual.title_at(address)
        for address, path in manual.files().items()
        if path.suffix == ".md" and address not in models
    }
    guides = {address: title for address, title in titles.items() if address.startswith("guides/")}
    topics = {address: title for address, title in titles.items() if address not in guides}
    return page(request, "help_contents.html", {"models": models, "guides": guides, "topics": topics})


@router.get("/{address:path}")
def show_help(request: Request, address: str) -> Response:
    model, path = provided(request, Catalog).models.get(address), manual.files().get(address)
    if path and path.suffix in manual.FILE_TYPES:
        return Response(path.read_bytes(), media_type=manual.FILE_TYPES[path.suffix])
    # An installed package's model has no page, but its declaration says much.
    if not (path or model):
        pages = [name for name, each in manual.files().items() if each.suffix == ".md"]
        raise NotFoundError.among("page of help", address, pages)
    schema = schema_of(model.scenario) if model else {}
    context = {
        "text": path and manual.rendered(address, prefix_of(request)),
        "model": model,
        "inputs": list(input_rows(schema, schema)),
    }
    return page(request, "help.html", context)
