"""Signing in with a key, and out again."""

import re
from typing import Any
from urllib.parse import quote

from anyio import to_thread
from fastapi import APIRouter, Request, Response

from clupea.access.guard import COOKIE
from clupea.access.keyring import Keyring
from clupea.access.store import SIGN_IN_LIFE, KeyStore
from clupea.errors import UnauthorizedError
from clupea.pages.posted import read_form
from clupea.pages.rendering import is_https, page, redirect
from clupea.web.requests import prefix_of, provided

router = APIRouter()
# Anyone may post here.
MAX_FORM_BYTES = 16 * 1024
# Browsers take a backslash for a slash and drop control characters, so `/\host` would be another site.
_LOCAL = re.compile(r"/(?!/)[A-Za-z0-9._~%!$&'()*+,;=:@/?\[\]-]{0,2000}")


def local_path(path: str) -> str:
    """The path if it stays on this server and under its prefix; otherwise the home page's."""
    climbs = ".." in path.partition("?")[0].lower().replace("%2e", ".")
    return path if _LOCAL.fullmatch(path) and not climbs else "/"


def sign_in_page(request: Request, destination: str, status: int, problem: str = "") -> Response:
    headers = UnauthorizedError.headers if status == 401 else None
    context = {"destination": local_path(destination), "problem": problem}
    return page(request, "sign_in.html", context, status, headers)


def asked_page(request: Request) -> str:
    """Where to return after signing in. What a button posts to may be no page."""
    if request.method != "GET":
        return "/"
    query = request.scope["query_string"].decode("latin-1")
    return quote(request.scope["route_path"]) + (f"?{quote(query, safe='%&=+')}" if query else "")


@router.get("/sign-in")
async def show_sign_in(request: Request) -> Response:
    if not await provided(request, Keyring).is_locked():
        return redirect(request, "/")
    return sign_in_page(request, request.query_params.get("next", "/"), 200)


@router.post("/sign-in")
async def sign_in(request: Request) -> Response:
    texts = (await read_form(request, MAX_FORM_BYTES)).texts
    destination = local_path(texts.get("next", "/"))
    caller = await provided(request, Keyring).holder_of(texts.get("key", "").strip())
    if caller is None:
        return sign_in_page(request, destination, 401, "This key is unknown or has been revoked.")
    token = await to_thread.run_sync(provided(request, KeyStore).sign_in, caller)
    reply = redirect(request, destination)
    reply.set_cookie(COOKIE, token, max_age=int(SIGN_IN_LIFE.total_seconds()), **_cookie_scope(request))
    return reply


@router.post("/sign-out")
def sign_out(request: Request) -> Response:
    if token := request.cookies.get(COOKIE):
        provided(request, KeyStore).sign_out(token)
    reply = redirect(request, "/sign-in")
    reply.delete_cookie(COOKIE, **_cookie_scope(request))
    return reply


def _cookie_scope(request: Request) -> dict[str, Any]:
    return {
        "path": prefix_of(request) or "/",
        "httponly": True,
        "samesite": "lax",
        "secure": is_https(request),
    }
