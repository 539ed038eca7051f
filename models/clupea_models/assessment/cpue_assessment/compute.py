"""From a `cpue-assessment` scenario to its summary, tables and warnings."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from clupea_models.assessment.cpue_assessment import doubts, notices, year_classes
from clupea_models.assessment.cpue_assessment.equations import z_on_effort
from clupea_models.assessment.cpue_assessment.indices import (
    Abundance,
    abundance_from_samples,
    abundance_of,
    by_year,
    part_columns,
    samples_of,
    seasons_of,
)
from clupea_models.assessment.cpue_assessment.mortality import (
    Mortality,
    paired_effort,
    regression_points,
    total_mortality,
)
from clupea_models.assessment.cpue_assessment.scenario import CpueScenario
from clupea_models.common.columns import with_nulls
from clupea_models.common.estimates import critical_value
from clupea_models.common.regression import NO_LINE, Line
from clupea_models.core.result import Columns, Notice, Outcome
from clupea_models.core.scenario import Floats


def compute(scenario: CpueScenario) -> Outcome:
    return _Assessment(scenario).outcome()


class _Assessment:
    """Corten's chain. Each stage adds its own results."""

    def __init__(self, scenario: CpueScenario) -> None:
        self.scenario = scenario
        self.summary: dict[str, float] = {}
        self.tables: dict[str, Columns | Callable[[], Columns]] = {}
        self.warnings: list[Notice] = []

    def outcome(self) -> Outcome:
        abundance, effort = self._abundance_and_effort()
        first_full_age, recruit_age = self.scenario.first_full_age, self.scenario.recruit_age
        if first_full_age is None:
            first_full_age = _age_after_peak(abundance)
        if recruit_age is None:
            recruit_age = max(first_full_age - 1, int(abundance.ages[0]))
        self.summary |= {"first_full_age": first_full_age, "recruit_age": recruit_age}
        mortality, from_indices = self._total_mortality(abundance, first_full_age)
        self._split_mortality(mortality, from_indices, effort)
        self._year_classes(abundance, mortality, first_full_age, recruit_age)
        return Outcome(with_nulls(self.summary), self.tables, self.warnings)

    def _abundance_and_effort(self) -> tuple[Abundance, dict[int, float]]:
        scenario = self.scenario
        effort = _known((row.year, row.effort) for row in scenario.effort or ())
        if scenario.indices is not None:
            abundance = abundance_of([(row.year, row.age, row.index) for row in scenario.indices])
        else:
            seasons = seasons_of(scenario.seasons or ())
            samples = samples_of(scenario.age_composition or (), scenario.seasons or ())
            abundance = abundance_from_samples(seasons, samples)
            self.tables["seasons"] = seasons.columns()
            self.warnings += [*notices.of_seasons(seasons), *notices.of_samples(samples, seasons)]
            if any(row.part for row in scenario.seasons or ()):
                self.tables["parts"] = part_columns(scenario.seasons or ())
                self.warnings += notices.of_parts(scenario.seasons or (), scenario.age_composition or ())
            if scenario.effort is None:
                effort = _known(zip(seasons.year.tolist(), seasons.total_effort_h.tolist(), strict=True))
        used = abundance.without_padding(scenario.first_full_age or 0)
        self.warnings += notices.of_ages(abundance, used, scenario.plus_group)
        self.tables["indices"] = used.columns
        return used, effort

    def _total_mortality(self, abundance: Abundance, first_full_age: int) -> tuple[Mortality, Mortality]:
        """The Z to go on with, and that of the indices."""
        mortality = computed = total_mortality(abundance, first_full_age, self.scenario.plus_group)
        if (rows := self.scenario.mortality) is None:
            self.warnings += notices.of_gaps(abundance, first_full_age, computed)
            self.warnings += doubts.of_indices(abundance, first_full_age, self.scenario.plus_group, computed)
        else:
            years = np.array(sorted(row.year for row in rows))
            mortality = Mortality(years, by_year(_known((row.year, row.z) for row in rows), years), years - 1)
        known = mortality.z[~np.isnan(mortality.z)]
        self.summary["mean_z"] = known.mean() if len(known) else math.nan
        return mortality, computed

    def _split_mortality(
        self, mortality: Mortality, from_indices: Mortality, effort: dict[int, float]
    ) -> None:
        scenario = self.scenario
        paired = paired_effort(effort, mortality.years, scenario.effort_pairing)
        gap_once = scenario.gap_points == "once"
        point_effort, point_z = regression_points(mortality, paired, gap_once)
        fitted = z_on_effort(point_effort, point_z)
        self.warnings += notices.of_line(fitted, len(point_z), bool(effort))
        line = fitted or NO_LINE
        if fitted is not None:
            self.warnings += doubts.of_points(point_effort, point_z)
        self.summary |= line.intercept.named("m") | line.slope.named("catchability")
        self.summary |= {"r": line.r, "p_value": line.p_value, "n": len(point_z)}
        f = mortality.z - (line.intercept.value if scenario.assumed_m is None else scenario.assumed_m)
        self.tables["mortality"] = {
            "year": mortality.years,
            "z": mortality.z,
            "filled": mortality.filled,
            "z_from_indices": by_year(from_indices.by_year(), mortality.years),
            "effort": paired,
            "f": f,
            "f_from_effort": line.slope.value * paired,
        }
        if fitted is not None:
            self.tables["regression"] = lambda: _regression_line(line, point_effort)
        self.warnings += notices.of_mortality(mortality, f)
        self.warnings += notices.of_effort(scenario, mortality, paired, bool(effort))

    def _year_classes(
        self, abundance: Abundance, mortality: Mortality, first_full_age: int, recruit_age: int
    ) -> None:
        scenario = self.scenario
        # A plus group mixes year classes.
        last_age = int(abundance.ages[-1]) - scenario.plus_group
        back = year_classes.back_calculate(
            abundance, mortality.by_year(), recruit_age, first_full_age, last_age
        )
        if scenario.strengths is not None:
            strengths = _known((row.year_class, row.strength) for row in scenario.strengths)
        elif not (strengths := back.mean_strengths()):
            self.warnings.append(notices.NO_STRENGTH)
        self.warnings += notices.of_back_calculation(back)
        observed = year_classes.observed_recruits(abundance, recruit_age, last_age)
        self.tables["back_calculations"] = back.columns()
        self.tables["year_classes"] = lambda: year_classes.year_class_columns(back, strengths, observed)
        if scenario.periods:
            columns = year_classes.period_strengths(scenario.periods, strengths, recruit_age)
            self.tables["periods"] = columns
            self.warnings += notices.of_periods(columns)


def _known(pairs: Iterable[tuple[int, float | None]]) -> dict[int, float]:
    return {key: value for key, value in pairs if value is not None and not math.isnan(value)}


def _age_after_peak(abundance: Abundance) -> int:
    """The peak itself is often not yet fully recruited. Two ages are kept, where there are two."""
    seasons = np.maximum((~np.isnan(abundance.index)).sum(axis=0), 1)
    means = np.nansum(abundance.index, axis=0) / seasons
    if len(means) <= 2:
        return int(abundance.ages[0])
    return int(abundance.ages[min(int(means[:-1].argmax()) + 1, len(means) - 2)])


def _regression_line(line: Line, point_effort: Floats) -> Columns:
    effort = np.linspace(0, point_effort.max(), 41)
    z, se = line.at(effort)
    half = critical_value(line.slope.degrees_of_freedom) * se
    return {"effort": effort, "z": z, "z_low": z - half, "z_high": z + half}
