"""Starting a study: from one of its examples, from an earlier study, or around a single run."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import orjson
from anyio import to_thread
from fastapi import APIRouter, Request, Response

from clupea.catalog.store import WORKFLOW, Catalog, example_of, study_kind
from clupea.errors import BadRequestError
from clupea.pages.display import is_rows, json_text
from clupea.pages.editor import document_of, editor_page
from clupea.pages.posted import read_form
from clupea.pages.rendering import page
from clupea.pages.starting import REFUSED, Source, Trouble, naming_of, start
from clupea.pages.study_form.base import Base, base_of_example, base_of_run
from clupea.pages.study_form.state import StudyForm
from clupea.runs.store import RunStore
from clupea.scenarios.assembly import StudyRequest
from clupea.web.requests import provided
from clupea_models.core.errors import ScenarioError
from clupea_models.studies.kinds import KINDS
from clupea_models.studies.study import StudyKind

router = APIRouter(prefix="/studies/{kind_id}")


@router.get("")
def show_study_form(request: Request, kind_id: str) -> Response:
    kind, source = _opened(request, kind_id)
    # A request with references, or with a scenario that its model now refuses, is for the editor too.
    with suppress(ScenarioError):
        if (form := _form(request, kind, source, None)).shows_all:
            return _form_page(request, source, form, Trouble())
    return _filled_editor(request, kind, source, is_beyond_form=True)


@router.post("")
async def send_study_form(request: Request, kind_id: str) -> Response:
    kind, source = _opened(request, kind_id)
    texts, trouble = (await read_form(request)).texts, Trouble()
    form = await to_thread.run_sync(_form, request, kind, source, texts)
    action = texts.get("action", "run")
    try:
        if action in ("run", "json"):
            document = await to_thread.run_sync(lambda: form.read(is_draft=action == "json"))
            if action == "run" and not form.is_refused:
                return await _start(request, kind, source, texts, document)
            if not form.is_refused:
                texts["document"] = await to_thread.run_sync(_editable, kind, document)
                return await to_thread.run_sync(_editor, request, kind, source, texts, trouble)
        else:
            form.act(action)
    except REFUSED as error:
        trouble = Trouble.of(error)
    return await to_thread.run_sync(_form_page, request, source, form, trouble)


@router.get("/json")
def show_study_editor(request: Request, kind_id: str) -> Response:
    return _filled_editor(request, *_opened(request, kind_id))


@router.post("/json")
async def send_study_json(request: Request, kind_id: str) -> Response:
    kind, source = _opened(request, kind_id)
    texts = (await read_form(request)).texts
    try:
        document = await to_thread.run_sync(document_of, texts.get("document", ""))
        return await _start(request, kind, source, texts, document)
    except REFUSED as error:
        return await to_thread.run_sync(_editor, request, kind, source, texts, Trouble.of(error))


@router.post("/examples/{name}")
async def run_study_example(request: Request, kind_id: str, name: str) -> Response:
    kind = study_kind(kind_id)
    document = dict(example_of(kind, name).scenario)
    return await _start(request, kind, Source(), {"label": f"Example {name}"}, document)


async def _start(
    request: Request, kind: StudyKind, source: Source, texts: Mapping[str, str], document: dict[str, Any]
) -> Response:
    # A request that names its own base run has that run for a parent.
    parent = None if document.get("run") else source.run or None
    return await start(request, naming_of(texts), StudyRequest(kind.id, document, parent))


def _opened(request: Request, kind_id: str) -> tuple[StudyKind, Source]:
    kind, source = study_kind(kind_id), Source.of(request)
    return kind, source if source.run else Source(example=source.example or kind.examples[0].name)


def _earlier(request: Request, kind: StudyKind, source: Source) -> dict[str, Any] | None:
    """The request of the source, if that is a study of this kind."""
    if not source.run:
        return dict(example_of(kind, source.example).scenario)
    run = provided(request, RunStore).get(source.run)
    return orjson.loads(run["scenario"]) if run["kind"] == kind.id else None


def _base(request: Request, kind: StudyKind, source: Source) -> Base:
    catalog, runs = provided(request, Catalog), provided(request, RunStore)
    if not source.run:
        return base_of_example(catalog, example_of(kind, source.example).scenario)
    run = runs.get(source.run)
    if run["kind"] == WORKFLOW:
        raise BadRequestError(
            "A study varies one model. Start it from the page of one of the workflow's steps."
        )
    return base_of_run(catalog, run, runs.bindings(source.run))


def _form(request: Request, kind: StudyKind, source: Source, typed: Mapping[str, str] | None) -> StudyForm:
    return StudyForm(kind, _base(request, kind, source), _earlier(request, kind, source), typed)


def _form_page(request: Request, source: Source, form: StudyForm, trouble: Trouble) -> Response:
    form.note(trouble.problems)
    status = 422 if form.is_refused and trouble.status == 200 else trouble.status
    context = {"owner": form.kind, "kinds": KINDS.values(), "source": source, "form": form}
    return page(request, "study_form.html", context, status, trouble.headers)


def _filled_editor(request: Request, kind: StudyKind, source: Source, **extras: Any) -> Response:
    document = _earlier(request, kind, source) or _base(request, kind, source).named
    return _editor(request, kind, source, {"document": _editable(kind, document)}, Trouble(), **extras)


def _editor(
    request: Request,
    kind: StudyKind,
    source: Source,
    texts: Mapping[str, str],
    trouble: Trouble,
    **extras: Any,
) -> Response:
    # What was typed outlives the run that it started from.
    with suppress(*REFUSED):
        base = _base(request, kind, source)
        extras |= {"inputs": base.inputs, "outputs": base.outputs}
    return editor_page(request, kind, source, texts, trouble, **extras)


def _editable(kind: StudyKind, document: dict[str, Any]) -> str:
    """With blanks for what it lacks, and with a long scenario last, so that the settings are in sight."""
    lacking = {
        name: _blank(value)
        for name, value in kind.examples[0].scenario.items()
        if name not in document and kind.request.model_fields[name].is_required()
    }
    return json_text(dict(sorted((document | lacking).items(), key=lambda each: each[0] == "scenario")))


def _blank(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _blank(each) for name, each in value.items() if name != "title"}
    if is_rows(value) or (isinstance(value, list) and value and isinstance(value[0], str)):
        return [_blank(value[0])]
    return [] if isinstance(value, list) else "" if isinstance(value, str) else None
