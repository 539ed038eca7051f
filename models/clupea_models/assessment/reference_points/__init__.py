"""The declaration of `reference-points`."""

from clupea_models.assessment.reference_points.compute import compute
from clupea_models.assessment.reference_points.examples import EXAMPLES
from clupea_models.assessment.reference_points.outputs import (
    PLOTS,
    SUMMARY,
    TABLES,
    answer,
    plots_for,
    summary_for,
)
from clupea_models.assessment.reference_points.scenario import ReferenceScenario
from clupea_models.assessment.yield_per_recruit.reference_points import warm_up
from clupea_models.core.model import Model

MODEL = Model(
    id="reference-points",
    title="MSY reference points",
    description="Fmsy, MSY and the F of collapse at equilibrium, and the stochastic Fmsy with its range and "
    "Fp05.",
    version="1",
    scenario=ReferenceScenario,
    compute=compute,
    summary=SUMMARY,
    tables=TABLES,
    plots=PLOTS,
    examples=EXAMPLES,
    answer=answer,
    summary_for=summary_for,
    plots_for=plots_for,
    warm_up=warm_up,
)
