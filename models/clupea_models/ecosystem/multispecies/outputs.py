"""The declared summary, tables and plots."""

from collections.abc import Sequence
from functools import lru_cache

from clupea_models.core.plot import Layer, Plot
from clupea_models.core.result import Output, TableSpec
from clupea_models.ecosystem.multispecies.scenario import Ecosystem

_OVERALL = (
    Output("total_catch_t", "t", "Catch of all species in the last year."),
    Output("total_biomass_t", "t", "Biomass of all species on 1 January of the last year, without age 0."),
    Output(
        "equilibrium_gap",
        "1",
        "Change in biomass at age over the last year, summed without sign and relative to the species' "
        "biomass, for the species that changed most. 0 at equilibrium.",
    ),
)


@lru_cache(maxsize=512)
def _of_species(name: str, spawns: bool, observed: bool) -> tuple[Output, ...]:
    ssb = Output(f"{name}_ssb_t", "t", "Spawning biomass on 1 January of the last year; needs maturity.")
    error = Output(f"{name}_catch_error", "1", "Mean absolute relative difference from observed_catches.")
    return (
        Output(f"{name}_catch_t", "t", "Catch in the last year."),
        Output(f"{name}_biomass_t", "t", "Biomass on 1 January of the last year, without age 0."),
        *([ssb] if spawns else []),
        Output(f"{name}_feeding_level", "1", "Feeding level in the last year, as the plain mean over ages."),
        *([error] if observed else []),
    )


def summary_for(scenario: Ecosystem) -> Sequence[Output]:
    observed = {row.species for row in scenario.observed_catches}
    outputs = list(_OVERALL)
    for name in sorted(scenario.species):
        outputs += _of_species(name, scenario.species[name].maturity is not None, name in observed)
    return outputs


SUMMARY = (*_OVERALL, *_of_species("<species>", True, True))

YEAR = Output("year", "year", "Year.")
SPECIES = Output("species", "", "Name of the species.")
AGE = Output("age", "year", "Age; the oldest may be a plus group.")
PREDATOR = Output("predator", "", "Name of the species that eats.")
PREY = Output("prey", "", "Name of the species or food that is eaten.")
NUMBERS = Output("numbers_millions", "million", "Fish on 1 January.")
WEIGHT = Output("weight_g", "g", "Mean weight on 1 January.")
CATCH = Output("catch_t", "t", "Catch in weight.")
EATEN = Output("eaten_t", "t", "Biomass of this prey that was eaten.")
LOST = Output("eaten_t", "t", "Biomass lost to predators.")
CONSUMED = Output("consumed_t", "t", "Food that these fish ate.")
SHARE = Output("diet_share", "1", "Part of the predator's food, by weight; null if it ate nothing.")
DIFFERENCE = Output("relative_difference", "1", "Modelled over observed, less 1; null if 0 was observed.")


def _compared(suffix: str, unit: str, what: str) -> list[Output]:
    return [Output(f"{side}_{suffix}", unit, f"{side.title()} {what}.") for side in ("observed", "modelled")]


