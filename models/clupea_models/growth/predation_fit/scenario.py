"""The inputs of the predation fit."""

from typing import Self

from pydantic import model_validator

from clupea_models.common.fish import LengthWeight
from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Row, Scenario, Whole, Year, check_unique, field
from clupea_models.growth.cohort.scenario_parts import (
    MAX_LENGTH_CM,
    MAX_RATE,
    MAX_ROWS,
    MIN_LENGTH_CM,
    USUAL_CONDITION_FACTOR,
)

MIN_WEIGHT_G = 1e-9


class PredationObservation(Row):
    year: Year = field("Calendar year.", "year", is_key=True)
    quarter: Whole | None = field(
        "Calendar quarter. Leave it out of every row for yearly data.",
        "quarter",
        is_key=True,
        default=None,
        binds_by_name=True,
        ge=1,
        le=4,
    )
    weight_g: float = field(
        "Mean weight of the prey; it may be 0 where m2 is 0.", "g", is_key=True, ge=0, le=1e9
    )
    m2: float = field(
        "Predation mortality as a yearly rate: scale a quarter's mortality by 4.",
        "1/year",
        title="Predation mortality M2",
        ge=0,
        le=MAX_RATE,
    )


class PredatorBiomass(Row):
    year: Year = field("Calendar year.", "year", is_key=True)
    biomass_t: float = field("Biomass of the predator, such as its spawning stock.", "t", ge=0, le=1e12)


class PredationFit(Scenario):
    """Predation mortalities by year and prey weight, as a multispecies assessment gives them."""

    observations: list[PredationObservation] = field(
        "One row for each age or size group in each year and quarter.",
        title="Predation mortalities",
        min_length=1,
        max_length=MAX_ROWS,
    )
    condition_factor: float = field(
        "Weight over length cubed; use the same in `cohort`.",
        "g/cm^3",
        default=USUAL_CONDITION_FACTOR,
        ge=1e-6,
        le=10,
    )
    length_weight: LengthWeight | None = field(
        "Weight from length, in place of condition_factor.", title="Length-weight relation", default=None
    )
    reference_length_cm: float = field(
        "Length at which the quarters' mortalities are reported.",
        "cm",
        default=25.0,
        ge=MIN_LENGTH_CM,
        le=MAX_LENGTH_CM,
    )
    predators: list[PredatorBiomass] | None = field(
        "A predator series against which to set the yearly levels.",
        title="Predator biomass",
        default=None,
        max_length=10_000,
    )

    @property
    def weight_relation(self) -> LengthWeight:
        return self.length_weight or LengthWeight(a=self.condition_factor, b=3)

    @model_validator(mode="after")
    def _consistent_tables(self) -> Self:
        absent = [row.quarter is None for row in self.observations]
        if any(absent) and not all(absent):
            raise ScenarioError.at(
                f"observations.{absent.index(True)}.quarter",
                "Other rows have a quarter. Give one in every row, or in none.",
            )
        for index, row in enumerate(self.observations):
            if row.m2 and row.weight_g < MIN_WEIGHT_G:
                raise ScenarioError.at(
                    f"observations.{index}.weight_g",
                    f"Prey that are eaten weigh at least {MIN_WEIGHT_G:g} g. Give the weight, or take the "
                    "row out.",
                )
        check_unique("predators", self.predators or (), "year")
        return self
