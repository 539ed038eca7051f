"""Replies that are built by hand: pydantic's second pass over a reply would double its cost."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

import orjson
from starlette.responses import Response

JSON, BYTES = "application/json", "application/octet-stream"


def json_reply(
    content: Any, status: int = 200, headers: Mapping[str, str] | None = None, media_type: str = JSON
) -> Response:
    return Response(orjson.dumps(content, option=orjson.OPT_UTC_Z), status, headers, media_type)


def attachment(name: str) -> dict[str, str]:
    escaped = quote(name, safe="")
    naming = f'filename="{name}"' if escaped == name else f"filename*=UTF-8''{escaped}"
    return {"Content-Disposition": f"attachment; {naming}"}


def binary(media_type: str, description: str) -> dict[int | str, dict[str, Any]]:
    """For OpenAPI: a reply that is not JSON."""
    if media_type.startswith("text/"):
        return {200: {"description": description, "content": {media_type: {"schema": {"type": "string"}}}}}
    # Client generators know bytes by the general type alone, and would read a picture as text.
    content = {each: {"schema": {"type": "string", "format": "binary"}} for each in (media_type, BYTES)}
    return {200: {"description": description, "content": content}}
