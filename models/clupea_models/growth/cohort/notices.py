"""Warnings about a cohort that could be simulated, but perhaps not as the user meant."""

from collections.abc import Iterator

from scipy.special import ndtr

from clupea_models.core.result import Notice
from clupea_models.growth.cohort.distribution import NORMAL_REACH_SD
from clupea_models.growth.cohort.equations import USUAL_CONDITION_FACTOR_LIMIT
from clupea_models.growth.cohort.scenario import Cohort
from clupea_models.growth.cohort.simulation import Simulation

_NOTABLE_SHARE = 1e-3
_NEXT_TO_NONE = 1e-12


def unused(name: str, reason: str) -> Notice:
    return Notice("unused_input", f"{name} has no effect, because {reason}.")


def of_condition_factor(condition_factor: float) -> Iterator[Notice]:
    if condition_factor > USUAL_CONDITION_FACTOR_LIMIT:
        yield Notice(
            "unusual_condition_factor",
            f"A condition_factor of {condition_factor:g} makes a fish of 10 cm weigh "
            f"{1000 * condition_factor:g} g. If it is Fulton's K, divide it by 100.",
        )


def input_cautions(cohort: Cohort) -> Iterator[Notice]:
    initial = cohort.initial
    if cohort.predation and cohort.predation.new_year_factor != 1 and cohort.first_quarter == 1:
        yield unused("predation.new_year_factor", "a year that starts in quarter 1 does not cross New Year")
    if initial.class_width_cm is not None and initial.classes is None:
        yield unused("initial.class_width_cm", "the start is a normal distribution")
    if cohort.observed_class_width_cm is not None and not cohort.observed:
        yield unused("observed_class_width_cm", "there are no observed lengths")
    for part, rate, given in (("growth", "k", cohort.growth), ("fishing", "f", cohort.fishing)):
        if given and abs(sum(given.by_quarter) - 1) < 0.02:
            yield Notice(
                "quarters_add_to_one",
                f"{part}.by_quarter multiplies {rate} and adds to 1, so over a year the rate is a quarter of "
                f"{part}.{rate}. If these are shares of the year's total, multiply them by 4.",
            )
    yield from of_condition_factor(cohort.condition_factor)
    if initial.mean_cm and initial.sd_cm and (cut := ndtr(-initial.mean_cm / initial.sd_cm)) > _NOTABLE_SHARE:
        yield Notice(
            "truncated_start",
            f"{cut:.1%} of the normal start lies below length zero and is cut off, which raises its mean and "
            "narrows it. Give initial.classes for a skewed start.",
        )


def run_cautions(run: Simulation) -> Iterator[Notice]:
    if run.cohort.growth.linf_cm < run.reference_start and run.cohort.growth.model != "contractive":
        yield Notice(
            "shrinking_fish",
            f"Every fish shrinks: the asymptote, {run.cohort.growth.linf_cm:g} cm, is below the start of the "
            f"reference curve, {run.reference_start:g} cm. Check growth.linf_cm.",
        )
    elif (shrinking := run.start.shares @ (run.asymptote < run.start.lengths * (1 - 1e-12))) > _NOTABLE_SHARE:
        yield Notice(
            "shrinking_fish",
            f"{shrinking:.1%} of the fish start above the asymptote, {run.cohort.growth.linf_cm:g} cm, and "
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
