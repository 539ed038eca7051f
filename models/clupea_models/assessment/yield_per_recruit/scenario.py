"""The inputs of `yield-per-recruit`."""

from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from clupea_models.common.plus_groups import check_plus_group_is_on, check_plus_labels
from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Row, Scenario, Whole, WholeAge, check_unique, field

MAX_F = 100.0
MAX_AGE = 500.0
# Below this, fish with no maximum age pile up all but without end.
MIN_M_WITHOUT_END = 1e-4
DEFAULT_SPAWNING_SHARE = 0.4


class AgeRow(Row):
    age: WholeAge = field("Age.", "year")
    weight_g: float = field("Mean weight of a fish.", "g", ge=0, le=1e9, keeps_blanks=True)
    selection: float = field(
        "Fishing mortality at this age over F; 1 is fully selected.", "1", ge=0, le=100, keeps_blanks=True
    )
    maturity: float | None = field(
        "Share of the fish that spawn.", "1", default=None, ge=0, le=1, keeps_blanks=True, binds_by_name=True
    )
    m: float | None = field(
        "Natural mortality, in place of the scenario's.",
        "1/year",
        default=None,
        ge=0,
        le=50,
        keeps_blanks=True,
    )


class Anchor(Scenario):
    """A period of steady fishing whose catch is known. Give its `f` or its `z`."""

    catch_t: float = field("Yearly catch in that period.", "t", gt=0, le=1e12)
    f: float | None = field("Fishing mortality in that period.", "1/year", default=None, gt=0, le=MAX_F)
    z: float | None = field(
        "Total mortality in that period, from which `m` is taken off.", "1/year", default=None, gt=0, le=MAX_F
    )


class Transition(Scenario):
    """A sudden, lasting change in F, from the equilibrium before it."""

    from_f: float = field("Fishing mortality before the step.", "1/year", ge=0, le=MAX_F)
    to_f: float = field("Fishing mortality after the step.", "1/year", ge=0, le=MAX_F)
    years: Whole = field("Years to follow after the step.", "year", default=10, ge=1, le=500)


class Isopleths(Scenario):
    """Yield for each F of the curve and each of a range of ages at first capture."""

    capture_ages: list[Annotated[float, Field(ge=0, le=MAX_AGE)]] | None = field(
        "Ages at first capture. By default they span the age at which an unfished year class weighs most, "
        "or are those of the table.",
        "year",
        default=None,
        min_length=1,
        max_length=200,
    )