TABLES = (
    TableSpec(
        "stocks",
        "Each species by year.",
        [
            YEAR,
            SPECIES,
            Output("biomass_t", "t", "Biomass on 1 January, without age 0."),
            Output("ssb_t", "t", "Spawning biomass on 1 January; null without maturity."),
            CATCH,
            Output("feeding_level", "1", "Plain mean over all ages of the year's feeding level."),
            Output("m2", "1/year", "Predation mortality, with ages weighted by their mean numbers."),
            LOST,
            CONSUMED,
        ],
    ),
    TableSpec(
        "ages",
        "Each age of each species by year.",
        [
            YEAR,
            SPECIES,
            AGE,
            NUMBERS,
            WEIGHT,
            Output("mean_numbers_millions", "million", "Fish, as the mean over the year."),
            Output(
                "mean_weight_g", "g", "Mean weight over the year, and so in the catch; null without fish."
            ),
            Output("catch_millions", "million", "Catch in numbers."),
            CATCH,
            Output("f", "1/year", "Fishing mortality."),
            Output("m2", "1/year", "Predation mortality, as the mean over the year."),
            Output("starvation", "1/year", "Starvation mortality, as the mean over the year."),
            Output("feeding_level", "1", "Intake over the greatest intake, as the mean over the year."),
            LOST,
            CONSUMED,
        ],
    ),
    TableSpec("consumption", "Who eats whom, by year.", [YEAR, PREDATOR, PREY, EATEN, SHARE]),
    TableSpec(
        "consumption_by_age",
        "Who eats whom, by year and age of the predator.",
        [YEAR, PREDATOR, AGE, PREY, EATEN, SHARE],
    ),
    TableSpec(
        "half_saturation",
        "The half-saturation of each age: its mean over the run, or the constant used with competition off.",
        [SPECIES, AGE, Output("half_saturation_t", "t", "Available food at which the feeding level is 0.5.")],
    ),
    TableSpec(
        "final_state",
        "The fish on 1 January after the last year, before recruitment: the next initial_state.",
        [SPECIES, AGE, NUMBERS, WEIGHT],
    ),
    TableSpec(
        "catch_fit",
        "Modelled against observed catches (Horbowy 1989, Table 4).",
        [YEAR, SPECIES, *_compared("t", "t", "catch"), DIFFERENCE],
    ),
    TableSpec(
        "catch_at_age_fit",
        "Modelled against observed catches at age.",
        [YEAR, SPECIES, AGE, *_compared("millions", "million", "catch")],
    ),
    TableSpec(
        "weight_fit",
        "Modelled against observed weights (Horbowy 1989, Figure 5).",
        [YEAR, SPECIES, AGE, *_compared("g", "g", "weight"), DIFFERENCE],
    ),
    TableSpec(
        "diet_fit",
        "Modelled against observed diets (Horbowy 1989, Figure 6).",
        [YEAR, PREDATOR, AGE, PREY, *_compared("share", "1", "part of the food")],
    ),
    TableSpec(
        "correlations",
        "Correlation of modelled and observed values over the years (Horbowy 1989, Tables 5 and 11).",
        [
            Output(
                "quantity", "", "catch, catch_at_age, weight, diet, or diet_over_ages for all ages' diets."
            ),
            SPECIES,
            AGE,
            PREY,
            Output("n", "1", "Pairs of values."),
            Output("correlation", "1", "Pearson's r; null with under three pairs or no variation."),
        ],
    ),
)


def _by_year(name: str, title: str, label: str, column: str) -> Plot:
    return Plot(
        name,
        title,
        "Year",
        label,
        [Layer("line", "stocks", "year", column, series="species")],
        y_from_zero=True,
    )


def _by_age(name: str, title: str, label: str, column: str) -> Plot:
    layer = Layer("line", "ages", "year", column, "Age", series="age")
    return Plot(name, title, "Year", label, [layer], panels="species", y_from_zero=True)


def _by_prey(name: str, title: str, label: str, column: str) -> Plot:
    layer = Layer("area", "consumption", "year", column, series="prey")
    return Plot(name, title, "Year", label, [layer], panels="predator", y_from_zero=True)


def _scatter(table: str, what: str, suffix: str, panels: str) -> Plot:
    observed, modelled = f"observed_{suffix}", f"modelled_{suffix}"
    layers = [
        Layer("points", table, observed, modelled, "Age", series="age"),
        Layer("dashed", table, observed, observed, "Equal"),
    ]
    return Plot(table, f"Modelled against observed {what}", "Observed", "Modelled", layers, panels=panels)


PLOTS = (
    _by_year("biomass", "Biomass on 1 January, without age 0", "Biomass", "biomass_t"),
    _by_year("catch", "Catch", "Catch", "catch_t"),
    _by_year("feeding_level", "Feeding level, mean over ages", "Feeding level", "feeding_level"),
    _by_age("weight", "Weight on 1 January", "Weight", "weight_g"),
    _by_age("predation_mortality", "Predation mortality", "M2", "m2"),
    _by_prey("consumption", "Food eaten by each predator", "Eaten", "eaten_t"),
    _by_prey("diet", "Diet of each predator", "Share by weight", "diet_share"),
    Plot(
        "catch_fit",
        "Modelled and observed catch",
        "Year",
        "Catch",
        [
            Layer("line", "catch_fit", "year", "modelled_t", "Modelled"),
            Layer("points", "catch_fit", "year", "observed_t", "Observed"),
        ],
        panels="species",
        y_from_zero=True,
    ),
    _scatter("catch_at_age_fit", "catch at age", "millions", "species"),
    _scatter("weight_fit", "weight", "g", "species"),
    _scatter("diet_fit", "diet share", "share", "prey"),
)
