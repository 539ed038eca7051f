"""The request for an optimisation."""

from typing import Self

from pydantic import model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Scenario, field
from clupea_models.studies.request import AS_OUTPUT, Word, number
from clupea_models.studies.shared.bounds import SearchRequest


class Constraint(Scenario):
    output: Word = field("A summary value of the model.")
    min: float | None = number("The least that it may be.", AS_OUTPUT, default=None)
    max: float | None = number("The most that it may be.", AS_OUTPUT, default=None)

    @model_validator(mode="after")
    def _has_a_limit(self) -> Self:
        if self.min is None and self.max is None:
            raise ScenarioError.at("min", "Give min, max or both.")
        if self.min is not None and self.max is not None and self.min >= self.max:
            raise ScenarioError.at("max", "max must be above min. For an exact value, give a narrow range.")
        return self


class OptimisationRequest(SearchRequest):
    maximise: Word | None = field("The summary value to make as large as possible.", default=None)
    minimise: Word | None = field("The summary value to make as small as possible.", default=None)
    constraints: list[Constraint] = field("Limits on summary values.", default=[], max_length=30)

    @model_validator(mode="after")
    def _one_objective(self) -> Self:
        if (self.maximise is None) == (self.minimise is None):
            raise ScenarioError.at("maximise", "Give either maximise or minimise.")
        return self
