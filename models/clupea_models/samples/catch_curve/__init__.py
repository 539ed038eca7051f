"""The declaration of `catch-curve`."""

from clupea_models.core.model import Model
from clupea_models.samples.catch_curve.compute import compute, is_quick
from clupea_models.samples.catch_curve.examples import EXAMPLES
from clupea_models.samples.catch_curve.outputs import PLOTS, SUMMARY, TABLES, answer, plots_for, summary_for
from clupea_models.samples.catch_curve.scenario import CatchCurveScenario

MODEL = Model(
    id="catch-curve",
    title="Catch curve",
    description="Total mortality and annual survival from numbers at age, by regression, weighted regression "
    "and Chapman-Robson.",
    version="2",
    scenario=CatchCurveScenario,
    compute=compute,
    summary=SUMMARY,
    tables=TABLES,
    plots=PLOTS,
    examples=EXAMPLES,
    summary_for=summary_for,
    answer=answer,
    plots_for=plots_for,
    is_quick=is_quick,
)
