"""The warnings of an optimisation."""

from collections.abc import Iterator

import numpy as np

from clupea_models.common.wording import listed
from clupea_models.core.result import Notice
from clupea_models.core.scenario import Floats
from clupea_models.studies.optimisation.outputs import Best
from clupea_models.studies.shared.search import Search
from clupea_models.studies.shared.subject import Subject


def about_feasibility(search: Search, best: Best) -> Iterator[Notice]:
    if not best.is_feasible:
        reached = listed(f"{best.outputs[i].name} = {best.values[i]:.6g}" for i in dict.fromkeys(best.places))
        yield Notice(
            "infeasible",
            f"No point was found that meets every constraint. The closest, {search.describe(best.point)}, "
            f"gives {reached}. Relax a constraint, or widen the bounds.",
        )


def about_idle_inputs(subject: Subject, changes: Floats, values: Floats) -> Iterator[Notice]:
    """`changes` has a row for each input: what a step of it does to each of the `values`."""
    is_idle = [(row <= 1e-13 * np.abs(values)).all() for row in changes]
    if idle := listed(
        variable.name for variable, flat in zip(subject.variables, is_idle, strict=True) if flat
    ):
        yield Notice(
            "no_effect",
            f"Near the best point, no objective or constraint changes with {idle}, so other values do as "
            "well.",
        )
