"""Puts together the whole scenario that a request stands for: a base, a patch and the datasets named."""

from typing import Any

import orjson

from clupea.catalog.offer import SINGLE, study_kind
from clupea.datasets.binding import Binding, Source
from clupea.datasets.references import Wanted, references_in
from clupea.errors import NotFoundError
from clupea.runs.patches import patched
from clupea.runs.preparation import Draft
from clupea.runs.study_request import patched_request, whole_request
from clupea.services import Services
from clupea_models.core.errors import ScenarioError, dotted
from clupea_models.core.schema import schema_of


def needs_no_database(services: Services, model_id: str, document: Any) -> bool:
    return not references_in(schema_of(services.offer.model(model_id).scenario), document)


def single(services: Services, model_id: str, document: Any, parent: str | None = None) -> Draft:
    wanted = references_in(schema_of(services.offer.model(model_id).scenario), document)
    return Draft(SINGLE, model_id, document, parent, _tables(services, wanted, [parent]))


def rerun(services: Services, run_id: str, patch: Any) -> Draft:
    parent = services.runs.get(run_id)
    kind, stored = parent["kind"], orjson.loads(parent["scenario"])
    if kind == SINGLE:
        model = services.offer.model(parent["model"])
        return single(services, model.id, patched(model.scenario, stored, patch), run_id)
    return study(
        services, kind, patched_request(services.offer, kind, stored, patch, services.runs.get), run_id
    )


def study(services: Services, kind: str, request: Any, parent: str | None = None) -> Draft:
    request_schema = schema_of(study_kind(kind).request)
    document = whole_request(services.offer, request, services.runs.get)
    model = services.offer.model(document["model"])
    wanted = references_in(request_schema, document)
    wanted += references_in(schema_of(model.scenario), document["scenario"], ("scenario",))
    tables = _tables(services, wanted, [parent, request.get("run")])
    return Draft(kind, model.id, document, parent or request.get("run"), tables)


def _tables(
    services: Services, wanted: list[Wanted], earlier_runs: list[str | None]
) -> list[tuple[Wanted, Source | Binding]]:
    kept = [each for run_id in earlier_runs if run_id and wanted for each in services.runs.bindings(run_id)]
    sources: dict[str, Source] = {}
    tables: list[tuple[Wanted, Source | Binding]] = []
    for each in wanted:
        dataset_id = each.reference.dataset
        binding = next((binding for binding in kept if binding.serves(each)), None)
        if binding is None and dataset_id not in sources:
            try:
                sources[dataset_id] = services.datasets.source(dataset_id)
            except NotFoundError as error:
                raise ScenarioError.at(dotted(*each.path, "dataset"), error.message) from None
        tables.append((each, binding or sources[dataset_id]))
    return tables
