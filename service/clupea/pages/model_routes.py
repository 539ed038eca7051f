"""A model's form, and its examples at one click."""

from collections.abc import Mapping
from typing import Any

import orjson
from anyio import to_thread
from fastapi import APIRouter, Request, Response

from clupea.catalog.store import SINGLE, Catalog, example_of
from clupea.errors import BadRequestError
from clupea.pages.display import json_text
from clupea.pages.editor import document_of, editor_page
from clupea.pages.forms.state import ScenarioForm
from clupea.pages.forms.uploading import take_files
from clupea.pages.offers import offer_named, offers_to
from clupea.pages.posted import read_form
from clupea.pages.rendering import page
from clupea.pages.starting import REFUSED, Source, Trouble, naming_of, sources_of, start
from clupea.runs.store import RunStore
from clupea.scenarios.assembly import ModelRequest
from clupea.web.requests import provided
from clupea_models.core.documents import leaves
from clupea_models.core.model import Model
from clupea_models.core.schema import schema_of

router = APIRouter(prefix="/models/{model_id}")
# Models declare their main inputs first.
LEADING_FIELDS = 2


@router.get("")
def show_form(request: Request, model_id: str) -> Response:
    model, source = provided(request, Catalog).model(model_id), Source.of(request)
    scenario = dict(example_of(model, source.example).scenario) if source.example else {}
    if source.run:
        run = provided(request, RunStore).get(source.run)
        if (run["kind"], run["model"]) != (SINGLE, model.id):
            raise BadRequestError(f"That is no single run of {model.id}, so it cannot fill this form.")
        scenario = orjson.loads(run["scenario"])
    form = _form(request, model, scenario, {})
    if source.offer:
        _take(request, model, form, source.offer)
    return _form_page(request, model, source, form, Trouble())


@router.post("")
async def send_form(request: Request, model_id: str) -> Response:
    model, source = provided(request, Catalog).model(model_id), Source.of(request)
    posted = await read_form(request, with_files=True)
    texts, action, trouble = posted.texts, posted.texts.get("action", "run"), Trouble()
    base = await to_thread.run_sync(document_of, texts.get("base", ""))
    form = await to_thread.run_sync(_form, request, model, base, texts)
    try:
        has_news = await to_thread.run_sync(form.act, action)
        if offer := form.typed.pop("offer", ""):
            await to_thread.run_sync(_take, request, model, form, offer)
        if not await take_files(request, form, posted) and not (has_news or offer):
            scenario = await to_thread.run_sync(form.read)
            if action == "json" and not form.problems:
                texts = {**texts, "document": await to_thread.run_sync(json_text, scenario)}
                return await to_thread.run_sync(editor_page, request, model, source, texts, trouble)
            if not form.problems:
                return await _start(request, model, source, texts, scenario)
    except REFUSED as error:
        trouble = Trouble.of(error)
    return await to_thread.run_sync(_form_page, request, model, source, form, trouble)


@router.post("/json")
async def send_json(request: Request, model_id: str) -> Response:
    model, source = provided(request, Catalog).model(model_id), Source.of(request)
    texts = (await read_form(request)).texts
    try:
        scenario = await to_thread.run_sync(document_of, texts.get("document", ""))
        if texts.get("action") != "form":
            return await _start(request, model, source, texts, scenario)
    except REFUSED as error:
        return await to_thread.run_sync(editor_page, request, model, source, texts, Trouble.of(error))
    naming = {name: texts.get(name, "") for name in ("label", "tags")}
    form = await to_thread.run_sync(_form, request, model, scenario, naming)
    return await to_thread.run_sync(_form_page, request, model, source, form, Trouble())


@router.post("/examples/{name}")
async def run_example(request: Request, model_id: str, name: str) -> Response:
    model = provided(request, Catalog).model(model_id)
    example = example_of(model, name)
    label = {"label": f"Example: {example.title or name}"}
    return await _start(request, model, Source(), label, dict(example.scenario))


async def _start(
    request: Request, model: Model[Any], source: Source, texts: Mapping[str, str], scenario: Any
) -> Response:
    return await start(request, naming_of(texts), ModelRequest(model.id, scenario, parent=source.run or None))


def _take(request: Request, model: Model[Any], form: ScenarioForm, key: str) -> None:
    form.take(offer_named(sources_of(request), key, model.id).values)


def _form(
    request: Request, model: Model[Any], base: dict[str, Any], typed: Mapping[str, str]
) -> ScenarioForm:
    """The first example says which fields are in view, but lends the form none of its values."""
    schema = schema_of(model.scenario)
    paths = [path for path, _ in leaves(dict(model.examples[0].scenario))]
    paths += [(name,) for name in list(schema["properties"])[:LEADING_FIELDS]]
    usual = {path[:depth] for path in paths for depth in range(1, len(path) + 1)}
    return ScenarioForm(schema, base, typed, sources_of(request), usual)


def _form_page(
    request: Request, model: Model[Any], source: Source, form: ScenarioForm, trouble: Trouble
) -> Response:
    form.note(trouble.problems)
    status = 422 if form.problems and trouble.status == 200 else trouble.status
    offers = offers_to(sources_of(request), model.id)
    context = {"owner": model, "source": source, "form": form, "texts": form.typed, "offers": offers}
    return page(request, "form.html", context, status, trouble.headers)
