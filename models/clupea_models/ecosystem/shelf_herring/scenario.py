"""Inputs of the dynamic herring model."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import (
    Name,
    OneOrMany,
    Row,
    Scenario,
    Whole,
    check_unique,
    check_yearly,
    field,
)
from clupea_models.ecosystem.guild_predation.scenario_parts import (
    MAX_BOXES,
    MAX_GUILDS,
    QUARTER_POSITIONS,
    QUARTER_VALUES,
    BenthosSeason,
    Guild,
    MonthlyPrey,
    PreyBox,
    QuarterValues,
    Share,
    adds_to_one,
    benthic_links,
    check_guilds,
    check_rows,
)
from clupea_models.ecosystem.guild_predation.seasons import Calendar, by_period
from clupea_models.ecosystem.shelf_herring.stock import MAX_CLASSES, Herring

MAX_YEARS = 1000
MAX_STEPS_PER_DAY = 1024
MAX_WORK = 2_000_000_000
MAX_FORCING_VALUES = 20_000_000
MAX_BENTHIC_LINKS = 20_000
DEFAULT_RENEWAL_PER_DAY = 0.05


class Box(PreyBox):
    volume_m3: float = field("Volume of water.", "m3", ge=1e-6, le=1e19)
    stock_share: Share = field(
        "Part of the herring that is here, by quarter. The boxes add to 1.",
        "1",
        by="quarter",
        title="Share of the stock",
        default=1.0,
    )
    food_mgc_m3: MonthlyPrey = field(
        "Zooplankton by month: the food itself if forced, the level it renews towards if responsive.",
        "mg C/m3",
        by="month",
    )


class Readings(Scenario):
    """What the paper leaves open. Its results cannot decide between these."""

    maintenance_weight: Literal["total", "structure"] = field(
        "The weight on which maintenance is paid.", default="total"
    )
    thresholds: Literal["relative", "absolute"] = field(
        "Whether the hungry and torpid thresholds multiply the ideal ratio, or are ratios themselves.",
        default="relative",
    )
    allocation: Literal["difference", "relative"] = field(
        "Whether allocation answers to ratio - ideal, or to ratio / ideal - 1.", default="difference"
    )
    quarter_values: QuarterValues = field(QUARTER_VALUES, title="Values within a quarter", default="middle")
    calendar: Literal["365_day", "360_day"] = field("The length of a year.", default="365_day")


def _state_column(description: str, unit: str | None = None, **bounds: Any) -> Any:
    return field(description, unit, default=None, keeps_blanks=True, binds_by_name=True, **bounds)


class StateRow(Row):
    """A year class with its fish, or a box with its food."""

    year_class: Whole | None = _state_column("Year class, from 1.", "1", is_key=True, ge=1, le=MAX_CLASSES)
    numbers: float | None = _state_column("Fish in the class.", "fish", ge=0, le=1e30)
    structure_mgc: float | None = _state_column(
        "Structure of one fish.", "mg C", title="Structure", ge=0, le=1e30
    )
    reserve_mgc: float | None = _state_column("Reserve of one fish.", "mg C", title="Reserve", ge=0, le=1e30)
    box: Name | None = _state_column("Name of the box.")
    food_mgc_m3: float | None = _state_column("Zooplankton in the box.", "mg C/m3", ge=0, le=1e10)

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        of_class = ("year_class", "numbers", "structure_mgc", "reserve_mgc")
        of_box = ("box", "food_mgc_m3")
        wanted = of_class if self.box is None else of_box
        for name in (*of_class, *of_box):
            if (getattr(self, name) is None) == (name in wanted):
                raise ScenarioError.at(
                    name, f"A row has either {', '.join(of_class)}; or else {' and '.join(of_box)}."
                )
        if self.numbers and not self.structure_mgc:
            raise ScenarioError.at("structure_mgc", "A class that has fish needs a structure above 0.")
        return self


class ShelfHerring(Scenario):
    years: Whole = field("Years to simulate.", "year", default=20, ge=1, le=MAX_YEARS)
    steps_per_day: Whole = field(
        "Time steps in a day.", "1/day", title="Steps a day", default=4, ge=1, le=MAX_STEPS_PER_DAY
    )
    food_mode: Literal["forced", "responsive"] = field(
        "Whether the food is as given, or is grazed down and renews.", title="Kind of food", default="forced"
    )
    food_renewal_per_day: float | None = field(
        f"Rate at which responsive food returns to its given level; {DEFAULT_RENEWAL_PER_DAY} when absent.",
        "1/day",
        default=None,
        ge=0,
        le=1e6,
    )
    f_multiplier: Annotated[float | list[float], OneOrMany(ge=0, le=1000)] = field(
        "Scales fishing mortality: one number, or one for each year.",
        "1",
        by="year",
        title="Factor on fishing",
        default=1.0,
    )
    boxes: dict[Name, Box] = field("The parts of the sea.", min_length=1, max_length=MAX_BOXES)
    guilds: dict[Name, Guild] = field("Other fish, as fixed rates.", default={}, max_length=MAX_GUILDS)
    benthos_season: BenthosSeason = field("The yearly cycle of the benthos.", default=BenthosSeason())
    herring: Herring = field("The stock that is modelled dynamically.")
    readings: Readings = field(
        "Other readings of what the paper leaves open.", title="Readings of the paper", default=Readings()
    )
    detail_years: list[Annotated[Whole, Field(ge=1, le=MAX_YEARS)]] | None = field(
        "Years in which classes and food are reported daily. When absent, the last.",
        "year",
        title="Years reported daily",
        default=None,
        max_length=MAX_YEARS,
    )
    initial_state: list[StateRow] | None = field(
        "The table final_state of an earlier run, to continue it. It replaces the herring's initial "
        "numbers and weights. A box without a row starts at its given food.",
        default=None,
        max_length=MAX_CLASSES + MAX_BOXES,
    )

    @property
    def calendar(self) -> Calendar:
        days = 365 if self.readings.calendar == "365_day" else 360
        return Calendar(days, QUARTER_POSITIONS[self.readings.quarter_values])

    @property
    def detailed(self) -> list[int]:
        return [self.years] if self.detail_years is None else sorted(set(self.detail_years))

    @property
    def renewal(self) -> float:
        return DEFAULT_RENEWAL_PER_DAY if self.food_renewal_per_day is None else self.food_renewal_per_day

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_yearly("f_multiplier", self.f_multiplier, self.years)
        check_yearly("herring.recruits", self.herring.recruits, self.years)
        self._check_size()
        self._check_dates()
        self._check_shares()
        self._check_start()
        check_guilds(self.boxes, self.guilds)
        return self

    def _check_size(self) -> None:
        boxes, guilds, classes = len(self.boxes), len(self.guilds), self.herring.classes
        steps = 365 * self.steps_per_day
        work = self.years * steps * (boxes + 4) * (classes + guilds + 4)
        if work > MAX_WORK:
            raise ScenarioError.at(
                "steps_per_day",
                f"Steps x (boxes + 4) x (classes + guilds + 4) is {work:,}; the limit is {MAX_WORK:,}. "
                "Take fewer steps_per_day, or fewer years and continue from the final state.",
            )
        if (values := steps * boxes * (guilds + 2)) > MAX_FORCING_VALUES:
            raise ScenarioError.at(
                "steps_per_day",
                f"Steps a year x boxes x (guilds + 2) is {values:,}; the limit is {MAX_FORCING_VALUES:,}. "
                "Take fewer steps_per_day, boxes or guilds.",
            )
        daily_rows = 365 * len(self.detailed)
        check_rows("detail_years", "daily_classes", daily_rows * classes, "Choose fewer years.")
        check_rows("detail_years", "daily_food", daily_rows * boxes, "Choose fewer years.")
        check_rows("years", "zooplankton_fluxes", 4 * self.years * boxes * guilds, "Run fewer years.")
        links = benthic_links(self.boxes, self.guilds)
        if links > MAX_BENTHIC_LINKS:
            raise ScenarioError.at(
                "guilds",
                f"Guilds x benthic groups in all boxes is {links:,}; the limit is {MAX_BENTHIC_LINKS:,}.",
            )

    def _check_dates(self) -> None:
        if max(self.detailed, default=0) > self.years:
            raise ScenarioError.at("detail_years", f"Choose years from 1 to {self.years}.")
        days = {
            "herring.spawning_day": self.herring.spawning_day,
            "herring.recruitment_day": self.herring.recruitment_day,
            "benthos_season.low_day": self.benthos_season.low_day,
            "benthos_season.high_day": self.benthos_season.high_day,
        }
        for name, day in days.items():
            if day > self.calendar.days or (day == self.calendar.days and not name.startswith("herring")):
                raise ScenarioError.at(name, f"Day {day} is not in a year of {self.calendar.days} days.")

    def _check_shares(self) -> None:
        shares = [by_period(box.stock_share, 4) for box in self.boxes.values()]
        for quarter, in_boxes in enumerate(zip(*shares, strict=True), start=1):
            if not adds_to_one(in_boxes):
                raise ScenarioError.at(
                    "boxes",
                    f"The stock_share of the boxes must add to 1 in every quarter; in quarter {quarter} "
                    f"it adds to {sum(in_boxes):.8g}.",
                )

    def _check_start(self) -> None:
        if self.initial_state is None:
            for name in ("initial_numbers", "initial_weights_g"):
                if getattr(self.herring, name) is None:
                    raise ScenarioError.at(f"herring.{name}", "Give this, or else initial_state.")
            return
        check_unique("initial_state", self.initial_state, "year_class", "box")
        for index, row in enumerate(self.initial_state):
            if row.box is not None and row.box not in self.boxes:
                raise ScenarioError.at(
                    f"initial_state.{index}.box", f"Use one of the boxes: {', '.join(self.boxes)}."
                )
        given = sorted(row.year_class for row in self.initial_state if row.year_class)
        if given != list(range(1, self.herring.classes + 1)):
            raise ScenarioError.at(
                "initial_state",
                f"Give a row for each of the {self.herring.classes} year classes of herring.maturity; "
                f"the table has {given}.",
            )
