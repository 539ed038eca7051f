"""The parts of a cohort's scenario: its start, growth, fishing and predation."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import OneOrMany, Row, Scenario, Year, field

MIN_LENGTH_CM = 0.01
MAX_LENGTH_CM = 3000.0
MAX_RATE = 1000.0
MAX_LEVEL = 1e6
MAX_EXPONENT = 20.0
MAX_CLASSES = 1000
MAX_CLASS_YEARS = 50_000
MAX_ROWS = 1_000_000
USUAL_CONDITION_FACTOR = 0.006

GrowthModel = Literal["contractive", "constant_sd", "constant_cv"]
Levels = Annotated[float | list[float], OneOrMany(ge=0, le=MAX_LEVEL)]
Rates = Annotated[float | list[float], OneOrMany(ge=0, le=MAX_RATE)]
_QuarterFactors = Annotated[list[Annotated[float, Field(ge=0, le=100)]], Field(min_length=4, max_length=4)]
_QuarterRates = Annotated[list[Annotated[float, Field(ge=0, le=MAX_RATE)]], Field(min_length=4, max_length=4)]


class LengthClass(Row):
    length_cm: float = field("Mid-point of the class.", "cm", is_key=True, ge=MIN_LENGTH_CM, le=MAX_LENGTH_CM)
    count: float = field(
        "Fish in the class. Rows of the same length are added.", "fish", title="Number of fish", ge=0, le=1e18
    )


class ObservedClass(LengthClass):
    year: Year = field(
        "Year of the survey, taken at the same time of year as the start.", "year", is_key=True
    )


class InitialLengths(Scenario):
    """Either `classes`, or a normal distribution."""

    classes: list[LengthClass] | None = field(
        "The length distribution at the start.",
        title="Length classes",
        default=None,
        min_length=1,
        max_length=MAX_ROWS,
    )
    class_width_cm: float | None = field(
        "Width of the classes. Default: the smallest gap between mid-points.",
        "cm",
        default=None,
        ge=0.001,
        le=MAX_LENGTH_CM,
    )
    mean_cm: float | None = field(
        "Mean of a normal start.", "cm", title="Mean length", default=None, ge=MIN_LENGTH_CM, le=MAX_LENGTH_CM
    )
    sd_cm: float | None = field(
        "Standard deviation of a normal start; 0 makes all fish alike.",
        "cm",
        title="Standard deviation of length",
        default=None,
        ge=0,
        le=1000,
    )
    count: float | None = field(
        "Fish at the start. Default: the sum of the classes, or 1000 for a normal start.",
        "fish",
        title="Number of fish",
        default=None,
        ge=1e-9,
        le=1e18,
    )

    @model_validator(mode="after")
    def _one_kind_of_start(self) -> Self:
        if self.classes is None:
            for name in ("mean_cm", "sd_cm"):
                if getattr(self, name) is None:
                    raise ScenarioError.at(name, "Give both mean_cm and sd_cm, or give classes.")
        elif self.mean_cm is not None or self.sd_cm is not None:
            raise ScenarioError.at(
                "classes", "Give classes, or mean_cm and sd_cm, not both. In a patch, set the other to null."
            )
        elif not any(row.count for row in self.classes):
            raise ScenarioError.at("classes", "Every count is zero. At least one class must hold fish.")
        return self


class CohortGrowth(Scenario):
    model: GrowthModel = field(
        "How fish of different sizes grow: towards one asymptote (contractive), by the same amount "
        "(constant_sd) or by the same proportion (constant_cv).",
        title="Growth model",
        default="constant_cv",
    )
    k: float = field("Von Bertalanffy K of every fish.", "1/year", title="Growth coefficient K", gt=0, le=50)
    linf_cm: float | None = field(
        "Asymptote of the reference curve.",
        "cm",
        title="Asymptotic length",
        default=None,
        ge=MIN_LENGTH_CM,
        le=MAX_LENGTH_CM,
    )
    winf_g: float | None = field(
        "The weight at that asymptote, in place of linf_cm.",
        "g",
        title="Asymptotic weight",
        default=None,
        gt=0,
        le=1e12,
    )
    reference_length_cm: float | None = field(
        "Length at which the reference curve starts. Default: the initial mean.",
        "cm",
        default=None,
        ge=MIN_LENGTH_CM,
        le=MAX_LENGTH_CM,
    )
    by_quarter: _QuarterFactors = field(
        "Multiplies K in calendar quarters 1 to 4. It is not scaled to a mean of 1.",
        "1",
        by="quarter",
        title="Factors by quarter",
        default=[1.0] * 4,
    )

    @model_validator(mode="after")
    def _one_asymptote(self) -> Self:
        if (self.linf_cm is None) == (self.winf_g is None):
            raise ScenarioError.at(
                "linf_cm", "Give one of linf_cm and winf_g. In a patch, set the other to null."
            )
        return self


class CohortFishing(Scenario):
    """A logistic selection curve, placed by `l50_cm` or by mesh size and selection factor."""

    f: Rates = field(
        "Fishing mortality of fully selected fish: one number, or one for each simulated year.",
        "1/year",
        by="year",
        title="Fishing mortality F",
    )
    by_quarter: _QuarterFactors = field(
        "Relative effort: multiplies f in calendar quarters 1 to 4.",
        "1",
        by="quarter",
        title="Factors by quarter",
        default=[1.0] * 4,
    )
    l50_cm: float | None = field(
        "Length at which half the fish are retained.",
        "cm",
        title="Length at 50% retention",
        default=None,
        ge=0,
        le=MAX_LENGTH_CM,
    )
    mesh_size_mm: float | None = field("Mesh size.", "mm", default=None, gt=0, le=2000)
    selection_factor: float | None = field(
        "L50 over mesh size, both in the same unit.", "1", default=None, gt=0, le=50
    )
    selection_range_cm: float = field("L75 minus L25; 0 is a knife edge.", "cm", ge=0, le=MAX_LENGTH_CM)

    @model_validator(mode="after")
    def _one_way_to_l50(self) -> Self:
        if self.l50_cm is None:
            if self.mesh_size_mm is None and self.selection_factor is None:
                raise ScenarioError.at("l50_cm", "Give l50_cm, or mesh_size_mm and selection_factor.")
            for name in ("mesh_size_mm", "selection_factor"):
                if getattr(self, name) is None:
                    raise ScenarioError.at(name, "Give both mesh_size_mm and selection_factor.")
        elif self.mesh_size_mm is not None or self.selection_factor is not None:
            raise ScenarioError.at(
                "l50_cm",
                "Give l50_cm, or mesh_size_mm and selection_factor, not both. "
                "In a patch, set the other to null.",
            )
        return self

    @property
    def retention_length_cm(self) -> float:
        """L50, given or from the mesh (Beyer & Lassen 1994, Eq. 12)."""
        if self.mesh_size_mm is not None and self.selection_factor is not None:
            return self.selection_factor * self.mesh_size_mm / 10
        return self.l50_cm or 0.0


class CohortPredation(Scenario):
    """M2 = level x m2_by_quarter x (reference length / length) ^ exponent."""

    level: Levels = field(
        "Relative predation: one number, or one for each simulated year.",
        "1",
        by="year",
        title="Level of predation",
        default=1.0,
    )
    m2_by_quarter: _QuarterRates = field(
        "Predation mortality at the reference length and level 1, in calendar quarters 1 to 4, "
        "as yearly rates.",
        "1/year",
        by="quarter",
        title="Predation mortality by quarter",
    )
    exponent: float = field(
        "Power of length by which predation falls.",
        "1",
        title="Power of length",
        ge=-MAX_EXPONENT,
        le=MAX_EXPONENT,
    )
    reference_length_cm: float = field(
        "Length to which m2_by_quarter applies.", "cm", ge=MIN_LENGTH_CM, le=MAX_LENGTH_CM
    )
    new_year_factor: float = field(
        "Multiplies the level in the quarters of a simulated year that come after New Year.",
        "1",
        title="Factor after New Year",
        default=1.0,
        ge=0,
        le=100,
    )
