"""The base scenario of a study, from its example or run and its patch."""

from collections.abc import Callable, Mapping
from typing import Any

import orjson

from clupea.catalog.offer import SINGLE, Offer, example_of
from clupea.errors import NotFoundError
from clupea_models.core.documents import merge_patch
from clupea_models.core.errors import ScenarioError
from clupea_models.core.model import Model

FindRun = Callable[[str], Mapping[str, Any]]


def whole_request(offer: Offer, request: Any, find_run: FindRun) -> dict[str, Any]:
    """The request with its whole base scenario, so that it outlives the run or example that it names."""
    if not isinstance(request, dict):
        raise ScenarioError.at("", "A study is an object with `model`, `inputs` and a base scenario.")
    model_id = request.get("model")
    if not isinstance(model_id, str) or model_id not in offer.models:
        raise ScenarioError.at("model", f"Name the model to study, one of: {', '.join(offer.models)}.")
    base, given = _base(offer.model(model_id), request, find_run), request.get("scenario")
    given = {} if given is None else given
    return {
        **request,
        "example": None,
        "run": None,
        "scenario": given if base is None else merge_patch(base, given),
    }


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
