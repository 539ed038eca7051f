"""The declaration of `stock-recruitment`."""

from clupea_models.assessment.stock_recruitment.compute import compute
from clupea_models.assessment.stock_recruitment.examples import EXAMPLES
from clupea_models.assessment.stock_recruitment.outputs import PLOTS, SUMMARY, TABLES, answer
from clupea_models.assessment.stock_recruitment.scenario import RecruitmentScenario
from clupea_models.core.model import Model

MODEL = Model(
    id="stock-recruitment",
    title="Stock and recruitment",
    description="Geometric mean, Ricker, Beverton-Holt and segmented curves of recruits on spawning stock, "
    "ranked and with intervals.",
    version="1",
    scenario=RecruitmentScenario,
    compute=compute,
    summary=SUMMARY,
    tables=TABLES,
    plots=PLOTS,
    examples=EXAMPLES,
    answer=answer,
)
