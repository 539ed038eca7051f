"""The straight-line methods of Ford and Walford, and of Chapman.

Ford-Walford regresses next year's size on this year's; Chapman regresses the gain on it. The two slopes
differ by exactly 1, so the estimates are the same.
"""

import numpy as np

from clupea_models.common.groups import Indices
from clupea_models.common.growth.equations import Form, Held
from clupea_models.common.growth.sample import AgeMeans
from clupea_models.common.growth.search import Shape, Solutions, least_squares
from clupea_models.core.scenario import Floats


def yearly_pairs(ages: Floats) -> tuple[Indices, Indices]:
    """The positions of each age that has another one year later, and of that other."""
    later = np.minimum(np.searchsorted(ages, ages + 1 - 1e-9), len(ages) - 1)
    paired = np.abs(ages[later] - ages - 1) <= 1e-9
    return np.flatnonzero(paired), later[paired]


def walford(means: AgeMeans, form: Form, held: Held) -> Solutions:
    """The unweighted line gives K and the asymptote; t0 is then the least-squares value for the means."""
    younger, older = yearly_pairs(means.age[0])
    present = (means.weight > 0).astype(float)
    used = present[:, younger] * present[:, older]
    root = form.root(means.mean)
    size, following = root[:, younger], root[:, older]
    pairs = used.sum(axis=1)
    if "asymptote" in held:
        centre = height = form.root(np.full(len(used), held["asymptote"]))
    else:
        centre, height = np.vecdot(used, size) / pairs, np.vecdot(used, following) / pairs
    across = used * (size - centre[:, None])
    slope = np.vecdot(across, following - height[:, None]) / np.vecdot(across, across)
    line = {"k": -np.log(slope)}
    if "k" in held:
        slope = np.full(len(used), np.exp(-held["k"]))
    line["asymptote"] = form.size(centre + (height - centre) / (1 - slope))
    solved = least_squares(AgeMeans(means.age, present, means.mean), form, {**line, **held}, np.empty(0))
    shape = np.select(
        [pairs < line_parameters(held), slope >= 1 - 1e-9, (slope <= 0) & ("k" not in held)],
        [Shape.TOO_FEW_AGES, Shape.STRAIGHT, Shape.STEP],
        solved.shape,
    )
    return Solutions(solved.parameters, solved.misfit, shape)


def line_parameters(held: Held) -> int:
    return len({"asymptote", "k"} - held.keys())


def line_residuals(means: AgeMeans, parameters: Floats, form: Form) -> tuple[Floats, Floats]:
    """The residuals of the line, and its derivatives with respect to the asymptote and K."""
    younger, older = yearly_pairs(means.age[0])
    root = form.root(means.mean[0])
    top, kept = form.root(parameters[:1])[0], np.exp(-parameters[1])
    by_asymptote = np.full(len(younger), (1 - kept) * top / (form.power * parameters[0]))
    to_grow = kept * (top - root[younger])
    return root[older] - (top - to_grow), np.column_stack([by_asymptote, to_grow])
