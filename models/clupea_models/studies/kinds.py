"""The one list of kinds of study."""

import math
from collections.abc import Mapping

from clupea_models.core.result import Result
from clupea_models.studies import calibration, monte_carlo, optimisation, sensitivity, sweep
from clupea_models.studies.study import Paused, Study, StudyKind

KINDS: Mapping[str, StudyKind] = {
    each.KIND.id: each.KIND for each in (sweep, monte_carlo, sensitivity, calibration, optimisation)
}


def run_study(study: Study) -> Result:
    """Run a whole study in this process."""
    chunks = [study.run_members(0, study.members, math.inf).data] if study.members else []
    outcome = study.conclude(chunks, None, math.inf)
    assert not isinstance(outcome, Paused)
    return outcome
