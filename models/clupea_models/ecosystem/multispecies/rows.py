"""The rows of the input tables: a state to start from, and observations to compare with."""

from clupea_models.core.scenario import Name, Row, WholeAge, Year, field


class StateRow(Row):
    species: Name = field("Name of the species.")
    age: WholeAge = field("Age on the first 1 January.", "year")
    numbers_millions: float = field("Fish of that age, before the recruits enter.", "million", ge=0, le=1e30)
    weight_g: float = field("Their mean weight; may be 0 where there are none.", "g", ge=0, le=1e30)


class ObservedCatch(Row):
    year: Year = field("Year of the catch.", "year")
    species: Name = field("Name of the species.")
    catch_t: float = field("Catch in weight.", "t", ge=0, le=1e30)


class ObservedCatchAtAge(Row):
    year: Year = field("Year of the catch.", "year")
    species: Name = field("Name of the species.")
    age: WholeAge = field("Age; older ages are added to the plus group.", "year")
    catch_millions: float = field("Catch in numbers.", "million", ge=0, le=1e30)


class ObservedWeight(Row):
    year: Year = field("Year of the sample.", "year")
    species: Name = field("Name of the species.")
    age: WholeAge = field("Age.", "year")
    weight_g: float = field("Mean weight.", "g", gt=0, le=1e30)


class ObservedDiet(Row):
    year: Year = field("Year of the stomach samples.", "year")
    predator: Name = field("Name of the species that eats.")
    age: WholeAge | None = field(
        "Age of the predator; absent for all ages together.",
        "year",
        default=None,
        keeps_blanks=True,
        binds_by_name=True,
    )
    prey: str = field(
        'Name of a prey, or several joined as in "benthos+zooplankton".', min_length=1, max_length=600
    )
    diet_share: float = field("Part of the food by weight, as a fraction.", "1", ge=0, le=1)
