"""Runs a model for every combination of the values of some inputs."""

from clupea_models.studies.study import StudyKind
from clupea_models.studies.sweep.compute import Sweep
from clupea_models.studies.sweep.examples import EXAMPLES
from clupea_models.studies.sweep.outputs import SUMMARY_NAMES, TABLE_NAMES
from clupea_models.studies.sweep.scenario import SweepRequest

KIND = StudyKind(
    id="sweep",
    title="Sweep",
    description="Runs a model for every combination of the values of some inputs.",
    version="1",
    request=SweepRequest,
    summary_names=SUMMARY_NAMES,
    table_names=TABLE_NAMES,
    examples=EXAMPLES,
    prepare=Sweep,
)
