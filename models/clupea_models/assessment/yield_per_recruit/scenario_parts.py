"""The optional parts of a `yield-per-recruit` scenario."""

from statistics import fmean
from typing import Annotated, Self

from pydantic import Field, model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import OneOrMany, Scenario, Whole, field

MAX_F = 100.0
MAX_AGE = 500.0


class Anchor(Scenario):
    """A period of steady fishing whose catch is known. Give its `f` or its `z`. A list is averaged."""

    catch_t: Annotated[float | list[float], OneOrMany(ge=0, le=1e12)] = field(
        "Yearly catch in that period.", "t"
    )
    f: Annotated[float | list[float], OneOrMany(ge=-MAX_F, le=MAX_F)] | None = field(
        "Fishing mortality in that period.", "1/year", title="Fishing mortality", default=None
    )
    z: Annotated[float | list[float], OneOrMany(ge=-MAX_F, le=MAX_F)] | None = field(
        "Total mortality in that period, from which `m` is taken off.",
        "1/year",
        title="Total mortality",
        default=None,
    )

    def mean(self, name: str) -> float:
        value = getattr(self, name)
        return fmean(value) if isinstance(value, list) else value or 0.0

    @model_validator(mode="after")
    def _positive(self) -> Self:
        if (self.f is None) == (self.z is None):
            raise ScenarioError.at("f", "Give either the anchor's f or its z.")
        # One year's mortality, taken from noisy indices, may well be negative.
        for name in ("catch_t", "z" if self.f is None else "f"):
            if self.mean(name) <= 0:
                raise ScenarioError.at(name, "Give a number above 0, or a list whose mean is above 0.")
        return self


class Transition(Scenario):
    """A sudden, lasting change in F, from the equilibrium before it."""

    from_f: float = field("Fishing mortality before the step.", "1/year", title="F before", ge=0, le=MAX_F)
    to_f: float = field("Fishing mortality after the step.", "1/year", title="F after", ge=0, le=MAX_F)
    years: Whole = field("Years to follow after the step.", "year", default=10, ge=1, le=500)
    observed_catch_t: Annotated[float | list[float], OneOrMany(ge=0, le=1e12, max_length=500)] | None = field(
        "Actual catches from the first year after the step, to set beside these.", "t", default=None
    )

    @model_validator(mode="after")
    def _within_the_years(self) -> Self:
        if isinstance(self.observed_catch_t, list) and len(self.observed_catch_t) > self.years:
            raise ScenarioError.at(
                "years", f"Follow all {len(self.observed_catch_t)} years of observed catches."
            )
        return self


class Isopleths(Scenario):
    """Yield for each F of the curve and each of a range of ages at first capture."""

    capture_ages: list[Annotated[float, Field(ge=0, le=MAX_AGE)]] | None = field(
        "Ages at first capture. By default they span the age at which an unfished year class weighs most, "
        "or are those of the table.",
        "year",
        default=None,
        min_length=1,
        max_length=200,
    )
