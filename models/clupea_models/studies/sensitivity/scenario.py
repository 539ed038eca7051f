"""The request for a study of which inputs matter most, by either method."""

from typing import Literal, Self

from pydantic import model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Seed, Whole, field
from clupea_models.studies.request import StudyRequest, Words, input_list
from clupea_models.studies.shared.distributions import DistributedInput
from clupea_models.studies.shared.members import MAX_MEMBERS

STEP = 0.1
SAMPLES = 1024


class SensitivityInput(DistributedInput):
    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.distribution_fields:
            self.check_distribution()
        return self


class SensitivityRequest(StudyRequest):
    inputs: list[SensitivityInput] = input_list("What to vary. Sobol indices need a distribution for each.")
    outputs: Words | None = field("The summary values to study; all by default.", default=None)
    method: Literal["one_at_a_time", "sobol"] = field(
        "Move each input alone about the scenario, or share out the variance over the distributions.",
        default="one_at_a_time",
    )
    step: float = field(
        "One at a time: the move each way, as a fraction of the input's value.",
        "1",
        default=STEP,
        ge=1e-9,
        le=1,
    )
    samples: Whole = field(
        "Sobol: the base sample size, rounded up to a power of two. Each takes inputs + 2 runs.",
        "1",
        default=SAMPLES,
        ge=2,
        le=MAX_MEMBERS,
    )
    seed: Seed = None

    @model_validator(mode="after")
    def _has_distributions(self) -> Self:
        for index, each in enumerate(self.inputs):
            if self.method == "sobol" and not each.distribution_fields:
                raise ScenarioError.at(
                    f"inputs.{index}.distribution",
                    "Sobol indices need a distribution for each input, such as uniform with low and high.",
                )
        return self
