"""Puts together the whole scenario that a request stands for: a base, a patch and the sources named."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import orjson

from clupea.catalog.store import SINGLE, Catalog, example_of, study_kind
from clupea.datasets.store import DatasetReader
from clupea.errors import NotFoundError
from clupea.references.finding import Wanted, references_in, references_in_study
from clupea.references.resolution import Sourced
from clupea.references.schemas import Reference
from clupea.references.sources import RunSource, Source
from clupea.runs.store import RunReader
from clupea.scenarios.patches import patch_warnings, patched
from clupea.scenarios.preparation import Draft
from clupea.scenarios.run_sources import run_source
from clupea.scenarios.study_requests import patched_request, whole_request
from clupea_models.core.errors import ScenarioError, dotted
from clupea_models.core.schema import schema_of


@dataclass(frozen=True)
class ModelRequest:
    model: str
    # A whole scenario, or a patch over the example.
    document: Any
    example: str | None = None
    parent: str | None = None


@dataclass(frozen=True)
class StudyRequest:
    kind: str
    document: Any
    parent: str | None = None


@dataclass(frozen=True)
class RerunRequest:
    parent: str
    patch: Any


RunRequest = ModelRequest | StudyRequest | RerunRequest


class Assembler:
    def __init__(self, catalog: Catalog, runs: RunReader, datasets: DatasetReader) -> None:
        self._catalog = catalog
        self._runs = runs
        self._datasets = datasets

    def draft(self, request: RunRequest) -> Draft:
        """The whole document, and the references in it. For a ModelRequest nothing is read."""
        if isinstance(request, RerunRequest):
            return self._rerun(request)
        return self._single(request) if isinstance(request, ModelRequest) else self._study(request)

    def with_sources(self, draft: Draft, steps: Mapping[str, str] | None = None) -> Draft:
        """`steps` has the run of each step, where the draft is part of a workflow."""
        kept = [each for run_id in draft.bases if draft.wanted for each in self._runs.bindings(run_id)]
        sources: dict[tuple[str | None, ...], Source | RunSource] = {}
        tables: list[Sourced] = []
        for each in draft.wanted:
            try:
                wanted = _without_step(each, steps)
                reference = wanted.reference
                key = (reference.dataset, reference.run, reference.table, reference.summary)
                binding = next((binding for binding in kept if binding.serves(wanted)), None)
                if binding is None and key not in sources:
                    sources[key] = self._source(reference)
            except ScenarioError as error:
                raise error.under(dotted(*each.path)) from None
            tables.append((wanted, binding or sources[key]))
        return replace(draft, tables=tables)

    def _source(self, reference: Reference) -> Source | RunSource:
        if reference.dataset is None:
            return run_source(self._runs, reference)
        try:
            return self._datasets.source(reference.dataset)
        except NotFoundError as error:
            raise ScenarioError.at("dataset", error.message) from None

    def _rerun(self, rerun: RerunRequest) -> Draft:
        parent = self._runs.get(rerun.parent)
        kind, stored = parent["kind"], orjson.loads(parent["scenario"])
        if kind == SINGLE:
            model = self._catalog.model(parent["model"])
            document = patched(model.scenario, stored, rerun.patch)
            draft = self._single(ModelRequest(model.id, document, parent=rerun.parent))
        else:
            document = patched_request(self._catalog, kind, stored, rerun.patch, self._runs.get)
            draft = self._study(StudyRequest(kind, document, rerun.parent))
        return replace(draft, warnings=patch_warnings(stored, rerun.patch))

    def _single(self, request: ModelRequest) -> Draft:
        model, document, warnings = self._catalog.model(request.model), request.document, []
        if request.example is not None:
            example = dict(example_of(model, request.example).scenario)
            document = patched(model.scenario, example, request.document)
            warnings = patch_warnings(example, request.document)
        wanted = references_in(schema_of(model.scenario), document)
        bases = [request.parent] if request.parent else []
        return Draft(SINGLE, model.id, document, wanted, bases, warnings=warnings)

    def _study(self, request: StudyRequest) -> Draft:
        given, warnings = request.document, []
        document = whole_request(self._catalog, given, self._runs.get)
        model = self._catalog.model(document["model"])
        if given.get("scenario") and (given.get("example") or given.get("run")):
            base = whole_request(self._catalog, {**given, "scenario": None}, self._runs.get)["scenario"]
            warnings = patch_warnings(base, given["scenario"], ("scenario",))
        wanted = references_in_study(schema_of(study_kind(request.kind).request), model, document)
        bases = [each for each in (request.parent, given.get("run")) if each]
        return Draft(request.kind, model.id, document, wanted, bases, warnings=warnings)


def _without_step(wanted: Wanted, steps: Mapping[str, str] | None) -> Wanted:
    step = wanted.reference.step
    if step is None:
        return wanted
    if steps is None:
        raise ScenarioError.at("step", "Only a workflow has steps. Give the id of a stored run as `run`.")
    if step not in steps:
        raise ScenarioError.at("step", f"There is no finished step {step!r}.")
    return wanted.from_run(steps[step])