class YieldScenario(Scenario):
    """Give a growth curve (`winf_g`, `k`, `t0`) with `capture_age`, or the table `ages`."""

    winf_g: float | None = field("Asymptotic weight.", "g", default=None, gt=0, le=1e9)
    k: float | None = field("Growth rate of von Bertalanffy.", "1/year", default=None, ge=1e-4, le=50)
    t0: float = field("Age at length zero.", "year", default=0.0, ge=-100, le=100)
    weight_exponent: float = field("Power of length in weight.", "1", default=3.0, ge=0.5, le=6)
    m: float | None = field(
        "Natural mortality. Needed unless each row of `ages` has its own.",
        "1/year",
        default=None,
        ge=0,
        le=50,
    )
    recruit_age: float | None = field(
        "Age at which recruits are counted. By default 0, or the first age of the table.",
        "year",
        default=None,
        ge=0,
        le=MAX_AGE,
    )
    capture_age: float | None = field(
        "Age at first capture, or at 50% selection. By default `recruit_age`.",
        "year",
        default=None,
        ge=0,
        le=MAX_AGE,
    )
    selection_range_years: float = field(
        "Years from 25% to 75% logistic selection; 0 is knife-edge capture.",
        "year",
        default=0.0,
        ge=0,
        le=100,
    )
    maturity_age: float | None = field(
        "Age from which fish spawn. Needed for spawning biomass.", "year", default=None, ge=0, le=MAX_AGE
    )
    max_age: float | None = field(
        "Age at which the last fish die. By default there is none.", "year", default=None, gt=0, le=1000
    )
    ages: list[AgeRow] | None = field(
        "Weight, selection and maturity at each age, in place of the growth curve.",
        default=None,
        min_length=1,
        max_length=501,
    )
    plus_group: bool = field("Whether the last row of `ages` holds for all older fish too.", default=True)
    spawning_time: float = field(
        "With `ages`: the part of the year that passes before spawning.", "1", default=0.0, ge=0, le=1
    )
    spawning_share: float = field(
        "Share of the unfished spawning biomass per recruit for which to find F.",
        "1",
        default=DEFAULT_SPAWNING_SHARE,
        gt=0,
        le=1,
    )
    f: float | None = field(
        "One fishing mortality whose yield is wanted in the summary.", "1/year", default=None, ge=0, le=MAX_F
    )
    f_values: list[Annotated[float, Field(ge=0, le=MAX_F)]] | None = field(
        "Fishing mortalities of the curve. By default 61, from 0 to well beyond F0.1.",
        "1/year",
        default=None,
        min_length=1,
        max_length=5001,
    )
    anchor: Anchor | None = field("A known catch, which scales the curve to tonnes.", default=None)
    recruitment_multiplier: float = field(
        "Recruitment relative to that of the anchor's period.", "1", default=1.0, ge=0, le=1000
    )
    transition: Transition | None = field("Asks for the catches after a step in F.", default=None)
    isopleths: Isopleths | None = field("Asks for yield by F and age at first capture.", default=None)

    @property
    def first_age(self) -> float:
        if self.ages is not None:
            return min(row.age for row in self.ages)
        return self.recruit_age or 0.0

    @property
    def has_maturity(self) -> bool:
        return (self.maturity_age if self.ages is None else self.ages[0].maturity) is not None

    @model_validator(mode="before")
    @classmethod
    def _plus_labels(cls, document: Any) -> Any:
        check_plus_labels(document, "ages")
        check_plus_group_is_on(document, "ages")
        return document

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.ages is None:
            self._check_growth_curve()
        else:
            self._check_table(self.ages)
        if self.anchor is not None:
            self._check_anchor(self.anchor)
        if self.isopleths is not None:
            self._check_isopleths(self.isopleths.capture_ages or [])
        return self

    def _check_growth_curve(self) -> None:
        for name in ("winf_g", "k", "m"):
            if getattr(self, name) is None:
                raise ScenarioError.at(name, "This field is required, unless the table `ages` is given.")
        if self.capture_age is None and self.recruit_age is None:
            raise ScenarioError.at("capture_age", "Give the age at first capture, or recruit_age.")
        self._check_capture_age(
            "capture_age", self.first_age if self.capture_age is None else self.capture_age
        )
        if self.max_age is None:
            if (self.m or 0.0) < MIN_M_WITHOUT_END:
                raise ScenarioError.at("m", f"With m below {MIN_M_WITHOUT_END}, max_age is needed.")
        elif self.max_age <= max(self.t0, self.maturity_age or 0.0):
            raise ScenarioError.at("max_age", "The maximum age must be above t0 and maturity_age.")

    def _check_capture_age(self, name: str, age: float) -> None:
        if age < self.first_age:
            raise ScenarioError.at(
                name,
                f"Fish cannot be caught at {age:g}, before recruit_age ({self.first_age:g}). Lower that.",
            )
        if self.max_age is not None and age >= self.max_age:
            raise ScenarioError.at(
                "max_age" if name == "capture_age" else name,
                f"Capture at {age:g} must come before max_age ({self.max_age:g}); see capture_age.",
            )

    def _check_table(self, rows: list[AgeRow]) -> None:
        check_unique("ages", rows, "age")
        for age, following in pairwise(sorted(row.age for row in rows)):
            if following != age + 1:
                raise ScenarioError.at("ages", f"Age {age + 1} has no row. Give one for every age.")
        some_maturity = any(row.maturity is not None for row in rows)
        for index, row in enumerate(rows):
            if some_maturity and row.maturity is None:
                raise ScenarioError.at(
                    f"ages.{index}.maturity", "Give maturity at every age or at none; 0 means no spawners."
                )
            if row.m is None and self.m is None:
                raise ScenarioError.at("m", f"Age {row.age} has no natural mortality of its own: give m.")
        oldest = max(rows, key=lambda row: row.age)
        if self.plus_group and ((self.m or 0.0) if oldest.m is None else oldest.m) < MIN_M_WITHOUT_END:
            raise ScenarioError.at(
                "m",
                f"A plus group needs m of at least {MIN_M_WITHOUT_END}. Raise it, or set plus_group false.",
            )

    def _check_anchor(self, anchor: Anchor) -> None:
        if (anchor.f is None) == (anchor.z is None):
            raise ScenarioError.at("anchor.f", "Give either the anchor's f or its z.")
        if anchor.z is None:
            return
        if self.m is None or any(row.m is not None for row in self.ages or ()):
            raise ScenarioError.at("anchor.z", "Where natural mortality goes by age, give the anchor's f.")
        if anchor.z <= self.m:
            raise ScenarioError.at(
                "anchor.z",
                f"Z ({anchor.z:g}) must exceed m ({self.m:g}): with no fishing, a catch scales nothing.",
            )

    def _check_isopleths(self, capture_ages: list[float]) -> None:
        for index, age in enumerate(capture_ages):
            name = f"isopleths.capture_ages.{index}"
            if self.ages is None:
                self._check_capture_age(name, age)
            elif all(row.age != age for row in self.ages):
                raise ScenarioError.at(name, f"{age:g} is not one of the ages of the table.")
        if len(self.f_values or ()) > 501:
            raise ScenarioError.at("f_values", "With isopleths, give at most 501 values of F.")
