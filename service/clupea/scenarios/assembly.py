"""Puts together the whole scenario that a request stands for: a base, a patch and the sources named."""

from dataclasses import dataclass, replace
from typing import Any

import orjson

from clupea.catalog.store import SINGLE, Catalog, study_kind
from clupea.datasets.binding import Binding, Source
from clupea.datasets.references import Wanted, references_in
from clupea.datasets.store import DatasetStore
from clupea.errors import NotFoundError
from clupea.runs.store import RunStore
from clupea.scenarios.patches import patched, patched_example
from clupea.scenarios.preparation import Draft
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
    def __init__(self, catalog: Catalog, runs: RunStore, datasets: DatasetStore) -> None:
        self._catalog = catalog
        self._runs = runs
        self._datasets = datasets

    def draft(self, request: RunRequest) -> Draft:
        """The whole document, and the references in it. For a ModelRequest nothing is read."""
        if isinstance(request, RerunRequest):
            request = self._patched(request)
        return self._single(request) if isinstance(request, ModelRequest) else self._study(request)

    def with_sources(self, draft: Draft) -> Draft:
        kept = [each for run_id in draft.bases if draft.wanted for each in self._runs.bindings(run_id)]
        sources: dict[str, Source] = {}
        tables: list[tuple[Wanted, Source | Binding]] = []
        for each in draft.wanted:
            dataset_id = each.reference.dataset
            binding = next((binding for binding in kept if binding.serves(each)), None)
            if binding is None and dataset_id not in sources:
                try:
                    sources[dataset_id] = self._datasets.source(dataset_id)
                except NotFoundError as error:
                    raise ScenarioError.at(dotted(*each.path, "dataset"), error.message) from None
            tables.append((each, binding or sources[dataset_id]))
        return replace(draft, tables=tables)

    def _patched(self, rerun: RerunRequest) -> ModelRequest | StudyRequest:
        parent = self._runs.get(rerun.parent)
        kind, stored = parent["kind"], orjson.loads(parent["scenario"])
        if kind == SINGLE:
            model = self._catalog.model(parent["model"])
            return ModelRequest(model.id, patched(model.scenario, stored, rerun.patch), parent=rerun.parent)
        document = patched_request(self._catalog, kind, stored, rerun.patch, self._runs.get)
        return StudyRequest(kind, document, rerun.parent)

    def _single(self, request: ModelRequest) -> Draft:
        model, document = self._catalog.model(request.model), request.document
        if request.example is not None:
            document = patched_example(model, request.example, document)
        wanted = references_in(schema_of(model.scenario), document)
        return Draft(SINGLE, model.id, document, wanted, [request.parent] if request.parent else [])

    def _study(self, request: StudyRequest) -> Draft:
        request_schema = schema_of(study_kind(request.kind).request)
        document = whole_request(self._catalog, request.document, self._runs.get)
        model = self._catalog.model(document["model"])
        wanted = references_in(request_schema, document)
        wanted += references_in(schema_of(model.scenario), document["scenario"], ("scenario",))
        bases = [each for each in (request.parent, request.document.get("run")) if each]
        return Draft(request.kind, model.id, document, wanted, bases)
