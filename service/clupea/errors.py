"""The errors that features raise. The web layer turns them into replies, and the command line into text."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar


class ServiceError(Exception):
    """Its message is for the user: it says what is wrong and what to do."""

    status: ClassVar[int] = 500
    headers: ClassVar[Mapping[str, str]] = {}

    def __init__(self, message: str, errors: Sequence[Mapping[str, Any]] = ()) -> None:
        super().__init__(message, errors)
        self.message = message
        self.errors = errors

    def __str__(self) -> str:
        return self.message


class BadRequestError(ServiceError):
    status = 400


class UnauthorizedError(ServiceError):
    status = 401
    headers: ClassVar[Mapping[str, str]] = {"WWW-Authenticate": 'Bearer realm="clupea"'}


class ForbiddenError(ServiceError):
    status = 403


class NotFoundError(ServiceError):
    status = 404

    @classmethod
    def among(cls, kind: str, name: str, known: Any) -> "NotFoundError":
        return cls(f"There is no {kind} {name[:80]!r}. Choose from: {', '.join(known) or '(none)'}.")


class ConflictError(ServiceError):
    status = 409


class TooLargeError(ServiceError):
    status = 413


class QueueFullError(ServiceError):
    status = 429
    headers: ClassVar[Mapping[str, str]] = {"Retry-After": "10"}


class UnavailableError(ServiceError):
    status = 503
    headers: ClassVar[Mapping[str, str]] = {"Retry-After": "5"}


class StartupError(ServiceError):
    """The process cannot start as configured."""
