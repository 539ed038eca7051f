"""Calls the routes that start runs directly. FastAPI's routing and injection, which they do not use, cost
a fifth of the time of a quick run."""

from collections.abc import Iterable

from fastapi.routing import APIRoute
from starlette.requests import Request
from starlette.types import ASGIApp, Receive, Scope, Send


class Shortcut:
    def __init__(self, app: ASGIApp, routes: Iterable[APIRoute]) -> None:
        """Each route is a POST to a fixed path, whose function takes the request and returns a response."""
        self._app = app
        self._routes = {route.path: route for route in routes}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        route = self._routes.get(scope["route_path"]) if scope.get("method") == "POST" else None
        if route is None:
            await self._app(scope, receive, send)
        else:
            scope["route"] = route
            reply = await route.endpoint(Request(scope, receive))
            await reply(scope, receive, send)
