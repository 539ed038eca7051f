"""Carries the uncertainty of some inputs through to a model's outputs."""

from clupea_models.studies.monte_carlo.compute import MonteCarlo
from clupea_models.studies.monte_carlo.examples import EXAMPLES
from clupea_models.studies.monte_carlo.scenario import MonteCarloRequest
from clupea_models.studies.study import StudyKind

KIND = StudyKind(
    id="monte-carlo",
    title="Monte Carlo",
    description="Carries the uncertainty of some inputs through to a model's outputs.",
    version="1",
    request=MonteCarloRequest,
    examples=EXAMPLES,
    prepare=MonteCarlo,
)
