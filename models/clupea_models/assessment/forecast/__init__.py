"""The declaration of `forecast`."""

from clupea_models.assessment.forecast.compute import compute
from clupea_models.assessment.forecast.examples import EXAMPLES
from clupea_models.assessment.forecast.outputs import PLOTS, SUMMARY, TABLES, answer, plots_for, summary_for
from clupea_models.assessment.forecast.scenario import ForecastScenario
from clupea_models.assessment.yield_per_recruit.reference_points import warm_up
from clupea_models.core.model import Model

MODEL = Model(
    id="forecast",
    title="Short-term forecast",
    description="Catch options for the advice year from an assessment by age, and the catch that the advice "
    "rule gives.",
    version="1",
    scenario=ForecastScenario,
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
