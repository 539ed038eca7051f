"""The one place where errors become HTTP replies (RFC 9457)."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from http import HTTPStatus
from typing import Any

from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.responses import Response

from clupea.db.database import OUTAGES, log_outage
from clupea.errors import ServiceError, UnavailableError
from clupea.logs import event, request_id
from clupea.web.replies import json_reply
from clupea_models.core.errors import ScenarioError, dotted

PROBLEM_JSON = "application/problem+json"


class FieldError(BaseModel):
    field: str
    message: str


class Problem(BaseModel):
    """An error, as in RFC 9457. A refused input is named in `errors`."""

    type: str
    title: str
    status: int
    detail: str
    errors: list[FieldError]
    request_id: str | None


@dataclass(frozen=True)
class Refusal:
    status: int
    detail: str
    errors: Sequence[Mapping[str, Any]] = ()
    headers: Mapping[str, str] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return HTTPStatus(self.status).phrase

    def reply(self) -> Response:
        problem = {
            "type": "about:blank",
            "title": self.title,
            "status": self.status,
            "detail": self.detail,
            "errors": self.errors,
            "request_id": request_id.get(),
        }
        return json_reply(problem, self.status, self.headers, PROBLEM_JSON)


def refusal_for(error: Exception) -> Refusal:
    """Call while handling the exception, so that an unexpected one is logged with its trace."""
    if isinstance(error, RequestValidationError):
        error = ScenarioError([_parameter_problem(each) for each in error.errors()])
    if isinstance(error, ScenarioError):
        more = f" And {len(error.errors) - 3} more in `errors`." if len(error.errors) > 3 else ""
        return Refusal(422, f"{ScenarioError(error.errors[:3])}{more}", error.errors)
    if isinstance(error, ServiceError):
        return Refusal(error.status, error.message, error.errors, error.headers)
    if isinstance(error, HTTPException):
        detail = (
            "There is nothing at this address. /docs lists the routes." if error.status_code == 404 else None
        )
        return Refusal(error.status_code, detail or error.detail, headers=error.headers or {})
    if isinstance(error, ClientDisconnect):
        return Refusal(400, "The connection ended before the body did.")
    if isinstance(error, OUTAGES):
        log_outage(error)
        detail = "The database is out of reach or out of space. Try again shortly."
        return Refusal(503, detail, headers=UnavailableError.headers)
    event("request failed unexpectedly", logging.ERROR, trace=True)
    return Refusal(500, "Clupea met a fault of its own. Give the request id to whoever runs this server.")


def _parameter_problem(detail: Mapping[str, Any]) -> Any:
    message = (
        "Unknown parameter. /docs lists those of each route" if detail["type"] == "extra_forbidden" else None
    )
    return {"field": dotted(*detail["loc"][1:]), "message": f"{message or detail['msg'].rstrip('.')}."}
