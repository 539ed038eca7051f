import asyncio

import httpx
import pytest
from fastapi import Depends, FastAPI, HTTPException, Request, Response

from clupea.web.routing import FixedRoute


def refuse():
    raise HTTPException(403)


async def plain(request: Request):
    return Response(status_code=201)


async def with_query(request: Request, status: int):
    return Response(status_code=status)


@pytest.mark.parametrize(
    ("endpoint", "of_app", "of_route", "status"),
    [(plain, [], [], 201), (plain, [refuse], [], 403), (plain, [], [refuse], 403), (with_query, [], [], 202)],
)
def test_whatever_a_fixed_route_declares_is_injected(endpoint, of_app, of_route, status):
    app = FastAPI(dependencies=list(map(Depends, of_app)))
    app.router.add_api_route(
        "/runs", endpoint, dependencies=list(map(Depends, of_route)), route_class_override=FixedRoute
    )

    async def served(scope, receive, send):
        await app({**scope, "route_path": scope["path"]}, receive, send)

    client = httpx.AsyncClient(transport=httpx.ASGITransport(served), base_url="http://localhost")
    assert asyncio.run(client.get("/runs?status=202")).status_code == status
