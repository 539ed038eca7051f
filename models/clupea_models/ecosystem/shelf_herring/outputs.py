"""What a herring run reports."""

from clupea_models.common.wording import rounded
from clupea_models.core.result import Answer, Output, Result, TableSpec
from clupea_models.ecosystem.guild_predation.outputs import (
    BENTHOS_FLUXES,
    BOX,
    DAY,
    GUILD,
    PER_M3,
    QUARTER,
    YEAR,
    flux_outputs,
)
from clupea_models.ecosystem.shelf_herring.scenario import ShelfHerring

SETTLED_WITHIN, SETTLED_FOR = 0.01, 5
_ALWAYS = [
    Output("final_biomass_kt", "kt", "Live weight of the stock at the end of the last year."),
    Output("final_numbers", "fish", "Fish at the end of the last year."),
    Output("final_mean_weight_g", "g", "Plain mean of the closing weights of classes 2 and older."),
    Output("mean_biomass_kt", "kt", "Mean of the daily biomass in the last year."),
    Output("min_biomass_kt", "kt", "Lowest daily biomass in the last year."),
    Output("min_biomass_day", "day", "Its day.", "Day of the minimum"),
    Output("max_biomass_kt", "kt", "Highest daily biomass in the last year."),
    Output("max_biomass_day", "day", "Its day.", "Day of the maximum"),
    Output("catch_kt", "kt", "Catch of the last year, discards included."),
    Output("herring_consumption_tc", "t C", "Zooplankton eaten by the herring in the last year."),
    Output("guild_consumption_tc", "t C", "Zooplankton eaten by the guilds in the last year."),
    Output("unpaid_maintenance_tc", "t C", "Maintenance for which no reserve was left, over the whole run."),
    Output("carbon_budget_error", "1", "Carbon unaccounted for, as a part of all that entered the run."),
    Output(
        "step_error",
        "1",
        "Estimate of the largest relative error that the time step causes.",
        "Error from the time step",
    ),
]
RENEWAL = Output("food_renewal_per_day", "1/day", "The rate used, when the food is responsive.")
SUMMARY = [*_ALWAYS, RENEWAL]

ELAPSED = Output("elapsed_years", "year", "Time since the start of the run.")
IS_LAST = Output("is_last_year", "", "Whether this is the last year of the run.", "Last year")
YEAR_CLASS = Output("year_class", "1", "Year class, from 1; the last is a plus group.")
NUMBERS = Output("numbers", "fish", "Fish in the class.")
FOOD = Output("food_mgc_m3", "mg C/m3", "Zooplankton in the box.")
FISH = [
    NUMBERS,
    Output("weight_g", "g", "Live weight of one fish; none in an empty class."),
    Output("structure_g", "g", "The part that is structure."),
    Output("reserve_g", "g", "The part that is reserve."),
    Output("biomass_kt", "kt", "Live weight of the class."),
]
SINKS = [
    Output("dissolved_tc", "t C", "Returned as dissolved matter."),
    Output("detritus_tc", "t C", "Returned as detritus."),
    Output("exported_tc", "t C", "Landed, or kept by predators."),
]
CAUSES = {
    "piscivores": "predatory fish",
    "birds_mammals": "birds and mammals",
    "fishing": "fishing",
    "other": "other causes",
}

