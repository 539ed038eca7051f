"""The inputs of `growth-attribution`."""

from typing import Annotated, Self

from pydantic import model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import OneOrMany, Scenario, check_yearly, field
from clupea_models.growth.cohort.scenario import Cohort
from clupea_models.growth.cohort.scenario_parts import Levels


class Regime(Scenario):
    feeding_level: Annotated[float | list[float], OneOrMany(ge=1e-4, le=1)] = field(
        "Food eaten as a share of the most that a fish can eat. A list, of the regime's years, is averaged. "
        "Only the ratio of the two regimes matters.",
        "1",
    )
    predation_level: Levels | None = field(
        "Replaces cohort.predation.level: one number, or one for each simulated year. Default: that level.",
        "1",
        by="year",
        default=None,
    )


class GrowthAttribution(Scenario):
    """One year class, grown from the same start under two regimes."""

    cohort: Cohort = field(
        "A scenario of the cohort model, with the growth of the `before` regime.", title="Year class"
    )
    before: Regime = field("The earlier regime.", title="Earlier regime")
    after: Regime = field("The later regime.", title="Later regime")

    @model_validator(mode="after")
    def _levels_fit_the_cohort(self) -> Self:
        check_yearly("before.predation_level", self.before.predation_level, self.cohort.years)
        check_yearly("after.predation_level", self.after.predation_level, self.cohort.years)
        if self.cohort.predation is None and self.before.predation_level != self.after.predation_level:
            raise ScenarioError.at(
                "cohort.predation",
                "The predation level changes, but the cohort has no predation for it to scale. "
                "Give cohort.predation, which predation-fit estimates.",
            )
        return self
