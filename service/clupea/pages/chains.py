"""A chain of runs as a workflow, and the files that a workflow reads."""

from collections.abc import Iterator, Mapping
from typing import Any

from clupea.catalog.store import SINGLE, WORKFLOW, Catalog
from clupea.errors import BadRequestError, ConflictError, NotFoundError
from clupea.runs.store import RunStore
from clupea.scenarios.assembly import Assembler, RerunRequest
from clupea_models.core.documents import Path, with_value

MAX_STEPS = 100
_MAX_TITLE_LENGTH = 50


def workflow_of(catalog: Catalog, runs: RunStore, assembler: Assembler, last: str) -> dict[str, Any]:
    """A step for the run, and for each run that it takes values from, however far back."""
    names: dict[str, str] = {}
    steps: dict[str, Any] = {}

    def add(run_id: str) -> str:
        if run_id in names:
            return names[run_id]
        if len(names) == MAX_STEPS:
            raise BadRequestError(f"A chain of more than {MAX_STEPS} runs cannot be saved from a page.")
        names[run_id] = ""
        draft = assembler.draft(RerunRequest(run_id, {}))
        document = draft.document
        for wanted in draft.wanted:
            if (source := wanted.reference.run) and _kind(runs, source) != WORKFLOW:
                rest = {key: value for key, value in wanted.reference.written.items() if key != "run"}
                document = with_value(document, wanted.path, {**rest, "step": add(source)})
        is_single = draft.kind == SINGLE
        title = catalog.model(draft.model).title.replace(".", "") if is_single else draft.kind.capitalize()
        title = title[:_MAX_TITLE_LENGTH].strip()
        name = next(
            each for each in (title, *(f"{title} {n}" for n in range(2, MAX_STEPS + 1))) if each not in steps
        )
        names[run_id] = name
        steps[name] = (
            {"model": draft.model, "scenario": document}
            if is_single
            else {"study": draft.kind, "request": document}
        )
        return name

    if runs.get(last)["kind"] == WORKFLOW:
        raise BadRequestError("This run is a workflow already.")
    add(last)
    return {"steps": steps}


def _kind(runs: RunStore, run_id: str) -> str:
    try:
        return str(runs.get(run_id)["kind"])
    except NotFoundError:
        raise ConflictError(
            "A run of this chain has been deleted, so its step cannot be repeated. Run it again, and "
            "choose it in the form of the run that needs it."
        ) from None


def files_in(document: Any, path: Path = ()) -> Iterator[tuple[str, Path]]:
    """The id and the place of each reference to an upload."""
    if isinstance(document, dict) and isinstance(document.get("dataset"), str):
        yield document["dataset"], path
    elif isinstance(document, dict | list):
        for key, part in document.items() if isinstance(document, dict) else enumerate(document):
            if isinstance(part, dict | list):
                yield from files_in(part, (*path, key))


def patch_for(workflow: dict[str, Any], new_files: Mapping[str, str]) -> dict[str, Any]:
    """The patch that puts each new file wherever the old one stands."""
    patch: dict[Any, Any] = {}
    for old, path in list(files_in(workflow)):
        if new_files[old] == old:
            continue
        path = (*path, "dataset")
        workflow = with_value(workflow, path, new_files[old])
        # A patch can only replace a list whole.
        *outer, last = path[: next((at for at, key in enumerate(path) if isinstance(key, int)), len(path))]
        part, whole = patch, workflow
        for key in outer:
            part, whole = part.setdefault(key, {}), whole[str(key)]
        part[last] = whole[str(last)]
    return patch
