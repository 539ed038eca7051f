"""Warnings about a cohort that could be simulated, but perhaps not as the user meant."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import ndtr

from clupea_models.common.doubts import outliers, stray
from clupea_models.common.fish import LengthWeight
from clupea_models.common.wording import listed, unused_input
from clupea_models.core.result import Notice
from clupea_models.core.scenario import Floats
from clupea_models.growth.cohort.distribution import NORMAL_REACH_SD, evenly_spaced
from clupea_models.growth.cohort.scenario import Cohort
from clupea_models.growth.cohort.scenario_parts import USUAL_CONDITION_FACTOR
from clupea_models.growth.cohort.simulation import Simulation
from clupea_models.growth.cohort.surveys import Comparison

_NOTABLE_SHARE = 1e-3
_NEXT_TO_NONE = 1e-12
_USUAL_CONDITION_FACTOR_LIMIT = 0.1
NO_CHAPMAN_ESTIMATE = Notice(
    "no_chapman_estimate",
    "There is no apparent K or asymptote: that takes at least two years, and yearly gains in mean length "
    "that fall as the fish grow.",
)


def of_condition_factor(condition_factor: float, length_weight: LengthWeight | None) -> Iterator[Notice]:
    if length_weight:
        if condition_factor != USUAL_CONDITION_FACTOR:
            yield from unused_input(["condition_factor"], "`length_weight` replaces it")
    elif condition_factor > _USUAL_CONDITION_FACTOR_LIMIT:
        yield Notice(
            "unusual_condition_factor",
            f"A condition_factor of {condition_factor:g} makes a fish of 10 cm weigh "
            f"{1000 * condition_factor:g} g. If it is Fulton's K, divide it by 100.",
        )


def of_inputs(cohort: Cohort) -> Iterator[Notice]:
    initial = cohort.initial
    if cohort.predation and cohort.predation.new_year_factor != 1 and cohort.first_quarter == 1:
        yield from unused_input(
            ["predation.new_year_factor"], "a year that starts in quarter 1 does not cross New Year"
        )
    if initial.class_width_cm is not None and initial.classes is None:
        yield from unused_input(["initial.class_width_cm"], "the start is a normal distribution")
    if cohort.observed_class_width_cm is not None and not cohort.observed:
        yield from unused_input(["observed_class_width_cm"], "there are no observed lengths")
    for part, rate, given in (("growth", "k", cohort.growth), ("fishing", "f", cohort.fishing)):
        if given and abs(sum(given.by_quarter) - 1) < 0.02:
            yield Notice(
                "quarters_add_to_one",
                f"{part}.by_quarter multiplies {rate} and adds to 1, so over a year the rate is a quarter of "
                f"{part}.{rate}. If these are shares of the year's total, multiply them by 4.",
            )
    yield from of_condition_factor(cohort.condition_factor, cohort.length_weight)
    for table, rows in (("initial.classes", initial.classes), ("observed", cohort.observed)):
        lengths = np.unique([row.length_cm for row in rows or () if row.count])
        if (far := stray(lengths)).any():
            yield outliers(f"{listed(lengths[far])} cm in `{table}`", "They inflate the mean and the spread.")
    if initial.mean_cm and initial.sd_cm and (cut := ndtr(-initial.mean_cm / initial.sd_cm)) > _NOTABLE_SHARE:
        yield Notice(
            "truncated_start",
            f"{cut:.1%} of the normal start lies below length zero and is cut off, which raises its mean and "
            "narrows it. Give initial.classes for a skewed start.",
        )


def of_run(run: Simulation) -> Iterator[Notice]:
    if run.linf < run.reference_start and run.cohort.growth.model != "contractive":
        yield Notice(
            "shrinking_fish",
            f"Every fish shrinks: the asymptote, {run.linf:g} cm, is below the start of the "
            f"reference curve, {run.reference_start:g} cm. Check growth.linf_cm.",
        )
    elif (shrinking := run.start.shares @ (run.asymptote < run.start.lengths * (1 - 1e-12))) > _NOTABLE_SHARE:
        yield Notice(
            "shrinking_fish",
            f"{shrinking:.1%} of the fish start above the asymptote, {run.linf:g} cm, and "
            "shrink towards it. Raise growth.linf_cm or choose another growth.model.",
        )
    if run.survivors[-1] < _NEXT_TO_NONE * run.survivors[0]:
        yield Notice(
            "cohort_dies_out",
            "Fewer than one fish in 10^12 survives, so the last sizes describe fish that would not exist. "
            "Shorten the run, or check the mortalities and predation.reference_length_cm.",
        )
    if run.cohort.initial.classes is None and len(run.start.lengths) > 1:
        cut_at_zero = run.start.lengths[0] < run.start.width
        if run.shares[:, [-1] if cut_at_zero else [0, -1]].max() > 1e-5:
            yield Notice(
                "survivors_from_tail",
                f"The survivors come from the very end of the normal start, {NORMAL_REACH_SD:g} s.d. from "
                "its mean, so their sizes depend on where it is cut off. Give initial.classes instead.",
            )


def of_classes(run: Simulation, compared: bool, sd: Floats) -> Iterator[Notice]:
    has_classes = run.cohort.initial.classes is not None and run.start.width > 0
    corrected = run.cohort.sheppard_correction
    if corrected and not has_classes and not compared:
        yield from unused_input(["sheppard_correction"], "the start has no classes of known width")
    if has_classes and (corrected or compared) and not evenly_spaced(run.start):
        yield Notice(
            "uneven_classes",
            f"The initial lengths are not whole class widths apart; every class is taken as "
            f"{run.start.width:g} cm wide. Set initial.class_width_cm if that is wrong.",
        )
    if np.isnan(sd).any():
        yield Notice(
            "classes_too_wide",
            "Sheppard's correction exceeds the variance in some rows, whose s.d. is null. "
            "Use narrower classes, or turn sheppard_correction off.",
        )


def of_surveys(cohort: Cohort, comparisons: Sequence[Comparison]) -> Iterator[Notice]:
    if left_out := sorted({row.year for row in cohort.observed or ()} - {each.year for each in comparisons}):
        yield Notice(
            "observed_years_left_out",
            f"The observed lengths of {listed(left_out)} are left out: they hold no fish or lie outside the "
            f"run, {cohort.first_year} to {cohort.first_year + cohort.years}. Check first_year and years.",
        )
    if not all(evenly_spaced(each.survey) for each in comparisons):
        yield Notice(
            "uneven_classes",
            f"The observed lengths are not whole class widths ({comparisons[0].survey.width:g} cm) apart, so "
            "they were regrouped for the comparison. Set observed_class_width_cm to choose the width.",
        )
