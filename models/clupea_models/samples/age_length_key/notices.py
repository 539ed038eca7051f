"""What a user must know before trusting numbers at age from a key."""

from collections.abc import Iterator, Mapping

import numpy as np

from clupea_models.common.doubts import off_trend, outliers, stray
from clupea_models.common.groups import quoted
from clupea_models.common.wording import counted, listed, rounded, unused_input
from clupea_models.core.result import Notice
from clupea_models.samples.age_length_key.keys import Sample
from clupea_models.samples.age_length_key.scenario import KeyScenario

Samples = Mapping[str | None, Sample]
# The share of the fish whose ages may rest on single aged fish before the errors suffer.
_MOST_ON_SINGLE_FISH = 0.1
_MOST_AGED = 2 / 3


def notices(scenario: KeyScenario, samples: Samples) -> list[Notice]:
    return [
        *_unaged_classes(samples, scenario.class_width_cm),
        *_outliers(scenario, samples),
        *_single_aged_fish(samples),
        *_of_lengths(scenario, samples),
        *_of_catches(scenario, samples),
    ]


def _concerning(names: list[str | None]) -> str:
    return "" if None in names else f" This concerns {quoted(names)}."


def _unaged_classes(samples: Samples, width: float) -> Iterator[Notice]:
    gaps = {name: each for name, each in samples.items() if not each.aged.all()}
    if gaps:
        left_out = sum(each.measured[each.aged == 0].sum() for each in gaps.values())
        percent = 100 * left_out / sum(each.measured.sum() for each in samples.values())
        classes = np.unique(np.concatenate([each.classes[each.aged == 0] for each in gaps.values()]))
        yield Notice(
            "unaged_classes",
            f"{counted(left_out, 'fish', 'fish')} ({rounded(percent, 2)}%) are left out, because no fish of "
            f"their length class was aged: the classes from {listed((classes * width).tolist())} cm. The "
            "ages that those fish have are then too scarce, and the others too common. Widen "
            f"class_width_cm, or age such fish.{_concerning(list(gaps))}",
        )


def _outliers(scenario: KeyScenario, samples: Samples) -> Iterator[Notice]:
    fish, found = scenario.fish, [np.empty(0, np.intp)]
    for rows in (each.aged_rows for each in samples.values() if len(each.aged_rows)):
        age, length, count = (fish[name][rows] for name in ("age", "length_cm", "count"))
        found.append(rows[stray(age) | off_trend(age, length, count, len(samples))])
    if len(rows := np.concatenate(found)):
        yield outliers(fish.named(rows), "Each passes its age on to its share of a whole length class.")


def _single_aged_fish(samples: Samples) -> Iterator[Notice]:
    thin = [
        name
        for name, each in samples.items()
        if (each.measured - 1)[each.aged == 1].sum() > _MOST_ON_SINGLE_FISH * each.key.total
    ]
    if thin:
        yield Notice(
            "single_aged_fish",
            "Over a tenth of the fish take their age from the one aged fish of their class. Such a class "
            "adds nothing to the standard errors, which are therefore too small. Widen class_width_cm, or "
            f"age more fish.{_concerning(thin)}",
        )


def _of_lengths(scenario: KeyScenario, samples: Samples) -> Iterator[Notice]:
    if scenario.lengths is None and scenario.lengths_include_fish:
        yield from unused_input(["lengths_include_fish"], "there is no table `lengths`")
    aged = sum(each.aged.sum() for each in samples.values()) / sum(
        each.key.total for each in samples.values()
    )
    if aged > _MOST_AGED:
        yield Notice(
            "mostly_aged",
            f"{aged:.0%} of the fish have an age. If this is only the subsample that was picked for ageing, "
            "as the CA records of DATRAS are, old fish are too common here and Z comes out too low: add all "
            "the measured fish in `lengths`. A random sample needs nothing more.",
        )


def _of_catches(scenario: KeyScenario, samples: Samples) -> Iterator[Notice]:
    if scenario.catches is None:
        return
    named = {row.group for row in scenario.catches}
    if lacking := [name for name in samples if name not in named]:
        yield Notice(
            "missing_catch",
            f"`catches` has no row for {quoted(lacking)}, so that catch in numbers is null, and the total "
            "too.",
        )
    unknown = sorted(name for name in named if name not in samples)
    yield from unused_input([f"catches: {name}" for name in unknown], "no fish are of such a group")
