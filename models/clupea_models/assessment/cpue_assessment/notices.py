"""The warnings of `cpue-assessment`, stage by stage."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from clupea_models.assessment.cpue_assessment.equations import MIN_POINTS
from clupea_models.assessment.cpue_assessment.indices import Abundance, Integers, Seasons
from clupea_models.assessment.cpue_assessment.mortality import Mortality
from clupea_models.assessment.cpue_assessment.scenario import CpueScenario, PercentRow, SeasonRow
from clupea_models.assessment.cpue_assessment.year_classes import BackCalculation
from clupea_models.common.doubts import outliers, stray
from clupea_models.common.estimates import SIGNIFICANCE
from clupea_models.common.regression import Line
from clupea_models.common.wording import listed, unused_input
from clupea_models.core.result import Columns, Notice
from clupea_models.core.scenario import Floats

_NOTICEABLY_OFF_PERCENT = 1.0
NO_STRENGTH = Notice(
    "no_strength",
    "No year class has a strength. It needs an index above zero at an age between recruit_age and the plus "
    "group, and a Z for every year since recruitment.",
)


def _about(code: str, years: Integers | Sequence[object], message: str) -> Iterator[Notice]:
    if len(years):
        yield Notice(code, f"{message}. This concerns {listed(years)}.")


def of_seasons(seasons: Seasons) -> Iterator[Notice]:
    yield from _about(
        "no_cpue", seasons.year[np.isnan(seasons.cpue_kg_h)], "Effort is zero, or catch or effort is missing"
    )
    yield from _about(
        "total_below_catch",
        seasons.year[seasons.total_catch_t < seasons.catch_t],
        "The catch of all fleets is below that of the standard fleet; check its unit, and whether one goes "
        "by calendar year and the other by season",
    )


def of_samples(samples: Abundance, seasons: Seasons) -> Iterator[Notice]:
    years, known, total = samples.years, ~np.isnan(samples.index), np.nansum(samples.index, axis=1)
    off = known.all(axis=1) & (np.abs(total - 100) > _NOTICEABLY_OFF_PERCENT)
    yield from _about(
        "absent_ages",
        years[(known & ~samples.given).any(axis=1)],
        "Ages with no row count as zero, as the rest add to 100%",
    )
    yield from _about(
        "percent_sum",
        [f"{year} ({each:g})" for year, each in zip(years[off], total[off], strict=True)],
        "The percentages do not add to 100. They are used as given, so any error goes straight into Z",
    )
    yield from _about(
        "no_index",
        years[(total > 0) & np.isnan(seasons.fish_per_hour(years))],
        "An age composition gives no index without the season's catch per unit effort and number_per_kg",
    )


def of_parts(seasons: Sequence[SeasonRow], samples: Sequence[PercentRow]) -> Iterator[Notice]:
    sampled = {(row.year, row.part) for row in samples if row.part and row.percent}
    pooled = {year for year, _ in sampled}
    yield from _about(
        "unsampled_parts",
        [
            f"{row.part} {row.year}"
            for row in seasons
            if row.year in pooled
            and row.catch_t
            and not ((row.year, row.part) in sampled and row.number_per_kg)
        ],
        "A part with a catch, but no ages or no number_per_kg, is taken to be like the rest of its season",
    )
    totals = Counter((row.year, row.total_catch_t) for row in seasons if row.total_catch_t)
    yield from _about(
        "repeated_total",
        sorted({year for (year, _), times in totals.items() if times > 1}),
        "Several parts of a season have the same total_catch_t, and these are added. If it is the whole "
        "season's, give it once, or total effort is too high",
    )


def of_ages(given: Abundance, used: Abundance, plus_group: bool) -> Iterator[Notice]:
    if len(padding := given.ages[len(used.ages) :]):
        yield Notice(
            "empty_ages",
            f"The oldest ages have no fish in any year, and are left out: {listed(padding)}. Age "
            f"{used.ages[-1]} is {'the plus group' if plus_group else 'the oldest'}.",
        )
    ages = used.ages[used.given.any(axis=0)].astype(float)
    if (far := stray(ages)).any():
        yield outliers(f"age {listed(ages[far])}", "It is taken for the oldest age, which spoils every Z.")


def of_gaps(abundance: Abundance, first_full_age: int, mortality: Mortality) -> Iterator[Notice]:
    known = ~np.isnan(abundance.index[:, abundance.ages >= first_full_age])
    complete = np.asarray(known.all(axis=1))
    incomplete = abundance.given.any(axis=1) & ~complete
    lacking = first_full_age + np.flatnonzero(~known[incomplete].all(axis=0))
    yield from _about(
        "incomplete_season",
        abundance.years[incomplete],
        f"A season that lacks an index at any age from {first_full_age} up is left out of Z (ages "
        f"lacking: {listed(lacking)}). Write 0 where there were no fish, or narrow the range of ages",
    )
    yield from _about(
        "gap_filled",
        mortality.years[mortality.filled],
        "Z is the yearly mean across a gap, and its repeats are not independent",
    )
    between = np.logical_or.accumulate(complete)[:-1] & np.logical_or.accumulate(complete[::-1])[-2::-1]
    failed, too_long = between & np.isnan(mortality.z), mortality.gaps >= known.shape[1]
    yield from _about(
        "too_few_ages",
        mortality.years[failed & too_long],
        "There is no Z, because fish of first_full_age have passed the oldest age by the next complete "
        "season. Try a lower first_full_age",
    )
    yield from _about(
        "zero_sum",
        mortality.years[failed & ~too_long],
        "There is no Z, because the indices of a season add to zero",
    )


def of_mortality(mortality: Mortality, f: Floats) -> Iterator[Notice]:
    yield from _about(
        "negative_z",
        mortality.years[mortality.z < 0],
        "Z is negative, and is kept: the indices are noisy, or their scale changed between seasons",
    )
    yield from _about("negative_f", mortality.years[f < -1e-9], "Z is below M, so F is negative")
    if np.isnan(mortality.z).all():
        message = "No year has a Z. It needs two seasons with fish at first_full_age and at an older age."
        yield Notice("no_mortality", message)


def of_effort(
    scenario: CpueScenario, mortality: Mortality, paired: Floats, has_effort: bool
) -> Iterator[Notice]:
    if has_effort:
        yield from _about(
            "missing_effort",
            mortality.years[np.isnan(paired) & ~np.isnan(mortality.z)],
            "A Z with no effort to pair it with is left out of the regression",
        )
    elif scenario.effort_pairing != "later":
        yield from unused_input(["effort_pairing"], "there is no effort")
    if scenario.gap_points == "once" and not (has_effort and mortality.filled.any()):
        yield from unused_input(["gap_points"], "it needs effort and a Z computed across a gap")


def of_line(line: Line | None, points: int, has_effort: bool) -> Iterator[Notice]:
    if line is None:
        if not has_effort:
            code, reason = "no_effort", "Give `effort`, or total_catch_t in `seasons`."
        elif points < MIN_POINTS:
            code, reason = (
                "too_few_points",
                f"They need {MIN_POINTS} years with both Z and effort, not {points}.",
            )
        else:
            code, reason = (
                "constant_effort",
                "Effort is the same in all years, as in a survey; give the fishery's.",
            )
        yield Notice(code, f"M and catchability are null. {reason} For F alone, assumed_m is enough.")
        return
    m = line.intercept.named("m")
    interval = f"M is {m['m']:.3g}, with a 95% interval from {m['m_low']:.3g} to {m['m_high']:.3g}"
    if line.p_value > SIGNIFICANCE:
        yield Notice(
            "slope_not_significant",
            f"Z does not depend significantly on effort (two-sided p = {line.p_value:.3g}), so these data "
            f"cannot separate fishing from natural mortality. {interval}.",
        )
    if line.slope.value < 0:
        yield Notice(
            "negative_catchability", "Z falls as effort rises, so the intercept is no estimate of M."
        )
    if m["m"] < 0:
        yield Notice("negative_m", f"{interval}. A negative M is impossible: take one from elsewhere.")
    elif m["m_low"] < 0:
        yield Notice("m_poorly_determined", f"{interval}, so it cannot be told from zero.")


def of_back_calculation(back: BackCalculation) -> Iterator[Notice]:
    yield from _about(
        "zero_indices_skipped",
        sorted(back.zeros_skipped),
        f"The back-calculation skips indices of zero ({back.zeros_skipped.total()} in all), which makes "
        "their year classes look stronger",
    )


def of_periods(periods: Columns) -> Iterator[Notice]:
    yield from _about(
        "incomplete_period",
        [name for name, missing in zip(periods["period"], periods["n_missing"], strict=True) if missing],
        "Some year classes of a period have no strength, and its mean is over the others, if any",
    )
