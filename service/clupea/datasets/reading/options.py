"""The options of an upload: one for each guess."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "pipe": "|", "space": " "}
DEFAULT_MISSING = "NA,N/A,#N/A,NaN,NULL,-,--,\u2013,\u2014,\u2212,?,."

_SYNONYMS = {
    "format": {"tsv": "csv", "xlsx": "excel", "xls": "excel"},
    "delimiter": {"\\t": "tab", **{mark: word for word, mark in DELIMITERS.items()}},
    "decimal": {".": "point", ",": "comma"},
}
_WORDS = ("format", "encoding", "delimiter", "decimal", "row_names", "layout", "years")


class ReadOptions(BaseModel):
    """How to read a file. Whatever is left out is worked out from the file."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    format: Literal["csv", "excel", "json", "lowestoft"] | None = Field(
        default=None, description="The kind of file. `csv` is any table in plain text."
    )
    encoding: str | None = Field(
        default=None,
        max_length=40,
        description="The encoding of a text file, such as utf-8, cp1250 (Polish) or cp1252 (Nordic).",
    )
    delimiter: Literal["comma", "semicolon", "tab", "pipe", "space"] | None = Field(
        default=None, description="What separates the columns of a CSV file."
    )
    decimal: Literal["point", "comma", "either"] | None = Field(
        default=None,
        description="The decimal mark. The other may group thousands, except with `either`.",
    )
    sheet: str | None = Field(
        default=None, max_length=255, description="The sheet of a workbook: its name, or its place from 1."
    )
    table: str | None = Field(
        default=None,
        max_length=40,
        description="In a file of several tables: CA, HL or HH of DATRAS, or the number of InterCatch's.",
    )
    header_row: int | None = Field(
        default=None, ge=0, le=10**9, description="The row of column names, from 1; 0 if there is none."
    )
    first_row: int | None = Field(default=None, ge=1, le=10**9, description="The first row of data.")
    last_row: int | None = Field(default=None, ge=1, le=10**9, description="The last row of data.")
    row_names: bool | None = Field(
        default=None, description="Whether the first column, with no name above it, holds R's row names."
    )
    layout: Literal["rows", "matrix"] | None = Field(
        default=None,
        description="`rows` keeps the table as it is. `matrix` turns a year-by-age matrix into rows of "
        "year, age and value.",
    )
    years: Literal["down", "across"] | None = Field(
        default=None, description="Which way the years of a matrix run."
    )
    missing: str | None = Field(
        default=None,
        max_length=500,
        description="What stands for a missing value besides a blank, separated by commas, such as "
        "`NA,-9`. It replaces the usual markers; a lone comma means none.",
    )

    @field_validator("*", mode="before")
    @classmethod
    def _plain(cls, value: Any, info: ValidationInfo) -> Any:
        if info.field_name in ("sheet", "table") and isinstance(value, int):
            return str(value)
        if not isinstance(value, str):
            return value
        if info.field_name in _WORDS:
            value = value.lower()
        # A form sends its untouched fields as empty text.
        return _SYNONYMS.get(info.field_name or "", {}).get(value, value) or None
