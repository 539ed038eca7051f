"""Every request passes here: it gets an id, is admitted or refused, and is logged and counted."""

import logging
import re
import secrets
import time
from collections.abc import Callable
from typing import Any
from urllib.parse import unquote_to_bytes

from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from clupea import metrics
from clupea.access.guard import PROBES, Guard
from clupea.errors import BadRequestError
from clupea.logs import event, request_id

_KNOWN_METHODS = frozenset({"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"})
_SANE_ID = re.compile(r"[A-Za-z0-9._-]{1,100}")


class RequestMiddleware:
    def __init__(
        self, app: ASGIApp, guard: Guard, prefix: str, refuse: Callable[[Request, Exception], Response]
    ) -> None:
        self._app = app
        self._guard = guard
        self._prefix = prefix
        self._refuse = refuse

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        began = time.perf_counter()
        method = scope["method"]
        if method == "HEAD":
            # A copy, since uvicorn leaves out the body by its own scope's method.
            scope = {**scope, "method": "GET"}
        path = self._settle_path(scope)
        request = Request(scope)
        given_id = request.headers.get("x-request-id", "")
        own_id = given_id if _SANE_ID.fullmatch(given_id) else secrets.token_hex(8)
        request_id.set(own_id)
        status = 0

        async def send_marked(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                marks = [(b"x-request-id", own_id.encode()), (b"x-content-type-options", b"nosniff")]
                message["headers"] = [*message.get("headers", ()), *marks]
            await send(message)

        try:
            if "\0" in path or b"%" in scope["query_string"]:
                _check_address(path, scope["query_string"])
            scope["caller"] = await self._guard.admit(request, path)
            await self._app(scope, receive, send_marked)
        except Exception as error:
            if status:
                # Half a reply must end in a broken connection, not look whole.
                raise
            await self._refuse(request, error)(scope, receive, send_marked)
        finally:
            _record(scope, method, path, status, time.perf_counter() - began)

    def _settle_path(self, scope: Scope) -> str:
        """A proxy may strip the prefix or leave it. Afterwards the scope has it, as ASGI asks."""
        path: str = scope["path"]
        if self._prefix and (path == self._prefix or path.startswith(f"{self._prefix}/")):
            path = path.removeprefix(self._prefix) or "/"
        scope.update(path=self._prefix + path, root_path=self._prefix, route_path=path)
        return path


def _check_address(path: str, query: bytes) -> None:
    try:
        text = path + unquote_to_bytes(query).decode()
    except UnicodeDecodeError:
        # Starlette would replace the letters unseen, and a label would be stored without them.
        raise BadRequestError("The query is not UTF-8. Percent-encode its text as UTF-8.") from None
    if "\0" in text:
        raise BadRequestError("An address cannot hold a NUL character.")


def _record(scope: Scope, method: str, path: str, status: int, seconds: float) -> None:
    # Labels come from our routes, never from the request, so their number is bounded.
    route = getattr(scope.get("route"), "path", "other")
    method = method if method in _KNOWN_METHODS else "other"
    metrics.count_request(method, route, status, seconds)
    caller: Any = scope.get("caller")
    event(
        "request",
        logging.DEBUG if path in PROBES and status == 200 else logging.INFO,
        method=method,
        path=path[:200],
        status=status,
        seconds=round(seconds, 4),
        caller=caller and caller.name,
        run_id=scope.get("run_id") or scope.get("path_params", {}).get("run_id"),
    )
