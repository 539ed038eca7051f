from typing import Self

from pydantic import model_validator

from clupea_models.authoring import Row, Scenario, ScenarioError, Year, field


class Catch(Row):
    year: Year = field("Year of the catch.", "year", is_key=True)
    catch_t: float = field("Weight caught in that year.", "t", ge=0, le=1e9)


class Fishery(Scenario):
    r: float = field("Growth of a very small stock.", "1/year", title="Rate of increase", gt=0, le=1)
    capacity_t: float = field("Biomass before any fishing.", "t", gt=0, le=1e9)
    catches: list[Catch] = field("A row a year, in order.", min_length=1, max_length=500)

    @model_validator(mode="after")
    def _years_follow_on(self) -> Self:
        for place, row in enumerate(self.catches):
            if row.year != (expected := self.catches[0].year + place):
                raise ScenarioError.at(f"catches.{place}.year", f"The next year must be {expected}.")
        return self
