"""The inputs of `vpa`."""

from typing import Literal, Self

import numpy as np
from pydantic import field_validator, model_validator

from clupea_models.assessment.age_range import AgeRange
from clupea_models.assessment.stock import (
    BIOLOGY,
    MAX_AGES,
    MAX_CELLS,
    MAX_YEARS,
    BiologyRow,
    Stock,
    cell,
    fbar_ages,
)
from clupea_models.assessment.vpa.equations import grouped_from
from clupea_models.core.errors import ScenarioError
from clupea_models.core.rows import Mask, Rows
from clupea_models.core.scenario import Floats, Row, Scenario, Whole, WholeAge, Year, field

MIN_TUNED = 3
USUAL_PEELS = 5


class StockRow(BiologyRow):
    catch_thousands: float | None = cell("Fish caught. Zero is valid; a blank is refused.", "thousand", 1e15)
    reported_catch_t: float | None = cell(
        "The whole year's catch as reported, to check numbers times weights against.", "t", 1e12, default=None
    )


class IndexRow(Row):
    fleet: str = field(
        "Name of the survey or fleet.",
        default="survey",
        min_length=1,
        max_length=200,
        is_key=True,
        binds_by_name=True,
    )
    year: Year = field("Year.", "year", is_key=True)
    age: WholeAge = field("Age.", "year", is_key=True)
    index: float | None = field(
        "Abundance, on one scale for each fleet and age. Blank, zero and negative values are absent.",
        "index unit",
        ge=-1e18,
        le=1e18,
        keeps_blanks=True,
    )
    start: float = field(
        "Start of the fleet's season, as a share of the year.",
        "1",
        default=0.0,
        ge=0,
        le=1,
        binds_by_name=True,
    )
    end: float = field("End of that season.", "1", default=1.0, ge=0, le=1, binds_by_name=True)


class TerminalRow(Row):
    year: Year = field("Year.", "year", is_key=True)
    age: WholeAge = field("Age.", "year", is_key=True)
    f: float | None = cell("Fishing mortality.", "1/year", 50, title="Fishing mortality")


class Xsa(Scenario):
    """The settings of extended survivors analysis."""

    plateau_age: WholeAge | None = field(
        "Older ages take this age's catchability. By default, and at most, the age before the plus group.",
        "year",
        title="Catchability is level from age",
        default=None,
    )
    power_up_to_age: WholeAge | None = field(
        "Up to this age, catchability depends on the strength of the year class. By default at no age.",
        "year",
        title="Power model up to age",
        default=None,
    )
    f_shrinkage_se: float = field(
        "Log standard error of the survivors that the mean F implies. The larger, the weaker the shrinkage.",
        "1",
        title="Standard error of F shrinkage",
        default=0.5,
        ge=1e-3,
        le=1e6,
    )
    f_shrinkage_years: Whole = field(
        "The last year's F is shrunk to the mean of this many years before it; 0 for no such shrinkage.",
        "year",
        default=5,
        ge=0,
        le=MAX_YEARS,
    )
    f_shrinkage_ages: Whole = field(
        "The oldest true age's F is shrunk to the mean of this many ages below it; 0 for no such shrinkage.",
        "year",
        default=5,
        ge=0,
        le=MAX_AGES,
    )
    population_shrinkage: bool = field(
        "Whether survivors at the ages of the power model, if any, are shrunk to the mean population.",
        default=True,
    )
    minimum_se: float = field(
        "Least log standard error of an index, so that no fleet rules alone.",
        "1",
        title="Minimum standard error",
        default=0.3,
        ge=0,
        le=100,
    )
    taper_years: Whole | None = field(
        "Indices lose weight with time, and have none from this many years back. By default all count alike.",
        "year",
        default=None,
        ge=2,
        le=1000,
    )
    taper_power: float = field(
        "Shape of the taper: 3 is tricubic, 1 linear and 0 level.", "1", default=3.0, ge=0, le=10
    )
    max_passes: Whole = field("Passes after which to give up.", "1", default=10_000, ge=1, le=1_000_000)

    def plateau(self, stock: Stock) -> int:
        oldest = int(stock.ages[-2])
        return oldest if self.plateau_age is None else min(self.plateau_age, oldest)