TABLES = [
    TableSpec(
        "biomass",
        "The stock at the start of each day, after any spawning or recruitment then.",
        [YEAR, DAY, ELAPSED, Output("biomass_kt", "kt", "Live weight of the stock."), IS_LAST],
    ),
    TableSpec("year_classes", "The year classes on each 1 January.", [YEAR, YEAR_CLASS, *FISH, IS_LAST]),
    TableSpec(
        "growth",
        "A year's growth, net of spawning, by the class on 1 January. The last two pool, so have no row.",
        [
            YEAR,
            YEAR_CLASS,
            Output("weight_gain_g", "g", "Live weight that one fish gains.", "Gain in weight"),
            Output("structure_gain_g", "g", "The part that is structure.", "Gain in structure"),
            Output("closing_weight_g", "g", "Its weight at the end of the year."),
            Output("closing_length_cm", "cm", "Its length then, by herring.length_weight."),
            IS_LAST,
        ],
    ),
    TableSpec(
        "settling",
        f"Years until the values of 1 January stay within {SETTLED_WITHIN:.0%} of the last. Null unless "
        f"they then do so for {SETTLED_FOR} years.",
        [
            YEAR_CLASS,
            Output("weight_years", "year", "For the weight.", "Years for the weight to settle"),
            Output("numbers_years", "year", "For the numbers.", "Years for the numbers to settle"),
        ],
    ),
    TableSpec(
        "daily_classes",
        "The year classes at the start of each day of the detail years.",
        [
            YEAR,
            DAY,
            YEAR_CLASS,
            ELAPSED,
            *FISH,
            Output("state", "", "well_fed, hungry or torpid. It flickers on a threshold."),
        ],
    ),
    TableSpec(
        "daily_food",
        "The food at the start of each day of the detail years.",
        [YEAR, DAY, BOX, ELAPSED, FOOD, Output("given_food_mgc_m3", "mg C/m3", "The level in the scenario.")],
    ),
    TableSpec(
        "catch",
        "The catch of each year, discards included.",
        [YEAR, Output("catch_kt", "kt", "Live weight."), Output("catch_numbers", "fish", "Fish caught.")],
    ),
    TableSpec(
        "mortality",
        "The mean rates that acted in each quarter, and the live weight lost to each cause.",
        [
            YEAR,
            QUARTER,
            *(Output(f"{key}_per_day", "1/day", f"Mortality from {text}.") for key, text in CAUSES.items()),
            Output("total_per_day", "1/day", "Mortality from all causes."),
            *(Output(f"{key}_kt", "kt", f"Lost to {text}.") for key, text in CAUSES.items()),
        ],
    ),
    TableSpec(
        "fluxes",
        "Zooplankton eaten in each box, and the carbon that it and the herring return. Benthos is apart.",
        [
            YEAR,
            QUARTER,
            BOX,
            Output("herring_tc", "t C", "Eaten by the herring.", "Eaten by herring"),
            Output("guilds_tc", "t C", "Eaten by the guilds.", "Eaten by guilds"),
            *SINKS,
            Output(f"herring_{PER_M3}", "mg C/m3/day", "Mean flux to the herring."),
            Output(f"guilds_{PER_M3}", "mg C/m3/day", "Mean flux to the guilds."),
            IS_LAST,
        ],
    ),
    TableSpec(
        "zooplankton_fluxes",
        "Zooplankton eaten by each guild, and its fate.",
        [YEAR, QUARTER, BOX, GUILD, *flux_outputs(PER_M3, "mg C/m3/day")],
    ),
    BENTHOS_FLUXES,
    TableSpec(
        "carbon_budget",
        "Opening stocks plus food supplied and recruits equal the other columns together.",
        [
            YEAR,
            Output("opening_herring_tc", "t C", "In the herring at the start."),
            Output("opening_food_tc", "t C", "In responsive food at the start."),
            Output("food_supplied_tc", "t C", "Renewal of responsive food, or the forced food eaten."),
            Output("recruits_tc", "t C", "Brought by recruits."),
            Output("food_lost_tc", "t C", "Turnover of responsive food that no fish ate."),
            *SINKS,
            Output("spawned_tc", "t C", "Shed as spawn."),
            Output("closing_herring_tc", "t C", "In the herring at the end."),
            Output("closing_food_tc", "t C", "In responsive food at the end."),
        ],
    ),
    TableSpec(
        "final_state",
        "A row for each year class, then for each box of responsive food. Give it as initial_state to go on.",
        [
            YEAR_CLASS,
            NUMBERS,
            Output("structure_mgc", "mg C", "Structure of one fish."),
            Output("reserve_mgc", "mg C", "Reserve of one fish."),
            BOX,
            FOOD,
        ],
    ),
]


def summary_for(scenario: ShelfHerring) -> list[Output]:
    return SUMMARY if scenario.food_mode == "responsive" else _ALWAYS


def answer(scenario: ShelfHerring, result: Result) -> Answer:
    names = ("min_biomass_kt", "max_biomass_kt", "catch_kt")
    low, high, catch = (rounded(result.summary[name] or 0) for name in names)
    words = (
        f"In year {scenario.years} the stock ranges from {low} kt on day {result.summary['min_biomass_day']} "
        f"to {high} kt on day {result.summary['max_biomass_day']}, and the catch is {catch} kt."
    )
    return Answer(words, "biomass")
