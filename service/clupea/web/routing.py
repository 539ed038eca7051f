"""A cheaper route. FastAPI's matching and injection cost a fifth of the time of a quick run."""

from functools import cached_property
from inspect import signature

from fastapi import Request
from fastapi.routing import APIRoute
from starlette.routing import Match
from starlette.types import Receive, Scope, Send

_NO_MATCH: tuple[Match, Scope] = (Match.NONE, {})


class FixedRoute(APIRoute):
    """A path without parameters. Injection is skipped only while there is nothing to inject."""

    def matches(self, scope: Scope) -> tuple[Match, Scope]:
        return super().matches(scope) if scope.get("route_path") == self.path else _NO_MATCH

    @cached_property
    def _injects(self) -> bool:
        return bool(self.dependant.dependencies) or list(signature(self.endpoint).parameters) != ["request"]

    async def handle(self, scope: Scope, receive: Receive, send: Send) -> None:
        if self._injects or scope["method"] not in (self.methods or ()):
            await super().handle(scope, receive, send)
        else:
            response = await self.endpoint(Request(scope, receive))
            await response(scope, receive, send)
