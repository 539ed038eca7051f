"""Outputs that several assessments declare."""

from clupea_models.core.plot import Guide
from clupea_models.core.result import Output

YEAR = Output("year", "year", "Year.")
AGE = Output("age", "year", "Age. The oldest is a plus group.")
SSB = Output("ssb_t", "t", "Biomass of the mature fish at spawning time.")
FBAR = Output("fbar", "1/year", "Plain mean of F over `fbar_ages`.", "Mean F")
RECRUITS = Output("recruits_thousands", "thousand", "Fish of the youngest age on 1 January.")
WEIGHTS_AT_AGE = [
    Output("catch_weight_kg", "kg", "Mean weight of a fish in the catch."),
    Output("stock_weight_kg", "kg", "Mean weight of a fish in the stock."),
]
BIOLOGY_AT_AGE = [
    Output("m", "1/year", "Natural mortality.", "Natural mortality"),
    Output("maturity", "1", "Share of the fish that spawn."),
    Output("f_before_spawning", "1", "Share of the year's F before spawning."),
    Output("m_before_spawning", "1", "Share of the year's M before spawning."),
]
RATES_AT_AGE = [Output("selection", "1", "F at this age over Fbar."), *BIOLOGY_AT_AGE]


def limit_guides(b_lim: float | None, b_trigger: float | None) -> list[Guide]:
    return [
        Guide("y", tonnes, name) for name, tonnes in (("Blim", b_lim), ("MSY Btrigger", b_trigger)) if tonnes
    ]
