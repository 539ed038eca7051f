"""The names that a user gives a run."""

from typing import Annotated

from pydantic import Field

from clupea_models.core.scenario import Scenario


class Naming(Scenario):
    label: str | None = Field(default=None, max_length=500, description="A name for people.")
    tag: list[Annotated[str, Field(min_length=1, max_length=100)]] = Field(
        default=[], max_length=50, description="A word to find the run by; repeat it for several."
    )
