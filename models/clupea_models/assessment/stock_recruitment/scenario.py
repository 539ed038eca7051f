"""The inputs of `stock-recruitment`."""

from typing import Self

import numpy as np
from pydantic import model_validator

from clupea_models.assessment.stock import cell
from clupea_models.assessment.stock_recruitment.pairs import MIN_PAIRS, Pairs
from clupea_models.core.rows import Rows
from clupea_models.core.scenario import Row, Scenario, WholeAge, Year, field


class YearRow(Row):
    year: Year = field("Year.", "year", is_key=True)
    ssb_t: float | None = cell("Spawning stock in this year.", "t", 1e18)
    recruits_thousands: float | None = cell("Fish of `recruit_age` in this year.", "thousand", 1e18)


class RecruitmentScenario(Scenario):
    years: Rows[YearRow] = field(
        "Stock and recruits by year: the table `years` of `vpa`, or any other.",
        title="Stock and recruits",
        min_length=MIN_PAIRS,
        max_length=1000,
    )
    recruit_age: WholeAge = field(
        "Recruits were spawned this many years before their row. Give 0 if each row is already a pair.",
        "year",
    )

    def pairs(self) -> Pairs:
        year = self.years["year"]
        years = np.arange(year.min(), year.max() + 1)
        ssb, recruits = np.full((2, len(years)), np.nan)
        ssb[year - years[0]], recruits[year - years[0]] = (
            self.years["ssb_t"],
            self.years["recruits_thousands"],
        )
        return Pairs.of(years, ssb, recruits, self.recruit_age)

    @model_validator(mode="after")
    def _enough_pairs(self) -> Self:
        self.years.check_unique("years", "year")
        self.pairs().check("years")
        return self
