"""The API description: FastAPI's own, with each model's schemas and our errors written in."""

from copy import deepcopy
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel

from clupea.access.guard import OPEN_PATHS
from clupea.catalog.component_names import class_name, component_names
from clupea.catalog.posted_schema import posted_schema
from clupea.catalog.store import WORKFLOWS, Catalog, Runnable, Workflows
from clupea.web.problems import PROBLEM_JSON, Problem
from clupea.web.replies import JSON
from clupea_models.core.model import Model
from clupea_models.core.schema import Schema, schema_of
from clupea_models.studies.kinds import KINDS
from clupea_models.studies.study import StudyKind

COMPONENTS = "#/components/schemas/"


def python_name(identifier: str) -> str:
    return identifier.replace("-", "_")


def _body_name(owner: Runnable) -> str:
    return class_name(owner.id) + {Model: "Scenario", StudyKind: "Study", Workflows: "Request"}[type(owner)]


def typed_body(owner: Runnable) -> dict[str, Any]:
    content = {"schema": {"$ref": COMPONENTS + _body_name(owner)}}
    return {"requestBody": {"required": True, "content": {JSON: content}}}


def describe(app: FastAPI, catalog: Catalog, workflow: type[BaseModel]) -> dict[str, Any]:
    document = get_openapi(
        title=app.title, version=app.version, description=app.description, routes=app.routes
    )
    schemas = document["components"]["schemas"]
    for unused in ("HTTPValidationError", "ValidationError"):
        schemas.pop(unused, None)
    schemas |= _components(schema_of(Problem), "Problem", {})
    fetch = document["paths"].pop("/v1/models/{model}/runs/{run_id}")["get"]
    for model in catalog.models.values():
        operation = document["paths"][f"/v1/models/{model.id}/runs"]["post"]
        _add_body(operation, schemas, model, model.scenario)
        _type_summary(operation, schemas, model)
        document["paths"][f"/v1/models/{model.id}/runs/{{run_id}}"] = {"get": _typed_fetch(fetch, model)}
    for kind in KINDS.values():
        _add_body(document["paths"][f"/v1/studies/{kind.id}"]["post"], schemas, kind, kind.request)
    _add_body(document["paths"]["/v1/workflows"]["post"], schemas, WORKFLOWS, workflow)
    scheme = {"type": "http", "scheme": "bearer", "description": "Needed once the server has any key."}
    document["components"]["securitySchemes"] = {"key": scheme}
    problem = {PROBLEM_JSON: {"schema": {"$ref": f"{COMPONENTS}Problem"}}}
    for path, operations in document["paths"].items():
        for operation in operations.values():
            operation["security"] = [] if path in OPEN_PATHS else [{"key": []}, {}]
            replies = operation["responses"]
            if "422" in replies:
                replies["422"] = {
                    "description": "An input is refused; `errors` names it.",
                    "content": problem,
                }
            replies["default"] = {
                "description": "`detail` says what went wrong and what to do.",
                "content": problem,
            }
    return document


def _add_body(operation: Schema, schemas: Schema, owner: Runnable, body: type[BaseModel]) -> None:
    schemas |= _components(posted_schema(body), _body_name(owner), component_names(owner.id, schema_of(body)))
    operation["requestBody"]["content"][JSON]["examples"] = {
        example.name: {"summary": example.name, "description": example.description, "value": example.scenario}
        for example in owner.examples
    }


def _type_summary(operation: Schema, schemas: Schema, model: Model[Any]) -> None:
    name = class_name(model.id)
    number = {"anyOf": [{"type": "number"}, {"type": "null"}]}
    values = {
        output.name: {**number, "description": output.description, "unit": output.unit}
        for output in model.summary
        if "<" not in output.name
    }
    schemas[f"{name}Summary"] = {"type": "object", "properties": values, "additionalProperties": number}
    summary = {"anyOf": [{"$ref": f"{COMPONENTS}{name}Summary"}, {"type": "null"}]}
    run = schemas["Run"]
    schemas[f"{name}Run"] = {
        **run,
        "title": f"{name}Run",
        "properties": {**run["properties"], "summary": summary},
    }
    for status in ("201", "202"):
        operation["responses"][status]["content"][JSON]["schema"] = {"$ref": f"{COMPONENTS}{name}Run"}


def _typed_fetch(fetch: Schema, model: Model[Any]) -> Schema:
    operation = deepcopy(fetch)
    operation["operationId"] = f"get_{python_name(model.id)}_run"
    operation["summary"] = f"Get a run of {model.id}"
    operation["parameters"] = [each for each in fetch["parameters"] if each["name"] != "model"]
    operation["responses"]["200"]["content"][JSON]["schema"] = {
        "$ref": f"{COMPONENTS}{class_name(model.id)}Run"
    }
    return operation


def _components(root: Schema, name: str, names: dict[str, str]) -> Schema:
    """A schema and its definitions as components. Those that `names` lacks are the service's own."""

    def renamed(definition: str) -> str:
        return names.get(definition, definition)

    def relinked(node: Any) -> Any:
        if isinstance(node, list):
            return [relinked(item) for item in node]
        if not isinstance(node, dict):
            return node
        copy = {key: relinked(value) for key, value in node.items() if key != "$defs"}
        if isinstance(copy.get("$ref"), str):
            copy["$ref"] = COMPONENTS + renamed(copy["$ref"].rsplit("/", 1)[1])
        # Viewers and generators show descriptions, but not keywords of our own.
        if isinstance(copy.get("unit"), str) and copy["unit"] != "1" and "description" in copy:
            copy["description"] += f" Unit: {copy['unit']}."
        return copy

    parts = {name: root, **{renamed(key): part for key, part in root.get("$defs", {}).items()}}
    return {key: {**relinked(part), "title": key} for key, part in parts.items()}
