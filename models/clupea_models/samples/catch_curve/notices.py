"""What a user must know before trusting a catch curve."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from clupea_models.common.doubts import as_sample, chance_of_excess, outliers, stray
from clupea_models.common.plus_groups import looks_like_plus_group, oldest_with_fish
from clupea_models.common.wording import listed, rounded
from clupea_models.core.result import Notice
from clupea_models.samples.catch_curve.catches import Catches
from clupea_models.samples.catch_curve.curves import Curve
from clupea_models.samples.catch_curve.scenario import CatchCurveScenario

POOLED = "the pooled curve"
_PROBLEMS = {
    "too_few_ages": "A regression needs fish at two ages or more from first_age to last_age, a plus group "
    "apart, so it is null. Widen the range, or add data.",
    "zero_counts": "Ages with no fish have no logarithm and are left out of the regressions, which "
    "makes their Z too low. Prefer Chapman-Robson or the weighted one, or lower last_age.",
    "missing_counts": "Ages with a missing count are left out of the regressions. If a blank means that "
    "none was caught, set blank_counts to zero.",
    "absent_ages": "Some ages in the range have no row. The regressions leave them out; Chapman-Robson and "
    "the pooling of years take them as no fish. If they were not sampled, give them a null count.",
    "weights_not_positive": "Ages where the unweighted line falls to one fish or below have no weight in the "
    "weighted regression, which is null if fewer than two are left.",
    "no_standard_error": "A line through two ages has no standard error or interval.",
    "negative_z": "Numbers rise with age, so Z is negative and survival exceeds 1. Check first_age, and look "
    "for strong year classes.",
    "no_chapman_robson": "Chapman-Robson is null: it needs fish at two ages or more, whole years between "
    "ages, and no missing count between them.",
    "truncated_ages": "Chapman-Robson takes it that no fish are older than the last age, but the counts "
    "end while fish are still common. If the last age holds the older ones, set plus_group to true. If they "
    "were left out, its Z is too high: prefer a regression.",
    "unsampled_years": "Chapman-Robson is null for a year class that passes through a year with no rows.",
    "overdispersed": "The counts scatter more than a random sample would (p < 0.01), so the standard error "
    "of Chapman-Robson is too small: multiply it by the square root of `dispersion`. Uneven year classes do "
    "this, and so do numbers raised from a sample to the whole catch.",
}


def notices(scenario: CatchCurveScenario, curves: Mapping[str, Curve]) -> Iterator[Notice]:
    """`curves` go by name, the pooled one first. Those with the same warning share one."""
    found = {name: _of_curve(scenario, curve, name == POOLED) for name, curve in curves.items()}
    if "possible_plus_group" in found[POOLED]:
        for own in found.values():
            own.pop("truncated_ages", None)
    for code in dict.fromkeys(code for own in found.values() for code in own):
        names = [name for name, own in found.items() if code in own]
        message = found[names[0]][code]
        if len(curves) > 1:
            first = "" if code in _PROBLEMS or len(names) == 1 else "; the figures are those of the first"
            message += f" This concerns {listed(names)}{first}."
        yield Notice(code, message)


def not_counts(reason: str) -> Iterator[Notice]:
    if reason:
        yield Notice(
            "not_counts",
            f"Chapman-Robson is null: it needs counts of aged fish, and {reason}. The weighted regression "
            "depends on the unit of such values; the plain one does not.",
        )


def incomplete_samples(names: list[str | None], left_out: Catches) -> Iterator[Notice]:
    pairs = dict.fromkeys(zip(left_out.group.tolist(), left_out.year.tolist(), strict=True))
    if pairs:
        samples = (
            f"{year:g}" if names[0] is None else f'"{names[group]}"' + (f" in {year:g}" if year else "")
            for group, year in pairs
        )
        yield Notice(
            "incomplete_years",
            f"Pooling leaves out the samples with missing counts in the range of ages: {listed(samples)}.",
        )


def rows_as_fish(scenario: CatchCurveScenario, catches: Catches) -> Iterator[Notice]:
    """A table of counts whose count column was not named has the same number of rows at most ages."""
    most = catches.count.max()
    if scenario.rows_are_fish and most > 1 and np.mean(catches.count == most) > 0.5:
        yield Notice(
            "rows_as_fish",
            f"Each row was read as one fish, but most ages have exactly {most:g} rows, as a table of counts "
            "would. If it is one, Z is meaningless: name its `count` column, and its `year` or `group`.",
        )


def no_common_z_test() -> Notice:
    return Notice(
        "no_common_z_test",
        "The test of equal Z needs two curves with a regression, and some scatter about their lines.",
    )


def _of_curve(scenario: CatchCurveScenario, curve: Curve, is_pooled: bool) -> dict[str, str]:
    doubts = {"outliers": _stray_ages(curve), "thin_tail": _thin_tail(curve)}
    # In single years, strong and weak year classes would pass for these.
    if is_pooled or scenario.grouping == "pooled":
        if scenario.plus_group is None:
            doubts["possible_plus_group"] = _unmarked_plus_group(curve)
        if scenario.first_age is None:
            doubts["doubtful_first_age"] = _earlier_peak(curve) or _later_peak(curve)
    found = {code: message for code, message in doubts.items() if message}
    found |= {code: message for code, message in _PROBLEMS.items() if code in curve.problems}
    if "absent_ages" in found and scenario.rows_are_fish:
        del found["absent_ages"]
        found["zero_counts"] = _PROBLEMS["zero_counts"]
    if "possible_plus_group" in found:
        found.pop("truncated_ages", None)
    return found


def _instead(curve: Curve, other: Curve) -> str:
    if math.isnan(curve.z + other.z):
        return "Z would differ"
    return f"Z by regression is {rounded(other.z)}, not {rounded(curve.z)}"


def _stray_ages(curve: Curve) -> str:
    age = curve.age[curve.count > 0]
    far = age[stray(age) & curve.ages.holds(age)]
    if not len(far):
        return ""
    without = curve.refitted(last=age[age < far[0]].max())
    return outliers(f"age {listed(far.tolist())}", f"Without those fish {_instead(curve, without)}.").message


def _unmarked_plus_group(curve: Curve) -> str:
    oldest = oldest_with_fish(curve.age, curve.count)
    if curve.ages.plus < math.inf or oldest > curve.ages.last or not looks_like_plus_group(curve.count):
        return ""
    return (
        f"Numbers fall with age and then rise at the last, {oldest:g}, as they do if it holds all older fish "
        "too. Then every Z here is too low: as a plus group, "
        f"{_instead(curve, curve.refitted(plus=oldest))}. Set plus_group to true, or false if it is one age."
    )


def _earlier_peak(curve: Curve) -> str:
    """Counts that halve before the peak (p < 0.001), from a height that is not trifling beside it."""
    known = ~np.isnan(curve.count) & (curve.age <= curve.ages.first)
    age, count = curve.age[known], as_sample(curve.count[~np.isnan(curve.count)])[: known.sum()]
    if len(age) < 3:
        return ""
    top = np.maximum.accumulate(count)
    halved = (count < top / 2) & (top > count[-1] / 20) & (chance_of_excess(top, count) < 0.001)
    if not halved[:-1].any():
        return ""
    earlier = age[count[: halved.argmax()].argmax()]
    return (
        f"The curve starts at the highest count, at age {curve.ages.first:g}, but numbers already fall from "
        f"age {earlier:g}. That peak may be a strong year class, which makes Z too high: from age "
        f"{earlier:g}, {_instead(curve, curve.refitted(first=earlier))}. Set first_age to the youngest age "
        "that is fully selected."
    )


def _later_peak(curve: Curve) -> str:
    """A group whose fish come into the catch later than the rest (p < 0.001)."""
    age, count = curve.age[curve.in_regression], as_sample(curve.count[curve.in_regression])
    if len(age) < 2 or not (count.max() > 1.3 * count[0] and chance_of_excess(count.max(), count[0]) < 0.001):
        return ""
    later = age[count.argmax()]
    return (
        f"Every curve starts at age {curve.ages.first:g}, but numbers still rise to age {later:g}, which "
        f"makes Z too low: from there, {_instead(curve, curve.refitted(first=later))}. Raise first_age."
    )


def _thin_tail(curve: Curve) -> str:
    age, count = curve.age[curve.in_regression], curve.count[curve.in_regression]
    singles = age[np.flatnonzero(count != 1).max(initial=-1) + 1 :]
    if len(singles) < 3 or not (cut := curve.refitted(last=singles[0])).z > 1.25 * curve.z > 0:
        return ""
    return (
        f"Single fish at ages {listed(singles.tolist())} flatten the regression, whose interval then seldom "
        f"covers the truth: up to age {singles[0]:g}, {_instead(curve, cut)}. Prefer Chapman-Robson or the "
        f"weighted regression, or set last_age to {singles[0]:g}."
    )
