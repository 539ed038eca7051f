"""The declaration of `yield-per-recruit`."""

from clupea_models.assessment.yield_per_recruit.compute import compute, is_quick
from clupea_models.assessment.yield_per_recruit.examples import EXAMPLES
from clupea_models.assessment.yield_per_recruit.outputs import PLOTS, SUMMARY, TABLES, answer, summary_for
from clupea_models.assessment.yield_per_recruit.reference_points import warm_up
from clupea_models.assessment.yield_per_recruit.scenario import YieldScenario
from clupea_models.core.model import Model

MODEL = Model(
    id="yield-per-recruit",
    title="Yield per recruit",
    description="Long-term yield and biomass against fishing mortality, with F0.1, Fmax and the catches "
    "after a change in F.",
    version="2",
    scenario=YieldScenario,
    compute=compute,
    summary=SUMMARY,
    summary_for=summary_for,
    tables=TABLES,
    plots=PLOTS,
    answer=answer,
    examples=EXAMPLES,
    is_quick=is_quick,
    warm_up=warm_up,
)
