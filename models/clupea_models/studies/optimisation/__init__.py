"""Finds the inputs that give the best value of an output, under constraints on others."""

from clupea_models.studies.optimisation.compute import Optimisation
from clupea_models.studies.optimisation.examples import EXAMPLES
from clupea_models.studies.optimisation.outputs import SUMMARY_NAMES, TABLE_NAMES
from clupea_models.studies.optimisation.scenario import OptimisationRequest
from clupea_models.studies.study import StudyKind

KIND = StudyKind(
    id="optimisation",
    title="Optimisation",
    description="Finds the inputs that give the best value of an output, under constraints on others.",
    version="1",
    request=OptimisationRequest,
    summary_names=SUMMARY_NAMES,
    table_names=TABLE_NAMES,
    examples=EXAMPLES,
    prepare=Optimisation,
)
