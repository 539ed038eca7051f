"""Estimates inputs from observations by bounded least squares."""

from clupea_models.studies.calibration.compute import Calibration
from clupea_models.studies.calibration.examples import EXAMPLES
from clupea_models.studies.calibration.outputs import SUMMARY_NAMES, TABLE_NAMES
from clupea_models.studies.calibration.scenario import CalibrationRequest
from clupea_models.studies.study import StudyKind

KIND = StudyKind(
    id="calibration",
    title="Calibration",
    description="Estimates inputs from observations by bounded least squares.",
    version="2",
    request=CalibrationRequest,
    summary_names=SUMMARY_NAMES,
    table_names=TABLE_NAMES,
    examples=EXAMPLES,
    prepare=Calibration,
)
