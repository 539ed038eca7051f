"""A stock by year and age, from a table of rows: what `vpa` takes and gives, and what follows from it."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from clupea_models.assessment.age_range import AgeRange
from clupea_models.common.columns import Arrays
from clupea_models.common.plus_groups import check_plus_rows
from clupea_models.common.wording import MOST_LISTED, listed
from clupea_models.core.errors import ScenarioError
from clupea_models.core.result import Notice
from clupea_models.core.rows import Mask, Rows
from clupea_models.core.scenario import Floats, Row, WholeAge, Year, field

MAX_YEARS = 300
MAX_AGES = 100
MAX_CELLS = MAX_YEARS * MAX_AGES
# Such an F takes over 95% of the fish in a year.
EXTREME_F = 3
SHARES_BEFORE_SPAWNING = ("f_before_spawning", "m_before_spawning")
BIOLOGY = ("catch_weight_kg", "stock_weight_kg", "m", "maturity", *SHARES_BEFORE_SPAWNING)
_FILL_IN = "A blank is not taken for zero: fill it in, or choose a range of years that have it with `where`."


def cell(description: str, unit: str, le: float, **more: Any) -> Any:
    """A column whose blanks arrive, so that a refusal can name their year and age."""
    return field(description, unit, ge=0, le=le, keeps_blanks=True, binds_by_name=True, **more)


class BiologyRow(Row):
    year: Year = field("Year.", "year", is_key=True)
    age: WholeAge = field("Age. The oldest is a plus group.", "year", is_key=True)
    catch_weight_kg: float | None = cell("Mean weight of a fish in the catch.", "kg", 1e6)
    stock_weight_kg: float | None = cell("Mean weight of a fish in the stock.", "kg", 1e6)
    m: float | None = cell("Natural mortality.", "1/year", 20, title="Natural mortality")
    maturity: float | None = cell("Share of the fish that spawn.", "1", 1)
    f_before_spawning: float | None = cell("Share of the year's F before spawning.", "1", 1, default=0.0)
    m_before_spawning: float | None = cell("Share of the year's M before spawning.", "1", 1, default=0.0)


def fbar_ages() -> Any:
    return field("Ages whose plain mean F is Fbar.", title="Ages of the mean F")


@dataclass(frozen=True)
class Stock:
    """Each column has a row a year and a column an age, with NaN where unknown."""

    years: NDArray[np.int64]
    ages: NDArray[np.int64]
    columns: Arrays
    # Ages beyond the plus group whose rows held only zeros.
    padding: tuple[int, ...] = ()

    @classmethod
    def of(cls, table: str, rows: Rows[Any], *measured: str) -> Self:
        """Refuses a table that lacks a row. `measured` are the columns beside those of biology."""
        rows.check_unique(table, "year", "age")
        check_plus_rows(table, rows)
        year, age = rows["year"], rows["age"]
        years, ages = _span(table, "year", year, MAX_YEARS), _span(table, "age", age, MAX_AGES)
        places = (year - years[0], age - ages[0])
        columns = {name: np.full((len(years), len(ages)), np.nan) for name in (*measured, *BIOLOGY)}
        for name, column in columns.items():
            if name in SHARES_BEFORE_SPAWNING and not rows.given(name).any():
                column[:] = 0
            else:
                column[places] = rows[name]
        absent = np.ones((len(years), len(ages)), bool)
        absent[places] = False
        filled = np.any([columns[name] > 0 for name in (*measured, *BIOLOGY[:2])], axis=(0, 1))
        used = len(np.trim_zeros(filled, "b")) or len(ages)
        stock = replace(cls(years, ages, columns).up_to(used), padding=tuple(ages[used:].tolist()))
        if absent[:, :used].any():
            raise ScenarioError.at(
                table,
                f"There is no row for {stock.places(absent[:, :used])}. Give one for every year and age, or "
                "choose an unbroken range of them with `where`.",
            )
        return stock

    def __getitem__(self, name: str) -> Floats:
        return self.columns[name]

    def adding(self, **columns: Floats) -> Self:
        return replace(self, columns=self.columns | columns)

    def up_to(self, ages: int) -> Self:
        return replace(
            self, ages=self.ages[:ages], columns={name: each[:, :ages] for name, each in self.columns.items()}
        )

    def during(self, years: slice) -> Self:
        return replace(
            self, years=self.years[years], columns={name: each[years] for name, each in self.columns.items()}
        )

    def places(self, cells: Mask) -> str:
        """Cells in words: a whole year as the year, and a whole age as the age."""
        years, ages = np.asarray(cells.all(axis=1)), cells.all(axis=0) & (len(self.years) > 1)
        rest = np.argwhere(cells & ~years[:, None] & ~ages)
        named = [*map(str, self.years[years]), *(f"age {age}" for age in self.ages[ages & ~years.all()])]
        total = len(named) + len(rest)
        named += [f"age {self.ages[age]} in {self.years[year]}" for year, age in rest[:MOST_LISTED]]
        return listed(named, total=total)

    def refuse_blanks(self, table: str, *names: str, remedy: str = _FILL_IN) -> None:
        for name in names:
            if (blank := np.isnan(self[name])).any():
                raise ScenarioError.at(
                    table,
                    f"There is no {name} for {self.places(blank)}. {remedy}",
                )

    def ssb(self) -> Floats:
        """Spawning biomass by year, in tonnes. Fish that do not spawn need no estimate."""
        deaths = self["f"] * self["f_before_spawning"] + self["m"] * self["m_before_spawning"]
        mature = self["stock_weight_kg"] * self["maturity"]
        spawners = np.where(mature > 0, self["numbers_thousands"] * mature * np.exp(-deaths), mature)
        total: Floats = spawners.sum(axis=1)
        return total

    def fbar(self, ages: AgeRange) -> Floats:
        mean: Floats = self["f"][:, ages.places(self.ages[0])].mean(axis=1)
        return mean

    def padding_notices(self) -> list[Notice]:
        message = (
            f"The oldest rows hold only zeros or blanks, and were left out: age {listed(self.padding)}. The "
            f"plus group is age {self.ages[-1]}; check that it does hold all older fish."
        )
        return [Notice("empty_ages", message)] if self.padding else []


def _span(table: str, name: str, values: NDArray[np.int64], most: int) -> NDArray[np.int64]:
    first, last = values.min(), values.max()
    if last - first >= most:
        raise ScenarioError.at(table, f"The {name}s run from {first} to {last}, more than {most}.")
    return np.arange(first, last + 1)
