"""The parts of a scenario: a species, a food, and the three modifications of Horbowy (1989)."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Name, OneOrMany, Scenario, Whole, field

MAX_AGES = 200
MAX_FOODS = 100
MAX_SPECIES = 100

Fraction = Annotated[float, Field(ge=0, le=1)]
Weight = Annotated[float, Field(ge=1e-15, le=1e12)]
Amount = Annotated[float, Field(ge=0, le=1e20)]


class Growth(Scenario):
    """dw/dt = assimilation * max_intake * feeding level * w^(2/3) - catabolism * w."""

    assimilation: float = field("Part of the food eaten that becomes body weight (v).", "1", ge=0, le=1)
    max_intake: float = field("Intake of a sated fish of 1 g (h).", "g^(1/3)/year", ge=0, le=1e4)
    catabolism: float = field("Rate of weight loss without food (k).", "1/year", ge=0, le=100)


class Preference(Scenario):
    log_weight_ratio: float = field(
        "Natural log of predator weight over prey weight that is liked best (eta).", "1", ge=-20, le=60
    )
    size_selectivity: float | None = field(
        "c in exp(-c (ln ratio - eta)^2); 0 takes all sizes alike. Give this or size_sd.",
        "1",
        default=None,
        ge=0,
        le=5000,
    )
    size_sd: float | None = field(
        "Width of the size preference as a standard deviation of the log ratio: c = 1 / (2 sd^2).",
        "1",
        default=None,
        ge=0.01,
        le=1e6,
    )
    vulnerability: float = field("Preference at the best size (rho).", "1", default=1.0, ge=0, le=1)

    @model_validator(mode="after")
    def _one_width(self) -> Self:
        if self.size_selectivity is None and self.size_sd is None:
            raise ScenarioError.at("size_selectivity", "Give size_selectivity or size_sd.")
        if self.size_selectivity is not None and self.size_sd is not None:
            raise ScenarioError.at("size_sd", "Give size_selectivity or size_sd, and set the other to null.")
        return self

    @property
    def selectivity(self) -> float:
        return 0.5 / self.size_sd**2 if self.size_sd else self.size_selectivity or 0.0


class Species(Scenario):
    """The lists by age set the number of ages, and must agree on it."""

    present: bool = field("False removes the species; its rows stay, as zeros.", default=True)
    growth: Growth = field("Growth in weight.")
    m1: Annotated[float | list[float], OneOrMany(ge=0, le=1000, max_length=MAX_AGES)] = field(
        "Mortality other than by fishing, predation and starvation: one number, or one for each age from 0.",
        "1/year",
    )
    half_saturation_g: (
        Annotated[float | list[float], OneOrMany(ge=0, le=1e15, max_length=MAX_AGES)] | None
    ) = field(
        "Available food per competing fish at which the feeding level is 0.5 (q): one number, or one for "
        "each age from 0.",
        "g",
        default=None,
    )
    half_saturation_t: (
        Annotated[float | list[float], OneOrMany(ge=0, le=1e40, max_length=MAX_AGES)] | None
    ) = field(
        "With competition off, the available food at which the feeding level is 0.5 (Q): one number, or "
        "one for each age from 0. By default, its mean in the same scenario with competition on.",
        "t",
        default=None,
    )
    prey: dict[Name, Preference] = field(
        "What it eats, by the name of a species (its own for cannibalism) or of a food.",
        default={},
        max_length=MAX_SPECIES + MAX_FOODS,
    )
    initial_numbers_millions_from_age_1: list[Amount] | None = field(
        "Fish on the first 1 January, from age 1. Not needed with initial_state.",
        "million",
        default=None,
        max_length=MAX_AGES - 1,
    )
    initial_weights_g_from_age_1: list[Weight] | None = field(
        "Weight on the first 1 January, from age 1. Not needed with initial_state.",
        "g",
        default=None,
        max_length=MAX_AGES - 1,
    )
    recruits_millions: Annotated[float | list[float], OneOrMany(ge=0, le=1e20)] = field(
        "Fish that enter age 0 on 1 January: one number, or one for each year.", "million"
    )
    recruit_weight_g: Annotated[float | list[float], OneOrMany(ge=1e-15, le=1e12)] = field(
        "Weight of a recruit: one number, or one for each year.", "g"
    )
    f: Annotated[float | list[float], OneOrMany(ge=0, le=1000)] = field(
        "Fishing mortality of fully selected fish: one number, or one for each year.", "1/year", default=0.0
    )
    f_multiplier: Annotated[float | list[float], OneOrMany(ge=0, le=1000)] = field(
        "Factor on f: one number, or one for each year.", "1", default=1.0
    )
    selection: list[Annotated[float, Field(ge=0, le=10)]] | None = field(
        "Factor on f at each age from 0 (partial recruitment). By default 1 at every age.",
        "1",
        default=None,
        min_length=1,
        max_length=MAX_AGES,
    )
    full_capture_age: Whole | None = field(
        "Slides selection along the ages until its first peak is at this age.",
        "year",
        default=None,
        ge=0,
        le=MAX_AGES - 1,
    )
    maturity: list[Fraction] | None = field(
        "Mature part of each age from 0. Without it no spawning biomass is reported.",
        "1",
        default=None,
        min_length=1,
        max_length=MAX_AGES,
    )
    plus_group: bool = field("Whether the oldest age keeps its survivors at New Year.", default=True)

    @model_validator(mode="after")
    def _lists_agree_on_the_ages(self) -> Self:
        counts = self._age_counts()
        if len(set(counts.values())) > 1:
            # The list that differs from most others is the likely mistake.
            model = max(counts, key=lambda name: list(counts.values()).count(counts[name]))
            odd = next(name for name in counts if counts[name] != counts[model])
            first = int(odd.endswith("from_age_1"))
            raise ScenarioError.at(
                odd,
                f"{model} ends at age {counts[model] - 1}, so this list, which starts at age {first}, needs "
                f"{counts[model] - first} values; it has {counts[odd] - first}.",
            )
        return self

    def _age_counts(self) -> dict[str, int]:
        return {
            name: len(values) + first
            for name, first in _FIRST_AGES.items()
            if isinstance(values := getattr(self, name), list)
        }

    @property
    def listed_ages(self) -> int | None:
        """The number of ages, where a list by age shows it."""
        return next(iter(self._age_counts().values()), None)


_FIRST_AGES = {
    "half_saturation_g": 0,
    "selection": 0,
    "maturity": 0,
    "initial_numbers_millions_from_age_1": 1,
    "initial_weights_g_from_age_1": 1,
    "half_saturation_t": 0,
    "m1": 0,
}


class Food(Scenario):
    """Food from outside the model, which grazing does not deplete."""

    biomass_t: Annotated[float | list[float], OneOrMany(ge=0, le=1e20)] = field(
        "Standing biomass: one number, or one for each year.", "t"
    )
    individual_weight_g: Weight = field("Weight of one food item.", "g")
    monthly_pattern: list[Annotated[float, Field(ge=0, le=1000)]] = field(
        "Factor on biomass_t in each month from January; used as given, not rescaled.",
        "1",
        default=[1.0] * 12,
        min_length=12,
        max_length=12,
    )


class Competition(Scenario):
    enabled: bool = field(
        "Whether half-saturation grows with the numbers of an age and of its two neighbours.", default=True
    )


class Starvation(Scenario):
    """Half die in (b1 - exp(-b2 * ration)) * (age + 1) years. The defaults are Horbowy's (1989, Table 3)."""

    enabled: bool = field("Whether fish that lose weight also die of hunger.", default=True)
    b1: float = field(
        "Half of age 0 die in b1 - 1 years without any food.", "year", default=1.1, ge=0, le=100
    )
    b2: float = field("How quickly a larger ration prolongs life.", "1", default=0.33, ge=0, le=100)
    u: float = field("Deaths grow with the time of hunger to this power.", "1", default=2.0, gt=0, le=20)
    interval_months: float = field(
        "Time of hunger over which the mortality is averaged; not the solver's step.",
        "month",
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
