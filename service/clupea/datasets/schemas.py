"""The queries and replies about datasets. A class's name is public, in OpenAPI."""

from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, Field

from clupea.datasets.reading import ReadOptions
from clupea.web.schemas import Message

MAX_NAME_LENGTH = 500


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
