"""The inputs of `growth-curve`."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from clupea_models.common.growth.sample import MAX_SEARCH_AGES
from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Age, Row, Scenario, Seed, Whole, field

SIZE_UNIT = "unit of the data"
DEFAULT_LEVEL = 0.95
MIN_SIZE = 1e-9
MAX_GROUPS = 500
MAX_BOOTSTRAP_ROWS = 10**9
MAX_BOOTSTRAP_AGES = 5 * 10**6
MAX_BOOTSTRAP_FITS = 10**6


def _as_label(value: Any) -> Any:
    """A year or an area number names a group as well as a word does."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return str(value) if type(value) is int else value


class SizeAtAge(Row):
    age: Age = field("Age; it may have a fraction.", "year")
    size: float = field("Length or weight, in any one unit.", SIZE_UNIT, ge=0, le=1e12)
    count: Whole | None = field("The row is this many identical fish.", "fish", default=None, ge=0, le=10**12)
    sample_size: float | None = field(
        "The row is one mean, of this many fish, and is weighted so.", "fish", default=None, ge=0, le=1e12
    )
    group: Annotated[str, BeforeValidator(_as_label)] | None = field(
        "Sex, area or the like. Each group gets its own curve.", default=None, min_length=1, max_length=200
    )

    @property
    def has_fish(self) -> bool:
        return self.count != 0 and self.sample_size != 0


class FixedParameters(Scenario):
    asymptote: float | None = field("Asymptotic length or weight.", SIZE_UNIT, default=None, ge=1e-9, le=1e15)
    k: float | None = field("Growth coefficient K.", "1/year", default=None, ge=1e-6, le=1000)
    t0: float | None = field("Age at which the curve has size 0.", "year", default=None, ge=-500, le=500)


class GrowthCurve(Scenario):
    observations: list[SizeAtAge] = field(
        "Sizes at age: single fish, counts or means.", min_length=1, max_length=1_000_000
    )
    measure: Literal["length", "weight"] = field(
        "What `size` is. The curve for weight is that for length, cubed.", default="length"
    )
    errors: Literal["additive", "lognormal"] = field(
        "Whether least squares compares sizes or their logarithms.", default="additive"
    )
    method: Literal["least_squares", "ford_walford", "chapman"] = field(
        "Least squares, or a straight line through the mean sizes of ages one year apart.",
        default="least_squares",
    )
    fixed: FixedParameters = field("Parameters to hold at given values.", default=FixedParameters())
    confidence_level: float = field(
        "Coverage of the intervals.", "1", default=DEFAULT_LEVEL, ge=0.5, le=0.9999
    )
    profile_intervals: bool = field("Whether to find profile intervals, the slowest step.", default=True)
    bootstrap_samples: Whole = field("Resamples to fit; 0 for none.", "1", default=0, ge=0, le=100_000)
    seed: Seed = None

    @property
    def is_grouped(self) -> bool:
        return self.observations[0].group is not None

    @property
    def is_lognormal(self) -> bool:
        return self.errors == "lognormal" and self.method == "least_squares"

    @model_validator(mode="after")
    def _rows_agree(self) -> Self:
        grouped = self.is_grouped
        for index, row in enumerate(self.observations):
            if row.size < MIN_SIZE and row.has_fish:
                raise ScenarioError.at(
                    f"observations.{index}.size",
                    f"A fish has a size of at least {MIN_SIZE:g}. If 0 stands for not measured, take such "
                    "rows out, or in a dataset leave their cells blank.",
                )
            if row.count is not None and row.sample_size is not None:
                raise ScenarioError.at(
                    f"observations.{index}.sample_size",
                    "Give `count` for identical fish or `sample_size` for a mean, not both.",
                )
            if (row.group is not None) != grouped:
                raise ScenarioError.at(
                    f"observations.{index if grouped else 0}.group", "Give a group in every row, or in none."
                )
        youngest = min((row.age for row in self.observations if row.has_fish), default=None)
        if youngest is None:
            raise ScenarioError.at("observations", "Every row has a count or sample size of 0.")
        if self.is_lognormal and self.fixed.t0 is not None and self.fixed.t0 >= youngest:
            raise ScenarioError.at(
                "fixed.t0",
                f"Lognormal errors need a positive size at every age, so t0 must be below the youngest "
                f"age, {youngest:g}. Lower t0, leave that age out, or use additive errors.",
            )
        return self

    @model_validator(mode="after")
    def _work_is_bounded(self) -> Self:
        groups = len({row.group for row in self.observations})
        if groups > MAX_GROUPS:
            raise ScenarioError.at(
                "observations",
                f"There are {groups} groups, and a run takes at most {MAX_GROUPS}. Check the `group` column, "
                "or split the data with `where`.",
            )
        if self.bootstrap_samples:
            ages = min(len({(row.group, row.age) for row in self.observations}), groups * MAX_SEARCH_AGES)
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
