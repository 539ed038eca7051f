"""The declared summary and tables, and the answer in words. The plots are in `plots.py`."""

from collections.abc import Sequence
from functools import lru_cache

from clupea_models.common.wording import listed, rounded
from clupea_models.core.result import Answer, Output, Result, TableSpec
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


# The tables of observations that get a mean error in the summary, with its word.
SCORED = {
    "observed_biomass": "biomass",
    "observed_numbers": "numbers",
    "observed_m2": "m2",
    "observed_catches": "catch",
    "observed_weights": "weight",
}
# The ending of each species' summary values, with unit, title and description.
_OF_SPECIES = {
    "catch_t": ("t", "Catch", "Catch in the last year."),
    "biomass_t": ("t", "Biomass", "Biomass on 1 January of the last year, without age 0."),
    "ssb_t": ("t", "Spawning stock", "Spawning biomass on 1 January of the last year; needs maturity."),
    "closing_ssb_t": (
        "t",
        "Closing spawning stock",
        "Spawning biomass on the 1 January after the last year. That day's recruits, if mature, come from "
        "history or recruitment, or else equal the last year's.",
    ),
    "lowest_ssb_t": ("t", "Lowest spawning stock", "The least on any 1 January, the closing one included."),
    "feeding_level": ("1", "Feeding level", "Feeding level in the last year, as the plain mean over ages."),
}


@lru_cache(maxsize=512)
def _of_species(name: str, spawns: bool, observed: tuple[str, ...]) -> tuple[Output, ...]:
    declared = {ending: own for ending, own in _OF_SPECIES.items() if spawns or "ssb" not in ending}
    for table in observed:
        title = f"Mean error in {SCORED[table].replace('m2', 'M2')}"
        declared[f"{SCORED[table]}_error"] = ("1", title, f"Mean absolute relative difference from {table}.")
    return tuple(
        Output(f"{name}_{ending}", unit, description, f"{title} of {name}")
        for ending, (unit, title, description) in declared.items()
    )


def summary_for(scenario: Ecosystem) -> Sequence[Output]:
    observed = {table: {row.species for row in getattr(scenario, table)} for table in SCORED}
    outputs = list(_OVERALL)
    for name in sorted(scenario.species):
        tables = tuple(table for table in SCORED if name in observed[table])
        outputs += _of_species(name, scenario.species[name].maturity is not None, tables)
    return outputs


def answer(scenario: Ecosystem, result: Result) -> Answer:
    def tonnes(output: str) -> str:
        return f"{rounded(value) if (value := result.summary[output]) else 0} t"

    present = [name for name in sorted(scenario.species) if scenario.species[name].present]
    catches = listed((f"{name} {tonnes(f'{name}_catch_t')}" for name in present), 6)
    last_year = scenario.first_year + scenario.years - 1
    words = (
        f"In year {last_year}, the last, the catch is {tonnes('total_catch_t')}"
        f"{f' ({catches})' if len(present) > 1 else ''} from a biomass of {tonnes('total_biomass_t')}."
    )
    spawning = [
        f"{tonnes(f'{name}_closing_ssb_t')} of {name} (at its lowest {tonnes(f'{name}_lowest_ssb_t')})"
        for name in present
        if scenario.species[name].maturity
    ]
    left = f" That leaves a spawning stock of {listed(spawning, 6)}." if spawning else ""
    return Answer(words + left, "biomass", "stocks")


SUMMARY = (*_OVERALL, *_of_species("<species>", True, tuple(SCORED)))

YEAR = Output("year", "year", "Year.")
SPECIES = Output("species", "", "Name of the species.")
AGE = Output("age", "year", "Age; the oldest may be a plus group.")
PREDATOR = Output("predator", "", "Name of the species or known predator that eats.")
PREY = Output("prey", "", "Name of the species or food that is eaten.")
NUMBERS = Output("numbers_millions", "million", "Fish on 1 January.")
WEIGHT = Output("weight_g", "g", "Mean weight on 1 January; in an empty age, what a fish would weigh.")
CATCH = Output("catch_t", "t", "Catch in weight.")
EATEN = Output("eaten_t", "t", "Biomass of this prey that was eaten.")
LOST = Output("eaten_t", "t", "Biomass lost to predators.", "Lost to predators")
CONSUMED = Output("consumed_t", "t", "Food that these fish ate.", "Food taken")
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
            Output("recruits_millions", "million", "Fish that entered on 1 January, at recruit_age."),
            Output("demand", "numbers x g^(2/3)", "Millions x weight^(2/3) of all ages; the year's mean."),
            Output("food_t", "t", "Mean biomass of its outside foods, each times its vulnerability."),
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
        "Who eats whom, by year and age of the predator; without known predators.",
        [YEAR, PREDATOR, AGE, PREY, EATEN, SHARE],
    ),
    TableSpec(
        "switching",
        "How prey switching changed the predator's preferences (Horbowy 1989, Figure 3).",
        [
            YEAR,
            PREDATOR,
            PREY,
            Output("switching_index", "1", "Factor on the vulnerability (p); the year's mean."),
        ],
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
        "biomass_fit",
        "Modelled against observed biomass.",
        [YEAR, SPECIES, *_compared("t", "t", "biomass"), DIFFERENCE],
    ),
    TableSpec(
        "numbers_fit",
        "Modelled against observed numbers at age.",
        [YEAR, SPECIES, AGE, *_compared("millions", "million", "numbers"), DIFFERENCE],
    ),
    TableSpec(
        "m2_fit",
        "Modelled against observed predation mortality.",
        [YEAR, SPECIES, AGE, *_compared("m2", "1/year", "predation mortality"), DIFFERENCE],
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
        "length_fit",
        "Modelled weights against observed lengths (Horbowy 1989, Figure 4), as `length-weight` takes them.",
        [
            YEAR,
            SPECIES,
            AGE,
            Output("length_cm", "cm", "Observed mean length.", "Observed length"),
            Output("weight_g", "g", "Modelled mean weight.", "Modelled weight"),
        ],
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
            Output("quantity", "", "What is compared, as in its table's name; diet_over_ages pools ages."),
            SPECIES,
            AGE,
            PREY,
            Output("n", "1", "Pairs of values.", "Pairs"),
            Output("correlation", "1", "Pearson's r; null with under three pairs or no variation."),
        ],
    ),
)
