"""The inputs of `forecast`."""

from typing import Self

import numpy as np
from pydantic import model_validator

from clupea_models.assessment.recent_years import SEE_THE_ASSESSMENT, Assessed, last
from clupea_models.assessment.stock import MAX_YEARS, cell
from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Row, Scenario, Whole, field

MAX_F = 50.0
TARGETS = ("fbar", "catch_t", "ssb_after_t")
USUAL_RECRUITMENT_YEARS = 10


class Option(Row):
    """Give one of `fbar`, `catch_t` and `ssb_after_t`."""

    fbar: float | None = cell("Mean F in the advice year.", "1/year", MAX_F, title="Mean F", default=None)
    catch_t: float | None = cell("Catch in the advice year.", "t", 1e15, default=None)
    ssb_after_t: float | None = cell(
        "Spawning stock in the year after it.", "t", 1e15, title="Spawning stock a year later", default=None
    )
    basis: str | None = field(
        "A name for the option. By default it says what was asked.",
        default=None,
        max_length=200,
        keeps_blanks=True,
        binds_by_name=True,
    )

    @model_validator(mode="after")
    def _one_target(self) -> Self:
        if sum(getattr(self, name) is not None for name in TARGETS) != 1:
            raise ValueError("Give exactly one of fbar, catch_t and ssb_after_t.")
        return self


class Rule(Scenario):
    """The MSY advice rule of ICES."""

    f_msy: float = field("Mean F of a stock at or above the trigger.", "1/year", title="Fmsy", ge=0, le=MAX_F)
    b_trigger_t: float = field(
        "Below this spawning stock in the advice year, F falls in proportion.",
        "t",
        title="MSY Btrigger",
        gt=0,
        le=1e15,
    )
    b_lim_t: float | None = field(
        "F is lowered further if the spawning stock a year later would be under this.",
        "t",
        title="Blim",
        default=None,
        ge=0,
        le=1e15,
    )


class ForecastScenario(Assessed):
    """The year after the table's last is the intermediate year, and the next is the advice year."""

    intermediate_catch_t: float | None = field(
        "Catch expected in the intermediate year. By default F stays at its recent mean.",
        "t",
        default=None,
        ge=0,
        le=1e15,
    )
    options: list[Option] | None = field(
        "The catch options wanted. By default the customary ones that can be reached.",
        title="Catch options",
        default=None,
        max_length=500,
    )
    rule: Rule | None = field("Asks for the advised catch.", title="Advice rule", default=None)
    recruitment_years: Whole = field(
        "Last years whose geometric mean recruitment is assumed.",
        "year",
        default=USUAL_RECRUITMENT_YEARS,
        ge=1,
        le=MAX_YEARS,
    )
    recruits_thousands: float | None = field(
        "Recruits in each year of the forecast, in place of that mean.",
        "thousand",
        default=None,
        ge=0,
        le=1e18,
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        stock = self.stock()
        self.check_recent(stock, self.average_years)
        # Recruits without an estimate take the assumed ones.
        final = last(stock, 1)
        if (unknown := np.isnan(final["numbers_thousands"]) & (final.ages > final.ages[0])).any():
            raise ScenarioError.at(
                "ages", f"There is no numbers_thousands for {final.places(unknown)}. {SEE_THE_ASSESSMENT}"
            )
        recruits = last(stock, self.recruitment_years)["numbers_thousands"][:, 0]
        if self.recruits_thousands is None and not (recruits > 0).any():
            raise ScenarioError.at(
                "recruits_thousands",
                "The table has no recruits in its last years. Give them, or more recruitment_years.",
            )
        return self
