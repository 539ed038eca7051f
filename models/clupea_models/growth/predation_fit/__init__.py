"""The declaration of `predation-fit`."""

from clupea_models.core.model import Model
from clupea_models.growth.predation_fit import outputs
from clupea_models.growth.predation_fit.compute import compute, is_quick
from clupea_models.growth.predation_fit.examples import EXAMPLES
from clupea_models.growth.predation_fit.scenario import PredationFit

MODEL = Model(
    id="predation-fit",
    title="Predation mortality by year, season and size",
    description="Splits a table of predation mortalities into year factors, quarter factors and a power of "
    "size, ready for the cohort model (Beyer & Lassen 1994).",
    version="1",
    scenario=PredationFit,
    compute=compute,
    summary=outputs.SUMMARY,
    summary_for=outputs.summary_for,
    tables=outputs.TABLES,
    plots=outputs.PLOTS,
    examples=EXAMPLES,
    is_quick=is_quick,
)
