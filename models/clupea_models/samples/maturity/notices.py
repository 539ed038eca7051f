"""What a user must know before trusting an ogive."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np
from scipy.special import log_expit

from clupea_models.common.columns import Arrays
from clupea_models.common.doubts import outliers, stray
from clupea_models.common.groups import Indices, group_notices, quoted
from clupea_models.common.wording import counted, rounded, unused_input
from clupea_models.core.result import Notice
from clupea_models.core.rows import Mask
from clupea_models.samples.maturity.equations import Ogive
from clupea_models.samples.maturity.scenario import MaturityScenario

_CODES_FOR_NO_STAGE = {"-9", "-1", "?", "-", "na", "n/a", "unknown", "undetermined"}
_FEW_FISH = 10


def notices(scenario: MaturityScenario, stages: Arrays, ogives: Mapping[str | None, Ogive]) -> list[Notice]:
    own = {name: _of_ogive(ogive, scenario.by) for name, ogive in ogives.items()}
    return [
        *_of_scenario(scenario, stages["stage"].tolist()),
        *_doubtful_stages(scenario, stages),
        *group_notices(own, "Common curve"),
    ]


def no_common_curve_test() -> Notice:
    return Notice(
        "no_common_curve_test", "The test of a common curve needs two groups, and an ogive of all fish."
    )


def outlier_notices(
    scenario: MaturityScenario,
    fits: Mapping[str | None, tuple[Indices, Ogive]],
    is_mature: Mask,
    fit: Callable[[Indices], Ogive],
) -> Iterator[Notice]:
    """Stray ages or lengths, and fish whose stage has a chance below 0.01 over the number of fish."""
    least = math.log(0.01 / sum(ogive.tally.fish.sum() for _, ogive in fits.values()))
    found = []
    for name, (rows, ogive) in fits.items():
        x = scenario.fish[scenario.column][rows]
        logit = ogive.line.at(x)[0]
        if (far := stray(x) | (log_expit(np.where(is_mature[rows], logit, -logit)) < least)).any():
            found.append((name, rows, ogive, far))
    if found:
        name, rows, ogive, far = found[0]
        subject = "the fit" if name is None else f'group "{name}"'
        without = _in_short(fit(rows[~far])) if not far.all() else "no ogive"
        harm = f"Without such fish {subject} has {without}; with them, {_in_short(ogive)}."
        yield outliers(scenario.fish.named(np.concatenate([rows[far] for _, rows, _, far in found])), harm)


def _in_short(ogive: Ogive) -> str:
    half = ogive.reaches(0.5).value
    return (
        "no ogive"
        if math.isnan(half)
        else f"half mature at {rounded(half)} and slope {rounded(ogive.line.slope.value)}"
    )


def _of_scenario(scenario: MaturityScenario, stages: Sequence[str]) -> Iterator[Notice]:
    if (lacking := ~scenario.is_complete).any():
        yield Notice(
            "rows_dropped",
            f"Left out for lack of `stage` or `{scenario.column}`: {counted(lacking.sum(), 'row')} of "
            f"{len(lacking):,}, which are {scenario.fish.named(lacking)}.",
        )
    if absent := [stage for stage in scenario.mature_stages if stage not in stages]:
        yield from unused_input(
            [f"mature_stages: {stage}" for stage in absent],
            f"no fish has such a stage. Their stages are {quoted(stages)}",
        )
    immature = [stage for stage in stages if stage not in scenario.mature_stages]
    if codes := [stage for stage in immature if stage.strip().casefold() in _CODES_FOR_NO_STAGE]:
        yield Notice(
            "possible_missing",
            f"Fish of stage {quoted(codes)} count as immature. If that means not staged, the ogive is too "
            "low: leave them out with `where`, or make their stage blank.",
        )


def _doubtful_stages(scenario: MaturityScenario, stages: Arrays) -> Iterator[Notice]:
    """Surveys of several countries mix scales, such as 2, 62 and III, and one is easily overlooked."""
    name, mean, mature = stages["stage"], stages[f"mean_{scenario.column}"], stages["mature"]
    meant = {stage.strip().casefold() for stage in scenario.mature_stages}
    is_alike = np.array([stage.strip().casefold() in meant for stage in name])
    is_common = stages["count"] >= _FEW_FISH
    is_grown = is_common & (mean >= mean[mature & is_common].min(initial=math.inf))
    if (doubtful := ~mature & (is_alike | is_grown)).any():
        yield Notice(
            "doubtful_stage",
            f"Fish of stage {quoted(name[doubtful])} count as immature, but resemble a mature stage in "
            f"spelling or in mean {scenario.by}. If they are mature the ogive is too low: add them to "
            "`mature_stages`. The table `stages` shows each.",
        )


def _of_ogive(ogive: Ogive, by: str) -> Iterator[Notice]:
    tally, slope = ogive.tally, ogive.line.slope
    mature, immature = tally.x[tally.mature > 0], tally.x[tally.immature > 0]
    if not tally.overlaps:
        if not len(mature) or not len(immature):
            seen = f"{'All' if len(mature) else 'None'} of the fish count as mature"
            remedy = "Check `mature_stages`, or add other fish."
        elif immature[-1] <= mature[0]:
            seen = f"Fish are immature up to {by} {immature[-1]:g} and mature from {mature[0]:g}"
            remedy = "Use a knife edge there, or add fish of about that " + by + "."
        else:
            seen, remedy = (
                f"No mature fish has a greater {by} than any immature one",
                "Check `mature_stages`.",
            )
        yield Notice(
            "separated", f"{seen}, so no finite slope fits best and the estimates are null. {remedy}"
        )
    elif not slope.p_value() < 0.05:
        yield Notice(
            "poorly_determined",
            f"These fish do not show that maturity changes with {by} (p > 0.05), so the {by} at 50% has no "
            "limits and should not be used. Add fish, small and large.",
        )
    elif slope.value < 0:
        yield Notice(
            "negative_slope", f"Maturity falls with {by}. Check that `mature_stages` are the mature ones."
        )
    elif not tally.x[0] <= ogive.reaches(0.5).value <= tally.x[-1]:
        yield Notice(
            "extrapolated",
            f"The {by} at 50% lies outside those sampled, so it rests on the shape of the curve alone. Add "
            "fish on both sides of it.",
        )
    elif min(tally.mature.sum(), tally.immature.sum()) < _FEW_FISH:
        yield Notice(
            "few_fish",
            f"With under {_FEW_FISH} mature or immature fish the slope tends to be too steep, and the "
            "intervals are rough. Add fish, or join groups.",
        )
