"""The request for a Monte Carlo study."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from clupea_models.common.wording import listed
from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Floats, Name, Scenario, Seed, Whole, field
from clupea_models.studies.monte_carlo.statistics import quantile_name
from clupea_models.studies.request import (
    AS_INPUT,
    AS_OUTPUT,
    LARGEST,
    Cell,
    StudyRequest,
    Word,
    Words,
    input_list,
    number,
)
from clupea_models.studies.shared.distributions import DistributedInput
from clupea_models.studies.shared.members import MAX_MEMBERS

MAX_BANDS = 10
MAX_DRAWS = 1_000_000


class RandomInput(DistributedInput):
    draws: list[Annotated[float, Field(ge=-LARGEST, le=LARGEST)]] | None = field(
        "Values to draw from, in place of a distribution. Inputs that refer to the same rows of one table "
        "take the same row.",
        AS_INPUT,
        default=None,
        min_length=1,
        max_length=MAX_DRAWS,
    )
    same_row_as: Name | None = field(
        "For `draws` given as a list: an earlier input whose list stands side by side with this one.",
        default=None,
    )
    yearly: bool = field(
        "Draw anew for each year, and not once for all years.", title="Anew each year", default=False
    )
    autocorrelation: float = field(
        "Of a yearly input, from one year to the next, on the scale where the input is normal.",
        "1",
        default=0.0,
        gt=-1,
        lt=1,
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.draws is None:
            if self.same_row_as is not None:
                raise ScenarioError.at("same_row_as", "Only an input with `draws` has rows.")
            self.check_distribution()
        elif given := self.distribution_fields:
            raise ScenarioError.at(given[0], f"Give either draws or a distribution. Remove {listed(given)}.")
        if self.autocorrelation and not self.yearly:
            raise ScenarioError.at("autocorrelation", 'Autocorrelation needs "yearly": true.')
        return self

    def quantile(self, probability: Floats) -> Floats:
        if self.draws is None:
            return super().quantile(probability)
        return np.asarray(np.quantile(self.draws, probability, method="inverted_cdf"))


class Band(Scenario):
    table: Word = field("A table of the model.")
    column: Word = field("The column to sum up, such as biomass_t.")
    by: Words = field("The columns that tell the rows apart, such as year. The first is the plot's axis.")
    where: dict[str, Cell] = field("Keeps the rows with these values.", "as the column", default={})


class Threshold(Scenario):
    output: Word = field("A summary value of the model.")
    above: float | None = number("Count the simulations above this value.", AS_OUTPUT, default=None)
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
    inputs: list[RandomInput] = input_list(
        "The uncertain inputs. They are independent, unless they share rows of `draws`."
    )
    outputs: Words | None = field("The summary values to keep; all by default.", default=None)
    samples: Whole = field(
        "The number of simulations.", "1", title="Simulations", default=1000, ge=1, le=MAX_MEMBERS
    )
    seed: Seed = None
    quantiles: list[Annotated[float, Field(gt=0, lt=1)]] = field(
        "The quantiles to report, as fractions.",
        "1",
        default=[0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975],
        min_length=1,
        max_length=99,
    )
    thresholds: list[Threshold] = field("Events whose probability is wanted.", default=[], max_length=100)
    bands: list[Band] = field("Table columns whose quantiles are wanted.", default=[], max_length=MAX_BANDS)

    @model_validator(mode="after")
    def _distinct_quantiles(self) -> Self:
        if len(set(map(quantile_name, self.quantiles))) < len(self.quantiles):
            raise ScenarioError.at("quantiles", "A quantile is listed twice.")
        return self
