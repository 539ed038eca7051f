"""The routes of datasets."""

from datetime import datetime
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import StreamingResponse
from pydantic import BaseModel, Field
from starlette.datastructures import UploadFile

from clupea import blocks
from clupea.datasets.reading import ReadOptions
from clupea.datasets.uploads import MAX_NAME_LENGTH, file_of, upload
from clupea.db.records import Record
from clupea.exports.text import json_rows
from clupea.runs.shapes import Message, Rows
from clupea.runs.views import stored_json
from clupea.web.openapi import IDEMPOTENCY_KEY
from clupea.web.replies import JSON, attachment, binary, json_reply
from clupea.web.requests import (
    Listing,
    RowRange,
    caller_of,
    limited,
    origin_of,
    prefix_of,
    services_of,
)
from clupea_models.core.errors import ScenarioError

router = APIRouter(prefix="/v1/datasets", tags=["datasets"])
BYTES = "application/octet-stream"
_FILE = {"type": "string", "format": "binary"}
_FORM = {"type": "object", "properties": {"file": _FILE}, "required": ["file"]}
_BODY = {"required": True, "content": {"multipart/form-data": {"schema": _FORM}, BYTES: {"schema": _FILE}}}


class UploadOptions(ReadOptions):
    name: str | None = Field(default=None, max_length=MAX_NAME_LENGTH, description="A name for people.")


class DatasetColumn(BaseModel):
    name: str
    type: Literal["number", "text"]


class Dataset(BaseModel):
    id: str
    name: str | None
    created_by: str | None
    created_at: datetime
    sha256: str = Field(description="Of the uploaded bytes.")
    size_bytes: int
    row_count: int
    columns: list[DatasetColumn]
    reading: dict[str, Any] = Field(
        description="How the file was read, under the names of the upload's options."
    )
    warnings: list[Message]


class DatasetList(BaseModel):
    items: list[Dataset]
    next: str | None = Field(description="The `cursor` of the next page; null on the last.")


def dataset_view(record: Record) -> dict[str, Any]:
    is_json = ("columns", "reading", "warnings")
    return {
        name: stored_json(record[name]) if name in is_json else record[name] for name in Dataset.model_fields
    }


@router.post(
    "",
    status_code=201,
    response_model=Dataset,
    openapi_extra={"requestBody": _BODY, "parameters": [IDEMPOTENCY_KEY]},
)
async def upload_dataset(request: Request, query: Annotated[UploadOptions, Query()]) -> Response:
    """Store a file, sent as the body or in a multipart form. The options override what is guessed of it."""
    services = services_of(request)
    content, file_name = await _received(limited(request, services.settings.max_upload_bytes))
    options = ReadOptions.model_validate(query.model_dump(exclude={"name"}, exclude_unset=True))
    origin = origin_of(request, content)
    record = await upload(services, content, query.name or file_name, options, origin)
    return json_reply(
        dataset_view(record), 201, {"Location": f"{prefix_of(request)}/v1/datasets/{record['id']}"}
    )


async def _received(request: Request) -> tuple[bytes, str | None]:
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        return await request.body(), None
    async with request.form(max_files=1) as form:
        for name, value in form.multi_items():
            if not isinstance(value, UploadFile):
                raise ScenarioError.at(
                    name, "The form takes one file (with curl, file=@NAME). Put options in the query."
                )
        for value in form.values():
            assert isinstance(value, UploadFile)
            return await file_of(value)
    raise ScenarioError.at("file", "The form holds no file.")


@router.get("", response_model=DatasetList)
def list_datasets(request: Request, query: Annotated[Listing, Query()]) -> Response:
    """Datasets, newest first."""
    page = services_of(request).datasets.page(query.limit, query.cursor)
    return json_reply({"items": [dataset_view(record) for record in page.items], "next": page.next})


@router.get("/{dataset_id}", response_model=Dataset)
def get_dataset(request: Request, dataset_id: str) -> Response:
    return json_reply(dataset_view(services_of(request).datasets.get(dataset_id)))


@router.get("/{dataset_id}/rows", response_model=Rows)
def get_dataset_rows(request: Request, dataset_id: str, rows: Annotated[RowRange, Query()]) -> Response:
    """The rows as they were read."""
    source = services_of(request).datasets.source(dataset_id, rows.offset, rows.limit)
    parts = (part[1:] for part in blocks.read(source.blocks, rows.offset, rows.limit))
    return StreamingResponse(json_rows(source.columns, parts), media_type=JSON)


@router.get("/{dataset_id}/file", response_class=Response, responses=binary(BYTES, "The uploaded bytes."))
def get_dataset_file(request: Request, dataset_id: str) -> Response:
    """The file exactly as it was uploaded."""
    store = services_of(request).datasets
    name = store.get(dataset_id)["name"] or dataset_id
    return Response(store.content(dataset_id), media_type=BYTES, headers=attachment(name))


@router.delete("/{dataset_id}", status_code=204)
def delete_dataset(request: Request, dataset_id: str) -> Response:
    """Remove a dataset. Runs keep the rows that they took from it."""
    store = services_of(request).datasets
    caller_of(request).check_may_change(store.get(dataset_id))
    store.delete(dataset_id)
    return Response(status_code=204)
