"""Parts of the API description that FastAPI cannot see, since the routes read them by hand."""

from typing import Any

from pydantic import BaseModel

from clupea.web.replies import JSON
from clupea_models.core.schema import schema_of

_PATCH = {"schema": {"type": "object", "additionalProperties": True}, "example": {}}
# Any content type is read, but client generators stumble over a body that has two.
PATCH_BODY: dict[str, Any] = {"requestBody": {"required": False, "content": {JSON: _PATCH}}}


def _header(name: str, description: str) -> dict[str, Any]:
    return {"name": name, "in": "header", "description": description, "schema": {"type": "string"}}


PREFER = _header(
    "Prefer", "`wait=N` waits up to N seconds (60 at most) for the run's end; `respond-async` does not."
)
IDEMPOTENCY_KEY = _header(
    "Idempotency-Key", "Any text. The same request with the same key returns what the first made."
)


def query_parameters(query: type[BaseModel]) -> list[dict[str, Any]]:
    return [
        {"name": name, "in": "query", "description": schema["description"], "schema": schema}
        for name, schema in schema_of(query)["properties"].items()
    ]
