"""Errors as pages."""

from starlette.requests import Request
from starlette.responses import Response

from clupea.logs import request_id
from clupea.pages.rendering import page
from clupea.pages.sign_in import asked_page, sign_in_page
from clupea.web.problems import Refusal


def wants_page(request: Request) -> bool:
    is_api = f"{request.scope['route_path']}/".startswith("/v1/")
    return not is_api and "text/html" in request.headers.get("accept", "").lower()


def refusal_page(request: Request, refusal: Refusal) -> Response:
    if refusal.status == 401:
        lost = "You were not signed in, so nothing was done. Sign in, go back and send the form again."
        return sign_in_page(request, asked_page(request), 401, lost if request.method == "POST" else "")
    context = {"refusal": refusal, "request_id": request_id.get(), "was_posted": request.method == "POST"}
    return page(request, "refusal.html", context, refusal.status, refusal.headers)
