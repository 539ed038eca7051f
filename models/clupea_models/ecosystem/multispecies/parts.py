"""The parts of a scenario beside its species: foods, known predators and Horbowy's modifications."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.rows import Rows
from clupea_models.core.scenario import Name, OneOrMany, Scenario, field
from clupea_models.ecosystem.multispecies.rows import PredatorRow
from clupea_models.ecosystem.multispecies.species import (
    MAX_FOODS,
    MAX_SPECIES,
    MAX_TABLE_ROWS,
    Preference,
    Weight,
)


class Food(Scenario):
    """Food from outside the model, which grazing does not deplete."""

    biomass_t: Annotated[float | list[float], OneOrMany(ge=0, le=1e20)] = field(
        "Standing biomass: one number, or one for each year.", "t", by="year"
    )
    individual_weight_g: Weight = field("Weight of one food item.", "g")
    monthly_pattern: list[Annotated[float, Field(ge=0, le=1000)]] = field(
        "Factor on biomass_t in each month from January; used as given, not rescaled.",
        "1",
        by="month",
        default=[1.0] * 12,
        min_length=12,
        max_length=12,
    )


class KnownPredator(Scenario):
    """A predator that is not simulated. Its ration is shared among its prey by preference and biomass."""

    sizes: Rows[PredatorRow] = field(
        "Its numbers, weights and rations, for every simulated year.", min_length=1, max_length=MAX_TABLE_ROWS
    )
    prey: dict[Name, Preference] = field(
        "What it eats, by the name of a species or of a food. Name a food for the rest of its diet, or the "
        "whole ration comes from the species.",
        min_length=1,
        max_length=MAX_SPECIES + MAX_FOODS,
    )

    @model_validator(mode="after")
    def _sizes_are_sound(self) -> Self:
        rows = self.sizes
        if rows.given("quarter").any():
            message = "Other rows have a quarter. Give one in every row, or in none."
            rows.refuse("sizes", ~rows.given("quarter"), "quarter", message)
        weightless = (rows["numbers_millions"] > 0) & (rows["weight_g"] == 0)
        rows.refuse("sizes", weightless, "weight_g", "Living predators need a weight above 0.")
        rows.check_unique("sizes", "year", "quarter", "size_class")
        return self


class Competition(Scenario):
    enabled: bool = field(
        "Whether half-saturation grows with the numbers of an age and of its two neighbours, and with the "
        "demand of its competitors.",
        default=True,
    )


class Starvation(Scenario):
    """Half die in (b1 - exp(-b2 * ration)) * (age + 1) years. The defaults are Horbowy's (1989, Table 3)."""

    enabled: bool = field("Whether fish that lose weight also die of hunger.", default=True)
    b1: float = field(
        "Half of age 0 die in b1 - 1 years without any food.",
        "year",
        title="Limit of endurance",
        default=1.1,
        ge=0,
        le=100,
    )
    b2: float = field(
        "How quickly a larger ration prolongs life.",
        "1",
        title="Gain from a ration",
        default=0.33,
        ge=0,
        le=100,
    )
    u: float = field(
        "Deaths grow with the time of hunger to this power.",
        "1",
        title="Exponent of time",
        default=2.0,
        gt=0,
        le=20,
    )
    interval_months: float = field(
        "Time of hunger over which the mortality is averaged; not the solver's step.",
        "month",
        title="Interval",
        default=1.0,
        ge=0.001,
        le=12,
    )


class Curve(Scenario):
    """amplitude * tanh(biomass ratio - midpoint) + offset, and not below 0."""

    amplitude: float = field("Half the range of the curve.", "1", ge=-1000, le=1000)
    midpoint: float = field("Biomass ratio at which it is steepest.", "1", ge=-1e6, le=1e6)
    offset: float = field("Its value there.", "1", ge=-1000, le=1000)


class PreySwitching(Scenario):
    enabled: bool = field("Whether the predator's preferences follow the biomass of its prey.", default=True)
    predator: Name | None = field("The species that switches.", default=None)
    preferred: Name | None = field("The prey that it favours more as that prey gains.", default=None)
    alternative: Name | None = field("The prey against which the preferred is weighed.", default=None)
    fallback: list[Name] = field(
        "Prey that it turns to when those two are scarce.", default=[], max_length=MAX_SPECIES + MAX_FOODS
    )
    preferred_curve: Curve | None = field(
        "Factor on the preferred prey, by its biomass over that of the alternative.", default=None
    )
    fallback_curve: Curve | None = field(
        "Factor on the fallback prey, by the predator's biomass over that of the other two prey.",
        default=None,
    )
    fallback_max: float = field(
        "Ceiling of the fallback factor. The default is calibrated; the paper gives none.",
        "1",
        title="Highest fallback factor",
        default=1.2,
        ge=0,
        le=1000,
    )

    @model_validator(mode="after")
    def _complete_when_enabled(self) -> Self:
        needed = ["predator", "preferred", "alternative", "preferred_curve"]
        for name in [*needed, "fallback_curve"] if self.fallback else needed:
            if self.enabled and getattr(self, name) is None:
                raise ScenarioError.at(name, "This field is required while prey switching is enabled.")
        return self
