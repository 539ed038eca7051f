"""The example workflows. The route that starts one is with the others, in `submissions`."""

from typing import Any

from fastapi import APIRouter, Response

from clupea.catalog.routes import offered
from clupea.catalog.schemas import OfferedList
from clupea.catalog.store import WORKFLOWS, example_of
from clupea.web.replies import json_reply

router = APIRouter(prefix="/v1/workflows", tags=["workflows"])


@router.get("", response_model=OfferedList)
async def list_workflows() -> Response:
    """One item, whose `examples` are the names of the example workflows."""
    return json_reply({"items": [offered(WORKFLOWS)]})


@router.get("/examples/{name}", response_model=dict[str, Any])
async def get_workflow_example(name: str) -> Response:
    """A whole workflow, ready to edit and post."""
    return json_reply(example_of(WORKFLOWS, name).scenario)
