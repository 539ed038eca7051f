"""The declaration of `cpue-assessment`."""

from clupea_models.assessment.cpue_assessment.compute import compute
from clupea_models.assessment.cpue_assessment.examples import EXAMPLES
from clupea_models.assessment.cpue_assessment.outputs import PLOTS, SUMMARY, TABLES, answer, plots_for
from clupea_models.assessment.cpue_assessment.scenario import CpueScenario
from clupea_models.core.model import Model

MODEL = Model(
    id="cpue-assessment",
    title="Assessment from catch per unit effort",
    description="Total, natural and fishing mortality and year-class strength from catch, effort and age "
    "samples, or from indices at age.",
    version="2",
    scenario=CpueScenario,
    compute=compute,
    summary=SUMMARY,
    tables=TABLES,
    plots=PLOTS,
    answer=answer,
    plots_for=plots_for,
    examples=EXAMPLES,
)
