"""The inputs of the cohort model."""

from typing import Self

import numpy as np
from pydantic import model_validator

from clupea_models.common.fish import LengthWeight
from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Age, Scenario, Whole, Year, check_yearly, field
from clupea_models.growth.cohort.scenario_parts import (
    MAX_CLASS_YEARS,
    MAX_CLASSES,
    MAX_LENGTH_CM,
    MAX_ROWS,
    MIN_LENGTH_CM,
    USUAL_CONDITION_FACTOR,
    CohortFishing,
    CohortGrowth,
    CohortPredation,
    InitialLengths,
    ObservedClass,
    Rates,
)


class Cohort(Scenario):
    """One year class, followed by length from a known start."""

    initial: InitialLengths = field("The fish at the start.", title="Fish at the start")
    years: Whole = field("Years to simulate. Each runs from the starting quarter.", "year", ge=1, le=200)
    first_year: Year = field("Calendar year of the start.", "year", default=0)
    first_quarter: Whole = field("The run starts as this quarter begins.", "quarter", default=1, ge=1, le=4)
    first_age: Age | None = field("Age at the start; adds an age column.", "year", default=None)
    growth: CohortGrowth = field("Growth of the individual fish.")
    m1: Rates = field(
        "Residual natural mortality, alike at all lengths: one number, or one for each simulated year.",
        "1/year",
        by="year",
        title="Residual mortality M1",
        default=0.2,
    )
    fishing: CohortFishing | None = field("Fishing; none when absent.", default=None)
    predation: CohortPredation | None = field("Predation; none when absent.", default=None)
    condition_factor: float = field(
        "Weight over length cubed: Fulton's K divided by 100.",
        "g/cm^3",
        default=USUAL_CONDITION_FACTOR,
        ge=1e-6,
        le=10,
    )
    length_weight: LengthWeight | None = field(
        "Weight from length, in place of condition_factor.", title="Length-weight relation", default=None
    )
    sheppard_correction: bool = field(
        "Take a twelfth of the squared class width off each variance.",
        title="Sheppard's correction",
        default=False,
    )
    observed: list[ObservedClass] | None = field(
        "Length distributions to set beside the simulated ones.",
        title="Observed lengths",
        default=None,
        max_length=MAX_ROWS,
    )
    observed_class_width_cm: float | None = field(
        "Width of the observed classes. Default: the smallest gap between their mid-points.",
        "cm",
        default=None,
        ge=0.001,
        le=MAX_LENGTH_CM,
    )

    @property
    def weight_relation(self) -> LengthWeight:
        return self.length_weight or LengthWeight(a=self.condition_factor, b=3)

    @property
    def linf_cm(self) -> float:
        return self.growth.linf_cm or float(self.weight_relation.length_cm(np.array(self.growth.winf_g)))

    @model_validator(mode="after")
    def _asymptote_is_a_length(self) -> Self:
        with np.errstate(over="ignore"):
            if not MIN_LENGTH_CM <= self.linf_cm <= MAX_LENGTH_CM:
                raise ScenarioError.at(
                    "growth.winf_g",
                    f"A fish of this weight would be {self.linf_cm:.3g} cm long. Check its unit, and "
                    "condition_factor or length_weight.",
                )
        return self

    @model_validator(mode="after")
    def _one_value_a_year(self) -> Self:
        check_yearly("m1", self.m1, self.years)
        if self.fishing:
            check_yearly("fishing.f", self.fishing.f, self.years)
        if self.predation:
            check_yearly("predation.level", self.predation.level, self.years)
        return self

    @model_validator(mode="after")
    def _bounded_work(self) -> Self:
        most = min(MAX_CLASSES, MAX_CLASS_YEARS // self.years)
        lengths = len({row.length_cm for row in self.initial.classes or ()})
        if lengths > most:
            raise ScenarioError.at(
                "initial.classes",
                f"There are {lengths} different lengths; a run of {self.years} years takes at most {most}. "
                "Group them into wider classes.",
            )
        return self
