"""The inputs of `growth-curve`."""

from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from clupea_models.common.estimates import USUAL_LEVEL
from clupea_models.common.fish import MAX_FISH_ROWS, check_measured
from clupea_models.common.groups import Label, check_groups, group_field, has_groups
from clupea_models.common.growth.sample import MAX_SEARCH_AGES
from clupea_models.common.units import kind_of
from clupea_models.core.errors import ScenarioError
from clupea_models.core.rows import Mask, Rows
from clupea_models.core.scenario import Age, Row, Scenario, Seed, Whole, field

SIZE_UNIT = "unit of the data"
MAX_BOOTSTRAP_ROWS = 10**9
MAX_BOOTSTRAP_AGES = 5 * 10**6
MAX_BOOTSTRAP_FITS = 10**6


class SizeAtAge(Row):
    age: Age = field(
        "Age; it may have a fraction. A plus group such as 10+ is read as 10.", "year", is_key=True
    )
    size: float = field("Length or weight, in any one unit.", SIZE_UNIT, ge=0, le=1e12)
    count: Whole | None = field("The row is this many identical fish.", "fish", default=None, ge=0, le=10**12)
    sample_size: float | None = field(
        "The row is one mean, of this many fish, and is weighted so.", "fish", default=None, ge=0, le=1e12
    )
    group: Label | None = group_field("curve")


class FixedParameters(Scenario):
    asymptote: float | None = field("Asymptotic length or weight.", SIZE_UNIT, default=None, ge=1e-9, le=1e15)
    k: float | None = field(
        "Growth coefficient K.", "1/year", title="Growth coefficient K", default=None, ge=1e-6, le=1000
    )
    t0: float | None = field(
        "Age at which the curve has size 0.",
        "year",
        title="Age at size zero, t₀",
        default=None,
        ge=-500,
        le=500,
    )


class GrowthCurve(Scenario):
    observations: Rows[SizeAtAge] = field(
        "Sizes at age: single fish, counts or means.", min_length=1, max_length=MAX_FISH_ROWS
    )
    measure: Literal["length", "weight"] = field(
        "What `size` is. The curve for weight is that for length, cubed.", default="length"
    )
    size_unit: Literal["mm", "cm", "g", "kg"] | None = field(
        "The unit of `size`. The result then states it, so that another model can convert it.",
        title="Unit of size",
        default=None,
    )
    errors: Literal["additive", "lognormal"] = field(
        "Whether least squares compares sizes or their logarithms. Choose lognormal where the scatter grows "
        "with size; the curve is then of the median size.",
        default="additive",
    )
    method: Literal["least_squares", "ford_walford", "chapman"] = field(
        "Least squares, or a straight line through the mean sizes of ages one year apart.",
        default="least_squares",
    )
    fixed: FixedParameters = field(
        "Parameters to hold at given values.", title="Parameters to hold", default=FixedParameters()
    )
    confidence_level: float = field("Coverage of the intervals.", "1", default=USUAL_LEVEL, ge=0.5, le=0.9999)
    profile_intervals: bool = field("Whether to find profile intervals, the slowest step.", default=True)
    bootstrap_samples: Whole = field(
        "Resamples to fit; 0 for none. Large data lower the limit.", "1", default=0, ge=0, le=100_000
    )
    seed: Seed = None

    @property
    def is_grouped(self) -> bool:
        return has_groups(self.observations)

    @property
    def has_fish(self) -> Mask:
        has_fish: Mask = (self.observations["count"] != 0) & (self.observations["sample_size"] != 0)
        return has_fish

    @property
    def is_lognormal(self) -> bool:
        return self.errors == "lognormal" and self.method == "least_squares"

    @model_validator(mode="after")
    def _unit_suits_measure(self) -> Self:
        if self.size_unit and (kind := kind_of(self.size_unit)) != self.measure:
            raise ScenarioError.at(
                "measure", f"The size_unit {self.size_unit} is one of {kind}: set measure to {kind}."
            )
        return self

    @model_validator(mode="after")
    def _rows_agree(self) -> Self:
        rows, has_fish = self.observations, self.has_fish
        check_measured("observations", rows, "size", has_fish=has_fish)
        rows.refuse(
            "observations",
            rows.given("count") & rows.given("sample_size"),
            "sample_size",
            "Give `count` for identical fish or `sample_size` for a mean, not both.",
        )
        check_groups("observations", rows)
        if not has_fish.any():
            raise ScenarioError.at("observations", "Every row has a count or sample size of 0.")
        youngest = rows["age"].min(where=has_fish, initial=np.inf)
        if self.is_lognormal and self.fixed.t0 is not None and self.fixed.t0 >= youngest:
            raise ScenarioError.at(
                "fixed.t0",
                f"Lognormal errors need a positive size at every age, so t0 must be below the youngest "
                f"age, {youngest:g}. Lower t0, leave that age out, or use additive errors.",
            )
        return self

    @model_validator(mode="after")
    def _work_is_bounded(self) -> Self:
        if self.bootstrap_samples:
            groups = len(self.observations.coded("group")[0])
            ages = min(int((~self.observations.repeats("group", "age")).sum()), groups * MAX_SEARCH_AGES)
            most = min(
                MAX_BOOTSTRAP_ROWS // len(self.observations),
                MAX_BOOTSTRAP_AGES // ages,
                MAX_BOOTSTRAP_FITS // groups,
            )
            if self.bootstrap_samples > most:
                raise ScenarioError.at(
                    "bootstrap_samples", f"With this many rows, ages and groups the limit is {most}."
                )
        return self
