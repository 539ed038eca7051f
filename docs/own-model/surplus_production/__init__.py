from clupea_models.authoring import Answer, Example, Layer, Model, Output, Plot, Result, TableSpec
from surplus_production.compute import compute
from surplus_production.scenario import Fishery


def answer(fishery: Fishery, result: Result) -> Answer:
    return Answer(f"The stock can yield at most {result.summary['msy_t']:,.0f} t a year.")


YEARS = [Output("year", "year", "Year."), Output("biomass_t", "t", "Biomass on 1 January.")]
CATCHES = [{"year": year, "catch_t": 7500} for year in range(2000, 2040)]

MODEL = Model(
    id="surplus-production",
    title="Surplus production",
    description="The biomass of a stock that grows logistically, under given catches.",
    version="1",
    scenario=Fishery,
    compute=compute,
    answer=answer,
    summary=[
        Output("msy_t", "t", "The largest catch that can be taken every year.", "Maximum sustainable yield"),
        Output("final_biomass_t", "t", "Biomass after the last catch."),
    ],
    tables=[TableSpec("years", "The stock by year.", YEARS)],
    plots=[Plot("biomass", "Biomass", "Year", "Biomass", [Layer("line", "years", "year", "biomass_t")])],
    examples=[Example("steady-catch", "Invented.", {"r": 0.4, "capacity_t": 100_000, "catches": CATCHES})],
)
