"""The routes of datasets."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import StreamingResponse
from python_multipart.multipart import parse_options_header
from starlette.datastructures import UploadFile

from clupea import blocks
from clupea.datasets.actions import file_of, upload
from clupea.datasets.reading import ReadOptions
from clupea.datasets.schemas import Dataset, DatasetList, UploadOptions
from clupea.datasets.store import DatasetStore
from clupea.db.records import Record, stored_json
from clupea.processes.offload import Offloader
from clupea.settings import Settings
from clupea.web.openapi import IDEMPOTENCY_KEY
from clupea.web.replies import BYTES, JSON, attachment, binary, json_reply
from clupea.web.requests import (
    caller_of,
    limited,
    origin_of,
    prefix_of,
    provided,
    while_awaited,
)
from clupea.web.schemas import Listing, RowRange, Rows
from clupea_models.core.errors import ScenarioError

router = APIRouter(prefix="/v1/datasets", tags=["datasets"])
_FILE = {"type": "string", "format": "binary"}
_FORM = {"type": "object", "properties": {"file": _FILE}, "required": ["file"]}
_BODY = {"required": True, "content": {"multipart/form-data": {"schema": _FORM}, BYTES: {"schema": _FILE}}}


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
    content, file_name, charset = await _received(
        limited(request, provided(request, Settings).max_upload_bytes)
    )
    options = ReadOptions.model_validate(query.model_dump(exclude={"name"}, exclude_unset=True))
    origin = origin_of(request, content)
    store, offloader = provided(request, DatasetStore), provided(request, Offloader)
    uploading = upload(store, offloader, content, query.name or file_name, options, origin, charset)
    record = await while_awaited(request, uploading)
    return json_reply(
        dataset_view(record), 201, {"Location": f"{prefix_of(request)}/v1/datasets/{record['id']}"}
    )


async def _received(request: Request) -> tuple[bytes, str | None, str | None]:
    """The file's bytes, its name and its declared charset."""
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        return await request.body(), None, _charset(request.headers.get("content-type"))
    async with request.form(max_files=1) as form:
        for name, value in form.multi_items():
            if not isinstance(value, UploadFile):
                raise ScenarioError.at(
                    name, "The form takes one file (with curl, file=@NAME). Put options in the query."
                )
        for value in form.values():
            assert isinstance(value, UploadFile)
            return *await file_of(value), _charset(value.content_type)
    raise ScenarioError.at("file", "The form holds no file.")


def _charset(content_type: str | None) -> str | None:
    _, parameters = parse_options_header(content_type)
    return parameters.get(b"charset", b"").decode("latin-1")[:40] or None


@router.get("", response_model=DatasetList)
def list_datasets(request: Request, query: Annotated[Listing, Query()]) -> Response:
    """Datasets, newest first."""
    page = provided(request, DatasetStore).page(query.limit, query.cursor)
    return json_reply({"items": [dataset_view(record) for record in page.items], "next": page.next})


@router.get("/{dataset_id}", response_model=Dataset)
def get_dataset(request: Request, dataset_id: str) -> Response:
    return json_reply(dataset_view(provided(request, DatasetStore).get(dataset_id)))


@router.get("/{dataset_id}/rows", response_model=Rows)
def get_dataset_rows(request: Request, dataset_id: str, rows: Annotated[RowRange, Query()]) -> Response:
    """The rows as they were read."""
    source = provided(request, DatasetStore).source(dataset_id, rows.offset, rows.limit)
    parts = (part[1:] for part in blocks.read(source.blocks, rows.offset, rows.limit))
    return StreamingResponse(blocks.json_rows(source.columns, parts), media_type=JSON)


@router.get("/{dataset_id}/file", response_class=Response, responses=binary(BYTES, "The uploaded bytes."))
def get_dataset_file(request: Request, dataset_id: str) -> Response:
    """The file exactly as it was uploaded."""
    store = provided(request, DatasetStore)
    name = store.get(dataset_id)["name"] or dataset_id
    return Response(store.content(dataset_id), media_type=BYTES, headers=attachment(name))


@router.delete("/{dataset_id}", status_code=204)
def delete_dataset(request: Request, dataset_id: str) -> Response:
    """Remove a dataset. Runs keep the rows that they took from it."""
    store = provided(request, DatasetStore)
    caller_of(request).check_may_change(store.get(dataset_id))
    store.delete(dataset_id)
    return Response(status_code=204)
