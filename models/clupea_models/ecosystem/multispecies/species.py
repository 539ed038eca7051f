"""A species: its growth, diet, recruitment and fishery."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from clupea_models.common.recruitment import CurveName
from clupea_models.core.errors import ScenarioError
from clupea_models.core.rows import Rows
from clupea_models.core.scenario import Name, OneOrMany, Scenario, Whole, field
from clupea_models.ecosystem.multispecies.rows import OwnHistoryRow

MAX_AGES = 200
MAX_FOODS = 100
MAX_SPECIES = 100
MAX_TABLE_ROWS = 1_000_000

Fraction = Annotated[float, Field(ge=0, le=1)]
Weight = Annotated[float, Field(ge=1e-15, le=1e12)]
Amount = Annotated[float, Field(ge=0, le=1e20)]


class Growth(Scenario):
    """dw/dt = assimilation * max_intake * feeding level * w^(2/3) - catabolism * w."""

    assimilation: Annotated[float | list[float], OneOrMany(ge=0, le=1)] = field(
        "Part of the food eaten that becomes body weight (v): one number, or one for each year.",
        "1",
        by="year",
    )
    max_intake: Annotated[float | list[float], OneOrMany(ge=0, le=1e4)] = field(
        "Intake of a sated fish of 1 g (h): one number, or one for each year.", "g^(1/3)/year", by="year"
    )
    catabolism: Annotated[float | list[float], OneOrMany(ge=0, le=100)] = field(
        "Rate of weight loss without food (k): one number, or one for each year.", "1/year", by="year"
    )


class Preference(Scenario):
    log_weight_ratio: float = field(
        "Natural log of predator weight over prey weight that is liked best (eta).",
        "1",
        title="Preferred log weight ratio",
        ge=-20,
        le=60,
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
        title="Width of the size preference",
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


class Recruitment(Scenario):
    """Recruits from the spawning stock, in the thousands and tonnes of `stock-recruitment`."""

    curve: CurveName = field(
        "geometric_mean is a; ricker a S exp(-b S); beverton_holt a S / (b + S); segmented "
        "a min(S, b). S is the spawning stock on 1 January, recruit_age years before."
    )
    a: float = field(
        "The curve's a, for recruits in thousands and S in tonnes.",
        "unit of the data",
        title="Parameter a",
        ge=0,
        le=1e23,
    )
    b: float | None = field(
        "The curve's b, for S in tonnes.",
        "unit of the data",
        title="Parameter b",
        default=None,
        ge=0,
        le=1e23,
    )
    sigma: float = field(
        "Standard deviation of the yearly noise in log recruitment; the curve is the median.",
        "1",
        title="Yearly noise",
        default=0.0,
        ge=0,
        le=5,
    )

    @model_validator(mode="after")
    def _has_its_parameters(self) -> Self:
        if self.b is None and self.curve != "geometric_mean":
            raise ScenarioError.at("b", f"The {self.curve} curve needs b.")
        return self


class Species(Scenario):
    """The lists by age set the number of ages, and must agree on it. History goes before any other value."""

    present: bool = field("False removes the species; its rows stay, as zeros.", default=True)
    growth: Growth = field("Growth in weight.")
    m1: Annotated[float | list[float], OneOrMany(ge=0, le=1000, max_length=MAX_AGES)] | None = field(
        "Mortality other than by fishing, predation and starvation: one number, or one for each age from 0.",
        "1/year",
        by="age",
        title="Other mortality, M1",
        default=None,
    )
    half_saturation_g: (
        Annotated[float | list[float], OneOrMany(ge=0, le=1e15, max_length=MAX_AGES)] | None
    ) = field(
        "Available food per competing fish at which the feeding level is 0.5 (q): one number, or one for "
        "each age from 0.",
        "g",
        by="age",
        title="Half-saturation per fish",
        default=None,
    )
    half_saturation_t: (
        Annotated[float | list[float], OneOrMany(ge=0, le=1e40, max_length=MAX_AGES)] | None
    ) = field(
        "With competition off, the available food at which the feeding level is 0.5 (Q): one number, or "
        "one for each age from 0. By default, its mean in the same scenario with competition on.",
        "t",
        by="age",
        title="Half-saturation without competition",
        default=None,
    )
    competitors: dict[Name, Annotated[float, Field(ge=0, le=1e15)]] = field(
        "The species, its own too, that compete for its outside food. Each has the tonnes by which a unit "
        "of its demand (millions x g^(2/3), summed over ages) raises the half-saturation.",
        "g^(1/3)",
        default={},
        max_length=MAX_SPECIES,
    )
    prey: dict[Name, Preference] = field(
        "What it eats, by the name of a species (its own for cannibalism) or of a food.",
        default={},
        max_length=MAX_SPECIES + MAX_FOODS,
    )
    initial_numbers_millions_from_age_1: list[Amount] | None = field(
        "Fish on the first 1 January, from age 1. Not needed with initial_state or history.",
        "million",
        by="age_from_1",
        title="Initial numbers",
        default=None,
        max_length=MAX_AGES - 1,
    )
    initial_weights_g_from_age_1: list[Weight] | None = field(
        "Weight on the first 1 January, from age 1. Not needed with initial_state or history.",
        "g",
        by="age_from_1",
        title="Initial weights",
        default=None,
        max_length=MAX_AGES - 1,
    )
    history: Rows[OwnHistoryRow] | None = field(
        "As the scenario's history, for a table of this species alone, such as the ages of `vpa`.",
        default=None,
        max_length=MAX_TABLE_ROWS,
    )
    recruit_age: Whole | None = field(
        "Age at which recruits enter. Younger ages are not simulated: give them 0 in the lists. By default "
        "0 or, without recruits_millions, the youngest age that has numbers in history.",
        "year",
        default=None,
        ge=0,
        le=MAX_AGES - 1,
    )
    recruits_millions: Annotated[float | list[float], OneOrMany(ge=0, le=1e20)] | None = field(
        "Fish that enter on 1 January: one number, or one for each year. With recruitment, only those "
        "spawned before the first year.",
        "million",
        by="year",
        default=None,
    )
    recruit_weight_g: Annotated[float | list[float], OneOrMany(ge=1e-15, le=1e12)] | None = field(
        "Weight of a recruit: one number, or one for each year.", "g", by="year", default=None
    )
    recruitment: Recruitment | None = field("Recruits from the spawning stock; needs maturity.", default=None)
    f: Annotated[float | list[float], OneOrMany(ge=0, le=1000)] = field(
        "Fishing mortality of fully selected fish: one number, or one for each year.",
        "1/year",
        by="year",
        title="Fishing mortality, F",
        default=0.0,
    )
    f_multiplier: Annotated[float | list[float], OneOrMany(ge=0, le=1000)] = field(
        "Factor on f: one number, or one for each year.", "1", by="year", title="Factor on F", default=1.0
    )
    catch_t: Annotated[float | list[float], OneOrMany(ge=0, le=1e20)] | None = field(
        "A catch to take in place of f, which is solved for: one number, or one for each year.",
        "t",
        by="year",
        default=None,
    )
    selection: list[Annotated[float, Field(ge=0, le=10)]] | None = field(
        "Factor on f at each age from 0 (partial recruitment). By default 1 at every age.",
        "1",
        by="age",
        default=None,
        min_length=1,
        max_length=MAX_AGES,
    )
    full_capture_age: Whole | None = field(
        "Slides selection along the ages until its first peak is at this age. Vacated young ages get 0, and "
        "old ones the last value.",
        "year",
        default=None,
        ge=0,
        le=MAX_AGES - 1,
    )
    maturity: list[Fraction] | None = field(
        "Mature part of each age from 0. Without it no spawning biomass is reported.",
        "1",
        by="age",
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

    @model_validator(mode="after")
    def _spawns_if_it_recruits(self) -> Self:
        if self.recruitment and self.maturity is None:
            raise ScenarioError.at("maturity", "Recruitment from the spawning stock needs maturity.")
        return self

    def _age_counts(self) -> dict[str, int]:
        return {
            name: len(values) + first
            for name, first in FIRST_AGES.items()
            if isinstance(values := getattr(self, name), list)
        }

    @property
    def listed_ages(self) -> int | None:
        """The number of ages, where a list by age shows it."""
        return next(iter(self._age_counts().values()), None)


FIRST_AGES = {
    "half_saturation_g": 0,
    "selection": 0,
    "maturity": 0,
    "initial_numbers_millions_from_age_1": 1,
    "initial_weights_g_from_age_1": 1,
    "half_saturation_t": 0,
    "m1": 0,
}
