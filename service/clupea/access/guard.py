"""Who may ask what. Every path needs a key unless it is listed here as open."""

import ipaddress
from collections.abc import Mapping
from functools import lru_cache
from typing import ClassVar
from urllib.parse import urlsplit

from anyio import to_thread
from starlette.requests import Request

from clupea.access.keyring import Keyring
from clupea.access.store import ANYONE, Caller
from clupea.errors import BadRequestError, ForbiddenError, UnauthorizedError
from clupea.settings import Settings

COOKIE = "clupea_sign_in"
READING_METHODS = frozenset({"GET", "HEAD", "OPTIONS"})
# These must answer while the database, and so the list of keys, is out of reach.
PROBES = frozenset({"/healthz", "/readyz"})
OPEN_PATHS = PROBES | {"/openapi.json", "/docs", "/sign-in", "/sign-out"}
OPEN_FOLDERS = ("/static/", "/docs/")


# RFC 6750, 3.1: a client can tell a bad key, and one that may do too little, from none.
class _BadKeyError(UnauthorizedError):
    headers: ClassVar[Mapping[str, str]] = {
        "WWW-Authenticate": 'Bearer realm="clupea", error="invalid_token"'
    }


class _ReadOnlyKeyError(ForbiddenError):
    headers: ClassVar[Mapping[str, str]] = {
        "WWW-Authenticate": 'Bearer realm="clupea", error="insufficient_scope"'
    }


@lru_cache(maxsize=16)
def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower().rstrip(".") == "localhost"


class Guard:
    def __init__(self, settings: Settings, keyring: Keyring, *, on_loopback: bool) -> None:
        self._settings = settings
        self._keyring = keyring
        self._on_loopback = on_loopback

    async def admit(self, request: Request, path: str) -> Caller | None:
        """The caller, or None on an open path. `path` is without any prefix."""
        await self._check_host(request.headers.get("host", ""))
        writes = request.method not in READING_METHODS
        if writes:
            self._check_origin(request)
        if path in OPEN_PATHS or path.startswith(OPEN_FOLDERS):
            return None
        caller = await self._identify(request)
        if writes and caller.role == "reader":
            raise _ReadOnlyKeyError("This key may only read. Ask for a writer's key.")
        return caller

    async def _check_host(self, header: str) -> None:
        """Another site's page can reach a local server by pointing its own name at 127.0.0.1."""
        allowed = self._settings.allowed_hosts
        if not (allowed or self._on_loopback):
            return
        try:
            host = urlsplit(f"//{header}").hostname or ""
        except ValueError:
            host = ""
        if is_loopback(host) or host in allowed or header.lower() in allowed:
            return
        # Such a page has no key, so keys make the check needless, and a proxy may then pass on any name.
        if allowed or not await self._keyring.is_locked():
            raise BadRequestError(
                "This server does not answer to that Host. Use localhost, or add the name to "
                "CLUPEA_ALLOWED_HOSTS."
            )

    def _check_origin(self, request: Request) -> None:
        origin = request.headers.get("origin", "").lower()
        if not origin or origin in self._settings.allowed_origins:
            return
        # A page on another site cannot set any of these three headers.
        own_names = {request.headers.get(name, "").lower() for name in ("host", "x-forwarded-host")} - {""}
        if origin.partition("://")[2] in own_names or request.headers.get("sec-fetch-site") == "same-origin":
            return
        raise ForbiddenError(
            "Pages of another site may not write here. Add its origin to CLUPEA_ALLOWED_ORIGINS."
        )

    async def _identify(self, request: Request) -> Caller:
        if not await self._keyring.is_locked():
            return ANYONE
        scheme, _, key = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            if caller := await self._keyring.holder_of(key.strip()):
                return caller
            raise _BadKeyError("This key is unknown or has been revoked.")
        token = request.cookies.get(COOKIE)
        if token and (caller := await to_thread.run_sync(self._keyring.store.signed_in, token)):
            return caller
        raise UnauthorizedError("This server needs a key. Send it as `Authorization: Bearer KEY`.")
