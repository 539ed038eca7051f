"""The one list of quantities: a name here means the same in every model. The glossary is made from it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Quantity:
    """`unit` is a key of `units.UNITS`. A released model may have the quantity in `other_unit`."""

    title: str
    unit: str
    meaning: str
    other_unit: str | None = None


BY_SUBJECT: dict[str, dict[str, Quantity]] = {
    "Time and age": {
        "year": Quantity("Year", "year", "A calendar year. A season such as 1958/59 goes by its first."),
        "quarter": Quantity("Quarter", "quarter", "A quarter of the calendar year, from 1.", "1"),
        "age": Quantity("Age", "year", "The age of a fish. A plus group, such as 10+, holds all older fish."),
        "year_class": Quantity(
            "Year class", "year", "The year of birth; in `shelf-herring`, a place by age.", "1"
        ),
        "recruit_age": Quantity("Age of recruits", "year", "The age at which fish are first counted."),
    },
    "Size and growth": {
        "length_cm": Quantity("Length", "cm", "The length of a fish, or of a class of fish."),
        "weight_g": Quantity("Weight", "g", "The live weight of one fish, or the mean of an age."),
        "asymptote": Quantity("Asymptote", "unit of the data", "The size that old fish approach: L∞ or W∞."),
        "linf_cm": Quantity("L∞", "cm", "The length that old fish approach."),
        "winf_g": Quantity("W∞", "g", "The weight that old fish approach."),
        "k": Quantity("K", "1/year", "Von Bertalanffy's coefficient: how fast size nears its asymptote."),
        "t0": Quantity("t₀", "year", "The age at which the growth curve has a size of zero."),
        "condition_factor": Quantity("Condition factor", "g/cm^3", "Weight over length cubed."),
        "l50_cm": Quantity("L50", "cm", "The length at which half the fish are kept by a gear, or mature."),
        "maturity": Quantity("Maturity", "1", "The share of fish that are mature."),
        "feeding_level": Quantity("Feeding level", "1", "Food eaten, as a share of the most that can be."),
    },
    "Mortality": {
        "z": Quantity("Z", "1/year", "Total mortality, F + M. A share exp(−Z) survives a year."),
        "f": Quantity("F", "1/year", "Fishing mortality: at an age, or else of fully selected fish."),
        "fbar": Quantity("Mean F", "1/year", "The plain mean of F over the main ages in the catch."),
        "selection": Quantity("Selection", "1", "F at an age, relative to that of fully selected fish."),
        "m": Quantity("M", "1/year", "Natural mortality: all but fishing."),
        "m1": Quantity("M1", "1/year", "Natural mortality from causes other than the predators modelled."),
        "m2": Quantity("M2", "1/year", "Mortality from the predators modelled."),
    },
    "Stock and catch": {
        "count": Quantity("Count", "fish", "How many fish a row stands for."),
        "numbers_thousands": Quantity("Numbers", "thousand", "Fish in the stock on 1 January."),
        "numbers_millions": Quantity("Numbers", "million", "The same, in the simulators."),
        "recruits_thousands": Quantity("Recruits", "thousand", "Fish of the youngest age that is counted."),
        "biomass_t": Quantity("Biomass", "t", "The weight of a stock, or of a food."),
        "ssb_t": Quantity("Spawning stock", "t", "The weight of the mature fish."),
        "catch_t": Quantity("Catch", "t", "The weight caught."),
        "catch_thousands": Quantity("Catch in numbers", "thousand", "The fish caught."),
        "effort": Quantity("Effort", "effort unit", "How much fishing was done, such as hours trawled."),
        "index": Quantity(
            "Index", "index unit", "A measure in proportion to numbers, such as catch an hour."
        ),
    },
    "Reference points": {
        "f01": Quantity(
            "F0.1", "1/year", "The F at which yield per recruit rises a tenth as fast as at no F."
        ),
        "f_max": Quantity("Fmax", "1/year", "The F of the largest yield per recruit."),
        "f_msy": Quantity(
            "Fmsy", "1/year", "The F of the largest lasting yield, with recruits from spawners."
        ),
        "msy_t": Quantity("MSY", "t", "That largest lasting yield, the maximum sustainable yield."),
    },
}
QUANTITIES = {name: quantity for listed in BY_SUBJECT.values() for name, quantity in listed.items()}
# A name that ends so is in that unit.
UNIT_ENDINGS = {
    **{f"_{unit}": unit for unit in ("mm", "cm", "g", "kg", "t", "kt")},
    "_thousands": "thousand",
    "_millions": "million",
}
