"""Puts together the whole scenario that a request stands for: a base, a patch and the datasets named."""

from typing import Any

import orjson

from clupea.catalog.offer import SINGLE, example_of, study_kind
from clupea.datasets.binding import Binding, Source
from clupea.datasets.references import Wanted, references_in
from clupea.errors import NotFoundError
from clupea.runs.preparation import Draft
from clupea.services import Services
from clupea_models.core.documents import merge_patch
from clupea_models.core.errors import ScenarioError, dotted
from clupea_models.core.model import Model
from clupea_models.core.schema import schema_of


def needs_no_database(services: Services, model_id: str, document: Any) -> bool:
    return not references_in(schema_of(services.offer.model(model_id).scenario), document)


def single(services: Services, model_id: str, document: Any, parent: str | None = None) -> Draft:
    wanted = references_in(schema_of(services.offer.model(model_id).scenario), document)
    return Draft(SINGLE, model_id, document, parent, _tables(services, wanted, [parent]))


def of_example(services: Services, model_id: str, name: str, patch: Any) -> Any:
    return merge_patch(dict(example_of(services.offer.model(model_id), name).scenario), patch)


def rerun(services: Services, run_id: str, patch: Any) -> Draft:
    parent = services.runs.get(run_id)
    document = merge_patch(orjson.loads(parent["scenario"]), patch)
    if parent["kind"] == SINGLE:
        return single(services, parent["model"], document, run_id)
    return study(services, parent["kind"], document, run_id)


def study(services: Services, kind: str, request: Any, parent: str | None = None) -> Draft:
    """The stored request holds its whole base scenario, so it outlives the run or example that it came
    from."""
    request_schema = schema_of(study_kind(kind).request)
    if not isinstance(request, dict):
        raise ScenarioError.at("", "A study is an object with `model`, `inputs` and a base scenario.")
    model_id = request.get("model")
    if not isinstance(model_id, str) or model_id not in services.offer.models:
        raise ScenarioError.at(
            "model", f"Name the model to study, one of: {', '.join(services.offer.models)}."
        )
    model = services.offer.model(model_id)
    base, given = _base(services, model, request), request.get("scenario")
    given = {} if given is None else given
    scenario = given if base is None else merge_patch(base, given)
    document = {**request, "example": None, "run": None, "scenario": scenario}
    wanted = references_in(request_schema, document)
    wanted += references_in(schema_of(model.scenario), scenario, ("scenario",))
    tables = _tables(services, wanted, [parent, request.get("run")])
    return Draft(kind, model.id, document, parent or request.get("run"), tables)


def _base(services: Services, model: Model[Any], request: dict[str, Any]) -> Any:
    named = [field for field in ("example", "run") if request.get(field) is not None]
    if not named:
        return None
    if len(named) > 1:
        raise ScenarioError.at("run", "Start from an example or from a run, not from both.")
    name = request[named[0]]
    if not isinstance(name, str):
        raise ScenarioError.at(named[0], "Input should be text.")
    try:
        if named[0] == "example":
            return dict(example_of(model, name).scenario)
        run = services.runs.get(name)
    except NotFoundError as error:
        raise ScenarioError.at(named[0], error.message) from None
    if (run["kind"], run["model"]) != (SINGLE, model.id):
        raise ScenarioError.at(
            "run", f"Name a single run of {model.id}; this is a {run['kind']} run of {run['model']}."
        )
    return orjson.loads(run["scenario"])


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
