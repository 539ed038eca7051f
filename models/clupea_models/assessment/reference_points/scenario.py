"""The inputs of `reference-points`."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from clupea_models.assessment.recent_years import Assessed, last
from clupea_models.assessment.stock import Stock
from clupea_models.assessment.stock_recruitment.pairs import MIN_PAIRS, Pairs
from clupea_models.assessment.yield_per_recruit.scenario import MIN_M_WITHOUT_END
from clupea_models.common.recruitment import CurveName
from clupea_models.core.errors import ScenarioError
from clupea_models.core.scenario import Scenario, Seed, Whole, field

MAX_F = 5.0
_MIN_RESAMPLED_PAIRS = 5


class Stochastic(Scenario):
    """Long projections with uncertain recruitment, biology and F, in the manner of ICES's EqSim."""

    f_values: list[Annotated[float, Field(ge=0, le=MAX_F)]] = field(
        "The mean Fs to try. Fmsy is one of them.",
        "1/year",
        title="Values of mean F",
        default=[step / 50 for step in range(51)],
        min_length=1,
        max_length=501,
    )
    f_error_sd: float = field(
        "Standard deviation of the yearly innovations in the log of realised over intended F.",
        "1",
        title="Error in F",
        default=0.0,
        ge=0,
        le=2,
    )
    f_error_autocorrelation: float = field(
        "Share of that error that carries over to the next year.",
        "1",
        title="Autocorrelation of the error in F",
        default=0.0,
        ge=-0.99,
        le=0.99,
    )
    b_lim_t: float | None = field(
        "The spawning stock to stay above. Needed for Fp05.", "t", title="Blim", default=None, gt=0, le=1e15
    )
    b_trigger_t: float | None = field(
        "Asks for a second scan, in which F falls in proportion below this spawning stock.",
        "t",
        title="MSY Btrigger",
        default=None,
        gt=0,
        le=1e15,
    )
    resamples: Whole = field(
        "Resamples of the pairs of stock and recruits; each is one projection.",
        "1",
        default=1000,
        ge=20,
        le=5000,
    )
    biology_years: Whole = field(
        "Last years from which each projected year draws its biology and its selection.",
        "year",
        title="Years to draw from",
        default=5,
        ge=1,
        le=100,
    )


class ReferenceScenario(Assessed):
    """Give `curve`, `stochastic` or both."""

    curve: CurveName | None = field(
        "Asks for the equilibrium under this stock-recruitment curve, which is fitted to `ages`.",
        title="Stock-recruitment curve",
        default=None,
    )
    stochastic: Stochastic | None = field("Asks for the stochastic reference points.", default=None)
    seed: Seed = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.curve is None and self.stochastic is None:
            raise ScenarioError.at("curve", "Give curve, stochastic or both.")
        stock = self.stock()
        if self.curve is not None:
            self.check_recent(stock, self.average_years)
            if last(stock, self.average_years)["m"][:, -1].mean() < MIN_M_WITHOUT_END:
                raise ScenarioError.at("ages", f"The plus group needs an m of at least {MIN_M_WITHOUT_END}.")
        if self.stochastic is not None:
            self.check_recent(stock, self.stochastic.biology_years, "stochastic.biology_years")
        pairs_of(stock).check("ages", _MIN_RESAMPLED_PAIRS if self.stochastic else MIN_PAIRS)
        return self


def pairs_of(stock: Stock) -> Pairs:
    return Pairs.of(stock.years, stock.ssb(), stock["numbers_thousands"][:, 0], int(stock.ages[0]))
