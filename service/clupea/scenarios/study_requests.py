"""The base scenario of a study, from its example or run and its patch."""

from collections.abc import Callable, Mapping
from typing import Any

import orjson

from clupea.catalog.store import SINGLE, Catalog, example_of, study_kind
from clupea.errors import NotFoundError
from clupea.scenarios.patches import patched
from clupea_models.core.errors import ScenarioError
from clupea_models.core.model import Model

FindRun = Callable[[str], Mapping[str, Any]]


def whole_request(catalog: Catalog, request: Any, find_run: FindRun) -> dict[str, Any]:
    """The request with its whole base scenario, so that it outlives the run or example that it names."""
    if not isinstance(request, dict):
        raise ScenarioError.at("", "A study is an object with `model`, `inputs` and a base scenario.")
    model_id = request.get("model")
    if not isinstance(model_id, str) or model_id not in catalog.models:
        raise ScenarioError.at("model", f"Name the model to study, one of: {', '.join(catalog.models)}.")
    model = catalog.model(model_id)
    base, given = _base(model, request, find_run), request.get("scenario")
    given = {} if given is None else given
    return {
        **request,
        "example": None,
        "run": None,
        "scenario": given if base is None else patched(model.scenario, base, given, ("scenario",)),
    }


def patched_request(catalog: Catalog, kind: str, request: Any, patch: Any, find_run: FindRun) -> Any:
    """The patch's `scenario` goes over the whole base scenario, so that a null reaches an example's field."""
    shape = study_kind(kind).request
    if not (isinstance(patch, dict) and isinstance(patch.get("scenario"), dict)):
        return patched(shape, request, patch)
    rest = {name: value for name, value in patch.items() if name != "scenario"}
    whole = whole_request(catalog, patched(shape, request, rest), find_run)
    scenario_shape = catalog.model(whole["model"]).scenario
    return whole | {"scenario": patched(scenario_shape, whole["scenario"], patch["scenario"], ("scenario",))}


def _base(model: Model[Any], request: dict[str, Any], find_run: FindRun) -> Any:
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
        run = find_run(name)
    except NotFoundError as error:
        raise ScenarioError.at(named[0], error.message) from None
    if (run["kind"], run["model"]) != (SINGLE, model.id):
        raise ScenarioError.at(
            "run", f"Name a single run of {model.id}, not a {run['kind']} run of {run['model']}."
        )
    return orjson.loads(run["scenario"])
