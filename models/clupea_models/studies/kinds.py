"""The one list of kinds of study."""

import math
from collections.abc import Mapping
from typing import Any

from clupea_models.core.model import Model
from clupea_models.core.result import Result
from clupea_models.core.validation import validate
from clupea_models.studies import examples
from clupea_models.studies.calibration import Calibration, CalibrationRequest
from clupea_models.studies.monte_carlo import MonteCarlo, MonteCarloRequest
from clupea_models.studies.one_at_a_time import OneAtATime
from clupea_models.studies.optimisation import Optimisation, OptimisationRequest
from clupea_models.studies.sensitivity import SensitivityRequest
from clupea_models.studies.sobol import Sobol
from clupea_models.studies.study import Paused, Study, StudyKind
from clupea_models.studies.subject import Subject
from clupea_models.studies.sweep import Sweep, SweepRequest


def _sensitivity(model: Model[Any], document: dict[str, Any]) -> Study:
    request = validate(SensitivityRequest, document)
    method = Sobol if request.method == "sobol" else OneAtATime
    return method(Subject(model, request), request)


_KINDS = [
    StudyKind(
        id="sweep",
        title="Sweep",
        description="Runs a model for every combination of the values of some inputs.",
        version="1",
        request=SweepRequest,
        examples=examples.SWEEP,
        prepare=Sweep,
    ),
    StudyKind(
        id="monte-carlo",
        title="Monte Carlo",
        description="Carries the uncertainty of some inputs through to a model's outputs.",
        version="1",
        request=MonteCarloRequest,
        examples=examples.MONTE_CARLO,
        prepare=MonteCarlo,
    ),
    StudyKind(
        id="sensitivity",
        title="Sensitivity",
        description="Ranks inputs by their effect on a model's outputs, one at a time or by Sobol indices.",
        version="1",
        request=SensitivityRequest,
        examples=examples.SENSITIVITY,
        prepare=_sensitivity,
    ),
    StudyKind(
        id="calibration",
        title="Calibration",
        description="Estimates inputs from observations by bounded least squares.",
        version="1",
        request=CalibrationRequest,
        examples=examples.CALIBRATION,
        prepare=Calibration,
    ),
    StudyKind(
        id="optimisation",
        title="Optimisation",
        description="Finds the inputs that give the best value of an output, under constraints on others.",
        version="1",
        request=OptimisationRequest,
        examples=examples.OPTIMISATION,
        prepare=Optimisation,
    ),
]
KINDS: Mapping[str, StudyKind] = {kind.id: kind for kind in _KINDS}


def run_study(study: Study) -> Result:
    """Run a whole study in this process."""
    chunks = [study.run_members(0, study.members, math.inf).data] if study.members else []
    outcome = study.conclude(chunks, None, math.inf)
    assert not isinstance(outcome, Paused)
    return outcome
