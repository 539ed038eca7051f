"""The names that a user gives a run."""

from pydantic import Field

from clupea.runs.schemas import Label, Tags
from clupea_models.core.scenario import Scenario


class Naming(Scenario):
    label: Label | None = Field(default=None, description="A name for people.")
    tag: Tags = Field(default=[], description="A word to find the run by; repeat it for several.")
