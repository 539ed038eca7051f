"""The declaration of `cohort`."""

import numpy as np

from clupea_models.core.errors import ModelError
from clupea_models.core.model import Model
from clupea_models.growth.cohort import outputs
from clupea_models.growth.cohort.compute import MORTALITY_LENGTHS, compute
from clupea_models.growth.cohort.examples import EXAMPLES
from clupea_models.growth.cohort.scenario import Cohort
from clupea_models.growth.cohort.simulation import Simulation

_QUICK_INPUT_ROWS = 300
_QUICK_CLASS_STEPS = 25_000
_QUICK_TABLE_ROWS = 2000


def is_quick(cohort: Cohort) -> bool:
    observed = cohort.observed or ()
    if len(cohort.initial.classes or ()) + len(observed) > _QUICK_INPUT_ROWS:
        return False
    if len({row.year for row in observed}) > 6:
        return False
    with np.errstate(all="ignore"):
        run = Simulation(cohort)
        classes = len(run.start.lengths)
        if (classes + MORTALITY_LENGTHS) * (cohort.years + 1) > _QUICK_TABLE_ROWS:
            return False
        try:
            return classes * len(run.step_limits()) <= _QUICK_CLASS_STEPS
        except ModelError:
            return True


MODEL = Model(
    id="cohort",
    title="A year class under size-selective mortality",
    description="Follows the lengths of one year class through growth, fishing and predation, and sets true "
    "growth beside apparent growth (Beyer & Lassen 1994).",
    version="1",
    scenario=Cohort,
    compute=compute,
    summary=outputs.SUMMARY,
    summary_for=outputs.summary_for,
    tables=outputs.TABLES,
    plots=outputs.PLOTS,
    examples=EXAMPLES,
    is_quick=is_quick,
)
