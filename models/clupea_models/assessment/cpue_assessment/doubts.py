"""Signs that the indices would mislead."""

import math
from collections.abc import Iterator

import numpy as np

from clupea_models.assessment.cpue_assessment.indices import Abundance
from clupea_models.assessment.cpue_assessment.mortality import Mortality, total_mortality
from clupea_models.common.doubts import exceeds, outliers, outlying_in_groups, outlying_points
from clupea_models.common.wording import listed
from clupea_models.core.result import Notice
from clupea_models.core.scenario import Floats

_NOTABLE_Z = 0.02
_NOTABLE_SHARE_OF_Z = 0.1
# Of the logarithm of an index: a factor of 2.
_NOTABLE_MISS = 0.7
_FEW_FISH = 0.02
_MOST_JUDGED = 5000


def of_indices(
    abundance: Abundance, first_full_age: int, plus_group: bool, mortality: Mortality
) -> Iterator[Notice]:
    index = abundance.index[:, abundance.ages >= first_full_age]
    if np.isnan(mortality.z).all():
        return
    if _oldest_belies(index, plus_group):
        other = total_mortality(abundance, first_full_age, not plus_group).z
        yield from _of_plus_group(abundance.ages[-1], plus_group, other - mortality.z)
    gain = total_mortality(abundance, first_full_age + 1, plus_group).z - mortality.z
    if exceeds(gain, _NOTABLE_SHARE_OF_Z * abs(np.nanmean(mortality.z))):
        yield Notice(
            "doubtful_first_age",
            f"Fish of age {first_full_age} seem not to be fully selected, which makes Z too low: without "
            f"them it is higher by {np.nanmean(gain):.2g}. Try first_full_age {first_full_age + 1}.",
        )
    yield from _of_cells(index[:, : index.shape[1] - plus_group], abundance.years[0], first_full_age)


def _oldest_belies(index: Floats, plus_group: bool) -> bool:
    """A plus group keeps its own survivors, and a single age does not."""
    paired = ~np.isnan(index[:-1] + index[1:]).any(axis=1)
    before, after = index[:-1][paired].sum(axis=0), index[1:][paired].sum(axis=0)
    if not before[:-2].sum() > 0:
        return False
    survival = after[1:-1].sum() / before[:-2].sum()
    as_single_age, as_plus_group = survival * before[-2], survival * before[-2:].sum()
    if plus_group:
        return bool(after[-1] < math.sqrt(as_single_age * as_plus_group))
    # Survival often rises with age, so this sign must be the clearer.
    return bool(after[-1] > as_single_age**0.25 * as_plus_group**0.75)


def _of_plus_group(age: int, plus_group: bool, changes: Floats) -> Iterator[Notice]:
    changes = changes[~np.isnan(changes)]
    if not len(changes) or (change := abs(changes.mean())) < _NOTABLE_Z:
        return
    if plus_group:
        yield Notice(
            "doubtful_plus_group",
            f"Age {age} is taken as a plus group, but has about as few fish as a single age. If it does not "
            f"hold all older fish, set plus_group to false: mean Z then falls by {change:.2g}.",
        )
    else:
        yield Notice(
            "possible_plus_group",
            f"Age {age} is taken as a single age, but has about as many fish as a plus group. If it holds "
            f"all older fish, set plus_group to true: mean Z then rises by {change:.2g}.",
        )


def _of_cells(index: Floats, first_year: int, first_age: int) -> Iterator[Notice]:
    """The logarithm of an index is a sum: of its year class, the Z summed to its year, and its selection."""
    # Ages with few fish are noisy, and count for little in Z.
    by_age = np.nansum(index, axis=0)
    year, age = np.nonzero((index > 0) & (by_age > _FEW_FISH * by_age.sum()))
    if not 0 < len(year) <= _MOST_JUDGED:
        return
    # Age is year less year class, so a trend over the ages is already there.
    design = np.column_stack([year[:, None] == np.unique(year)[1:], age[:, None] == np.unique(age)[2:]])
    far = outlying_in_groups(design.astype(float), np.log(index[year, age]), year - age, _NOTABLE_MISS)
    if far.any():
        cells = (f"age {first_age + a} in {first_year + y}" for y, a in zip(year[far], age[far], strict=True))
        yield outliers(f"the index of {listed(cells)}", "One wrong index spoils the Z of two years.")


def of_points(effort: Floats, z: Floats) -> Iterator[Notice]:
    if (far := outlying_points(effort, z, _NOTABLE_SHARE_OF_Z * abs(np.median(z)))).any():
        points = (f"Z {each:.3g} at effort {at:g}" for each, at in zip(z[far], effort[far], strict=True))
        yield outliers(listed(points), "Such a year pulls M and catchability.")
