"""The one list of kinds of study."""

import math
from collections.abc import Mapping

from clupea_models.core.result import Result
from clupea_models.studies.study import Paused, Study, StudyKind
from clupea_models.studies.sweep import Sweep, SweepRequest

_KINDS = [
    StudyKind(
        id="sweep",
        title="Sweep",
        description="Runs a model for every combination of the values of some inputs.",
        version="1",
        request=SweepRequest,
        examples=(),
        prepare=Sweep,
    ),
]
KINDS: Mapping[str, StudyKind] = {kind.id: kind for kind in _KINDS}


def run_study(study: Study) -> Result:
    """Run a whole study in this process."""
    chunks = [study.run_members(0, study.members, math.inf).data] if study.members else []
    outcome = study.conclude(chunks, None, math.inf)
    assert not isinstance(outcome, Paused)
    return outcome
