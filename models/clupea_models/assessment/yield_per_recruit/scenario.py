"""The inputs of `yield-per-recruit`."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from clupea_models.assessment.age_range import AgeRange
from clupea_models.assessment.yield_per_recruit.age_table import AgeRow, check_ages, without_padding
from clupea_models.assessment.yield_per_recruit.ogive import MaturityRow, check_ogive
from clupea_models.assessment.yield_per_recruit.scenario_parts import (
    MAX_AGE,
    MAX_F,
    Anchor,
    Isopleths,
    Transition,
)
from clupea_models.common.fish import LengthWeight
from clupea_models.common.plus_groups import check_plus_group_is_on, check_plus_labels
from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Scenario, field

# Below this, fish with no maximum age pile up all but without end.
MIN_M_WITHOUT_END = 1e-4
DEFAULT_SPAWNING_SHARE = 0.4


class YieldScenario(Scenario):
    """Give a growth curve (`winf_g` or `linf_cm`, `k`, `t0`) with `capture_age`, or the table `ages`."""

    winf_g: float | None = field(
        "Asymptotic weight.", "g", title="Asymptotic weight", default=None, gt=0, le=1e9
    )
    linf_cm: float | None = field(
        "Asymptotic length. With `length_weight` it stands for `winf_g`.",
        "cm",
        title="Asymptotic length",
        default=None,
        gt=0,
        le=1e5,
    )
    length_weight: LengthWeight | None = field(
        "Turns `linf_cm` into a weight; its `b` replaces `weight_exponent`.",
        title="Length-weight relation",
        default=None,
    )
    k: float | None = field(
        "Growth rate of von Bertalanffy.", "1/year", title="Growth rate K", default=None, ge=1e-4, le=50
    )
    t0: float = field("Age at length zero.", "year", title="Age at length zero", default=0.0, ge=-100, le=100)
    weight_exponent: float = field("Power of length in weight.", "1", default=3.0, ge=0.5, le=6)
    m: float | None = field(
        "Natural mortality. Needed unless each row of `ages` has its own.",
        "1/year",
        title="Natural mortality",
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
        title="Selection range",
        default=0.0,
        ge=0,
        le=100,
    )
    maturity_age: float | None = field(
        "Age from which fish spawn. Needed for spawning biomass.", "year", default=None, ge=0, le=MAX_AGE
    )
    maturity: list[MaturityRow] | None = field(
        "Maturity by age or by length, in place of `maturity_age` or of the column in `ages`. It is read "
        "on straight lines between its rows, and stays level beyond them.",
        title="Maturity ogive",
        default=None,
        min_length=1,
        max_length=5001,
    )
    max_age: float | None = field(
        "Age at which the last fish die. By default there is none, which needs an `m` above 0.",
        "year",
        default=None,
        gt=0,
        le=1000,
    )
    ages: list[AgeRow] | None = field(
        "Weight, selection and maturity at each age, in place of the growth curve.",
        default=None,
        min_length=1,
        max_length=501,
    )
    fbar_ages: AgeRange | None = field(
        "With `ages`: scales the selection so that every F is the mean over these ages, as in `vpa`.",
        title="Ages of the mean F",
        default=None,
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
        "One fishing mortality whose yield is wanted in the summary.",
        "1/year",
        title="Fishing mortality",
        default=None,
        ge=0,
        le=MAX_F,
    )
    z: float | None = field(
        "A total mortality, such as a catch curve's, in place of `f`: `m` is taken off it.",
        "1/year",
        title="Total mortality",
        default=None,
        ge=0,
        le=MAX_F,
    )
    f_values: list[Annotated[float, Field(ge=0, le=MAX_F)]] | None = field(
        "Fishing mortalities of the curve. By default 61, from 0 to well beyond F0.1.",
        "1/year",
        title="Values of F",
        default=None,
        min_length=1,
        max_length=5001,
    )
    anchor: Anchor | None = field("A known catch, which scales the curve to tonnes.", default=None)
    recruitment_multiplier: float = field(
        "Recruitment relative to that of the anchor's period.", "1", default=1.0, ge=0, le=1000
    )
    transition: Transition | None = field("Asks for the catches after a step in F.", default=None)
    isopleths: Isopleths | None = field(
        "Asks for yield by F and age at first capture. That capture replaces the selection of `ages`.",
        default=None,
    )

    @property
    def first_age(self) -> float:
        if self.ages is not None:
            return min(row.age for row in self.ages)
        return self.recruit_age or 0.0

    @property
    def has_maturity(self) -> bool:
        own = self.maturity_age if self.ages is None else self.used_ages[0].maturity
        return own is not None or self.maturity is not None

    @property
    def given_f(self) -> float | None:
        return self.f if self.z is None else self.z - (self.m or 0.0)

    @property
    def used_ages(self) -> list[AgeRow]:
        return without_padding(self.ages) if self.ages else []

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
        if self.maturity is not None:
            check_ogive(self.maturity, self.ages is None and self.linf_cm is not None)
        if self.anchor is not None and self.anchor.z is not None:
            self._check_z("anchor.z", self.anchor.mean("z"))
        if self.z is not None:
            if self.f is not None:
                raise ScenarioError.at("z", "Give f or z, not both.")
            self._check_z("z", self.z)
        if self.isopleths is not None:
            self._check_isopleths(self.isopleths.capture_ages or [])
        return self

    def _check_growth_curve(self) -> None:
        if self.length_weight is not None:
            if self.winf_g is not None:
                raise ScenarioError.at("winf_g", "Give winf_g or length_weight, not both. Null removes one.")
            if self.linf_cm is None:
                raise ScenarioError.at("linf_cm", "The length-weight relation needs an asymptotic length.")
        elif self.winf_g is None:
            raise ScenarioError.at(
                "winf_g", "Give winf_g, or linf_cm with length_weight, or the table `ages`."
            )
        for name in ("k", "m"):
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
        check_ages(rows, self.m)
        used = self.used_ages
        oldest = used[-1]
        if self.fbar_ages is not None:
            self.fbar_ages.check_within("fbar_ages", used[0].age, oldest.age)
            if not any(row.selection for row in used[self.fbar_ages.places(used[0].age)]):
                raise ScenarioError.at("fbar_ages", "The selection is 0 at these ages. Choose fished ones.")
        if self.plus_group and ((self.m or 0.0) if oldest.m is None else oldest.m) < MIN_M_WITHOUT_END:
            raise ScenarioError.at(
                "m",
                f"A plus group needs m of at least {MIN_M_WITHOUT_END}. Raise it, or set plus_group false.",
            )

    def _check_z(self, name: str, z: float) -> None:
        if self.m is None or any(row.m is not None for row in self.used_ages):
            raise ScenarioError.at(name, "Where natural mortality goes by age, give f in place of z.")
        if z <= self.m:
            raise ScenarioError.at(
                name,
                f"Z ({z:g}) must exceed m ({self.m:g}): otherwise there is no fishing. Check both.",
            )

    def _check_isopleths(self, capture_ages: list[float]) -> None:
        for index, age in enumerate(capture_ages):
            name = f"isopleths.capture_ages.{index}"
            if self.ages is None:
                self._check_capture_age(name, age)
            elif all(row.age != age for row in self.used_ages):
                raise ScenarioError.at(name, f"{age:g} is not one of the ages of the table.")
        if len(self.f_values or ()) > 501:
            raise ScenarioError.at("f_values", "With isopleths, give at most 501 values of F.")
