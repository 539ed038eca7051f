"""The request for a Monte Carlo study."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Scenario, Seed, Whole, field
from clupea_models.studies.monte_carlo.statistics import quantile_name
from clupea_models.studies.request import AS_OUTPUT, Cell, StudyRequest, Word, Words, input_list, number
from clupea_models.studies.shared.distributions import RandomInput
from clupea_models.studies.shared.members import MAX_MEMBERS


class Band(Scenario):
    table: Word = field("A table of the model.")
    column: Word = field("The column to sum up, such as biomass_t.")
    by: Words = field("The columns that tell the rows apart, such as year. The first is the plot's axis.")
    where: dict[str, Cell] = field("Keeps the rows with these values.", "as the column", default={})


class Threshold(Scenario):
    output: Word = field("A summary value of the model.")
    above: float | None = number("Count the members above this value.", AS_OUTPUT, default=None)
    below: float | None = number("Count those below this; with both, those between.", AS_OUTPUT, default=None)

    @model_validator(mode="after")
    def _has_a_limit(self) -> Self:
        if self.above is None and self.below is None:
            raise ScenarioError.at("above", "Give above, below or both.")
        if self.above is not None and self.below is not None and self.above >= self.below:
            raise ScenarioError.at(
                "below", "No value lies between these two. For both tails, give two items."
            )
        return self


class MonteCarloRequest(StudyRequest):
    inputs: list[RandomInput] = input_list("The uncertain inputs. They are drawn independently.")
    outputs: Words | None = field("The summary values to keep; all by default.", default=None)
    samples: Whole = field("The number of members.", "1", default=1000, ge=1, le=MAX_MEMBERS)
    seed: Seed = None
    quantiles: list[Annotated[float, Field(gt=0, lt=1)]] = field(
        "The quantiles to report, as fractions.",
        "1",
        default=[0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975],
        min_length=1,
        max_length=99,
    )
    thresholds: list[Threshold] = field("Events whose probability is wanted.", default=[], max_length=100)
    bands: list[Band] = field("Table columns whose quantiles are wanted.", default=[], max_length=10)

    @model_validator(mode="after")
    def _distinct_quantiles(self) -> Self:
        if len(set(map(quantile_name, self.quantiles))) < len(self.quantiles):
            raise ScenarioError.at("quantiles", "A quantile is listed twice.")
        return self
