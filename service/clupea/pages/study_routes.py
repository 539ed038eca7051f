"""Starting a study: from one of its examples, from an earlier study, or around a single run."""

from typing import Any

import orjson
from anyio import to_thread
from fastapi import APIRouter, Request, Response

from clupea.catalog.store import SINGLE, example_of, study_kind
from clupea.db.records import Record
from clupea.errors import BadRequestError
from clupea.pages.display import is_rows, json_text
from clupea.pages.editor import document_of, editor_page
from clupea.pages.posted import read_form
from clupea.pages.starting import REFUSED, Source, Trouble, naming_of, start
from clupea.runs.store import RunStore
from clupea.runs.stored_tables import outputs_of
from clupea.scenarios.assembly import StudyRequest
from clupea.web.requests import provided
from clupea_models.core.documents import leaves
from clupea_models.core.errors import dotted
from clupea_models.studies.study import StudyKind

router = APIRouter(prefix="/studies/{kind_id}")
MAX_LISTED_PATHS = 400


@router.get("")
def show_study_editor(request: Request, kind_id: str) -> Response:
    kind, source = study_kind(kind_id), Source.of(request)
    aids: dict[str, Any] = {}
    if not source.run:
        source = Source(example=source.example or kind.examples[0].name)
        document = dict(example_of(kind, source.example).scenario)
    elif (run := provided(request, RunStore).get(source.run))["kind"] == kind.id:
        document = orjson.loads(run["scenario"])
        # The long base scenario goes last, so that the study's own settings are in sight.
        document["scenario"] = document.pop("scenario")
    elif run["kind"] == SINGLE:
        document, aids = _outline(kind, run), _aids(run)
    else:
        raise BadRequestError(f"That run is a {run['kind']} study, so it cannot fill this form.")
    return editor_page(request, kind, source, {"document": json_text(document)}, Trouble(), **aids)


@router.post("")
async def send_study(request: Request, kind_id: str) -> Response:
    kind, source = study_kind(kind_id), Source.of(request)
    texts = (await read_form(request)).texts
    try:
        document = await to_thread.run_sync(document_of, texts.get("document", ""))
        # A request that names its own base run has that run for a parent.
        parent = None if document.get("run") else source.run or None
        return await start(request, naming_of(texts), StudyRequest(kind.id, document, parent))
    except REFUSED as error:
        trouble = Trouble.of(error)
    aids = await to_thread.run_sync(_aids_if_any, request, source)
    return await to_thread.run_sync(lambda: editor_page(request, kind, source, texts, trouble, **aids))


@router.post("/examples/{name}")
async def run_study_example(request: Request, kind_id: str, name: str) -> Response:
    document = dict(example_of(study_kind(kind_id), name).scenario)
    return await start(request, naming_of({"label": f"Example {name}"}), StudyRequest(kind_id, document))


def _outline(kind: StudyKind, run: Record) -> dict[str, Any]:
    """The shape of the kind's first example, without its values, which are another model's."""
    outline = {"model": run["model"], "run": run["id"]}
    for name, value in kind.examples[0].scenario.items():
        field = kind.request.model_fields[name]
        # Text without a default is one of several fields of which one is needed, such as a goal.
        if name != "example" and (field.is_required() or (isinstance(value, str) and field.default is None)):
            outline.setdefault(name, _blank(value))
    return outline


def _blank(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _blank(each) for name, each in value.items()}
    if is_rows(value) or (isinstance(value, list) and value and isinstance(value[0], str)):
        return [_blank(value[0])]
    return [] if isinstance(value, list) else "" if isinstance(value, str) else None


def _aids(run: Record) -> dict[str, Any]:
    """The inputs that a study of this run can vary, and the outputs that it can follow."""
    paths = [
        (dotted(*path), value)
        for path, value in leaves(orjson.loads(run["scenario"]))
        if value is not None and not isinstance(value, dict) and not is_rows(value) and value != []
    ]
    return {"paths": paths[:MAX_LISTED_PATHS], "outputs": outputs_of(run)["summary"]}


def _aids_if_any(request: Request, source: Source) -> dict[str, Any]:
    try:
        run = provided(request, RunStore).get(source.run)
    except REFUSED:
        return {}
    return _aids(run) if run["kind"] == SINGLE else {}