class VpaScenario(Scenario):
    """Give `indices` to tune by XSA, or `terminal_f`."""

    stock: Rows[StockRow] = field(
        "Catches and biology, with a row for each year and age.", min_length=2, max_length=MAX_CELLS
    )
    fbar_ages: AgeRange = fbar_ages()
    plus_age: WholeAge | None = field(
        "Forms a younger plus group. Its weights are weighted by catch; the rest is that of this age.",
        "year",
        title="Age of the plus group",
        default=None,
    )
    catch_equation: Literal["pope", "exact"] = field(
        "Pope's approximation takes the catch at mid-year; the exact equation is Baranov's.", default="pope"
    )
    indices: Rows[IndexRow] | None = field(
        "Abundance by fleet, year and age.", default=None, min_length=1, max_length=100_000
    )
    xsa: Xsa | None = field(
        "How to tune to the indices. By default as is customary.", title="XSA", default=None
    )
    retrospective_years: Whole | None = field(
        "How many times to take off a last year and tune again. By default 5, or fewer in a short series.",
        "year",
        default=None,
        ge=0,
        le=30,
    )
    terminal_f: Rows[TerminalRow] | None = field(
        "In place of indices: F at each true age in the last year, and at the oldest true age in each year.",
        default=None,
        min_length=1,
        max_length=MAX_CELLS,
    )

    def catches(self) -> Stock:
        """The stock with its plus group formed, and nothing blank."""
        stock = Stock.of("stock", self.stock, "catch_thousands")
        stock.refuse_blanks("stock", "catch_thousands")
        if self.plus_age is not None:
            if not stock.ages[0] < self.plus_age <= stock.ages[-1]:
                raise ScenarioError.at(
                    "plus_age", f"Give an age above {stock.ages[0]}, and at most {stock.ages[-1]}."
                )
            stock = grouped_from(stock, self.plus_age)
        unweighed = np.isnan(stock["catch_weight_kg"]) & (stock["catch_thousands"] == 0)
        stock = stock.adding(catch_weight_kg=np.where(unweighed, 0, stock["catch_weight_kg"]))
        stock.refuse_blanks("stock", *BIOLOGY)
        return stock

    def reported_catch(self) -> Floats:
        year = self.stock["year"] - self.stock["year"].min()
        tonnes = np.full(year.max() + 1, np.nan)
        np.fmax.at(tonnes, year, self.stock["reported_catch_t"])
        self.stock.refuse(
            "stock",
            self.stock["reported_catch_t"] < tonnes[year],
            "reported_catch_t",
            "Another row of this year has more. Give the whole year's tonnes at every age, or at just one.",
        )
        return tonnes

    def given_f(self, stock: Stock) -> Floats:
        """By year and true age; NaN but in the last year and at the oldest true age."""
        assert self.terminal_f is not None
        rows, f = self.terminal_f, np.full((len(stock.years), len(stock.ages) - 1), np.nan)
        used = on_edge(rows, stock)
        f[rows["year"][used] - stock.years[0], rows["age"][used] - stock.ages[0]] = rows["f"][used]
        return f

    @property
    def peels(self) -> int:
        if self.indices is None:
            return 0
        if self.retrospective_years is not None:
            return self.retrospective_years
        return int(np.clip(np.ptp(self.stock["year"]) + 1 - USUAL_PEELS, 0, USUAL_PEELS))

    @field_validator("indices")
    @classmethod
    def _keep_plus_labels(cls, rows: Rows[IndexRow] | None) -> Rows[IndexRow] | None:
        return rows and rows.keeping_labels()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.indices is None) == (self.terminal_f is None):
            raise ScenarioError.at("indices", "Give either indices or terminal_f. Null removes one.")
        stock = self.catches()
        if len(stock.ages) < 2:
            raise ScenarioError.at("stock", "Give at least two ages: a true age and a plus group.")
        self.fbar_ages.check_within("fbar_ages", stock.ages[0], stock.ages[-1])
        self.reported_catch()
        if self.indices is not None:
            self._check_indices(self.indices, stock)
            self._check_settings(self.xsa or Xsa(), stock)
        elif self.terminal_f is not None:
            self._check_terminal_f(self.terminal_f, stock)
        return self

    def _check_indices(self, indices: Rows[IndexRow], stock: Stock) -> None:
        if min(len(stock.years), len(stock.ages)) < MIN_TUNED:
            raise ScenarioError.at(
                "stock", f"XSA needs {MIN_TUNED} years and {MIN_TUNED} ages. With fewer, give terminal_f."
            )
        indices.check_unique("indices", "fleet", "year", "age")
        indices.refuse(
            "indices", indices["end"] < indices["start"], "end", "The season ends before it starts."
        )
        if not usable(indices, stock).any():
            raise ScenarioError.at(
                "indices",
                f"No index above 0 lies within the stock's years, {stock.years[0]} to {stock.years[-1]}, and "
                f"true ages, {stock.ages[0]} to {stock.ages[-2]}.",
            )

    def _check_settings(self, xsa: Xsa, stock: Stock) -> None:
        plateau = xsa.plateau(stock)
        if plateau < stock.ages[0]:
            raise ScenarioError.at("xsa.plateau_age", f"The stock's youngest age is {stock.ages[0]}.")
        if xsa.power_up_to_age is not None and xsa.power_up_to_age >= plateau:
            raise ScenarioError.at("xsa.power_up_to_age", f"Give an age below the plateau, age {plateau}.")
        if self.peels > (most := len(stock.years) - MIN_TUNED):
            raise ScenarioError.at(
                "retrospective_years", f"XSA needs {MIN_TUNED} years, so at most {most} can be taken off."
            )

    def _check_terminal_f(self, rows: Rows[TerminalRow], stock: Stock) -> None:
        rows.check_unique("terminal_f", "year", "age")
        lacking = np.isnan(self.given_f(stock))
        lacking[:-1, :-1] = False
        if lacking.any():
            true_ages = stock.up_to(-1)
            raise ScenarioError.at(
                "terminal_f",
                f"There is no F for {true_ages.places(lacking)}. It is needed in {stock.years[-1]} at every "
                f"age below the plus group, and at age {true_ages.ages[-1]} in every year.",
            )


def within(rows: Rows[IndexRow] | Rows[TerminalRow], stock: Stock) -> Mask:
    """The rows in the stock's years and true ages."""
    return np.isin(rows["year"], stock.years) & np.isin(rows["age"], stock.ages[:-1])


def usable(indices: Rows[IndexRow], stock: Stock) -> Mask:
    return within(indices, stock) & (indices["index"] > 0) & ~indices.labelled_plus()


def on_edge(rows: Rows[TerminalRow], stock: Stock) -> Mask:
    edge: Mask = (rows["year"] == stock.years[-1]) | (rows["age"] == stock.ages[-2])
    return within(rows, stock) & edge
