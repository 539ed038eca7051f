"""The rows of the input tables: what is known of the fish and their predators, and observations."""

from typing import Any

from clupea_models.core.scenario import Name, Row, Whole, WholeAge, Year, field


class StateRow(Row):
    species: Name = field("Name of the species.", is_key=True)
    age: WholeAge = field("Age on the first 1 January.", "year", is_key=True)
    numbers_millions: float = field("Fish of that age, before the recruits enter.", "million", ge=0, le=1e30)
    weight_g: float = field("Their mean weight; may be 0 where there are none.", "g", ge=0, le=1e30)


def _if_known(description: str, unit: str, highest: float) -> Any:
    return field(description, unit, default=None, keeps_blanks=True, ge=0, le=highest)


class OwnHistoryRow(Row):
    year: Year = field("Year.", "year", is_key=True)
    age: WholeAge = field("Age.", "year", is_key=True)
    f: float | None = _if_known(
        "Fishing mortality at this age; neither selection nor f_multiplier applies.", "1/year", 1000
    )
    m1: float | None = _if_known("Mortality other than by fishing, predation and starvation.", "1/year", 1000)
    numbers_millions: float | None = _if_known(
        "Fish on 1 January. They give the first year's state and each year's recruits.", "million", 1e30
    )
    weight_g: float | None = _if_known("Their mean weight, taken likewise; 0 is unknown.", "g", 1e30)


class HistoryRow(OwnHistoryRow):
    species: Name = field("Name of the species.", is_key=True)


class PredatorRow(Row):
    year: Year = field("Year.", "year", is_key=True)
    quarter: Whole | None = field(
        "Calendar quarter. Leave it out of every row for yearly data.",
        "quarter",
        default=None,
        binds_by_name=True,
        is_key=True,
        ge=1,
        le=4,
    )
    size_class: float | None = field(
        "Number of the size class or age; needed where a year or quarter has several rows.",
        "1",
        default=None,
        binds_by_name=True,
        is_key=True,
        ge=0,
        le=1e6,
    )
    numbers_millions: float = field("Predators, as the mean over the period.", "million", ge=0, le=1e30)
    weight_g: float = field("Their mean weight; may be 0 where there are none.", "g", ge=0, le=1e30)
    ration_g: float = field(
        "All the food that one of them eats in the quarter, or without quarters in the year.",
        "g",
        ge=0,
        le=1e30,
    )


class _OfStock(Row):
    year: Year = field("Year.", "year", is_key=True)
    species: Name = field("Name of the species.", is_key=True)


class _OfAge(_OfStock):
    age: WholeAge = field("Age.", "year", is_key=True)


class ObservedBiomass(_OfStock):
    biomass_t: float = field("Biomass on 1 January, without age 0.", "t", ge=0, le=1e30)


class ObservedNumbers(_OfAge):
    numbers_millions: float = field(
        "Fish on 1 January; ages beyond a plus group are added to it.", "million", ge=0, le=1e30
    )


class ObservedM2(_OfAge):
    m2: float = field("Predation mortality over the year.", "1/year", ge=0, le=1000)


class ObservedCatch(_OfStock):
    catch_t: float = field("Catch in weight.", "t", ge=0, le=1e30)


class ObservedCatchAtAge(_OfAge):
    catch_millions: float = field(
        "Catch in numbers; ages beyond a plus group are added to it.", "million", ge=0, le=1e30
    )


class ObservedWeight(_OfAge):
    weight_g: float = field("Mean weight.", "g", gt=0, le=1e30)


class ObservedLength(_OfAge):
    length_cm: float = field("Mean length.", "cm", gt=0, le=1e4)


class ObservedDiet(Row):
    year: Year = field("Year of the stomach samples.", "year", is_key=True)
    predator: Name = field("Name of the species that eats.", is_key=True)
    age: WholeAge | None = field(
        "Age of the predator; absent for all ages together.",
        "year",
        default=None,
        keeps_blanks=True,
        binds_by_name=True,
        is_key=True,
    )
    prey: str = field(
        'Name of a prey, or several joined as in "benthos+zooplankton".',
        is_key=True,
        min_length=1,
        max_length=600,
    )
    diet_share: float = field("Part of the food by weight, as a fraction.", "1", ge=0, le=1)
