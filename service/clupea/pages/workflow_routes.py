"""Saving a chain of runs as a workflow, and running a workflow again with new files."""

from collections.abc import Mapping
from typing import Any

import orjson
from anyio import to_thread
from fastapi import APIRouter, Request, Response

from clupea.catalog.store import WORKFLOW, Catalog
from clupea.datasets.store import DatasetStore
from clupea.db.records import Record
from clupea.errors import BadRequestError
from clupea.pages.chains import files_in, patch_for, workflow_of
from clupea.pages.display import words
from clupea.pages.editor import document_of
from clupea.pages.forms.sources import Sources
from clupea.pages.forms.state import ScenarioForm
from clupea.pages.forms.uploading import take_files
from clupea.pages.offers import Offer, offers_of
from clupea.pages.posted import read_form
from clupea.pages.rendering import page
from clupea.pages.starting import REFUSED, Trouble, naming_of, sources_of, start
from clupea.runs.store import RunStore
from clupea.scenarios.assembly import Assembler, RerunRequest
from clupea.web.requests import provided
from clupea.workflows.actions import WorkflowRequest
from clupea_models.common.wording import listed
from clupea_models.core.documents import Path
from clupea_models.core.errors import ScenarioError

router = APIRouter(prefix="/workflows")
# A table that declares no columns: each step keeps its own choice of them.
_ANY_FILE = {"type": "array", "items": {"x-row": True, "properties": {}}}


def next_steps(request: Request, run: Record) -> dict[str, Any]:
    """The context of next_steps.html, for a run whose scenario has been parsed."""
    sources = sources_of(request)
    by_title: dict[str, list[Offer]] = {}
    for offer in offers_of(sources, run["id"]):
        by_title.setdefault(sources.catalog.model(offer.hand_over.target).title, []).append(offer)
    return {"next_steps": by_title, "reads_files": run["kind"] == WORKFLOW and any(files_in(run["scenario"]))}


@router.post("/from/{run_id}")
async def save_chain(request: Request, run_id: str) -> Response:
    catalog, runs = provided(request, Catalog), provided(request, RunStore)
    naming = naming_of((await read_form(request)).texts)
    assembler = Assembler(catalog, runs, provided(request, DatasetStore))
    workflow = await to_thread.run_sync(workflow_of, catalog, runs, assembler, run_id)
    return await start(request, naming, WorkflowRequest(workflow))


class _Files:
    """The uploads that a stored workflow reads, as the fields of a form."""

    def __init__(self, sources: Sources, run_id: str) -> None:
        self.sources = sources
        self.run: Record = sources.runs.get(run_id)
        if self.run["kind"] != WORKFLOW:
            raise BadRequestError("That run is no workflow.")
        self.workflow = orjson.loads(self.run["scenario"])
        self.places: dict[str, list[Path]] = {}
        for dataset_id, path in files_in(self.workflow):
            self.places.setdefault(dataset_id, []).append(path)

    def form(self, base: dict[str, Any], typed: Mapping[str, str]) -> ScenarioForm:
        fields: dict[str, Any] = {}
        for dataset_id, paths in self.places.items():
            uses = listed(list(dict.fromkeys(f"{path[1]} ({words(path[-1])})" for path in paths)))
            fields[dataset_id] = {
                **_ANY_FILE,
                "title": f"File {len(fields) + 1}",
                "description": f"Read by {uses}.",
            }
        schema = {"type": "object", "properties": fields, "required": list(fields)}
        return ScenarioForm(schema, base, typed, self.sources)

    def patch(self, chosen: dict[str, Any]) -> dict[str, Any]:
        new_files = {old: file for old in self.places for file, _ in files_in(chosen.get(old))}
        if new_files.keys() != self.places.keys():
            raise ScenarioError.at("", "Choose a file for each place.")
        return patch_for(self.workflow, new_files)


@router.get("/{run_id}")
def show_files(request: Request, run_id: str) -> Response:
    files = _Files(sources_of(request), run_id)
    base = {dataset_id: {"dataset": dataset_id} for dataset_id in files.places}
    return _files_page(request, files, files.form(base, {"label": files.run["label"] or ""}), Trouble())


@router.post("/{run_id}")
async def send_files(request: Request, run_id: str) -> Response:
    files = await to_thread.run_sync(_Files, sources_of(request), run_id)
    posted = await read_form(request, with_files=True)
    texts, action, trouble = posted.texts, posted.texts.get("action", "run"), Trouble()
    form = await to_thread.run_sync(files.form, document_of(texts.get("base", "")), texts)
    try:
        has_news = await to_thread.run_sync(form.act, action)
        if not await take_files(request, form, posted) and not has_news:
            return await start(request, naming_of(texts), RerunRequest(run_id, files.patch(form.read())))
    except REFUSED as error:
        trouble = Trouble.of(error)
    return await to_thread.run_sync(_files_page, request, files, form, trouble)


def _files_page(request: Request, files: _Files, form: ScenarioForm, trouble: Trouble) -> Response:
    form.note(trouble.problems)
    status = 422 if form.problems and trouble.status == 200 else trouble.status
    context = {"run": files.run, "form": form, "texts": form.typed}
    return page(request, "workflow_form.html", context, status, trouble.headers)
