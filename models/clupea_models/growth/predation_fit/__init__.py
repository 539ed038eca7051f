"""The declaration of `predation-fit`."""

from clupea_models.core.model import Model
from clupea_models.growth.predation_fit.compute import compute, is_quick
from clupea_models.growth.predation_fit.examples import EXAMPLES
from clupea_models.growth.predation_fit.outputs import PLOTS, SUMMARY, TABLES, answer, summary_for
from clupea_models.growth.predation_fit.scenario import PredationFit

MODEL = Model(
    id="predation-fit",
    title="Predation mortality by year, season and size",
    description="Splits a table of predation mortalities into year factors, quarter factors and a power of "
    "size, ready for the cohort model (Beyer & Lassen 1994).",
    version="1",
    scenario=PredationFit,
    compute=compute,
    summary=SUMMARY,
    summary_for=summary_for,
    tables=TABLES,
    plots=PLOTS,
    answer=answer,
    examples=EXAMPLES,
    is_quick=is_quick,
)
