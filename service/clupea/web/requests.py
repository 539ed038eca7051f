"""What routes take from a request: its body within a limit, its caller, and how long it will wait."""

import asyncio
import hashlib
import re
from collections.abc import Coroutine
from typing import Any, TypeVar

from anyio import to_thread
from starlette.requests import Request
from starlette.types import Message

from clupea.access.store import Caller, digest
from clupea.db.records import Origin, as_json
from clupea.errors import BadRequestError, TooLargeError
from clupea.settings import Settings
from clupea.web.json_text import parse_json
from clupea_models.core.errors import ScenarioError

T = TypeVar("T")
MAX_WAIT_SECONDS = 60
INLINE_JSON_BYTES = 16 * 1024


def provided(request: Request, kind: type[T]) -> T:
    """The server's one store, setting or helper of this class."""
    found: T = request.app.state.provided[kind]
    return found


def caller_of(request: Request) -> Caller:
    caller: Caller = request.scope["caller"]
    return caller


def prefix_of(request: Request) -> str:
    return provided(request, Settings).root_path


def limited(request: Request, limit: int) -> Request:
    """The request, refused as soon as its body is known to pass the limit, with or without Content-Length."""

    def check(size: float) -> None:
        if size > limit:
            advice = (
                ""
                if limit >= provided(request, Settings).max_upload_bytes
                else " Upload a table as a dataset."
            )
            raise TooLargeError(f"The body is larger than this server's limit of {limit:,} bytes.{advice}")

    declared = request.headers.get("content-length", "")
    # Not int, which refuses thousands of leading zeros.
    size = float(declared) if declared.isdecimal() else 0
    check(size)
    received = 0

    async def receive() -> Message:
        nonlocal received
        message = await request.receive()
        received += len(message.get("body", b""))
        check(received)
        return message

    return Request(request.scope, receive)


async def read_body(request: Request) -> bytes:
    return await limited(request, provided(request, Settings).max_body_bytes).body()


async def read_json(body: bytes, *, is_patch: bool = False) -> Any:
    """Whatever the Content-Type, so that a bare `curl -d` works."""
    if not body.strip():
        if not is_patch:
            raise ScenarioError.at("", "The body is empty. Send a JSON object.")
        return {}
    return parse_json(body) if len(body) <= INLINE_JSON_BYTES else await to_thread.run_sync(parse_json, body)


async def while_awaited(request: Request, work: Coroutine[Any, Any, T]) -> T:
    """The work's answer, unless the client leaves first: that cancels it. Read the body before."""

    async def until_gone() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass

    working, gone = asyncio.create_task(work), asyncio.create_task(until_gone())
    try:
        await asyncio.wait([working, gone], return_when=asyncio.FIRST_COMPLETED)
        if working.done():
            return working.result()
        raise BadRequestError("The connection ended before the answer was ready.")
    finally:
        working.cancel()
        gone.cancel()


def origin_of(request: Request, body: bytes) -> Origin:
    name, idempotency_key = caller_of(request).name, request.headers.get("idempotency-key")
    if not idempotency_key:
        return Origin(name)
    asked = [
        request.scope["route_path"],
        request.query_params.multi_items(),
        hashlib.sha256(body).hexdigest(),
    ]
    return Origin(name, digest(as_json([name, idempotency_key])), digest(as_json(asked)))


def seconds_to_wait(request: Request, default: float) -> float:
    """RFC 7240: a preference that is not understood is ignored, and `wait` bounds `respond-async`."""
    preferences = ",".join(request.headers.getlist("prefer")).lower()
    if wait := re.search(r'(?:^|,)\s*wait\s*=\s*"?([0-9]+(?:\.[0-9]+)?)', preferences):
        return min(float(wait[1]), MAX_WAIT_SECONDS)
    return 0 if "respond-async" in preferences else default
