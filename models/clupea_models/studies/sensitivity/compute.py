"""The study that a request's method asks for."""

from typing import Any

from clupea_models.core.model import Model
from clupea_models.core.validation import validate
from clupea_models.studies.sensitivity.one_at_a_time import OneAtATime
from clupea_models.studies.sensitivity.scenario import SensitivityRequest
from clupea_models.studies.sensitivity.sobol import Sobol
from clupea_models.studies.shared.subject import Subject
from clupea_models.studies.study import Study


def prepare(model: Model[Any], document: dict[str, Any]) -> Study:
    request = validate(SensitivityRequest, document)
    method = Sobol if request.method == "sobol" else OneAtATime
    return method(Subject(model, request), request)
