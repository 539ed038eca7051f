"""Ranks inputs by their effect on a model's outputs, one at a time or by Sobol indices."""

from clupea_models.studies.sensitivity.compute import prepare
from clupea_models.studies.sensitivity.examples import EXAMPLES
from clupea_models.studies.sensitivity.outputs import SUMMARY_NAMES, TABLE_NAMES
from clupea_models.studies.sensitivity.scenario import SensitivityRequest
from clupea_models.studies.study import StudyKind

KIND = StudyKind(
    id="sensitivity",
    title="Sensitivity",
    description="Ranks inputs by their effect on a model's outputs, one at a time or by Sobol indices.",
    version="1",
    request=SensitivityRequest,
    summary_names=SUMMARY_NAMES,
    table_names=TABLE_NAMES,
    examples=EXAMPLES,
    prepare=prepare,
)
