"""The queries and replies about runs. A class's name is public, in OpenAPI."""

from datetime import date, datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field

from clupea.web.schemas import Listing, Message, Rows
from clupea_models.core.scenario import Scenario

Status = Literal["accepted", "running", "successful", "failed", "cancelled"]
Label = Annotated[str, Field(max_length=500)]
Tags = Annotated[list[Annotated[str, Field(min_length=1, max_length=100)]], Field(max_length=50)]


class TableLink(BaseModel):
    name: str
    href: str = Field(description="The rows as JSON; add `.csv` for CSV.")
    row_count: int
    units: dict[str, str] = Field(description='By column: "1" for a pure number, "" for text.')


class PlotLink(BaseModel):
    name: str
    title: str
    href: str = Field(description="The plot as SVG; change the ending to `.png` or `.pdf` for those.")


class DatasetUsed(BaseModel):
    id: str
    name: str | None
    sha256: str = Field(description="Of the uploaded bytes.")


class RunUsed(BaseModel):
    id: str
    kind: str
    model: str
    model_version: str
    label: str | None
    datasets: list[DatasetUsed] = Field(description="The files behind it, through any runs in between.")


class Provenance(BaseModel):
    versions: dict[str, str] = Field(description="Of Clupea, Python and the numerical libraries.")
    study_version: str | None = Field(description="The version of the kind of study.")
    parent: str | None = Field(description="The run that this one was made from.")
    datasets: list[DatasetUsed]
    runs: list[RunUsed] = Field(default=[], description="The runs that its references took values from.")
    values: dict[str, Any] = Field(
        default={}, description="By field, the numbers and the lists of up to 100 that its references gave."
    )


class RunName(BaseModel):
    id: str
    kind: str = Field(description="`single`, `workflow`, or a kind of study.")
    model: str
    model_version: str
    status: Status
    label: str | None


class ListedRun(RunName):
    created_by: str | None = Field(description="The name of the key that started it.")
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None
    progress: float | None = Field(description="From 0 to 1; null where unknown.")
    workflow: str | None = Field(description="The workflow that started it as a step.")
    answer: str | None = Field(description="The result in a sentence or two, where the run has one.")
    tags: list[str]
    error: Message | None = Field(description="Why the run failed.")
    warnings: list[Message]
    summary: dict[str, float | None] | None = Field(description="Null until the run has succeeded.")
    summary_units: dict[str, str]
    tables: list[TableLink]
    plots: list[PlotLink] = Field(description="The main one first.")
    provenance: Provenance


class Run(ListedRun):
    scenario: dict[str, Any] = Field(
        description="Defaults filled in. Posted again, it gives the same numbers."
    )


class RunList(BaseModel):
    items: list[ListedRun]
    next: str | None = Field(description="The `cursor` of the next page; null on the last.")


class RunResult(BaseModel):
    summary: dict[str, float | None]
    warnings: list[Message]
    tables: dict[str, Rows]


class InputDifference(BaseModel):
    path: str
    run: Any
    other: Any


class SummaryDifference(BaseModel):
    name: str
    unit: str
    run: float | None
    other: float | None
    difference: float | None = Field(description="`other` less `run`.")
    relative_difference: float | None = Field(description="The difference over the size of `run`.")


class Comparison(BaseModel):
    run: RunName
    other: RunName
    inputs: list[InputDifference]
    summary: list[SummaryDifference]


class RunPatch(Scenario):
    """What is left out stays as it is, and null clears."""

    label: Label | None = Field(default=None, description="A name for people.")
    tags: Tags | None = Field(
        default=None, description="Words to find the run by. They replace its present tags."
    )


class RunListing(Listing):
    q: str | None = Field(
        default=None, max_length=500, description="Text in the label, in any case. No sign in it is special."
    )
    created_from: date | None = Field(default=None, description="The first day, in UTC, such as 2026-01-31.")
    created_to: date | None = Field(default=None, description="The last day, in UTC.")
    model: str | None = Field(default=None, description="A model's id.")
    kind: str | None = Field(default=None, description="`single`, `workflow`, or a kind of study.")
    status: Status | None = None
    made_from: str | None = Field(
        default=None,
        description="The id of a dataset or a run: the runs that took values from it, and its reruns.",
    )
    tag: list[str] = Field(
        default=[], max_length=10, description="Repeat it for runs that have all the tags."
    )
