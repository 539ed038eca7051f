"""A step as its user wrote it: what it asks for, and how a patch changes it."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from clupea.catalog.store import SINGLE, Catalog, example_of, study_kind
from clupea.errors import NotFoundError
from clupea.scenarios.assembly import ModelRequest, StudyRequest
from clupea.scenarios.patches import patched, patched_example
from clupea.scenarios.preparation import Draft
from clupea.scenarios.study_requests import FindRun, patched_request
from clupea.workflows.schemas import Step, Workflow
from clupea_models.core.documents import merge_patch
from clupea_models.core.errors import ScenarioError, dotted
from clupea_models.core.scenario import MAX_SEED
from clupea_models.core.validation import validate

Definition = dict[str, Any]


def body_field(step: Definition) -> str:
    return "scenario" if step.get("study") is None else "request"


def request_of(step: Definition, parent: str | None = None) -> ModelRequest | StudyRequest:
    body = step.get(body_field(step)) or {}
    if step.get("study") is None:
        return ModelRequest(step["model"], body, step.get("example"), parent)
    return StudyRequest(step["study"], body, parent)


@contextmanager
def blaming(*path: str) -> Iterator[None]:
    """Names the place in the workflow of whatever is refused, or not found, within."""
    try:
        yield
    except ScenarioError as error:
        raise error.under(dotted("steps", *path)) from None
    except NotFoundError as error:
        raise ScenarioError.at(dotted("steps", *path), error.message) from None


def check_names(catalog: Catalog, name: str, step: Definition) -> None:
    if step.get("study") is not None:
        with blaming(name, "study"):
            study_kind(step["study"])
        return
    with blaming(name, "model"):
        model = catalog.model(step["model"])
    if step.get("example") is not None:
        with blaming(name, "example"):
            example_of(model, step["example"])


def with_seeds(catalog: Catalog, step: Definition, draft: Draft) -> Definition:
    """Seeds are drawn once, for the stored workflow, or no rerun would find a random step unchanged."""

    def lacking(fields: Any, document: dict[str, Any]) -> dict[str, Any]:
        return (
            {"seed": secrets.randbelow(MAX_SEED)} if "seed" in fields and document.get("seed") is None else {}
        )

    of_model = catalog.model(draft.model).scenario.model_fields
    if draft.kind == SINGLE:
        seeds = lacking(of_model, draft.document)
    else:
        seeds = lacking(study_kind(draft.kind).request.model_fields, draft.document)
        if isinstance(base := draft.document["scenario"], dict) and (of_base := lacking(of_model, base)):
            seeds["scenario"] = of_base
    return merge_patch(step, {body_field(step): seeds}) if seeds else step


def patched_workflow(catalog: Catalog, workflow: dict[str, Any], patch: Any, find_run: FindRun) -> Any:
    """A step's scenario or request is patched as that of a single run or a study is."""
    changes = patch.get("steps") if isinstance(patch, dict) else None
    if not isinstance(changes, dict):
        return patched(Workflow, workflow, patch)
    steps = dict(workflow["steps"])
    for name, change in changes.items():
        if isinstance(change, dict):
            # A new step is taken as it is, since its nulls are for its own example.
            steps[name] = (
                _patched_step(catalog, name, steps[name], change, find_run) if name in steps else change
            )
    others = {name: change for name, change in changes.items() if not isinstance(change, dict)}
    return patched(Workflow, {"steps": steps}, {**patch, "steps": others})


def _patched_step(
    catalog: Catalog, name: str, step: Definition, change: Definition, find_run: FindRun
) -> Any:
    field = body_field({**step, **change})
    patch = change.get(field)
    with blaming(name):
        step = patched(Step, step, {**change, field: {}} if isinstance(patch, dict) else change)
        validate(Step, step)
    if not isinstance(patch, dict):
        return step
    check_names(catalog, name, step)
    with blaming(name, field):
        if field == "request":
            return {**step, field: patched_request(catalog, step["study"], step[field], patch, find_run)}
        model = catalog.model(step["model"])
        if step.get("example") is None:
            return {**step, field: patched(model.scenario, step[field], patch)}
        whole = patched(model.scenario, patched_example(model, step["example"], step[field]), patch)
        return {**step, field: _difference(dict(example_of(model, step["example"]).scenario), whole)}


def _difference(base: Any, changed: Any) -> Any:
    """The merge patch that turns the one into the other."""
    if not (isinstance(base, dict) and isinstance(changed, dict)):
        return changed
    differing = (key for key in {**base, **changed} if base.get(key) != changed.get(key))
    return {key: _difference(base.get(key), changed.get(key)) for key in differing}
