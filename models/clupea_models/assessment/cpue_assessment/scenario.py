"""The inputs of `cpue-assessment`."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, Literal, Self

from pydantic import model_validator

from clupea_models.common.plus_groups import check_plus_group_is_on, check_plus_labels
from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Name, Row, Scenario, WholeAge, Year, check_unique, field

MAX_YEARS = 500
MAX_ROWS = 50_000
MAX_PARTS = 53
MAX_PERCENT_SUM = 105
# A season whose percentages add up to no more than this was given in shares of 1.
MAX_SHARE_SUM = 1.05
_YEAR = "Year, or a season such as 1958/59."


def _measured(description: str, unit: str | None = None, **bounds: Any) -> Any:
    return field(description, unit, default=None, keeps_blanks=True, binds_by_name=True, **bounds)


class SeasonRow(Row):
    year: Year = field(_YEAR, "year", is_key=True)
    part: Name | None = _measured(
        "Part of the season, such as Sep-Nov, if it has several rows.", title="Part of the season"
    )
    catch_t: float | None = field(
        "Catch of the standard fleet.",
        "t",
        title="Catch of the standard fleet",
        ge=0,
        le=1e12,
        keeps_blanks=True,
    )
    effort_h: float | None = field(
        "Effort of the standard fleet.",
        "h",
        title="Effort of the standard fleet",
        ge=0,
        le=1e12,
        keeps_blanks=True,
    )
    total_catch_t: float | None = _measured(
        "Catch of all fleets, for total effort. Those given for the parts of a season are added.",
        "t",
        title="Catch of all fleets",
        ge=0,
        le=1e12,
    )
    number_per_kg: float | None = _measured(
        "Fish in one kg of the catch.", "1/kg", title="Fish in a kg", gt=0, le=1e9
    )


class PercentRow(Row):
    year: Year = field(_YEAR, "year", is_key=True)
    age: WholeAge = field("Age.", "year", is_key=True)
    part: Name | None = _measured(
        "The part of `seasons` that was sampled, if not the whole.", title="Part of the season"
    )
    percent: float | None = field(
        "Share of the sample, by number. An age with no row is 0 if the others add to 99.5 or more.",
        "%",
        ge=0,
        le=100,
        keeps_blanks=True,
    )


class IndexRow(Row):
    year: Year = field(_YEAR, "year", is_key=True)
    age: WholeAge = field("Age.", "year", is_key=True)
    index: float | None = field(
        "Abundance, on one scale in all years. Null is unknown, which is not zero.",
        "index unit",
        ge=0,
        le=1e18,
        keeps_blanks=True,
    )


class EffortRow(Row):
    year: Year = field(_YEAR, "year", is_key=True)
    effort: float | None = field(
        "Effort of all fleets, in any one unit.", "effort unit", ge=0, le=1e18, keeps_blanks=True
    )


class MortalityRow(Row):
    year: Year = field("The later of the two seasons.", "year", is_key=True)
    z: float | None = field(
        "Total mortality since the season before.",
        "1/year",
        title="Total mortality Z",
        ge=-50,
        le=50,
        keeps_blanks=True,
    )


class StrengthRow(Row):
    year_class: Year = field("Year less age.", "year", is_key=True)
    strength: float | None = field(
        "Abundance at `recruit_age`.", "index unit", ge=0, le=1e18, keeps_blanks=True
    )


class Period(Scenario):
    """Years over which to average the strength of the year classes in the catch."""

    first_year: Year = field("First year.", "year")
    last_year: Year = field("Last year.", "year")
    first_age: WholeAge | None = field(
        "Youngest age counted. By default `recruit_age`.", "year", default=None
    )
    last_age: WholeAge | None = field(
        "Oldest age counted. By default four years older.", "year", default=None
    )

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not 0 <= self.last_year - self.first_year < MAX_YEARS:
            raise ScenarioError.at(
                "last_year", f"Give first_year or one of the {MAX_YEARS - 1} years after it."
            )
        if self.last_age is not None and (self.first_age is None or self.first_age > self.last_age):
            raise ScenarioError.at("first_age", "With last_age, give a first_age that is no higher.")
        return self


def _table(description: str, title: str | None = None) -> Any:
    return field(description, title=title, default=None, min_length=1, max_length=MAX_ROWS)


class CpueScenario(Scenario):
    """Give `indices`, or `seasons` with `age_composition`."""

    seasons: list[SeasonRow] | None = _table("Catch and effort, one row for each season or each part of one.")
    age_composition: list[PercentRow] | None = _table("Ages in the catch of each of the `seasons`.")
    indices: list[IndexRow] | None = _table(
        "Abundance by year and age, in place of `seasons`.", title="Abundance at age"
    )
    effort: list[EffortRow] | None = _table(
        "Total effort by year, needed for M; it replaces that of `seasons`. A row may recur."
    )
    mortality: list[MortalityRow] | None = _table("Total mortality by year, in place of the computed one.")
    strengths: list[StrengthRow] | None = _table(
        "Year-class strengths, in place of the back-calculated means.", title="Year-class strengths"
    )
    first_full_age: WholeAge | None = field(
        "Youngest age in Z and in the back-calculation. By default one above that of the highest mean index.",
        "year",
        title="First fully selected age",
        default=None,
    )
    recruit_age: WholeAge | None = field(
        "Age at which year-class strength is stated. By default one below `first_full_age`.",
        "year",
        title="Age of recruits",
        default=None,
    )
    plus_group: bool = field(
        "Whether the oldest age that has fish holds all older ones too. The label 10+ means 10 and older.",
        default=True,
    )
    effort_pairing: Literal["later", "earlier", "mean"] = field(
        "Sets the Z of a year against the effort of that year, of the year before, or their mean.",
        title="Effort to pair with Z",
        default="later",
    )
    gap_points: Literal["each_year", "once"] = field(
        "Whether a gap's Z enters the regression for each of its years, or once at their mean effort.",
        title="Points for a gap",
        default="each_year",
    )
    assumed_m: float | None = field(
        "Natural mortality to take off Z for F, in place of the estimate.",
        "1/year",
        title="Assumed natural mortality",
        default=None,
        ge=0,
        le=50,
    )
    periods: dict[Name, Period] = field(
        "Periods whose mean year-class strength is wanted.", default={}, max_length=50
    )

    @model_validator(mode="before")
    @classmethod
    def _plus_labels(cls, document: Any) -> Any:
        check_plus_labels(document, "indices", "age_composition")
        check_plus_group_is_on(document, "indices", "age_composition")
        return document

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.indices is not None:
            if self.seasons is not None or self.age_composition is not None:
                raise ScenarioError.at("indices", "Give either indices, or seasons with age_composition.")
            self._check_by_age("indices", self.indices)
        elif self.seasons is None:
            raise ScenarioError.at("seasons", "Give seasons with age_composition, or indices.")
        elif self.age_composition is None:
            raise ScenarioError.at("age_composition", "This table is needed with seasons.")
        else:
            check_unique("seasons", self.seasons, "year", "part")
            self._check_by_age("age_composition", self.age_composition, "part")
            _check_parts(self.seasons, self.age_composition)
            _check_percentages(self.age_composition)
        check_unique("mortality", self.mortality or (), "year")
        check_unique("strengths", self.strengths or (), "year_class")
        _check_effort(self.effort or ())
        return self

    def _check_by_age(self, table: str, rows: Sequence[IndexRow | PercentRow], *key: str) -> None:
        check_unique(table, rows, "year", "age", *key)
        first, last = min(row.year for row in rows), max(row.year for row in rows)
        if last - first >= MAX_YEARS:
            raise ScenarioError.at(table, f"The years run from {first} to {last}, more than {MAX_YEARS}.")
        youngest, oldest = min(row.age for row in rows), max(row.age for row in rows)
        if self.first_full_age is not None and not youngest <= self.first_full_age <= oldest:
            raise ScenarioError.at("first_full_age", f"The ages in {table} run from {youngest} to {oldest}.")
        if self.recruit_age is not None and self.recruit_age > oldest:
            raise ScenarioError.at("recruit_age", f"The oldest age in {table} is {oldest}.")


def _check_parts(seasons: Sequence[SeasonRow], samples: Sequence[PercentRow]) -> None:
    known = {(row.year, row.part) for row in seasons}
    if len({part for _, part in known}) > MAX_PARTS:
        raise ScenarioError.at(
            "seasons", f"The parts have over {MAX_PARTS} names. Use the same in every year."
        )
    tables: dict[str, Sequence[SeasonRow | PercentRow]] = {"seasons": seasons, "age_composition": samples}
    for table, rows in tables.items():
        whole = {row.year for row in rows if row.part is None}
        for index, row in enumerate(rows):
            if row.part is not None and row.year in whole:
                message = f"Another row of {row.year} has no part. Give the whole season or its parts."
                raise ScenarioError.at(f"{table}.{index}.part", message)
            if row.part is not None and (row.year, row.part) not in known:
                message = f"`seasons` has no row for this part of {row.year}, whose catch weights its sample."
                raise ScenarioError.at(f"{table}.{index}.part", message)


def _check_percentages(rows: Sequence[PercentRow]) -> None:
    totals: dict[str, float] = defaultdict(float)
    with_blanks = set()
    for row in rows:
        sample = f"{row.part or ''} {row.year}".strip()
        totals[sample] += row.percent or 0.0
        if row.percent is None:
            with_blanks.add(sample)
    for sample, total in totals.items():
        if total > MAX_PERCENT_SUM or (0 < total <= MAX_SHARE_SUM and sample not in with_blanks):
            hint = " For shares of 1 in a dataset, set `scale` to 100." if total <= MAX_SHARE_SUM else ""
            raise ScenarioError.at(
                "age_composition", f"The percentages of {sample} add to {total:g}, not 100.{hint}"
            )


def _check_effort(rows: Sequence[EffortRow]) -> None:
    """A fleet's file repeats the year's effort at each age."""
    seen: dict[int, float] = {}
    for index, row in enumerate(rows):
        if row.effort is not None and seen.setdefault(row.year, row.effort) != row.effort:
            raise ScenarioError.at(
                f"effort.{index}",
                f"An earlier row has another effort for {row.year}. Give one total a year; in a dataset, "
                "choose the fleet with `where`.",
            )
