"""The request of a workflow."""

from typing import Any, Self

from pydantic import model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Name, Scenario, field

MAX_STEPS = 1000


class Step(Scenario):
    """A run of a model, or a study. A reference in it may name another `step` as its source."""

    model: str | None = field("The id of the model to run.", default=None, max_length=200)
    example: str | None = field("An example of the model to start from.", default=None, max_length=200)
    scenario: dict[str, Any] | None = field("A whole scenario, or a patch over the example.", default=None)
    study: str | None = field("A kind of study, in place of `model`.", default=None, max_length=200)
    request: dict[str, Any] | None = field("The study's request.", default=None)

    @model_validator(mode="after")
    def _model_or_study(self) -> Self:
        if self.model is None and self.study is None:
            raise ScenarioError.at("model", "Give `model` and `scenario`, or `study` and `request`.")
        for name in ("request",) if self.study is None else ("model", "example", "scenario"):
            if getattr(self, name) is not None:
                advice = "A step has `model` and `scenario`, or `study` and `request`."
                raise ScenarioError.at(name, f"{advice} A study names its model inside `request`.")
        return self


class Workflow(Scenario):
    steps: dict[Name, Step] = field("The steps by name, in any order.", min_length=1, max_length=MAX_STEPS)

    @model_validator(mode="before")
    @classmethod
    def _counted_first(cls, document: Any) -> Any:
        steps = document.get("steps") if isinstance(document, dict) else None
        if isinstance(steps, dict) and len(steps) > MAX_STEPS:
            raise ScenarioError.at(
                "steps",
                f"A workflow has at most {MAX_STEPS:,} steps, not {len(steps):,}. Split it, or use a sweep.",
            )
        return document
