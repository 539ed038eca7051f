"""Carries the uncertainty of some inputs through to a model's outputs."""

from clupea_models.studies.monte_carlo.compute import MonteCarlo
from clupea_models.studies.monte_carlo.examples import EXAMPLES
from clupea_models.studies.monte_carlo.outputs import SUMMARY_NAMES, TABLE_NAMES
from clupea_models.studies.monte_carlo.scenario import MonteCarloRequest
from clupea_models.studies.study import StudyKind

KIND = StudyKind(
    id="monte-carlo",
    title="Monte Carlo",
    description="Carries the uncertainty of some inputs through to a model's outputs.",
    version="1",
    request=MonteCarloRequest,
    summary_names=SUMMARY_NAMES,
    table_names=TABLE_NAMES,
    examples=EXAMPLES,
    prepare=MonteCarlo,
)
