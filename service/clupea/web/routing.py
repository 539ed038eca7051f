"""A cheaper route. FastAPI's matching and injection cost a fifth of the time of a quick run."""

from collections.abc import Callable, Coroutine
from inspect import signature
from typing import Any

from fastapi import Request, Response
from fastapi.routing import APIRoute
from starlette.routing import Match
from starlette.types import Scope


class FixedRoute(APIRoute):
    """A path without parameters. Injection is skipped only while there is nothing to inject."""

    def matches(self, scope: Scope) -> tuple[Match, Scope]:
        return super().matches(scope) if scope.get("route_path") == self.path else (Match.NONE, {})

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        if self.dependant.dependencies or list(signature(self.endpoint).parameters) != ["request"]:
            return super().get_route_handler()
        return self.endpoint
