"""Inputs that describe the stock: its year classes, its physiology and its deaths."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from clupea_models.common.fish import LengthWeight
from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import OneOrMany, Scenario, Whole, field
from clupea_models.ecosystem.guild_predation.scenario_parts import (
    DETRITUS_SHARE,
    DISSOLVED_SHARE,
    Fraction,
    check_returns,
)
from clupea_models.ecosystem.guild_predation.seasons import BY_QUARTER, Seasonal

MAX_CLASSES = 100
CAUSES = ("piscivores", "birds_mammals", "fishing", "other")
FISHING = CAUSES.index("fishing")
STATES = ("well_fed", "hungry", "torpid")

DailyRate = Annotated[Seasonal, OneOrMany(ge=0, le=10), BY_QUARTER]


class Mortality(Scenario):
    """Instantaneous rates by quarter, the same in every class and box."""

    piscivores: DailyRate = field("Predation by fish.", "1/day", by="quarter", default=0.0)
    birds_mammals: DailyRate = field(
        "Predation by birds and mammals.", "1/day", by="quarter", title="Birds and mammals", default=0.0
    )
    fishing: DailyRate = field("Fishing, before f_multiplier.", "1/day", by="quarter", default=0.0)
    other: DailyRate = field("All other causes.", "1/day", by="quarter", default=0.0)


class Fates(Scenario):
    """Where dead herring go. What is not returned leaves the system."""

    catch_to_detritus: Fraction = field("Part of the catch that is discarded.", "1", default=0.05)
    birds_mammals_to_detritus: Fraction = field(
        "Part of their prey that becomes detritus.",
        "1",
        title="Prey of birds and mammals to detritus",
        default=0.2,
    )
    piscivores_to_dissolved: Fraction = field(
        "Part of their prey that is dissolved.",
        "1",
        title="Prey of piscivores to dissolved matter",
        default=DISSOLVED_SHARE,
    )
    piscivores_to_detritus: Fraction = field(
        "Part of their prey that becomes detritus.",
        "1",
        title="Prey of piscivores to detritus",
        default=DETRITUS_SHARE,
    )

    @model_validator(mode="after")
    def _returns_no_more_than_died(self) -> Self:
        check_returns("piscivores_to_detritus", self.piscivores_to_dissolved, self.piscivores_to_detritus)
        return self


class Physiology(Scenario):
    """The defaults are Tables 2 and 3 of Bryant et al. (1995). Weights are in mg C."""

    ideal_ratio: float = field(
        "Reserve over structure that a fish seeks.",
        "1",
        title="Ideal ratio of reserve to structure",
        default=1.5,
        gt=0,
        le=100,
    )
    control_sensitivity: float = field(
        "How sharply allocation answers to the ratio.", "1", default=2.3, ge=0, le=1000
    )
    assimilation_efficiency: Fraction = field("Part of the intake that is assimilated.", "1", default=0.65)
    hungry_threshold: float = field("Below this a fish is hungry.", "1", default=0.99, ge=0, le=100)
    torpid_threshold: float = field("Below this a fish is torpid.", "1", default=0.92, ge=0, le=100)
    hungry_handling: float = field(
        "Factor on handling time when hungry.",
        "1",
        title="Handling factor when hungry",
        default=0.5,
        ge=0,
        le=1000,
    )
    torpid_handling: float = field(
        "Factor on handling time when torpid.",
        "1",
        title="Handling factor when torpid",
        default=1.5,
        ge=0,
        le=1000,
    )
    maintenance_coefficient: float = field(
        "Maintenance at a weight of 1 mg C.", "mg C/day", default=0.018, ge=0, le=1000
    )
    maintenance_exponent: float = field("Power of weight in maintenance.", "1", default=0.8, ge=0, le=2)
    torpid_maintenance: float = field(
        "Factor on maintenance when torpid.",
        "1",
        title="Maintenance factor when torpid",
        default=0.3,
        ge=0,
        le=100,
    )
    search_coefficient: float = field(
        "Water searched at a structure of 1 mg C.", "m3/day", default=4.5, ge=0, le=1e6
    )
    search_exponent: float = field(
        "Power of structure in the water searched.", "1", default=0.44, ge=-2, le=2
    )
    handling_coefficient: float = field(
        "Handling time at a structure of 1 mg C.", "day/mg C", default=0.35, ge=0, le=1e6
    )
    handling_exponent: float = field(
        "Power of structure in handling time; negative if large fish eat faster.",
        "1",
        default=-0.52,
        ge=-2,
        le=2,
    )
    spawn_slope: float = field("Spawn for each unit of ideal weight.", "1", default=0.246, ge=0, le=10)
    spawn_constant_mgc: float = field("Intercept of that line.", "mg C", default=-1820.0, ge=-1e9, le=1e9)

    @model_validator(mode="after")
    def _hungry_before_torpid(self) -> Self:
        if self.torpid_threshold > self.hungry_threshold:
            raise ScenarioError.at(
                "torpid_threshold", f"This cannot exceed hungry_threshold, which is {self.hungry_threshold}."
            )
        return self


class Herring(Scenario):
    initial_numbers: list[Annotated[float, Field(ge=0, le=1e24)]] | None = field(
        "Fish in each year class on the first 1 January, youngest first; the last is a plus group.",
        "fish",
        by="year_class",
        default=None,
        min_length=1,
        max_length=MAX_CLASSES,
    )
    initial_weights_g: list[Annotated[float, Field(ge=0, le=1e7)]] | None = field(
        "Their live weights: half structure, half reserve.",
        "g",
        by="year_class",
        default=None,
        max_length=MAX_CLASSES,
    )
    recruits: Annotated[float | list[float], OneOrMany(ge=0, le=1e24)] = field(
        "Fish that join class 1 on the day of recruitment: one number, or one for each year.",
        "fish",
        by="year",
    )
    recruit_weight_g: float = field("Live weight of a recruit.", "g", default=1.0, ge=1e-9, le=1e7)
    maturity: list[Fraction] = field(
        "Part of each year class that spawns.", "1", by="year_class", min_length=1, max_length=MAX_CLASSES
    )
    spawning_day: Whole = field(
        "Days from the start of 1 January to spawning, after which the classes move up.",
        "day",
        default=270,
        ge=0,
        le=365,
    )
    recruitment_day: Whole = field(
        "Days from the start of 1 January to recruitment.", "day", default=360, ge=0, le=365
    )
    mortality_per_day: Mortality = field("Mortality by cause.")
    carbon_fraction: float = field("Carbon in live weight.", "1", default=0.18, ge=0.001, le=1)
    length_weight: LengthWeight | None = field(
        "Adds lengths to the table `growth`.", title="Length-weight relation", default=None
    )
    physiology: Physiology = field("Feeding, maintenance, allocation and spawning.", default=Physiology())
    fates: Fates = field("Where dead herring go.", title="Fates of the dead", default=Fates())

    @property
    def classes(self) -> int:
        return len(self.maturity)

    @property
    def mgc_per_g(self) -> float:
        return 1000 * self.carbon_fraction

    @model_validator(mode="after")
    def _one_value_a_class(self) -> Self:
        numbers, weights = self.initial_numbers, self.initial_weights_g
        lists = {"initial_numbers": numbers, "initial_weights_g": weights, "maturity": self.maturity}
        lengths = {name: len(values) for name, values in lists.items() if values is not None}
        if len(set(lengths.values())) > 1:
            counts = list(lengths.values())
            odd = min(reversed(lengths), key=lambda name: counts.count(lengths[name]))
            listed = ", ".join(f"{name} has {length}" for name, length in lengths.items())
            raise ScenarioError.at(odd, f"Give one value for each year class: {listed}.")
        for index, (fish, weight) in enumerate(zip(numbers or [], weights or [], strict=False)):
            if fish and weight < 1e-9:
                raise ScenarioError.at(
                    f"initial_weights_g.{index}", "A class that has fish needs a weight of at least 1e-9 g."
                )
        return self
