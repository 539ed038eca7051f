"""From the rows of a scenario to the key of each group."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from clupea_models.common.groups import Indices, has_groups, members
from clupea_models.common.growth.equations import weight_at_length
from clupea_models.core.rows import Rows
from clupea_models.core.scenario import Floats
from clupea_models.samples.age_length_key.equations import Key, length_class
from clupea_models.samples.age_length_key.scenario import KeyScenario

_NO_ROWS = np.empty(0, np.intp)


@dataclass(frozen=True)
class Sample:
    """One group's fish. The arrays run over every class that has any, aged or not."""

    classes: Floats
    measured: Floats
    aged: Floats
    # The rows of `fish` that have an age.
    aged_rows: Indices
    key: Key


def samples_of(scenario: KeyScenario) -> dict[str | None, Sample]:
    in_fish, in_lengths = _rows_by_group(scenario.fish), _rows_by_group(scenario.lengths)
    return {
        name: _sample(scenario, in_fish.get(name, _NO_ROWS), in_lengths.get(name, _NO_ROWS))
        for name in sorted(in_fish.keys() | in_lengths.keys(), key=str)
    }


def _rows_by_group(rows: Rows[Any] | None) -> dict[Any, Indices]:
    if rows is None:
        return {}
    counted = np.flatnonzero(rows["count"])
    return {**members(rows, counted)} if has_groups(rows) else {None: counted}


def _sample(scenario: KeyScenario, rows: Indices, length_rows: Indices) -> Sample:
    fish, more = scenario.fish, scenario.lengths or scenario.fish
    lengths = np.concatenate([fish["length_cm"][rows], more["length_cm"][length_rows]])
    classes, place = np.unique(length_class(lengths, scenario.class_width_cm), return_inverse=True)
    place, more_place = place[: len(rows)], place[len(rows) :]
    in_fish = np.bincount(place, fish["count"][rows], len(classes)).astype(float)
    in_lengths = np.bincount(more_place, more["count"][length_rows], len(classes))
    measured = np.maximum(in_fish, in_lengths) if scenario.lengths_include_fish else in_fish + in_lengths
    has_age = ~np.isnan(fish["age"][rows])
    rows, place = rows[has_age], place[has_age]
    length, count, relation = fish["length_cm"][rows], fish["count"][rows], scenario.length_weight
    aged = np.bincount(place, count, len(classes)).astype(float)
    ages, age = np.unique(fish["age"][rows], return_inverse=True)
    cell, shape = (np.cumsum(aged > 0) - 1)[place] * len(ages) + age, (np.count_nonzero(aged), len(ages))
    weight = weight_at_length(length, relation.a, relation.b) if relation else np.nan
    sums = (
        np.bincount(cell, count * each, shape[0] * shape[1]).astype(float).reshape(shape)
        for each in (1, length, length**2, weight, weight**2)
    )
    return Sample(classes, measured, aged, rows, Key(classes[aged > 0], ages, measured[aged > 0], *sums))
