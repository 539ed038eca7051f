"""Templates, the files that pages load, and the headers of every page."""

import hashlib
from collections.abc import Mapping
from functools import cache
from importlib import resources
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from clupea.access.guard import COOKIE
from clupea.pages import display
from clupea.runs.answers import titled
from clupea.web.requests import prefix_of
from clupea_models.common.units import labelled

STATIC_TYPES = {
    "pages.css": "text/css",
    "forms.css": "text/css",
    "help.css": "text/css",
    "study.css": "text/css",
    "pages.js": "text/javascript",
    "icon.svg": "image/svg+xml",
}
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Frame-Options": "DENY",
    # With no referrer at all, a browser sends `Origin: null` with our own forms.
    "Referrer-Policy": "same-origin",
    "Cache-Control": "private, no-cache",
}


@cache
def static_file(name: str) -> bytes:
    return resources.files("clupea.pages").joinpath("static", name).read_bytes()


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("clupea.pages"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    for name in ("counted", "exact", "moment", "prose", "rounded", "unit", "within", "words"):
        templates.filters[name] = getattr(display, name)
    templates.filters.update(labelled=labelled, titled=titled)
    # In the address of each file, so that a browser may keep it and still sees an upgrade.
    templates.globals["edition"] = hashlib.sha256(b"".join(map(static_file, STATIC_TYPES))).hexdigest()[:10]
    return templates


def page(
    request: Request,
    template: str,
    context: Mapping[str, Any],
    status: int = 200,
    headers: Mapping[str, str] | None = None,
) -> Response:
    caller = request.scope.get("caller")
    html = (
        _templates()
        .get_template(template)
        .render(
            context,
            root=prefix_of(request),
            caller=caller,
            may_write=caller is not None and caller.role != "reader",
            # Inside a macro, `caller` is Jinja's own.
            may_change=caller and caller.may_change,
            has_cookie=COOKIE in request.cookies,
        )
    )
    return HTMLResponse(html.encode(errors="replace"), status, {**_HEADERS, **(headers or {})})


def redirect(request: Request, path: str) -> Response:
    return RedirectResponse(prefix_of(request) + path, 303)


def is_https(request: Request) -> bool:
    """A forged header changes only the forger's own reply, so any proxy is believed."""
    forwarded = request.headers.get("x-forwarded-proto", "").partition(",")[0].strip().lower()
    return "https" in (request.scope["scheme"], forwarded) or request.headers.get("origin", "").startswith(
        "https://"
    )
