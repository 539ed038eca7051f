"""The declaration of `vpa`."""

from clupea_models.assessment.vpa.compute import compute, warm_up
from clupea_models.assessment.vpa.examples import EXAMPLES
from clupea_models.assessment.vpa.outputs import PLOTS, SUMMARY, TABLES, answer, summary_for
from clupea_models.assessment.vpa.scenario import VpaScenario
from clupea_models.core.model import Model

MODEL = Model(
    id="vpa",
    title="Virtual population analysis and XSA",
    description="Stock numbers, fishing mortality and spawning stock from catch at age, tuned to surveys by "
    "XSA or started from given terminal F.",
    version="1",
    scenario=VpaScenario,
    compute=compute,
    summary=SUMMARY,
    summary_for=summary_for,
    tables=TABLES,
    plots=PLOTS,
    examples=EXAMPLES,
    answer=answer,
    warm_up=warm_up,
)
