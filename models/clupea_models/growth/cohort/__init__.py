"""The declaration of `cohort`."""

from clupea_models.core.model import Model
from clupea_models.growth.cohort.compute import compute, is_quick
from clupea_models.growth.cohort.examples import EXAMPLES
from clupea_models.growth.cohort.outputs import SUMMARY, TABLES, answer, summary_for
from clupea_models.growth.cohort.plots import PLOTS, plots_for
from clupea_models.growth.cohort.scenario import Cohort

MODEL = Model(
    id="cohort",
    title="A year class under size-selective mortality",
    description="Follows the lengths of one year class through growth, fishing and predation, and sets true "
    "growth beside apparent growth (Beyer & Lassen 1994).",
    version="1",
    scenario=Cohort,
    compute=compute,
    summary=SUMMARY,
    summary_for=summary_for,
    tables=TABLES,
    plots=PLOTS,
    answer=answer,
    plots_for=plots_for,
    examples=EXAMPLES,
    is_quick=is_quick,
)
