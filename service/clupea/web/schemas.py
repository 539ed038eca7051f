"""The parts of requests and replies that features share. A class's name is public, in OpenAPI."""

from typing import Any

from pydantic import BaseModel, ConfigDict, Field

Rows = list[dict[str, Any]]


class Message(BaseModel):
    code: str = Field(description="For programs; it does not change between releases.")
    message: str = Field(description="For people.")


class Parameters(BaseModel):
    """A query. A misspelt parameter is refused, since ignoring it would give another answer unseen."""

    model_config = ConfigDict(extra="forbid")


class Listing(Parameters):
    limit: int = Field(default=50, ge=1, le=1000, description="The most items on a page.")
    cursor: str | None = Field(default=None, description="The `next` value of the previous page.")


class RowRange(Parameters):
    limit: int | None = Field(default=None, ge=1, le=10**9, description="The most rows; all when absent.")
    offset: int = Field(default=0, ge=0, le=10**9, description="The rows to skip.")
