"""The last years of an assessment, on which `forecast` and `reference-points` build."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.special import exprel

from clupea_models.assessment.age_range import AgeRange
from clupea_models.assessment.quantities import RATES_AT_AGE
from clupea_models.assessment.stock import BIOLOGY, MAX_CELLS, MAX_YEARS, BiologyRow, Stock, cell, fbar_ages
from clupea_models.assessment.yield_per_recruit.at_age import StockAtAge
from clupea_models.common.columns import Arrays
from clupea_models.common.wording import counted, listed, rounded
from clupea_models.core.errors import ScenarioError
from clupea_models.core.result import Notice
from clupea_models.core.rows import Rows
from clupea_models.core.scenario import Scenario, Whole, field

USUAL_AVERAGE_YEARS = 3
SEE_THE_ASSESSMENT = "Fill it in or, if it comes from vpa, follow that run's warning `undetermined`."
# A statistical assessment fits a year's catch only roughly, but not so badly as this.
_CATCH_MISMATCH = 3


class AssessedRow(BiologyRow):
    numbers_thousands: float | None = cell("Fish on 1 January.", "thousand", 1e18)
    f: float | None = cell("Fishing mortality.", "1/year", 1000, title="Fishing mortality")
    catch_thousands: float | None = cell(
        "Fish caught. If given, the numbers and F are checked against it.", "thousand", 1e15, default=None
    )


class Assessed(Scenario):
    ages: Rows[AssessedRow] = field(
        "The assessment, with a row for each year and age: the table `ages` of `vpa`, or any other.",
        title="Assessment by year and age",
        min_length=2,
        max_length=MAX_CELLS,
    )
    fbar_ages: AgeRange = fbar_ages()
    average_years: Whole = field(
        "Last years over which weights, maturity, M and F at age are averaged.",
        "year",
        title="Years to average",
        default=USUAL_AVERAGE_YEARS,
        ge=1,
        le=MAX_YEARS,
    )

    def stock(self) -> Stock:
        return Stock.of("ages", self.ages, "numbers_thousands", "f", "catch_thousands")

    def check_recent(self, stock: Stock, years: int, name: str = "average_years") -> None:
        if len(stock.ages) < 2:
            raise ScenarioError.at("ages", "Give at least two ages: the recruits and a plus group.")
        self.fbar_ages.check_within("fbar_ages", stock.ages[0], stock.ages[-1])
        recent = last(stock, years)
        recent.refuse_blanks("ages", "f", remedy=SEE_THE_ASSESSMENT)
        recent.refuse_blanks("ages", *BIOLOGY)
        if not recent.fbar(self.fbar_ages).any():
            raise ScenarioError.at(
                name,
                f"F is 0 at {self.fbar_ages} in {listed(recent.years)}, so there is no selection. Take in "
                "years with fishing, or check fbar_ages.",
            )


def last(stock: Stock, years: int) -> Stock:
    return stock.during(slice(-years, None))


def averaged(recent: Stock, ages: AgeRange) -> StockAtAge:
    """Weights are in kg, so thousands of fish weigh tonnes. An F is an Fbar."""

    def mean(name: str) -> Any:
        return recent[name].mean(axis=0)

    return StockAtAge(
        age=recent.ages.astype(float),
        weight=mean("stock_weight_kg"),
        catch_weight=mean("catch_weight_kg"),
        selection=mean("f") / (recent.fbar(ages).mean() or np.nan),
        maturity=mean("maturity"),
        m=mean("m"),
        f_before_spawning=mean("f_before_spawning"),
        m_before_spawning=mean("m_before_spawning"),
        plus_group=True,
    )


def rates_at_age(mean: StockAtAge) -> Arrays:
    return {column.name: getattr(mean, column.name) for column in RATES_AT_AGE}


def recent_notices(stock: Stock, years: int) -> Iterator[Notice]:
    recent = last(stock, years)
    yield from stock.padding_notices()
    if len(stock.years) < years:
        yield Notice(
            "few_years",
            f"The table has only {counted(len(stock.years), 'year')}, so weights and selection rest on "
            f"fewer than the {years} asked for. Give more years if those are not typical.",
        )
    weighed = np.maximum.accumulate(recent["stock_weight_kg"], axis=1) > 0
    fished = recent["f"].any(axis=0)
    if (
        zero := weighed & ((recent["stock_weight_kg"] == 0) | (recent["catch_weight_kg"] == 0) & fished)
    ).any():
        yield Notice(
            "zero_weight",
            f"A weight is 0 for {recent.places(zero)}. It enters the averages, so tonnes come out too low. "
            "If 0 stands for no sample, give a weight, or form a younger plus group.",
        )
    given = recent["catch_thousands"]
    implied = recent["numbers_thousands"] * recent["f"] * exprel(-recent["f"] - recent["m"])
    both = ~np.isnan(given + implied)
    ratio = implied[both].sum() / (given[both].sum() or np.nan)
    if ratio > _CATCH_MISMATCH or ratio < 1 / _CATCH_MISMATCH:
        yield Notice(
            "catch_mismatch",
            f"In {listed(recent.years)} the numbers and F imply {rounded(ratio)} times the catch given. If "
            "the numbers are not in thousands, all tonnes here are wrong: convert them with `scale`.",
        )
